"""What a panel and its keys share: the back end, and the batches that are being collected."""

from __future__ import annotations

import asyncio
import sys
import threading
import warnings
import weakref
from collections.abc import Callable, Iterator
from contextlib import ContextDecorator, contextmanager, suppress
from types import MethodType
from typing import Any

from ._backend import Backend
from ._changes import Change, pinned
from .errors import ClosedError, DrawingWarning, Error


def _warn(lines: str) -> None:
    """Gives a DrawingWarning for each line, attributed to the first caller outside the package."""
    level, frame = 1, sys._getframe()
    inside = (__package__, "contextlib")
    while frame.f_back and frame.f_globals.get("__name__", "").partition(".")[0] in inside:
        level, frame = level + 1, frame.f_back
    for line in lines.splitlines():
        warnings.warn(line, DrawingWarning, stacklevel=level)


def _caller() -> object:
    """The asyncio task that is running, or else the thread."""
    try:
        return asyncio.current_task() or threading.current_thread()
    except RuntimeError:
        return threading.current_thread()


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
        self.batches: dict[object, Batch] = {}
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

    def current_batch(self) -> Batch | None:
        batch = self.batches.get(_caller()) if self.batches else None
        return batch if batch and batch.is_open() else None

    def commit(self, changes: list[Change]) -> None:
        if lines := self.backend.commit(changes):
            _warn(lines)

    @contextmanager
    def changing(self) -> Iterator[list[Change]]:
        """Commits the changes that the block lists, or adds them to the caller's batch."""
        batch = self.current_batch()
        changes: list[Change] = []
        try:
            self.check_open()
            yield changes
            if batch:
                batch.changes += [pinned(change) for change in changes]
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
    """Collects the changes of one task or thread. It holds nothing that others could wait for."""

    def __init__(self, handle: Handle) -> None:
        self._handle = handle
        self.changes: list[Change] = []
        self.failure: BaseException | None = None
        self.fetched_exit: Callable[[], object] | None = None
        self._statement: Callable[[], object] | None = None

    def _recreate_cm(self) -> Batch:
        """As a decorator, it needs a new batch for each call."""
        return Batch(self._handle)

    def is_open(self) -> bool:
        return self._statement is None or self._statement() is not None

    def __enter__(self) -> None:
        self._handle.check_open()
        is_statement = bool(self.fetched_exit and self.fetched_exit())
        self._statement = self.fetched_exit if is_statement else None
        self._owner = _caller()
        self._outermost = self._handle.current_batch()
        if not self._outermost:
            self._handle.batches[self._owner] = self

    def _exit(self, kind: object, error: BaseException | None, traceback: object) -> None:
        if self._outermost:
            self._outermost.failure = self._outermost.failure or error
            return
        del self._handle.batches[self._owner]
        changes, failure, self.changes, self.failure = self.changes, self.failure, [], None
        if failure and not error:
            raise failure
        if not error and not self._handle.backend.worker.is_closing:
            self._handle.commit(changes)

    __exit__: Any = _WatchedExit(_exit)
