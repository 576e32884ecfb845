"""Fixtures: a white 4x4 panel on the behavioural model, opened directly or through a service."""

import json
import re
import select
import subprocess
import threading
import time
import urllib.request
from pathlib import Path

import pytest

import icekeys
from icekeys import _served

COMMAND = Path(__file__).parents[2] / "build/icekeys"
REFLECTED = 44


@pytest.fixture(autouse=True)
def no_other_panels(monkeypatch, tmp_path):
    """Keeps the tests away from any service or live panel that is running on this computer."""
    monkeypatch.setenv("XDG_RUNTIME_DIR", str(tmp_path))
    monkeypatch.setattr(_served, "SYSTEM_SOCKET", str(tmp_path / "system"))
    for name in "ICEKEYS_SOCKET", "ICEKEYS_DEVICE":
        monkeypatch.delenv(name, raising=False)


class Server:
    """A running "icekeys serve" or "icekeys sim". Its web page shows and presses the keys."""

    def __init__(self, arguments):
        command = [COMMAND, "--http-port", "0", *arguments]
        self.process = subprocess.Popen(command, stdout=subprocess.PIPE, bufsize=0)
        self.timers = []

    def wait_for_page(self):
        printed = b""
        while not (address := re.search(rb"(http://\S+?)/?\n", printed)):
            assert select.select([self.process.stdout], [], [], 60)[0]
            more = self.process.stdout.read(4096)
            assert more
            printed += more
        self.page = address[1].decode()

    def fetch(self, route, body=None):
        opener = urllib.request.build_opener(urllib.request.ProxyHandler({}))
        with opener.open(self.page + route, body, timeout=60) as response:
            return response.read()

    def view(self, key):
        seen = json.loads(self.fetch("/state"))["keys"][key.number]
        bits, width = f"{int(seen['pixels'], 16):0{4 * len(seen['pixels'])}b}", seen["width"]
        stride = len(bits) // seen["height"]
        dark = [[bit == "1" for bit in bits[at : at + width]] for at in range(0, len(bits), stride)]
        # The page adds the light that unlit glass reflects.
        glass = bytes.fromhex(seen["upper"][1:])
        color = tuple(round((part - REFLECTED) * 255 / (255 - REFLECTED)) for part in glass)
        return icekeys.View(dark, color, seen["pictures"])

    def press(self, key, seconds=0.05, *, after=0):
        def move():
            self.fetch(f"/keys/{key.number}/down", b"")
            time.sleep(seconds)
            self.fetch(f"/keys/{key.number}/up", b"")

        self.timers.append(threading.Timer(after, move))
        self.timers[-1].start()

    def stop(self):
        for timer in self.timers:
            timer.join(60)
        self.process.kill()
        self.process.communicate(timeout=60)


@pytest.fixture
def start():
    """Starts a Server, with a virtual 4x4 panel unless `panel` has other options."""
    servers = []

    def start(*arguments, panel=("--sim", "icebreaker", "--keys", "sb6432:4x4")):
        servers.append(Server([*panel, *arguments]))
        servers[-1].wait_for_page()
        return servers[-1]

    yield start
    for server in reversed(servers):
        server.stop()


@pytest.fixture(params=["direct", "served"])
def open_panel(request, start, monkeypatch):
    """Opens a panel in either way. Through a service, its page stands in for view() and press()."""

    def open_panel(keys="sb6432:4x4"):
        if request.param == "direct":
            return icekeys.open("sim:icebreaker", keys, real_time=True)
        server = start("serve", panel=("--sim", "icebreaker", "--keys", keys))
        monkeypatch.setattr(icekeys.Key, "view", lambda key: server.view(key))
        monkeypatch.setattr(icekeys.Key, "press", lambda *some, **more: server.press(*some, **more))
        return icekeys.open()

    return open_panel


def lit_white(opened):
    with opened:
        opened.set_color("white")
        opened.wait_shown()
        yield opened


@pytest.fixture
def panel(open_panel):
    yield from lit_white(open_panel())


@pytest.fixture
def direct_panel():
    yield from lit_white(icekeys.open("sim:icebreaker", "sb6432:4x4", real_time=True))


@pytest.fixture
def eventually():
    def wait(condition):
        deadline = time.monotonic() + 60
        while not condition():
            assert time.monotonic() < deadline
            time.sleep(0.005)

    return wait
