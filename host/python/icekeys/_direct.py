"""The back end that opens the boards itself, through the C libraries."""

import os
import select
import threading
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager, suppress
from ctypes import byref, c_uint64, c_void_p

from . import _changes, _structs
from ._backend import Backend, BoardClock, Commits, KeyLayout, Layout
from ._changes import Change, Numbers
from ._pictures import Bits
from ._staging import Pointers, Stager, c_keys
from ._worker import Steps, Wait
from .errors import Error, LinkError, error_for
from .events import Event, EventType

# Both are in seconds.
_LONGEST_SLEEP = 0.1
# A delay in simulated time cannot be converted to real time, so the worker polls this often.
_SIMULATED_SLEEP = 0.002

# While a job waits for a board, the worker looks for events and other jobs this often.
_WAIT_SLICE_MS = 1

_BOUNCE_US = 1000
TIMEOUT = -9
NOT_READY = -14

# icekeys_event_type has the same order, from 1. It has no ERROR event.
EVENT_TYPES = dict(enumerate((kind for kind in EventType if kind != EventType.ERROR), 1))


def _goes_on(change: Change) -> bool:
    """Whether the change needs time to pass after its commit."""
    if isinstance(change, _changes.Labels):
        return "scroll" in change.style
    timed = (_changes.Play, _changes.Blink, _changes.Hold, _changes.SleepTimer, _changes.Asleep)
    return isinstance(change, timed)


def _needs_workers(change: Change) -> bool:
    if isinstance(change, _changes.Show):
        return not isinstance(change.source, Bits)
    return isinstance(change, (_changes.Labels, _changes.Play))


class _Withheld(Exception):
    """Discards a batch that has been staged."""


