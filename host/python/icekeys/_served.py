"""The back end that is a client of a running service."""

import json
import os
import re
import select
import socket
import struct
import time
from collections import deque
from contextlib import ExitStack, suppress
from dataclasses import dataclass, field
from typing import Any, NoReturn

from ._backend import Backend, Commits, KeyLayout, Layout
from ._changes import Change, Numbers
from ._lines import BITS_NAME, LineWriter
from ._worker import Steps, Wait
from .errors import Error, FileError, LinkError, NotFoundError, NotSupportedError, error_for
from .events import Event, EventType

SYSTEM_SOCKET = "/run/icekeys/socket"
# How long, in seconds, whatever listens on the socket has to answer the first line.
GREETING_TIME = 10.0

_PERMISSION = -4
_RIGHTS = socket.SOL_SOCKET, socket.SCM_RIGHTS
_Message = dict[str, Any]


def _connect_to(path: str) -> socket.socket:
    connection = socket.socket(socket.AF_UNIX)
    try:
        connection.setblocking(False)
        connection.connect(path)
    except BaseException:
        connection.close()
        raise
    return connection


def _is_our_own(connection: socket.socket) -> bool:
    peer = connection.getsockopt(socket.SOL_SOCKET, socket.SO_PEERCRED, struct.calcsize("iII"))
    return bool(struct.unpack("iII", peer)[1] == os.geteuid())


def _connect(given: str | None) -> tuple[socket.socket, str]:
    """Tries the sockets that the command tries, in the same order."""
    chosen = given if given is not None else os.environ.get("ICEKEYS_SOCKET") or None
    own = f"{os.environ.get('XDG_RUNTIME_DIR', '/tmp')}/icekeys-{os.geteuid()}.service"
    if chosen is None:
        with suppress(OSError):
            connection = _connect_to(own)
            # In a world-writable folder, another user could have created a socket at this path.
            if _is_our_own(connection):
                return connection, own
            connection.close()
    path = SYSTEM_SOCKET if chosen is None else chosen
    try:
        return _connect_to(path), path
    except PermissionError:
        problem = f"you may not use the service at {path}: join its group"
        raise error_for(_PERMISSION, os.fsencode(problem)) from None
    except OSError:
        problem = f'no service answers at {chosen or own}: start one with "icekeys serve"'
        raise NotFoundError(problem) from None


def _layout_of(keys: list[_Message]) -> Layout:
    """Each cell of the grid is as large as the largest key, and has its key in the middle."""

    def extent(place: str, start: str, size: str) -> tuple[int, int]:
        cell, last = max(key[size] for key in keys), max(keys, key=lambda key: int(key[place]))
        # A service that does not say where its keys are is taken to have no gaps.
        edge = last[start] - (cell - last[size]) // 2 if start in last else last[place] * cell
        return last[place] + 1, edge + cell

    (columns, width), (rows, height) = extent("column", "x", "width"), extent("row", "y", "height")
    places = ("column", "row", "width", "height")
    described = [
        KeyLayout(key["name"], key["family"], key.get("board", 0), *(key[one] for one in places))
        for key in keys
    ]
    return Layout(columns, rows, width, height, described)


@dataclass
class _Exchange:
    """Lines that were sent together, and all that the service has said to them."""

    line_count: int
    cleanup: ExitStack
    replies: list[_Message] = field(default_factory=list)
    results: list[_Message] = field(default_factory=list)


