"""The three ways to read events, and the mixer example."""

import asyncio
import ctypes
import itertools
import os
import queue
import threading
import time

import mixer
import pytest

import icekeys
from icekeys._backend import BoardClock
from icekeys.events import MOST_UNREAD, EventQueue


def types_and_keys(events, count):
    return [
        (event.type, event.key and event.key.number) for event in itertools.islice(events, count)
    ]


def test_the_gateware_gives_events_to_an_iterator():
    with icekeys.open("sim:icebreaker", "sb6432:2x1") as panel:
        panel.keys[1].press(0.04, after=0.01)
        down, up = itertools.islice(panel.events(60), 2)
        assert (down.type, down.key, up.type) == ("down", panel.keys[1], icekeys.EventType.UP)
        assert up.time - down.time == pytest.approx(0.04, abs=0.003)
        assert 0.01 <= down.time < up.time <= panel.time


def test_events_are_on_the_panels_clock(start, tmp_path):
    """A live panel's clock has been running since before the program opened it."""
    start("sim", "--socket", tmp_path / "board")
    time.sleep(0.5)
    with icekeys.open(f"unix:{tmp_path}/board", "sb6432:4x4") as panel:
        before = panel.time
        panel.keys[1].press(0.1)
        down, up = itertools.islice(panel.events(60), 2)
        assert before <= down.time <= up.time <= panel.time
        assert down.board_time > 0.5
        assert up.board_time - down.board_time == pytest.approx(0.1, abs=0.003)


def test_a_press_keeps_its_time_while_python_is_busy(direct_panel):
    before = direct_panel.time
    direct_panel.keys[0].press(0.1, after=0.02)
    # A function that is called through PyDLL keeps the interpreter's lock.
    ctypes.PyDLL(None).usleep(600000)
    down, up = itertools.islice(direct_panel.events(60), 2)
    assert up.time - down.time == pytest.approx(up.board_time - down.board_time, abs=1e-9)
    assert down.time < before + 0.5


def test_the_quickest_event_sets_the_offset_between_the_clocks():
    clock = BoardClock()
    arrivals = [(100, 1.3), (101, 2.0), (102, 3.5)]
    assert [clock.offset(*one) for one in arrivals] == pytest.approx([-98.7, -99, -99], abs=0.001)
    # A day later, the board's crystal has fallen four seconds behind.
    assert clock.offset(86496, 86401) == pytest.approx(-95)


def test_events_outlive_an_event_loop_that_was_closed_while_it_waited(panel):
    loop, waiting = asyncio.new_event_loop(), panel._handle.backend.events.take_async()

    async def begin_to_wait():
        waiting.send(None)

    loop.run_until_complete(begin_to_wait())
    loop.close()
    panel.keys[2].press()
    assert types_and_keys(panel.events(60), 2) == [("down", 2), ("up", 2)]
    waiting.close()


def test_events_do_not_wait_for_another_threads_drawing(panel, tmp_path):
    """The picture comes through a pipe, and its header goes on until the events have arrived."""
    os.mkfifo(tmp_path / "slow")
    is_being_read, has_events, was_in_time = threading.Event(), threading.Event(), []

    def feed():
        with open(tmp_path / "slow", "wb", buffering=0) as pipe:
            pipe.write(b"P4 #" + b"x" * 8192)
            is_being_read.set()
            deadline = time.monotonic() + 20
            while not has_events.wait(0.01) and time.monotonic() < deadline:
                pipe.write(b"x")
            was_in_time.append(has_events.is_set())
            pipe.write(b"\n64 32\n" + b"\xf0" * 256)

    threads = [
        threading.Thread(target=feed, daemon=True),
        threading.Thread(target=lambda: panel.keys[0].show(tmp_path / "slow", dither="none")),
    ]
    for thread in threads:
        thread.start()
    assert is_being_read.wait(60)
    panel.keys[2].press()
    assert types_and_keys(panel.events(60), 2) == [("down", 2), ("up", 2)]
    has_events.set()
    for thread in threads:
        thread.join(60)
    assert was_in_time == [True]
    assert panel.keys[0].view().dark[0][:8] == [True] * 4 + [False] * 4


def test_holds_and_sleep(panel):
    panel.keys[3].set_hold(0.05)
    panel.keys[3].press(2)
    assert types_and_keys(panel.events(60), 3) == [("down", 3), ("hold", 3), ("up", 3)]
    panel.set_asleep(True)
    assert types_and_keys(panel.events(60), 1) == [("sleep", None)]
    panel.keys[2].press()
    panel.keys[1].press(after=0.2)
    assert types_and_keys(panel.events(60), 3) == [("wake", None), ("down", 1), ("up", 1)]


def test_a_callback_may_draw_and_may_fail(panel, capsys):
    received = queue.Queue()

    @panel.on_event
    def react(event):
        if event.type == "down":
            raise RuntimeError("a bug in the callback")
        event.key.set_color("red")
        received.put(event)

    panel.keys[7].press()
    assert received.get(timeout=60).key.view().color == (255, 0, 0)
    assert "a bug in the callback" in capsys.readouterr().err


def test_a_cancelled_wait_loses_no_event(panel):
    async def listen():
        with pytest.raises(asyncio.TimeoutError):
            await asyncio.wait_for(anext(panel.async_events()), 0.05)
        panel.keys[2].press()
        received = []
        async for event in panel.async_events():
            received.append(event.type)
            if event.type == "up":
                panel.close()
        return received

    assert asyncio.run(asyncio.wait_for(listen(), 60)) == ["down", "up"]


def test_unread_events_end_in_an_overflow():
    events = EventQueue()
    for stamp in range(MOST_UNREAD + 1):
        events.put(icekeys.Event(icekeys.EventType.DOWN, time=stamp))
    assert [events.take(0).type, events.take(0).time, events.take(0)] == [
        "overflow",
        MOST_UNREAD,
        None,
    ]


def test_the_mixer_example(panel):
    desk = mixer.Mixer(panel)

    def lit(color):
        return [key.number for key in panel.keys[:8] if key.view().color == color]

    async def until(condition):
        while not condition():
            await asyncio.sleep(0.01)

    async def operate():
        running = asyncio.create_task(desk.run())
        await until(lambda: lit((255, 0, 0)) == [0] and lit((0, 255, 0)) == [5])
        desk.shift.press(0.5)
        panel.keys[6].press(after=0.1)
        await until(lambda: desk.preview == 6 and desk.layer == 0)
        assert lit((0, 255, 0)) == []
        desk.auto.press()
        await until(lambda: desk.auto.view().color == (0, 0, 0))
        await until(lambda: lit((0, 255, 0)) == [4] and desk.programme == 6)
        desk.cut.press()
        await until(lambda: lit((255, 0, 0)) == [0])
        panel.close()
        await running

    asyncio.run(asyncio.wait_for(operate(), 60))


def test_a_wrong_timeout_is_named(direct_panel):
    with pytest.raises(TypeError, match="timeout is of type str"):
        direct_panel.next_event("1")
