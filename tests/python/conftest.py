"""Fixtures: a white 4x4 panel on the behavioural model, and a wait for a condition."""

import time

import pytest

import icekeys


@pytest.fixture
def panel():
    with icekeys.open("sim:icebreaker", "sb6432:4x4", real_time=True) as opened:
        opened.set_color("white")
        opened.wait_shown()
        yield opened


@pytest.fixture
def eventually():
    def wait(condition):
        deadline = time.monotonic() + 60
        while not condition():
            assert time.monotonic() < deadline
            time.sleep(0.005)

    return wait
