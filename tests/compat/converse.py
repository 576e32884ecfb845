#!/usr/bin/python3
"""Plays a scripted conversation with icekeys, and prints what it observes as lines of JSON.

Usage: converse.py SERVER CLIENT <SCRIPT

SERVER and CLIENT are two icekeys commands, which may be of different releases. Each line of the
script is one of these:

    LINE             A line of the pipe's protocol, which must be accepted.
    ? LINE           A line that must be refused.
    ! STEP WORD...   Calls the method of Conversation with that name.
    # ...            A comment.

A step waits for what it expects instead of sleeping, so a busy machine gives the same output.
"""

import base64
import json
import os
import re
import shlex
import signal
import socket
import stat
import subprocess
import sys
import time
from collections import deque
from http.client import HTTPConnection
from pathlib import Path
from typing import IO, Any
from urllib.parse import urlsplit

SECONDS_A_LINE = 90
POLL_SECONDS = 0.01


def record(**members: object) -> None:
    print(json.dumps(members), flush=True)


def next_line(stream: IO[str] | None) -> str:
    line = stream.readline() if stream else ""
    assert line, "the other end has closed"
    return line.rstrip()


def numbers(keys: str) -> range:
    """Reads "3" or "0-7"."""
    first, _, last = keys.partition("-")
    return range(int(first), int(last or first) + 1)


def outline(key: dict[str, Any]) -> dict[str, object]:
    """Describes a picture so roughly that another typeface gives the same description."""
    width, height = key["width"], key["height"]
    assert width % 8 == 0, "rows must be whole bytes"
    bits = f"{int(key['pixels'], 16):0{width * height}b}"
    is_dark = bits.count("1") > len(bits) / 2
    ink = [divmod(place, width) for place, bit in enumerate(bits) if (bit == "1") != is_dark]
    if not ink:
        return {"is_dark": is_dark, "ink": "none"}
    row = 3 * sum(y for y, _ in ink) // (len(ink) * height)
    column = 3 * sum(x for _, x in ink) // (len(ink) * width)
    place = ("top", "middle", "bottom")[row], ("left", "centre", "right")[column]
    return {"is_dark": is_dark, "ink": " ".join(place)}


class Client:
    """A command that runs in the background. If it is `pipe`, it takes lines."""

    def __init__(self, process: subprocess.Popen[str]) -> None:
        self.process = process
        self._events: deque[dict[str, Any]] = deque()

    def send(self, line: str) -> None:
        print(line, file=self.process.stdin, flush=True)

    def _receive(self) -> dict[str, Any]:
        """Events are set aside, because their place among the replies depends on timing."""
        line: dict[str, Any] = json.loads(next_line(self.process.stdout))
        if "event" in line:
            self._events.append(line)
        else:
            record(**line)
        return line

    def is_accepted(self, line: str) -> bool:
        self.send(line)
        while "ok" not in (reply := self._receive()):
            pass
        print(reply, file=sys.stderr)
        return reply["ok"] is True

    def next_event(self) -> dict[str, Any]:
        while not self._events:
            self._receive()
        return self._events.popleft()


