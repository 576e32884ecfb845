"""What a panel and its keys share: the back end, and the batches that are being collected."""

from __future__ import annotations

import sys
import threading
import time
import warnings
import weakref
from collections.abc import Callable, Iterator
from contextlib import ContextDecorator, contextmanager, suppress
from contextvars import ContextVar
from types import MethodType
from typing import Any

from ._backend import Backend
from ._changes import Change, Labels, playing_after, with_files_kept
from ._files import Keeper
from .errors import ClosedError, DrawingWarning, Error

# The batches that the running code is inside, from the outermost. A new asyncio task inherits them,
# and a new thread does not. They are never taken out, since an ended batch counts for nothing.
_ENTERED: ContextVar[tuple[weakref.ref[Batch], ...]] = ContextVar("batches", default=())

# How often, in seconds, a thread looks whether another thread's batch has ended.
_BATCH_POLL = 0.0005


def _warn(lines: str) -> None:
    """Gives a DrawingWarning for each line, attributed to the first caller outside the package."""
    level, frame = 1, sys._getframe()
    inside = (__package__, "contextlib")
    while frame.f_back and frame.f_globals.get("__name__", "").partition(".")[0] in inside:
        level, frame = level + 1, frame.f_back
    for line in lines.splitlines():
        warnings.warn(line, DrawingWarning, stacklevel=level)


def _may_raise_warnings() -> bool:
    return any(
        action == "error" and issubclass(DrawingWarning, category)
        for action, _, category, *_ in warnings.filters
    )


def _entered_batches() -> list[Batch]:
    return [batch for entry in _ENTERED.get() if (batch := entry()) and batch.is_open()]


def _close_dropped(backend: Backend) -> None:
    was_open = not backend.worker.is_closing
    with suppress(Error):
        backend.worker.close()
    if was_open:
        warnings.warn("unclosed icekeys panel: call its close()", ResourceWarning)


class Handle:
    """Opens a back end. The worker has no reference to this, so dropping it closes the panel."""

    def __init__(self, backend: Backend) -> None:
        self.backend = backend
        self.batches: list[Batch] = []  # Those not yet committed, from the oldest.
        # The program's own exit functions may still need the panel.
        weakref.finalize(self, _close_dropped, backend).atexit = False
        try:
            backend.worker.start()
            _warn(backend.open())
        except BaseException:
            with suppress(Error):
                backend.worker.close()
            raise

    def check_open(self) -> None:
        if self.backend.worker.is_closing:
            raise ClosedError("the panel has been closed")

    def entered_batches(self) -> list[Batch]:
        return [batch for batch in _entered_batches() if batch in self.batches]

    def current_batch(self) -> Batch | None:
        entered = self.batches and self.entered_batches()
        return entered[-1] if entered else None

    def is_playing(self, keys: tuple[int, ...] | None) -> bool:
        """Inside a batch, this is what will hold once it is committed."""
        count = len(self.backend.layout.keys)
        changes = [change for batch in self.entered_batches() for change in batch.changes]
        playing, asked = playing_after(changes, count), keys or range(count)
        others = tuple(key for key in asked if key not in playing)
        is_playing = bool(others) and self.backend.is_playing(others)
        return is_playing or any(playing.get(key) for key in asked)

    def _await_other_threads(self, own: Batch | None) -> None:
        """Lets the batches that other threads began earlier go first, or they would undo this."""
        earlier = self.batches.copy()
        for batch in earlier[: earlier.index(own)] if own else earlier:
            if batch.thread == threading.get_ident() or self.backend.worker.is_current():
                continue
            while batch in self.batches and batch.is_running() and not sys.is_finalizing():
                self.check_open()
                time.sleep(_BATCH_POLL)

    def commit(self, changes: list[Change], batch: Batch | None = None) -> None:
        self._await_other_threads(batch)
        given = batch.warnings_given if batch else set()
        # A call that raises must change nothing, even if what it raises is a warning.
        is_strict = self.backend.can_withhold and _may_raise_warnings()
        lines = self.backend.commit(changes, "unless warned" if is_strict else "always")
        _warn("\n".join(line for line in lines.splitlines() if line not in given))
        if lines and is_strict:
            self.backend.commit(changes)

    def _add(self, batch: Batch, changes: list[Change]) -> None:
        changes = [with_files_kept(change, batch.keeper) for change in changes]
        # A call in a catch_warnings() block of its own must give its warnings there.
        if warnings.filters is not batch.filters and self.backend.can_withhold:
            labels: list[Change] = [change for change in changes if isinstance(change, Labels)]
            lines = self.backend.commit(labels, "never") if labels else ""
            batch.warnings_given.update(lines.splitlines())
            _warn(lines)
        batch.changes += changes

    @contextmanager
    def changing(self) -> Iterator[list[Change]]:
        """Commits the changes that the block lists, or adds them to the caller's batch."""
        batch = self.current_batch()
        changes: list[Change] = []
        try:
            self.check_open()
            yield changes
            if batch:
                self._add(batch, changes)
            else:
                self.commit(changes)
        except Exception as failure:
            if batch:
                batch.failure = batch.failure or failure
            raise