class Served(Backend):
    def __init__(self, path: str | None) -> None:
        super().__init__()
        self._given_path = path
        self._connection: socket.socket | None = None
        # Each message has its bytes, and a descriptor to pass with the first of them, or none.
        self._unsent: deque[tuple[memoryview, list[int]]] = deque()
        self._unparsed = b""
        # The service answers in order. An exchange stays here even if its caller was interrupted.
        self._exchanges: deque[_Exchange] = deque()
        self._why_gone = "the service has gone: see its log, and start it again"
        self._opened_at = time.monotonic()

    def _open(self) -> Steps[None]:
        self._connection, self.service = _connect(self._given_path)
        self._opened_at = time.monotonic()
        self.layout = _layout_of((yield from self._exchange([b"info"], ExitStack())).results)

    def open(self) -> str:
        self.worker.complete(self._open())
        return ""

    def _release(self) -> None:
        if self._connection:
            self._connection.close()
        self._connection = None
        for exchange in self._exchanges:
            exchange.cleanup.close()

    def _now(self) -> float:
        return time.monotonic() - self._opened_at

    def _take_event(self, message: _Message) -> None:
        kind, key = message["event"], message.get("key", -1)
        if not self.layout.keys:
            # The panel is not open yet. A service that is full says so, and hangs up.
            self._why_gone = message.get("error", self._why_gone)
        elif kind == "error":
            error = FileError(message["error"])
            self.events.put(Event(EventType.ERROR, time=self._now(), error=error))
        elif kind == "warning":
            self._log.warn(message["warning"])
        elif kind in list(EventType):
            board = self.layout.keys[key].board if key >= 0 else message.get("board", 0)
            tile = message.get("head"), message.get("ribbon")
            self._report(EventType(kind), key, board, message["time_us"], self._now(), tile)

    def _take(self, message: _Message) -> bool:
        """Returns whether the message has completed an exchange."""
        if "event" in message:
            self._take_event(message)
            return False
        exchange = self._exchanges[0]
        (exchange.replies if "ok" in message else exchange.results).append(message)
        if len(exchange.replies) < exchange.line_count:
            return False
        self._exchanges.popleft().cleanup.close()
        return True

    def _transfer(self, connection: socket.socket) -> bool:
        """Writes and reads what it can. Returns whether an exchange is complete."""
        # If the service has hung up, its last words are still to be read.
        with suppress(BlockingIOError, ConnectionError):
            while self._unsent:
                data, descriptors = self._unsent[0]
                rights = [(*_RIGHTS, struct.pack("i", one)) for one in descriptors]
                sent = connection.sendmsg([data], rights, socket.MSG_NOSIGNAL)
                self._unsent[0] = data[sent:], []
                if sent == len(data):
                    self._unsent.popleft()
        try:
            received = connection.recv(1 << 16)
        except BlockingIOError:
            return False
        if not received:
            raise ConnectionResetError
        *lines, self._unparsed = (self._unparsed + received).split(b"\n")
        return any([self._take(json.loads(line.decode(errors="replace"))) for line in lines])

    def _serve(self) -> Wait:
        if not self._connection:
            return Wait()
        try:
            has_answer = self._transfer(self._connection)
            if has_answer or self.layout.keys or self._now() < GREETING_TIME:
                events = select.POLLIN | (select.POLLOUT if self._unsent else 0)
                seconds = None if self.layout.keys else max(0, GREETING_TIME - self._now())
                return Wait({self._connection.fileno(): events}, 0 if has_answer else seconds)
            self._why_gone = f"{self.service} does not answer: check that it is a running service"
        except OSError:
            pass
        except (ValueError, LookupError, TypeError):
            self._why_gone = f"{self.service} does not speak the service's protocol: check the path"
        self._release()
        self.events.end(LinkError(self._why_gone))
        return Wait(seconds=0)

    def _exchange(
        self, lines: list[bytes], cleanup: ExitStack, passed: dict[bytes, int] | None = None
    ) -> Steps[_Exchange]:
        exchange = _Exchange(len(lines), cleanup.pop_all())
        if self._connection:
            self._exchanges.append(exchange)
            for name, descriptor in (passed or {}).items():
                self._unsent.append((memoryview(b"#file %b\n" % name), [descriptor]))
            self._unsent.append((memoryview(b"\n".join([*lines, b""])), []))
        while len(exchange.replies) < len(lines):
            if not self._connection:
                exchange.cleanup.close()
                raise LinkError(self._why_gone)
            yield
        for reply in exchange.replies:
            if not reply["ok"]:
                # The program has never seen the lines, so their numbers would tell it nothing.
                cause = re.sub(r"^nothing has changed, because of line \d+: ", "", reply["error"])
                raise error_for(reply.get("status", Error.status), cause.encode())
        return exchange

    def commit_steps(self, changes: list[Change], commits: Commits) -> Steps[str]:
        # The caller's thread reads the files, so that events do not wait for that.
        with ExitStack() as cleanup:
            writer = LineWriter(cleanup)
            lines = list(map(writer.line, changes))
            lines = lines if len(lines) == 1 else [b"begin", *lines, b"commit"]
            files = cleanup.pop_all()
        return self._commit(lines, files, writer.passed)

    def _commit(self, lines: list[bytes], files: ExitStack, passed: dict[bytes, int]) -> Steps[str]:
        replies = (yield from self._exchange(lines, files, passed)).replies
        warnings = [line for reply in replies for line in reply.get("warning", "").splitlines()]
        # Bits are shown exactly as they are, so a blank result is what the program asked for.
        return "\n".join(line for line in warnings if not line.startswith(BITS_NAME))

    def _ask(self, line: str) -> list[_Message]:
        return self.worker.complete(self._exchange([line.encode()], ExitStack())).results

    def wait_shown(self) -> None:
        self._ask("wait")

    def resync(self) -> None:
        self._ask("resync")

    def time(self) -> float:
        return self.worker.call(self._now)

    def is_down(self, key: int) -> bool:
        return key in self._ask("held")[0]["held"]

    def read_id(self, key: int) -> tuple[str, str]:
        (answer,) = self._ask(f"ids --key={key}")
        return answer["id"] or "", answer["serial"] or ""

    def _refuse(self, what: str, advice: str) -> NoReturn:
        raise NotSupportedError(f"{what} does not work through a service: {advice}")

    def is_playing(self, keys: Numbers) -> bool:
        self._refuse("is_playing", 'run "icekeys wait --clips" to wait for the end of a clip')

    def press(self, key: int, after_ms: int, length_ms: int) -> None:
        self._refuse("press()", "click the key on the panel's web page")

    def view(self, key: int) -> NoReturn:
        self._refuse("view()", "look at the panel's web page")
