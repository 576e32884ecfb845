"""Passes the warnings of playing clips to the `logging` module."""

import logging
import threading
import traceback
from contextlib import suppress
from queue import SimpleQueue

from .errors import ClosedError

# If a handler is stuck, later warnings are dropped, so that they cannot fill the memory.
_MOST_WAITING = 1024


class ClipLog:
    """Logs on a thread of its own. Only the panel's worker may call the methods.

    The worker must not log by itself. A slow handler would hold up the panel, and a handler that
    draws would wait for the worker while it holds the lock that the worker needs.
    """

    def __init__(self) -> None:
        self._lines: SimpleQueue[str | None] = SimpleQueue()
        self._has_thread = False

    def _run(self) -> None:
        while (line := self._lines.get()) is not None:
            try:
                # The logger is made only now, because logging.config disables those that exist.
                logging.getLogger("icekeys").warning("%s", line)
            except ClosedError:
                pass
            except Exception:
                # One failed handler must not stop the delivery of later warnings.
                traceback.print_exc()

    def warn(self, lines: str) -> None:
        for line in lines.splitlines():
            if self._lines.qsize() < _MOST_WAITING:
                self._lines.put(line)
        if not self._has_thread:
            # Python starts no thread once it is shutting down.
            with suppress(RuntimeError):
                threading.Thread(target=self._run, name="icekeys log", daemon=True).start()
                self._has_thread = True

    def end(self) -> None:
        self._lines.put(None)
