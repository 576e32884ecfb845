"""Starts a service with every front end, and gives its clients their connections."""

import json
import os
import re
import socket
import subprocess
import time
import urllib.error
import urllib.request
from pathlib import Path

KEYS_A_BOARD = 16
BOARDS = 2
# The boards are then tiles of one head, one below the other, so their keys have the same numbers.
ON_TILES = bool(os.environ.get("ON_TILES"))
# Each kind of client has its own keys on both boards, so that a key's last drawing is known.
SCRIPT_KEYS = [0, 1, 2, 16, 17]
COMMAND_KEYS = [3, 18]
PYTHON_KEYS = [4, 5, 6, 19, 20]
COMPANION_KEYS = [7, 8, 9, 21, 22, 23]
RAW_PANEL_KEYS = [10, 11, 24, 25]
PAGE_KEYS = [12, 26]
CHANGING_FILE_KEYS = [13, 27]
UNRULY_KEYS = [14, 15, 28, 29, 30, 31]

# In seconds. This only keeps a failed run from hanging.
PATIENCE = 90


def key_list(keys):
    return ",".join(map(str, keys))


def wait_until(condition, describe):
    """`describe` returns what is still wrong."""
    deadline = time.monotonic() + PATIENCE
    while not condition():
        assert time.monotonic() < deadline, describe()
        time.sleep(0.01)


class Service:
    def __init__(self, command, folder):
        self.command, self.folder = command, Path(folder)
        self.folder.mkdir()
        self.socket = str(self.folder / "socket")
        self.log = self.folder / "log"
        self.companion_listener = socket.create_server(("127.0.0.1", 0))
        self.companion_listener.settimeout(PATIENCE)
        options = {
            "sim": "head" if ON_TILES else f"icebreaker:{BOARDS}",
            "keys": f"sb6432:4x{4 * BOARDS}" if ON_TILES else f"sb6432:{KEYS_A_BOARD}x{BOARDS}",
            "socket": self.socket,
            "http-port": 0,
            "companion": f"127.0.0.1:{self.companion_listener.getsockname()[1]}",
            "companion-keys": key_list(COMPANION_KEYS),
            "raw-panel": "127.0.0.1:0",
            "raw-panel-keys": key_list(RAW_PANEL_KEYS),
        }
        arguments = [f"--{name}={value}" for name, value in options.items()]
        with self.log.open("wb") as log:
            self.process = subprocess.Popen(
                ["setpriv", "--pdeathsig", "KILL", command, "serve", *arguments],
                stdin=subprocess.DEVNULL,
                stdout=log,
                stderr=log,
            )
        self.page = self._printed(r"(http://\S+)/\n")
        self.raw_panel_port = int(self._printed(r"listens on .*:(\d+)\n"))

    def _printed(self, pattern):
        def found():
            assert self.process.poll() is None, self.log.read_text()
            return re.search(pattern, self.log.read_text())

        wait_until(found, self.log.read_text)
        return found()[1]

    def fetch(self, route, body=None):
        opener = urllib.request.build_opener(urllib.request.ProxyHandler({}))
        try:
            with opener.open(self.page + route, body, timeout=PATIENCE) as response:
                return response.read()
        except urllib.error.HTTPError as error:
            raise AssertionError(f"{route}: {error.read()}") from None

    def looks(self):
        """Returns the pixels and the colour of each key's model."""
        state = json.loads(self.fetch("/state"))
        assert state["violation"] is None, state["violation"]
        return [(key["pixels"], key["upper"]) for key in state["keys"]]

    def connect(self):
        connection = socket.socket(socket.AF_UNIX)
        connection.settimeout(PATIENCE)
        connection.connect(self.socket)
        return connection

    def descriptors(self):
        """Returns what each open descriptor leads to."""
        found = []
        for link in Path(f"/proc/{self.process.pid}/fd").iterdir():
            try:
                found.append(os.readlink(link))
            except FileNotFoundError:
                continue
        return sorted(found)

    def status(self, name):
        """Returns a number from /proc/PID/status."""
        text = Path(f"/proc/{self.process.pid}/status").read_text()
        return int(re.search(rf"^{name}:\s*(\d+)", text, re.M)[1])

    def stop(self):
        """A sanitized service that has leaked memory fails here."""
        self.process.terminate()
        assert self.process.wait(PATIENCE) == 0, self.log.read_text()[-8000:]
        self.companion_listener.close()
