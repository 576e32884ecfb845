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
    """A label or a picture spans it. Any thread may use it."""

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
        self.keys = Keys(handle, pump, [Key(handle, pump, number) for number in range(info.keys)])
        self._callback: Callable[[Event], object] | None = None

    def __enter__(self) -> Panel:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def close(self) -> None:
        """Waits until all is shown. The keys stay as they are, but nothing moves any more."""
        self._pump.stop()
        self._handle.close()

    def batch(self) -> AbstractContextManager[None]:
        """Makes a `with` block one commit. If any call in it fails, nothing changes."""
        return self._handle.batch()

    def wait_shown(self) -> None:
        """Blocks until the keys have all that was committed."""
        self._handle.panel("wait_shown", -1)

    def resync(self) -> None:
        """Brings back keys that have lost power or been replaced. Not for a batch."""
        self._handle.outside_batch("resync")

    @property
    def time(self) -> float:
        """Seconds on the panel's clock, which is simulated for a virtual board's gateware."""
        return self._handle.panel("time_us") / 1e6

    def set_brightness(self, percent: int) -> None:
        with self._batch(None):
            self._handle.panel("set_brightness", _values.integer("percent", percent, 100))

    def set_blink_period(self, seconds: float) -> None:
        with self._batch(None):
            self._handle.media("set_blink_period", _values.milliseconds("seconds", seconds))

    def set_sleep(self, seconds: float | None, *, brightness: int | None = None) -> None:
        """Dims the panel when it has been idle, and swallows the waking press. None is never."""
        with self._batch(None, wakes_pump=True):
            level = -1 if brightness is None else _values.integer("brightness", brightness, 100)
            self._handle.media("set_sleep", _values.milliseconds("seconds", seconds), level)

    def set_asleep(self, asleep: bool) -> None:
        with self._batch(None, wakes_pump=True):
            self._handle.media("set_asleep", asleep)

    def _translate(self, raw: _structs.Event) -> Event | None:
        if raw.type not in _EVENT_TYPES:
            return None
        key = self.keys[int(raw.key)] if raw.key >= 0 else None
        return Event(_EVENT_TYPES[raw.type], key, raw.board, raw.time_us / 1e6)

    def next_event(self, timeout: float | None = None) -> Event | None:
        """None if nothing came within `timeout` seconds. Each event goes to one reader."""
        self._pump.wake()
        return self._pump.queue.take(timeout)

    def events(self, timeout: float | None = None) -> Iterator[Event]:
        """Ends when the panel is closed, or nothing has come for `timeout` seconds."""
        with suppress(ClosedError):
            while event := self.next_event(timeout):
                yield event

    async def async_events(self) -> AsyncIterator[Event]:
        """For `async for`. Ends when the panel is closed."""
        self._pump.wake()
        with suppress(ClosedError):
            while True:
                yield await self._pump.queue.take_async()

    def on_event(self, callback: Callable[[Event], object]) -> Callable[[Event], object]:
        """Calls it for each event, on a thread of its own, in place of any earlier callback."""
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
