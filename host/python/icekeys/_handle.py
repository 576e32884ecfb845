"""Owns the C handles of an open panel, and makes them safe for threads and after closing."""

import sys
import threading
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from ._library import functions
from .errors import ArgumentError, ClosedError, DrawingWarning, error_for


def warn(lines: bytes | None) -> None:
    """Gives a DrawingWarning for each line, attributed to the first caller outside the package."""
    if not lines:
        return
    level, frame = 1, sys._getframe()
    while frame.f_back and frame.f_globals.get("__package__") == __package__:
        level, frame = level + 1, frame.f_back
    for line in lines.decode(errors="replace").splitlines():
        warnings.warn(line, DrawingWarning, stacklevel=level)


class Handle:
    """Calls C functions by their names in PROTOTYPES, and raises an Error if they fail."""

    def __init__(self, panel: int) -> None:
        self._c = functions()
        self._panel: int | None = panel
        self._media: int | None = self._c["media_new"](panel)
        if not self._media:
            self._c["close"](panel)
            raise MemoryError
        self._c["media_never_stall"](self._media)
        self._call_lock = threading.Lock()
        # Held throughout a batch, so that no other thread's drawing becomes part of it.
        self._batch_lock = threading.RLock()
        self._batch_depth = 0
        self._failure: BaseException | None = None

    def _call(
        self, name: str, error_function: str, handle: int | None, arguments: tuple[Any, ...]
    ) -> int:
        if handle is None:
            raise ClosedError("the panel has been closed")
        result: int = self._c[name](handle, *arguments) or 0
        if result < 0:
            raise error_for(result, self._c[error_function](handle))
        return result

    def panel(self, name: str, *arguments: Any) -> int:
        with self._call_lock:
            return self._call(name, "error", self._panel, arguments)

    def media(self, name: str, *arguments: Any) -> int:
        with self._call_lock:
            return self._call(name, "media_error", self._media, arguments)

    def draw(self, name: str, *arguments: Any) -> None:
        """As media(), and also passes on the warnings that the call leaves."""
        with self._call_lock:
            self._call(name, "media_error", self._media, arguments)
            lines = self._c["media_warning"](self._media)
        warn(lines)

    @contextmanager
    def batch(self) -> Iterator[None]:
        """Batches nest. The outermost one commits, or discards all if anything in it has failed."""
        with self._batch_lock:
            if self._batch_depth == 0:
                self.media("media_begin")
                self._failure = None
            self._batch_depth += 1
            try:
                yield
            except BaseException as failure:
                self._failure = self._failure or failure
                raise
            finally:
                self._batch_depth -= 1
                if self._batch_depth == 0 and self._media:
                    self.media("media_discard" if self._failure else "media_commit")
            if self._batch_depth == 0 and self._failure:
                raise self._failure

    def outside_batch(self, name: str) -> None:
        """Calls a function that commits by itself, and so cannot be part of a batch."""
        with self._batch_lock:
            if self._batch_depth:
                raise ArgumentError(f"{name} acts at once: call it before or after the batch")
            self.panel(name)

    def close(self) -> None:
        with self._call_lock:
            self._c["media_free"](self._media)
            status = self._c["close"](self._panel)
            self._panel = self._media = None
        if status < 0:
            raise error_for(status, self._c["error"](None))