class Conversation:
    def __init__(self, server: str, client: str) -> None:
        self._server, self._client = server, client
        self._processes: list[subprocess.Popen[str]] = []
        self._clients: list[Client] = []
        self._companions = [socket.create_server(("127.0.0.1", 0)) for _ in range(2)]
        self._peer: IO[str] | None = None
        self._page = ""
        self._pictures = 0
        # No command may find the user's own service or board instead.
        os.environ["ICEKEYS_SOCKET"] = str(Path("service").resolve())
        os.environ["ICEKEYS_DEVICE"] = f"unix:{Path('board').resolve()}"

    def play(self, line: str) -> None:
        if line.startswith("! "):
            ports = [listener.getsockname()[1] for listener in self._companions]
            step, *words = shlex.split(
                line[2:]
                .replace("COMPANIONS", ",".join(f"127.0.0.1:{port}" for port in ports))
                .replace("RED_BITMAP", base64.b64encode(b"\xff\0\0" * 72 * 72).decode())
                .replace("MY_GROUP", subprocess.getoutput("id -gn") if "MY_GROUP" in line else "")
            )
            getattr(self, step)(*words)
        else:
            is_accepted = self._clients[-1].is_accepted(line.removeprefix("? "))
            assert is_accepted != line.startswith("? "), "unexpected reply"

    # ---- Programs

    def _spawn(self, *command: str) -> subprocess.Popen[str]:
        pipe = subprocess.PIPE
        with open("messages", "a") as log:
            process = subprocess.Popen(command, stdin=pipe, stdout=pipe, stderr=log, text=True)
        self._processes.append(process)
        return process

    def server(self, *arguments: str) -> None:
        """Ends all programs, and starts the server's `serve` or `sim` with its page."""
        self.end()
        Path("messages").write_text("")
        process = self._spawn(self._server, *arguments, "--http-port", "0")
        while not (line := next_line(process.stdout)).startswith("http"):
            record(socket=Path(line).name, mode=stat.filemode(os.stat(line).st_mode))
        self._page = urlsplit(line).netloc

    def start(self, *arguments: str) -> None:
        """Starts the client's command in the background. Later lines go to it."""
        self._clients.append(Client(self._spawn(self._client, *arguments)))

    def leave(self) -> None:
        """Closes the latest client's input, and goes back to the client before it."""
        process = self._clients.pop().process
        process.communicate()
        record(status=process.returncode)

    def run(self, status: str, *arguments: str) -> None:
        """Runs the client's command, which must end with this status."""
        result = subprocess.run([self._client, *arguments], input=b"", stdout=subprocess.PIPE)
        assert result.returncode == int(status), f"the status is {result.returncode}"
        for line in result.stdout.decode().splitlines():
            record(output=json.loads(line) if line.startswith("{") else line)

    def end(self) -> None:
        while self._processes:
            process = self._processes.pop()
            process.terminate()
            try:
                process.wait(SECONDS_A_LINE / 3)
            except subprocess.TimeoutExpired:
                process.kill()
        self._clients.clear()

    # ---- The pipe's protocol

    def send(self, line: str) -> None:
        """Sends a line that gets no reply."""
        self._clients[-1].send(line)

    def events(self, *names: str) -> None:
        """The next events must be exactly these."""
        for name in names:
            event = self._clients[-1].next_event()
            assert event["event"] == name, event
            record(**event)

    # ---- The page, and the keys as it shows them

    def _request(self, method: str, path: str, body: bytes = b"") -> tuple[int, str, bytes]:
        connection = HTTPConnection(self._page)
        connection.request(method, path, body or None)
        answer = connection.getresponse()
        return answer.status, answer.getheader("Content-Type", ""), answer.read()

    def http(self, expected: str, method: str, path: str, file: str = os.devnull) -> None:
        status, kind, body = self._request(method, path, Path(file).read_bytes())
        assert status == int(expected), (status, body)
        data = body.hex() if kind == "application/octet-stream" else None
        record(path=path, type=kind, body=json.loads(body) if kind == "application/json" else data)

    def _keys(self) -> list[dict[str, Any]]:
        return list(json.loads(self._request("GET", "/state")[2])["keys"])

    def _looks(self, keys: str) -> list[tuple[str, str]]:
        state = self._keys()
        return [(state[number]["pixels"], state[number]["upper"]) for number in numbers(keys)]

    def look(self, keys: str) -> None:
        """Records each key's colour and outline, and the first of them with the same picture."""
        chosen = [key for key in self._keys() if key["key"] in numbers(keys)]
        for key in chosen:
            first = next(other["key"] for other in chosen if other["pixels"] == key["pixels"])
            record(key=key["key"], color=key["upper"], same_picture_as=first, **outline(key))

    def differ(self, keys: str) -> None:
        """No two of these keys may look alike, which shows that each one's option has an effect."""
        looks = self._looks(keys)
        assert len(set(looks)) == len(looks), [looks.index(look) for look in looks]

    def until(self, key: str, color: str) -> None:
        """Waits until the key has this colour on the page, where an unlit channel is 2c."""
        while self._looks(key)[0][1] != color:
            time.sleep(POLL_SECONDS)

    def changing(self, key: str) -> None:
        """Waits for more changes of picture or colour than one pass of clip.pbm gives."""
        for _ in range(6):
            before = self._looks(key)
            while self._looks(key) == before:
                time.sleep(POLL_SECONDS)

    def steady(self, keys: str) -> None:
        """The keys must not change for longer than half of the default blink period."""
        before, end = self._looks(keys), time.monotonic() + 0.7
        while time.monotonic() < end:
            assert self._looks(keys) == before, "a key has changed"
            time.sleep(POLL_SECONDS)

    def count(self, key: str, expected: str = "") -> None:
        """Checks how many pictures the key has received since the last count."""
        before, self._pictures = self._pictures, self._keys()[int(key)]["pictures"]
        assert not expected or self._pictures - before == int(expected), self._pictures - before

    # ---- Companion and Raw Panel

    def _talk_over(self, connection: socket.socket) -> None:
        with connection:
            self._peer = connection.makefile("rw")

    def accept(self, number: str) -> None:
        """Hangs up, and acts as Companion at the first or second address of COMPANIONS."""
        self._peer = None
        self._talk_over(self._companions[int(number)].accept()[0])
        self.say('BEGIN CompanionVersion="4.0.0" ApiVersion="1.8.0"')

    def connect(self) -> None:
        """Connects to the Raw Panel, at the address that it has logged."""
        pattern = r"Raw Panel.* 127\.0\.0\.1:(\d+)\D"
        while not (found := re.search(pattern, Path("messages").read_text())):
            time.sleep(POLL_SECONDS)
        self._talk_over(socket.create_connection(("127.0.0.1", int(found[1]))))

    def say(self, line: str) -> None:
        print(line, file=self._peer, flush=True)

    def hear(self, start: str) -> None:
        """Waits for a line that begins so."""
        while not next_line(self._peer).startswith(start):
            pass


def main() -> None:
    signal.signal(signal.SIGALRM, lambda *_: sys.exit("timed out"))
    conversation = Conversation(*sys.argv[1:])
    try:
        for line in sys.stdin.read().splitlines():
            if line and not line.startswith("#"):
                print(line, file=sys.stderr)
                signal.alarm(SECONDS_A_LINE)
                conversation.play(line)
    except AssertionError as failure:
        sys.exit(f"failed: {failure}")
    finally:
        signal.alarm(0)
        conversation.end()


if __name__ == "__main__":
    main()
