"""The background thread that plays clips, makes keys blink, and collects events."""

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

# Both are in seconds.
LONGEST_SLEEP = 0.1
# A delay in simulated time cannot be converted to real time, so the thread polls this often.
SIMULATED_SLEEP = 0.002


class Pump:
    """Runs that thread from the first wake() on, so a program that only draws never starts it."""

    def __init__(
        self, handle: Handle, simulated: bool, translate: Callable[[_structs.Event], Event | None]
    ) -> None:
        self.queue = EventQueue()
        self._handle = handle
        self._simulated = simulated
        self._translate = translate
        self._lock = threading.Lock()
        self._thread: threading.Thread | None = None
        # A pipe that interrupts the thread's poll(), when it is written to or closed.
        self._wake_reader = self._wake_writer = -1
        self._is_stopping = False

    def wake(self) -> None:
        """Starts the thread if need be, and makes it look for work at once."""
        with self._lock:
            if self._is_stopping:
                return
            if not self._thread:
                self._wake_reader, self._wake_writer = os.pipe2(os.O_NONBLOCK | os.O_CLOEXEC)
                self._thread = threading.Thread(target=self._run, name="icekeys", daemon=True)
                self._thread.start()
            with suppress(BlockingIOError):
                os.write(self._wake_writer, b"!")

    def stop(self) -> None:
        with self._lock:
            thread, self._thread = self._thread, None
            self._is_stopping = True
        self.queue.end(ClosedError("the panel has been closed"))
        if thread:
            os.close(self._wake_writer)
            thread.join()
            os.close(self._wake_reader)

    def _collect_events(self) -> None:
        raw = _structs.Event()
        while self._handle.media("media_next_event", byref(raw), 0):
            if event := self._translate(raw):
                self.queue.put(event)

    def _play(self) -> float:
        """Shows the frames and blinking that are due, and returns the seconds to sleep."""
        due_us = c_uint64()
        try:
            self._handle.media("media_tick", byref(due_us))
        except LinkError:
            return LONGEST_SLEEP  # The LOST event already reports this.
        except Error as error:
            self.queue.put(Event(EventType.ERROR, error=error))
        if self._simulated:
            return SIMULATED_SLEEP
        return min(LONGEST_SLEEP, max(0, due_us.value - self._handle.panel("time_us")) / 1e6)

    def _run(self) -> None:
        try:
            waiting = select.poll()
            waiting.register(self._handle.panel("event_fd"), select.POLLIN)
            waiting.register(self._wake_reader, select.POLLIN)
            while not self._is_stopping:
                self._collect_events()
                if self._wake_reader in dict(waiting.poll(1000 * self._play())):
                    os.read(self._wake_reader, 4096)
        except Error as error:
            self.queue.end(error)
