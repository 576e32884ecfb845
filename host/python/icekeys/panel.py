"""An open panel."""

from __future__ import annotations

import math
import threading
import traceback
from collections.abc import AsyncIterator, Callable, Iterator
from contextlib import AbstractContextManager, suppress

from . import _changes, _values
from ._backend import KeyEvent
from ._handle import Batch, Handle
from .errors import ArgumentError, ClosedError, Error
from .events import Event, EventType
from .keys import Key, Keys
from .target import Target


class Panel(Target):
    """An open panel, as returned by `open()` and `open_file()`.

    It has the drawing methods of `Target`, with which a label, picture or clip spans all its keys.
    Any thread, asyncio task or signal handler may use it. A `with` statement closes it at the end
    of the block. If the panel and all its keys are dropped while it is open, it is closed with a
    `ResourceWarning`.

    There are four ways to read events: `next_event()`, `events()`, `async_events()` and
    `on_event()`. Each event goes to only one reader, so choose one of them.

    Attributes:
        columns: The width of the grid, in keys.
        rows: The height of the grid, in keys.
        width: The width in pixels of a picture that spans the panel, including the gaps.
        height: The height in pixels of that picture.
        keys: All keys, in the order of their numbers.
        service: The socket of the service that has the panel, or None if this program has it.
    """

    def __init__(self, handle: Handle) -> None:
        """Use icekeys.open() or icekeys.open_file()."""
        info = handle.backend.layout
        super().__init__(handle, None, {(info.height, info.width)})
        self.columns: int = info.columns
        self.rows: int = info.rows
        self.width: int = info.width
        self.height: int = info.height
        self.keys: Keys = Keys(handle, [Key(handle, number) for number in range(len(info.keys))])
        self.service: str | None = handle.backend.service
        self._callback: Callable[[Event], object] | None = None

    def __enter__(self) -> Panel:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def close(self) -> None:
        """Waits until all commits are shown, and releases the boards.

        The keys keep what they show, but clips and blinking stop, unless a service has the panel.
        Loops over events end, and a call that has not finished raises `ClosedError`. Closing a
        second time does nothing. A signal handler may call this, whatever it has interrupted.

        Raises:
            Error: The last commits could not be shown, for instance because a board is lost. The
                panel is closed all the same.
        """
        self._handle.backend.worker.close()

    def batch(self) -> AbstractContextManager[None]:
        """Makes all drawing in a `with` block take effect in one commit, or not at all.

        If the block raises, nothing changes. If any drawing call in it fails, nothing changes
        either, and the block raises that error at its end, even if it was caught inside. Batches
        may be nested, and the outermost one commits.

        A batch covers its block, and the asyncio tasks that are created there for as long as it is
        open. What other tasks draw takes effect at once. Another thread that draws waits until the
        batch has ended. The batch's files are decoded when the block ends, so their warnings and
        errors come then, except that a missing file is refused at once.

        Returns:
            The context manager for the `with` statement.
        """
        return Batch(self._handle)

    def wait_shown(self) -> None:
        """Blocks until the keys have received every commit made so far.

        Raises:
            LinkError: A board is lost.
        """
        self._handle.backend.wait_shown()

    def resync(self) -> None:
        """Restores keys that have lost power or been replaced.

        All keys get their start-up sequence, colour and picture again. Keys that were working do
        not flicker.

        Raises:
            ArgumentError: It was called inside a batch.
        """
        if self._handle.current_batch():
            raise ArgumentError("resync acts at once: call it before or after the batch")
        self._handle.backend.resync()

    @property
    def time(self) -> float:
        """Seconds since the panel was opened, on the clock of `Event.time`.

        For a `sim:` board that runs the gateware, this is simulated time.
        """
        return self._handle.backend.time()

    def set_brightness(self, percent: int) -> None:
        """Sets the brightness of all backlights, and keeps their colours.

        Args:
            percent: From 0 to 100. Only 0 makes a lit key dark. It is 100 at first, but 67 for NKK
                keys, which must not run at 100 above 35 °C.

        Raises:
            ArgumentError: `percent` is out of range.
        """
        with self._handle.changing() as changes:
            changes.append(_changes.Brightness(_values.integer("percent", percent, 100)))

    def set_blink_period(self, seconds: float) -> None:
        """Sets the time of one blink, for all keys.

        Args:
            seconds: The time for both colours together, from 0.04 to 2147483. It is 1 at first.

        Raises:
            ArgumentError: `seconds` is out of range.
            NotSupportedError: A service has the panel. Give `blink()` a `period` instead.
        """
        with self._handle.changing() as changes:
            changes.append(_changes.BlinkPeriod(_values.milliseconds("seconds", seconds, 0.04)))

    def set_sleep(self, seconds: float | None, *, brightness: int | None = None) -> None:
        """Makes the panel dim when no key has been down for some time.

        The panel then gives an `EventType.SLEEP` event. The next press restores the brightness, and
        gives an `EventType.WAKE` event in place of its own events. Through a service, this call
        also wakes a panel that is asleep.

        Args:
            seconds: The idle time, from 0.001 to 2147483. None means never, as at first.
            brightness: The highest brightness while asleep, from 0 to 100 percent. None leaves it
                as it is, which is 0 at first.

        Raises:
            ArgumentError: An argument is out of range.
        """
        with self._handle.changing() as changes:
            level = None if brightness is None else _values.integer("brightness", brightness, 100)
            changes.append(_changes.SleepTimer(_values.milliseconds("seconds", seconds), level))

    def set_asleep(self, asleep: bool) -> None:
        """Puts the panel to sleep, or wakes it, at once.

        Args:
            asleep: True dims the panel as `set_sleep()` describes, and False wakes it.
        """
        with self._handle.changing() as changes:
            changes.append(_changes.Asleep(bool(asleep)))

    def _with_key(self, event: Event) -> Event:
        if not isinstance(event, KeyEvent):
            return event
        key = self.keys[event.number]
        return Event(event.type, key, event.board, event.time, board_time=event.board_time)

    def next_event(self, timeout: float | None = None) -> Event | None:
        """Takes the oldest unread event, and waits for one if there is none.

        Args:
            timeout: The longest wait, in seconds of real time. 0 does not wait, and None sets no
                limit.

        Returns:
            The event, or None if none came in time.

        Raises:
            ClosedError: The panel has been closed.
            LinkError: The service has gone.
        """
        if timeout is not None:
            _values.number("timeout", timeout, -math.inf, math.inf)
        self._handle.backend.expect_events()
        event = self._handle.backend.events.take(timeout)
        return event and self._with_key(event)

    def events(self, timeout: float | None = None) -> Iterator[Event]:
        """Iterates over events until the panel is closed.

        Args:
            timeout: Also ends the iteration when no event has come for this many seconds of real
                time. None sets no limit.

        Yields:
            Each event, oldest first.
        """
        with suppress(ClosedError):
            while event := self.next_event(timeout):
                yield event

    async def async_events(self) -> AsyncIterator[Event]:
        """Iterates over events with `async for`, until the panel is closed.

        Cancelling the wait loses no event.

        Yields:
            Each event, oldest first.
        """
        with suppress(ClosedError):
            self._handle.backend.expect_events()
            while True:
                yield self._with_key(await self._handle.backend.events.take_async())

    def on_event(self, callback: Callable[[Event], object]) -> Callable[[Event], object]:
        """Calls a function for each event, on a separate thread, until the panel is closed.

        The function may draw. If it raises an exception, the traceback is printed and later events
        are still delivered. If the service ends, the last event is an `EventType.ERROR`.

        Args:
            callback: Is called with the event. It replaces any earlier callback.

        Returns:
            The same function, so that `@panel.on_event` works as a decorator.
        """
        is_first, self._callback = self._callback is None, callback
        if is_first:
            threading.Thread(target=self._run_callbacks, name="icekeys events", daemon=True).start()
        return callback

    def _events_and_failure(self) -> Iterator[Event]:
        try:
            yield from self.events()
        except Error as error:
            yield Event(EventType.ERROR, error=error)

    def _run_callbacks(self) -> None:
        for event in self._events_and_failure():
            try:
                if self._callback:
                    self._callback(event)
            except ClosedError:
                return
            except Exception:
                # One failed callback must not stop the delivery of later events.
                traceback.print_exc()
