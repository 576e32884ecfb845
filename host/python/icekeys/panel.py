"""An open panel."""

from __future__ import annotations

import threading
import traceback
from collections.abc import AsyncIterator, Callable, Iterator
from contextlib import AbstractContextManager, suppress
from ctypes import byref

from . import _structs, _values
from ._handle import Handle
from ._pump import Pump
from .errors import ClosedError
from .events import Event, EventType
from .keys import Key, Keys
from .target import Target

# icekeys_event_type has the same order, from 1. Only Python has the ERROR event.
_EVENT_TYPES = dict(enumerate((kind for kind in EventType if kind != EventType.ERROR), 1))


class Panel(Target):
    """An open panel, as returned by `open()` and `open_file()`.

    It has the drawing methods of `Target`, with which a label, picture or clip spans all its keys.
    Any thread may use it. A `with` statement closes it at the end of the block.

    There are four ways to read events: `next_event()`, `events()`, `async_events()` and
    `on_event()`. Each event goes to only one reader, so choose one of them.

    Attributes:
        columns: The width of the grid, in keys.
        rows: The height of the grid, in keys.
        width: The width in pixels of a picture that spans the panel, including the gaps.
        height: The height in pixels of that picture.
        keys: All keys, in the order of their numbers.
    """

    def __init__(self, handle: Handle) -> None:
        """Use icekeys.open() or icekeys.open_file()."""
        info = _structs.Info()
        handle.panel("get_info", byref(info))
        pump = Pump(handle, info.simulated, self._translate)
        super().__init__(handle, pump, None, {(info.height, info.width)})
        self.columns: int = info.columns
        self.rows: int = info.rows
        self.width: int = info.width
        self.height: int = info.height
        keys = [Key(handle, pump, number) for number in range(info.keys)]
        self.keys: Keys = Keys(handle, pump, keys)
        self._callback: Callable[[Event], object] | None = None

    def __enter__(self) -> Panel:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def close(self) -> None:
        """Waits until all commits are shown, and releases the boards.

        The keys keep what they show, but clips and blinking stop. Loops over events end. Closing a
        second time does nothing.

        Raises:
            Error: The last commits could not be shown, for instance because a board is lost. The
                panel is closed all the same.
        """
        self._pump.stop()
        self._handle.close()

    def batch(self) -> AbstractContextManager[None]:
        """Makes all drawing in a `with` block take effect in one commit, or not at all.

        If the block raises, nothing changes. If any drawing call in it fails, nothing changes
        either, and the block raises that error at its end, even if it was caught inside. Batches
        may be nested, and the outermost one commits. Other threads that draw wait until the block
        has ended.

        Returns:
            The context manager for the `with` statement.
        """
        return self._handle.batch()

    def wait_shown(self) -> None:
        """Blocks until the keys have received every commit made so far.

        Raises:
            LinkError: A board is lost.
        """
        self._handle.panel("wait_shown", -1)

    def resync(self) -> None:
        """Restores keys that have lost power or been replaced.

        All keys get their start-up sequence, colour and picture again. Keys that were working do
        not flicker.

        Raises:
            ArgumentError: It was called inside a batch.
        """
        self._handle.outside_batch("resync")

    @property
    def time(self) -> float:
        """Seconds since the panel was opened.

        For a virtual board that runs the gateware, this is simulated time.
        """
        return self._handle.panel("time_us") / 1e6

    def set_brightness(self, percent: int) -> None:
        """Sets the brightness of all backlights, and keeps their colours.

        Args:
            percent: From 0 to 100. Only 0 makes a lit key dark. It is 100 at first, but 67 for NKK
                keys, which must not run at 100 above 35 °C.

        Raises:
            ArgumentError: `percent` is out of range.
        """
        with self._batch(None):
            self._handle.panel("set_brightness", _values.integer("percent", percent, 100))

    def set_blink_period(self, seconds: float) -> None:
        """Sets the time of one blink, for all keys.

        Args:
            seconds: The time for both colours together, from 0.04 to 2147483. It is 1 at first.

        Raises:
            ArgumentError: `seconds` is out of range.
        """
        with self._batch(None):
            self._handle.media("set_blink_period", _values.milliseconds("seconds", seconds))

    def set_sleep(self, seconds: float | None, *, brightness: int | None = None) -> None:
        """Makes the panel dim when no key has been down for some time.

        The panel then gives an `EventType.SLEEP` event. The next press restores the brightness, and
        gives an `EventType.WAKE` event in place of its own events.

        Args:
            seconds: The idle time, from 0.001 to 2147483. None means never, as at first.
            brightness: The highest brightness while asleep, from 0 to 100 percent. None leaves it
                as it is, which is 0 at first.

        Raises:
            ArgumentError: An argument is out of range.
        """
        with self._batch(None, wakes_pump=True):
            level = -1 if brightness is None else _values.integer("brightness", brightness, 100)
            self._handle.media("set_sleep", _values.milliseconds("seconds", seconds), level)

    def set_asleep(self, asleep: bool) -> None:
        """Puts the panel to sleep, or wakes it, at once.

        Args:
            asleep: True dims the panel as `set_sleep()` describes, and False wakes it.
        """
        with self._batch(None, wakes_pump=True):
            self._handle.media("set_asleep", asleep)

    def _translate(self, raw: _structs.Event) -> Event | None:
        if raw.type not in _EVENT_TYPES:
            return None
        key = self.keys[int(raw.key)] if raw.key >= 0 else None
        return Event(_EVENT_TYPES[raw.type], key, raw.board, raw.time_us / 1e6)

    def next_event(self, timeout: float | None = None) -> Event | None:
        """Takes the oldest unread event, and waits for one if there is none.

        Args:
            timeout: The longest wait, in seconds of real time. 0 does not wait, and None sets no
                limit.

        Returns:
            The event, or None if none came in time.

        Raises:
            ClosedError: The panel has been closed.
        """
        self._pump.wake()
        return self._pump.queue.take(timeout)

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
        self._pump.wake()
        with suppress(ClosedError):
            while True:
                yield await self._pump.queue.take_async()

    def on_event(self, callback: Callable[[Event], object]) -> Callable[[Event], object]:
        """Calls a function for each event, on a separate thread, until the panel is closed.

        The function may draw. If it raises an exception, the traceback is printed and later events
        are still delivered.

        Args:
            callback: Is called with the event. It replaces any earlier callback.

        Returns:
            The same function, so that `@panel.on_event` works as a decorator.
        """
        is_first, self._callback = self._callback is None, callback
        if is_first:
            threading.Thread(target=self._run_callbacks, name="icekeys events", daemon=True).start()
        return callback

    def _run_callbacks(self) -> None:
        for event in self.events():
            try:
                if self._callback:
                    self._callback(event)
            except ClosedError:
                return
            except Exception:
                # One failed callback must not stop the delivery of later events.
                traceback.print_exc()
