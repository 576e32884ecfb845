"""Signals, Ctrl-C, asyncio tasks, and panels that are never closed."""

import asyncio
import contextlib
import faulthandler
import itertools
import os
import signal
import subprocess
import sys
import threading

import pytest

import icekeys

RED, BLUE, WHITE = (255, 0, 0), (0, 0, 255), (255, 255, 255)


@pytest.fixture(autouse=True)
def end_a_deadlock():
    faulthandler.dump_traceback_later(240, exit=True, file=sys.__stderr__)
    yield
    faulthandler.cancel_dump_traceback_later()


def interrupt(action, step, handler):
    """Calls `handler` before that step of `action`, as a signal could. Returns whether it did.

    Python runs handlers when a function starts, and when a C function returns. Each is a step.
    """
    steps, has_fired = itertools.count(), False

    def watch(frame, event, argument):
        nonlocal has_fired
        if event in ("call", "c_return") and next(steps) == step:
            has_fired = True
            handler()

    sys.setprofile(watch)
    try:
        action()
    finally:
        sys.setprofile(None)
    return has_fired


def control_c():
    raise KeyboardInterrupt


def work(panel):
    with panel.batch():
        panel.keys[0].set_color(RED)
        panel.keys[1].set_color(RED)
    panel.keys[3].stop()
    panel.next_event(0)


# An exception that lands in a generator that is being collected cannot be raised.
@pytest.mark.filterwarnings("ignore::pytest.PytestUnraisableExceptionWarning")
def test_control_c_at_any_step_leaves_the_panel_working(open_panel):
    with open_panel("sb6432:4x1") as panel:
        for step in itertools.count():
            panel.set_color(WHITE)
            try:
                if not interrupt(lambda: work(panel), step, control_c):
                    break
            except KeyboardInterrupt:
                # The traceback is still alive here, as it is in a program's own clean-up.
                panel.keys[2].set_color(BLUE)
                colors = [key.view().color for key in panel.keys[:3]]
                assert colors in ([RED, RED, BLUE], [WHITE, WHITE, BLUE]), step
        assert step > 100


def test_a_handler_may_close_the_panel_at_any_step(start):
    start("serve")
    for step in itertools.count():
        panel = icekeys.open()
        try:
            if not interrupt(lambda: work(panel), step, panel.close):
                break
        except icekeys.ClosedError:
            pass
        with pytest.raises(icekeys.ClosedError):
            panel.wait_shown()
    panel.close()
    assert step > 100


def test_a_signal_handler_may_draw_and_close_while_the_program_draws(panel):
    def leave(*_):
        panel.keys[1].set_color(BLUE)
        seen.append(panel.keys[1].view().color)
        panel.close()

    seen, before = [], signal.signal(signal.SIGTERM, leave)
    threading.Timer(0.05, os.kill, [os.getpid(), signal.SIGTERM]).start()
    try:
        with pytest.raises(icekeys.ClosedError):
            for count in itertools.count():
                panel.keys[0].text(str(count))
    finally:
        signal.signal(signal.SIGTERM, before)
    assert seen == [BLUE]


def test_each_task_has_its_own_batch(panel):
    async def draw(key, fails, turns):
        with panel.batch():
            key.set_color(RED)
            for _ in range(turns):
                await asyncio.sleep(0)
            if fails:
                raise ZeroDivisionError

    async def draw_alone():
        panel.keys[2].set_color(BLUE)

    async def run():
        tasks = draw(panel.keys[0], True, 1), draw(panel.keys[1], False, 3), draw_alone()
        return await asyncio.gather(*tasks, return_exceptions=True)

    assert list(map(type, asyncio.run(run()))) == [ZeroDivisionError, type(None), type(None)]
    assert [key.view().color for key in panel.keys[:3]] == [WHITE, RED, BLUE]


def test_a_task_that_a_batch_awaits_is_part_of_it(panel):
    async def paint():
        panel.keys[0].set_color(RED)

    async def outlive(batch_has_ended):
        with panel.batch():
            panel.keys[1].set_color(RED)
            await batch_has_ended.wait()

    async def run():
        batch_has_ended = asyncio.Event()
        with panel.batch():
            panel.keys[0].set_color(BLUE)
            later = asyncio.create_task(outlive(batch_has_ended))
            await asyncio.create_task(paint())
        assert [key.view().color for key in panel.keys[:2]] == [RED, WHITE]
        batch_has_ended.set()
        await later

    asyncio.run(run())
    assert panel.keys[1].view().color == RED


def test_a_batch_may_be_nested_or_be_a_decorator(panel):
    @panel.batch()
    def draw():
        panel.keys[0].set_color(RED)

    with panel.batch():
        draw()
        assert panel.keys[0].view().color == WHITE
    assert panel.keys[0].view().color == RED


@pytest.mark.parametrize("device", ["sim:icebreaker", None], ids=["direct", "served"])
def test_a_dropped_panel_warns_and_leaks_nothing(start, eventually, device):
    def resources():
        workers = [thread for thread in threading.enumerate() if thread.name == "icekeys"]
        return len(os.listdir("/proc/self/fd")), workers

    start("serve")
    eventually(lambda: not resources()[1])
    before = resources()
    key = icekeys.open(device, device and "sb6432:4x4", real_time=True).keys[0]
    key.blink()
    with pytest.warns(ResourceWarning, match="unclosed"):
        del key
    eventually(lambda: resources() == before)


def test_a_function_that_runs_at_exit_may_still_draw():
    program = """
import atexit, icekeys
atexit.register(lambda: (panel.set_color("red"), print(panel.keys[0].view().color), panel.close()))
panel = icekeys.open("sim:icebreaker", "sb6432:1x1", real_time=True)
"""
    done = subprocess.run([sys.executable, "-c", program], capture_output=True, timeout=60)
    assert (done.stdout, done.stderr) == (b"(255, 0, 0)\n", b"")


@pytest.mark.parametrize("device", ["sim:icebreaker", None], ids=["direct", "served"])
def test_finalizers_may_draw_on_any_thread_and_at_exit(start, device):
    program = f"""
import gc, icekeys
class Button:
    def __init__(self, key):
        self.key, self.cycle = key, self
        key.set_color("red")
    def __del__(self):
        self.key.set_color("blue")
class Console:
    panel = icekeys.open({device!r}, {device and "sb6432:4x4"!r}, real_time=True)
    def __del__(self):
        self.panel.keys[0].text("Bye")
        self.panel.close()
        print("closed")
console = Console()
gc.set_threshold(7)
for count in range(300):
    Button(console.panel.keys[1])
gc.collect()
"""
    start("serve")
    done = subprocess.run([sys.executable, "-c", program], capture_output=True, timeout=60)
    assert (done.stdout, done.stderr) == (b"closed\n", b"")


def test_a_batch_may_be_entered_without_a_with_statement(direct_panel):
    batch, key = direct_panel.batch(), direct_panel.keys[0]
    assert hasattr(batch, "__exit__")
    with contextlib.ExitStack() as stack:
        stack.enter_context(batch)
        key.set_color(RED)
        assert key.view().color == WHITE
    assert key.view().color == RED
