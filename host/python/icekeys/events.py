"""The events of a panel, and the queue in which they wait to be read."""

from __future__ import annotations

import asyncio
import enum
import time
from collections import deque
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass
from queue import Empty, SimpleQueue
from typing import TYPE_CHECKING

from .errors import ClosedError, Error, error_for

if TYPE_CHECKING:
    from .keys import Key

MOST_UNREAD = 16384


class EventType(str, enum.Enum):
    """What an event reports.

    Each member equals its string, so `event.type == "down"` works. Later releases may add members:
    ignore those that you do not know.

    Attributes:
        DOWN: A key was pressed. A key that was already down when the panel was opened gives none.
        UP: A key was released.
        OVERFLOW: Events were dropped because too many went unread. Ask each key's `is_down` for its
            state.
        LOST: A board was unplugged or reset, or fell silent. Its keys that were down get an `UP`
            first.
        BACK: A lost board has returned, and its keys have been restored.
        HOLD: A key has been down for the time given to `set_hold()`.
        SLEEP: The panel has gone to sleep.
        WAKE: The panel has woken.
        ERROR: A clip has failed, and has ended early. For a callback, it may also say that the
            service has gone.
    """

    DOWN = "down"
    UP = "up"
    OVERFLOW = "overflow"
    LOST = "lost"
    BACK = "back"
    HOLD = "hold"
    SLEEP = "sleep"
    WAKE = "wake"
    ERROR = "error"


@dataclass(frozen=True)
class Event:
    """Something that has happened on the panel. It cannot be modified.

    Attributes:
        type: What has happened.
        key: The key of a `DOWN`, `UP` or `HOLD` event, and otherwise None.
        board: The number of the board concerned, from 0. It is 0 if the event concerns no board.
        time: When it happened, in seconds on the clock of `Panel.time`. For a key's event, this is
            the board's time stamp, converted to within the link's shortest delay.
        error: The cause of an `ERROR` event, and otherwise None.
        board_time: That time stamp, in seconds on the board's own clock, which starts when the
            board powers up. It gives the exact time between two events of one board. It is 0 for
            an event that has no key.
        head: For a `LOST` or `BACK` event of a tile, the number of its head, and otherwise None.
        ribbon: For such an event, the number of the tile's ribbon on that head, and otherwise None.
    """

    type: EventType
    key: Key | None = None
    board: int = 0
    time: float = 0.0
    error: Error | None = None
    board_time: float = 0.0
    head: int | None = None
    ribbon: int | None = None


class EventQueue:
    """Passes events from the package's thread to their readers. Programs do not need it."""

    # It has no lock, which an interrupted reader could be holding. Each operation on the deque and
    # the list is atomic, and a reader adds its waker before it looks for an event.

    def __init__(self) -> None:
        self._events: deque[Event] = deque()
        self._wakers: list[Callable[[], object]] = []
        self._end: Error | None = None

    def _notify(self) -> None:
        for wake in self._wakers.copy():
            wake()

    def put(self, event: Event) -> None:
        if len(self._events) >= MOST_UNREAD:
            self._events.clear()
            self._events.append(Event(EventType.OVERFLOW, time=event.time))
        self._events.append(event)
        self._notify()

    def end(self, cause: Error) -> None:
        if self._end is None or isinstance(cause, ClosedError):
            self._end = cause
        self._notify()

    def _take_now(self) -> Event | None:
        end = self._end
        if not isinstance(end, ClosedError):
            with suppress(IndexError):
                return self._events.popleft()
        if end:
            raise error_for(end.status, str(end).encode())
        return None

    def take(self, timeout: float | None) -> Event | None:
        """Returns the oldest event, or None after `timeout` seconds.

        After end(), it raises that error once the queue is empty, or a ClosedError at once.
        """
        deadline = None if timeout is None else time.monotonic() + timeout
        changes: SimpleQueue[None] = SimpleQueue()

        def wake() -> None:
            if changes.empty():
                changes.put(None)

        self._wakers.append(wake)
        try:
            while (event := self._take_now()) is None:
                left = None if deadline is None else max(0, deadline - time.monotonic())
                changes.get(timeout=left)
            return event
        except Empty:
            return None
        finally:
            self._wakers.remove(wake)

    async def take_async(self) -> Event:
        loop, changed = asyncio.get_running_loop(), asyncio.Event()

        def wake() -> None:
            # The loop may have been closed while this reader was waiting.
            with suppress(RuntimeError):
                loop.call_soon_threadsafe(changed.set)

        self._wakers.append(wake)
        try:
            while (event := self._take_now()) is None:
                await changed.wait()
                changed.clear()
            return event
        finally:
            self._wakers.remove(wake)