class Direct(Backend):
    can_withhold = True

    def __init__(self, options: _structs.Options, panel_file: bytes | None = None) -> None:
        self._pointers = Pointers()
        super().__init__()
        self._options, self._panel_file = options, panel_file
        self._panel, self._media = self._pointers.panel, self._pointers.media
        self._is_simulated = self._has_failed = False
        # Serving makes simulated time pass, so it waits there until the program needs that.
        self._is_serving = False
        # An eventfd that the library's workers write to when they have finished something.
        self._finished = -1
        self._awaits_board = False  # A job has to be resumed without a sleep.
        self._helpers: list[threading.Thread] = []

    def _open_panel(self) -> bytes:
        c, opened, options = self._pointers.c, c_void_p(), byref(self._options)
        if self._panel_file is None:
            status, error = c["open_with"](byref(opened), options), "error"
        else:
            status = c["open_file"](byref(opened), self._panel_file, options, False)
            error = "media_error"
        if not opened.value:
            raise error_for(status, c[error](None))
        self._pointers.panel_pointer = opened.value
        return self._panel_file and c["media_warning"](None) or b""

    def _key_layout(self, number: int) -> KeyLayout:
        key = _structs.KeyInfo()
        self._panel("get_key_info", number, byref(key))
        name, family = key.name.decode(errors="replace") or None, key.family.decode()
        return KeyLayout(name, family, key.board, key.column, key.row, key.width, key.height)

    def _open(self) -> str:
        warnings, pointers, info = self._open_panel(), self._pointers, _structs.Info()
        pointers.media_pointer = pointers.c["media_new"](pointers.panel_pointer)
        if not pointers.media_pointer:
            raise MemoryError
        self._finished = self._media("media_use_workers")
        self._panel("get_info", byref(info))
        keys = [self._key_layout(number) for number in range(info.keys)]
        self.layout = Layout(info.columns, info.rows, info.width, info.height, keys)
        self._is_simulated = info.simulated
        if info.simulated:
            self._clocks = {board: BoardClock(0) for board in range(info.boards)}
        if self._panel_file is not None:
            with self._batch():
                # Blinking, sleep and clips need a second reading, which a pipe cannot give.
                if os.path.isfile(self._panel_file):
                    self._media("apply_panel_file", self._panel_file, False)
        self._is_serving = not info.simulated or self._panel_file is not None
        return warnings.decode(errors="replace")

    def open(self) -> str:
        return self.worker.call(self._open)

    def _release(self) -> None:
        pointers = self._pointers
        for helper in self._helpers:
            helper.join()
        pointers.c["media_free"](pointers.media_pointer)
        status = pointers.c["close"](pointers.panel_pointer)
        pointers.panel_pointer = pointers.media_pointer = None
        if status < 0:
            raise error_for(status, pointers.c["error"](None))

    def _now(self) -> float:
        return self._panel("time_us") / 1e6

    def _read_clock(self, board: int, stamp: float) -> float:
        info = _structs.BoardInfo()
        self._panel("get_board_info", board, byref(info))
        return stamp if info.is_lost else max(stamp, int(info.time_us) / 1e6)

    def _tile_of(self, kind: EventType, board: int) -> tuple[int | None, int | None]:
        info = _structs.BoardInfo()
        if kind in (EventType.LOST, EventType.BACK):
            self._panel("get_board_info", board, byref(info))
        return (info.head, info.ribbon) if info.is_tile else (None, None)

    def _collect_events(self) -> None:
        raw = _structs.Event()
        while self._media("media_next_event", byref(raw), 0):
            if raw.type in EVENT_TYPES:
                kind = EVENT_TYPES[raw.type]
                tile = self._tile_of(kind, raw.board)
                self._report(kind, raw.key, raw.board, raw.time_us, self._now(), tile)

    def _play(self) -> float:
        """Shows the frames and blinking that are due, and returns the seconds to sleep."""
        due_us = c_uint64()
        try:
            self._media("media_tick", byref(due_us))
        except LinkError:
            return _LONGEST_SLEEP  # The LOST event already reports this.
        except Error as error:
            self.events.put(Event(EventType.ERROR, time=self._now(), error=error))
        finally:
            if lines := self._pointers.c["media_warning"](self._pointers.media_pointer):
                self._log.warn(lines.decode(errors="replace"))
        if self._is_simulated:
            return _SIMULATED_SLEEP
        return min(_LONGEST_SLEEP, max(0, due_us.value / 1e6 - self._now()))

    def _take_notice(self) -> bool:
        """Whether a worker has finished something, so that the waiting jobs must look again."""
        with suppress(BlockingIOError):
            return bool(os.read(self._finished, 8))
        return False

    def _serve(self) -> Wait:
        awaits_board, self._awaits_board = self._awaits_board, False
        if self._is_serving and not self._has_failed:
            try:
                has_results = self._take_notice()
                self._collect_events()
                watched = dict.fromkeys((self._panel("event_fd"), self._finished), select.POLLIN)
                seconds = self._play()
                return Wait(watched, 0 if has_results or awaits_board else seconds)
            except Error as error:
                self._has_failed = True
                self.events.end(error)
        return Wait(seconds=0 if awaits_board else None)

    def expect_events(self) -> None:
        if not self._is_serving:
            self.worker.call(lambda: setattr(self, "_is_serving", True))

    def _await(self, name: str, is_over: Callable[[], bool] = lambda: False) -> Steps[None]:
        """Makes a C call that waits for the boards and takes a time-out, in slices."""
        c, panel = self._pointers.c, self._pointers.panel_pointer
        # Simulated time passes only inside such a call, so slices would gain nothing there.
        limit_ms = -1 if self._is_simulated else _WAIT_SLICE_MS
        while (status := c[name](panel, limit_ms)) == TIMEOUT:
            if is_over():
                return
            self._awaits_board = True
            yield
        if status < 0:
            raise error_for(status, c["error"](panel))

    def _on_helper(self, call: Callable[[], object]) -> Steps[None]:
        """Makes a C call that waits for a board and has no time-out, on another thread."""
        errors: list[Error] = []

        def run() -> None:
            try:
                call()
            except Error as error:
                errors.append(error)

        helper = threading.Thread(target=run, name="icekeys helper", daemon=True)
        helper.start()
        self._helpers = [*filter(threading.Thread.is_alive, self._helpers), helper]
        while True:
            helper.join(None if self._is_simulated else _WAIT_SLICE_MS / 1000)
            if not helper.is_alive():
                break
            self._awaits_board = True
            yield
        if errors:
            raise errors.pop()

    @contextmanager
    def _batch(self, request: int | None = None) -> Iterator[None]:
        c = self._pointers.c
        if request is None:
            self._media("media_begin")
        elif (status := c["request_begin"](request)) < 0:
            raise error_for(status, c["media_error"](self._pointers.media_pointer))
        try:
            yield
        except BaseException:
            self._media("media_discard")
            raise
        self._media("media_commit")

    def _attempt(
        self, request: int | None, stager: Stager, changes: list[Change], commits: Commits
    ) -> bool:
        """Returns False, with nothing changed, if the library's workers have to draw first."""
        stager.warnings = b""
        try:
            with suppress(_Withheld), self._batch(request):
                for change in changes:
                    stager.stage(change)
                if commits == "never" or (commits == "unless warned" and stager.warnings):
                    raise _Withheld
        except Error as error:
            if error.status != NOT_READY:
                raise
            return False
        return True

    def commit_steps(self, changes: list[Change], commits: Commits) -> Steps[str]:
        self._is_serving = self._is_serving or any(map(_goes_on, changes))
        c, request = self._pointers.c, None
        with ExitStack() as cleanup:
            stager = Stager(self._pointers, len(self.layout.keys), cleanup)
            # Only its commit tells whether a request's attempt has drawn everything.
            if commits != "never" and any(map(_needs_workers, changes)):
                if not (request := c["request_new"](self._pointers.media_pointer, 0, -1)):
                    raise MemoryError
                cleanup.callback(c["request_free"], request)
            else:
                yield from self._await("wait_for_room")
            while not self._attempt(request, stager, changes, commits):
                yield
                while not c["request_is_ready"](request):
                    yield
        if request:
            # A request's commit is put off if the boards have no room, and may then be joined with
            # the next. Waiting for room shows every commit, and paces a program that draws frames.
            yield from self._await("wait_for_room")
            self._media("media_commit")
        return stager.warnings.decode(errors="replace")

    def _ask(self, name: str, *arguments: object) -> int:
        return self.worker.call(lambda: self._panel(name, *arguments))

    def _stats(self) -> _structs.Stats:
        stats = _structs.Stats()
        self._panel("get_stats", byref(stats))
        return stats

    def _wait_shown(self) -> Steps[None]:
        # Clips go on committing between the slices, so the C call alone might never succeed.
        last: int = self._stats().commits
        yield from self._await("wait_shown", lambda: last <= int(self._stats().commits_shown))

    def wait_shown(self) -> None:
        self.worker.complete(self._wait_shown())

    def _resync(self) -> Steps[None]:
        yield from self._await("wait_for_room")
        self._panel("resync")

    def resync(self) -> None:
        self.worker.complete(self._resync())

    def time(self) -> float:
        return self._ask("time_us") / 1e6

    def is_down(self, key: int) -> bool:
        return self._ask("is_down", key) > 0

    def is_playing(self, keys: Numbers) -> bool:
        return self.worker.call(lambda: self._media("media_count_playing", *c_keys(keys))) > 0

    def read_id(self, key: int) -> tuple[str, str]:
        answer = _structs.KeyId()
        self.worker.complete(self._on_helper(lambda: self._panel("read_id", key, byref(answer))))
        return answer.id.decode(errors="replace"), answer.serial.decode(errors="replace")

    def press(self, key: int, after_ms: int, length_ms: int) -> None:
        start_us = self._ask("time_us") + 1000 * after_ms
        self._ask(
            "sim_add_press", byref(_structs.SimPress(key, _BOUNCE_US, start_us, 1000 * length_ms))
        )

    def view(self, key: int) -> _structs.SimView:
        seen = _structs.SimView()
        self.wait_shown()
        self._ask("sim_get_view", key, byref(seen))
        return seen
