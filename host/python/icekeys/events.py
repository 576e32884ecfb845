"""The events of a panel, and the queue in which they wait to be read."""

from __future__ import annotations

import asyncio
import enum
import threading
from collections import deque
from collections.abc import Callable
from dataclasses import dataclass
from typing import TYPE_CHECKING

from .errors import ClosedError, Error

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
        ERROR: A clip has failed, and has ended early.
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
        time: Seconds on that board's own clock, which starts when the board powers up, and so
            differs from `Panel.time`. It is 0 for an `ERROR` event.
        error: The cause of an `ERROR` event, and otherwise None.
    """

    type: EventType
    key: Key | None = None
    board: int = 0
    time: float = 0.0
    error: Error | None = None


class EventQueue:
    """Passes events from the package's thread to their readers. Programs do not need it."""

    def __init__(self) -> None:
        self._events: deque[Event] = deque()
        self._changed = threading.Condition()
        self._wakers: list[Callable[[], object]] = []
        self._end: Error | None = None

    def _notify(self) -> None:
        self._changed.notify_all()
        for wake in self._wakers:
            wake()

    def put(self, event: Event) -> None:
        with self._changed:
            if len(self._events) >= MOST_UNREAD:
                self._events = deque([Event(EventType.OVERFLOW, time=event.time)])
            self._events.append(event)
            self._notify()

    def end(self, cause: Error) -> None:
        with self._changed:
            self._end = self._end or cause
            self._notify()

    def take(self, timeout: float | None) -> Event | None:
        """Returns the oldest event, or None after `timeout` seconds.

        After end(), it raises that error once the queue is empty, or a ClosedError at once.
        """
        with self._changed:
            self._changed.wait_for(lambda: self._events or self._end, timeout)
            if self._end and (isinstance(self._end, ClosedError) or not self._events):
                raise self._end
            return self._events.popleft() if self._events else None

    async def take_async(self) -> Event:
        loop, changed = asyncio.get_running_loop(), asyncio.Event()

        def wake() -> None:
            loop.call_soon_threadsafe(changed.set)

        with self._changed:
            self._wakers.append(wake)
        try:
            while (event := self.take(0)) is None:
                await changed.wait()
                changed.clear()
            return event
        finally:
            with self._changed:
                self._wakers.remove(wake)
