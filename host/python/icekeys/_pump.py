"""The thread that plays clips, blinks, and collects events."""

import os
import select
import threading
from collections.abc import Callable
from contextlib import suppress
from ctypes import byref, c_uint64

from . import _structs
from ._handle import Handle
from .errors import ClosedError, Error, LinkError
from .events import Event, EventQueue, EventType

LONGEST_SLEEP = 0.1
# Simulated time passes at a pace of its own.
SIMULATED_SLEEP = 0.002


class Pump:
    """It starts when it is first needed, so a program that only draws has no thread."""

    def __init__(
        self, handle: Handle, simulated: bool, translate: Callable[[_structs.Event], Event | None]
    ) -> None:
        self.queue = EventQueue()
        self._handle = handle
        self._simulated = simulated
        self._translate = translate
        self._lock = threading.Lock()
        self._thread: threading.Thread | None = None
        self._bell = self._rope = -1
        self._is_stopping = False

    def wake(self) -> None:
        with self._lock:
            if self._is_stopping:
                return
            if not self._thread:
                self._bell, self._rope = os.pipe2(os.O_NONBLOCK | os.O_CLOEXEC)
                self._thread = threading.Thread(target=self._run, name="icekeys", daemon=True)
                self._thread.start()
            with suppress(BlockingIOError):
                os.write(self._rope, b"!")

    def stop(self) -> None:
        with self._lock:
            thread, self._thread = self._thread, None
            self._is_stopping = True
        self.queue.end(ClosedError("the panel has been closed"))
        if thread:
            os.close(self._rope)
            thread.join()
            os.close(self._bell)

    def _collect_events(self) -> None:
        raw = _structs.Event()
        while self._handle.media("media_next_event", byref(raw), 0):
            if event := self._translate(raw):
                self.queue.put(event)

    def _play(self) -> float:
        """Returns the seconds until more is due."""
        due_us = c_uint64()
        try:
            self._handle.media("media_tick", byref(due_us))
        except LinkError:
            return LONGEST_SLEEP  # A lost board has an event of its own.
        except Error as error:
            self.queue.put(Event(EventType.ERROR, error=error))
        if self._simulated:
            return SIMULATED_SLEEP
        return min(LONGEST_SLEEP, max(0, due_us.value - self._handle.panel("time_us")) / 1e6)

    def _run(self) -> None:
        try:
            waiting = select.poll()
            waiting.register(self._handle.panel("event_fd"), select.POLLIN)
            waiting.register(self._bell, select.POLLIN)
            while not self._is_stopping:
                self._collect_events()
                if self._bell in dict(waiting.poll(1000 * self._play())):
                    os.read(self._bell, 4096)
        except Error as error:
            self.queue.end(error)