class _WatchedExit:
    """An `__exit__` that lets a batch see whether its `with` statement is still running.

    A KeyboardInterrupt can come before the first instruction of `__exit__`, and the batch would
    then swallow all later drawing. But a `with` statement fetches the bound method before it
    enters, and holds the only reference to it until it ends, however it ends.
    """

    def __init__(self, function: Callable[..., None]) -> None:
        self._function = function

    def __get__(self, batch: Batch | None, owner: type | None = None) -> Callable[..., None]:
        if batch is None:
            return self._function
        method = MethodType(self._function, batch)
        batch.fetched_exit = weakref.ref(method)
        return method


class Batch(ContextDecorator):
    """Collects changes. It holds no lock, so it can be abandoned at any point."""

    def __init__(self, handle: Handle) -> None:
        self._handle = handle
        self.fetched_exit: Callable[[], object] | None = None
        self._statement: Callable[[], object] | None = None
        self._collects = False

    def _recreate_cm(self) -> Batch:
        """As a decorator, it needs a new batch for each call."""
        return Batch(self._handle)

    def is_running(self) -> bool:
        return self._statement is None or self._statement() is not None

    def is_open(self) -> bool:
        return self._collects and self.is_running()

    def __enter__(self) -> None:
        self._handle.check_open()
        for abandoned in self._handle.batches.copy():
            if not abandoned.is_running():
                with suppress(ValueError):
                    self._handle.batches.remove(abandoned)
        is_statement = bool(self.fetched_exit and self.fetched_exit())
        self._statement = self.fetched_exit if is_statement else None
        self.changes: list[Change] = []
        self.failure: BaseException | None = None
        self.keeper, self.thread, self.filters = Keeper(), threading.get_ident(), warnings.filters
        self.warnings_given: set[str] = set()
        self._outer = self._handle.current_batch()
        _ENTERED.set(tuple(map(weakref.ref, [*_entered_batches(), self])))
        self._handle.batches.append(self)
        self._collects = True

    def _end(self, error: BaseException | None) -> None:
        # A task's batch may outlive the one in which the task was created.
        outer = self._outer
        while outer and not outer.is_open():
            outer = outer._outer
        if outer:
            outer.changes += self.changes
            outer.warnings_given |= self.warnings_given
            outer.failure = outer.failure or self.failure or error
        elif self.failure and not error:
            raise self.failure
        elif not error and not self._handle.backend.worker.is_closing:
            self._handle.commit(self.changes, self)

    def _exit(self, kind: object, error: BaseException | None, traceback: object) -> None:
        self._collects = False
        try:
            self._end(error)
        finally:
            self.changes, self.failure, self.keeper = [], None, Keeper()
            self._handle.batches.remove(self)

    __exit__: Any = _WatchedExit(_exit)
