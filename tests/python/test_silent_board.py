"""A call that waits for one board keeps no events from the program."""

import os
import signal
import threading
import time
from pathlib import Path

import pytest

import icekeys


def board_processes():
    """The children of this process, from the oldest to the newest."""
    parent = f"PPid:\t{os.getpid()}\n"
    found = []
    for status in Path("/proc").glob("[0-9]*/status"):
        try:
            text = status.read_text()
        except OSError:
            continue
        if parent in text and "icekeys-sim" in text:
            found.append(int(status.parent.name))
    return sorted(found)


def fill_the_queue(panel):
    for level in range(100):
        panel.keys[16].set_color((level, 0, 255))


def wait_shown(panel):
    panel.keys[16].set_color("red")
    panel.wait_shown()


def resync_often(panel):
    for _ in range(10):
        panel.resync()


def relabel(panel):
    for number in range(10):
        panel.keys[16].text(str(number))


def read_id(panel):
    assert panel.keys[16].read_id()[0] == "SB6432"


@pytest.mark.parametrize("call", [fill_the_queue, wait_shown, resync_often, relabel, read_id])
def test_a_press_arrives_while_a_call_waits_for_another_board(call):
    with icekeys.open("sim:icebreaker:2", "sb6432:16x2", real_time=True) as panel:
        panel.wait_shown()
        silent = board_processes()[-1]
        panel.keys[0].press(0.05, after=0.4)
        os.kill(silent, signal.SIGSTOP)
        caller = threading.Thread(target=call, args=[panel])
        try:
            caller.start()
            event = panel.next_event(60)
            # A press that had to wait would come only once the board is lost and the call ends.
            time.sleep(0.1)
            assert caller.is_alive()
        finally:
            os.kill(silent, signal.SIGCONT)
            caller.join(60)
        assert (event.type, event.key.number) == ("down", 0)
