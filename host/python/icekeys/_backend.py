"""What the public classes need from a panel, whether this process has its boards or a service."""

from abc import ABC, abstractmethod
from dataclasses import dataclass, field
from typing import Literal

from . import _structs
from ._changes import Change, Numbers
from ._log import ClipLog
from ._worker import Steps, Wait, Worker
from .errors import ClosedError
from .events import Event, EventQueue, EventType

# Two crystals differ by less than this fraction.
_MOST_DRIFT = 200e-6

# Whether changes are committed once they have been drawn.
Commits = Literal["always", "unless warned", "never"]


@dataclass(frozen=True)
class KeyLayout:
    name: str | None
    family: str
    board: int
    column: int
    row: int
    width: int
    height: int


@dataclass(frozen=True)
class Layout:
    columns: int = 0
    rows: int = 0
    width: int = 0
    height: int = 0
    keys: list[KeyLayout] = field(default_factory=list)


@dataclass(frozen=True)
class KeyEvent(Event):
    """An unread event names its key by number, because a Key would keep the panel open."""

    number: int = 0


class BoardClock:
    """Converts a board's time stamps to the panel's clock.

    No reading of the board's clock arrives before it was made, so the one that came most quickly
    gives the best offset. That estimate is allowed to age, since the clocks drift apart.
    """

    def __init__(self, offset: float = float("inf")) -> None:
        self._offset, self._measured_at = offset, 0.0

    def offset(self, reading: float, now: float) -> float:
        self._offset = min(now - reading, self._offset + _MOST_DRIFT * (now - self._measured_at))
        self._measured_at = now
        return self._offset


class Backend(ABC):
    """Any thread may call the public methods. The others run only on the worker."""

    service: str | None = None
    can_withhold = False  # Whether commit() obeys `commits`.

    def __init__(self) -> None:
        self.layout = Layout()
        self.events = EventQueue()
        self._log = ClipLog()
        self.worker = Worker(self._serve, self._end)
        self._clocks: dict[int, BoardClock] = {}
        # A key's events share the offset of its press, so that the press has its exact length.
        self._offsets_of_presses: dict[int, float] = {}

    def _read_clock(self, board: int, stamp: float) -> float:
        """Returns the latest time that the board's clock is known to have shown."""
        return stamp

    def _report(
        self,
        kind: EventType,
        key: int,
        board: int,
        stamp_us: int,
        now: float,
        tile: tuple[int | None, int | None],
    ) -> None:
        """Queues an event. `key` is -1 if it has none, and `tile` is a head and a ribbon."""
        if key >= 0:
            stamp = stamp_us / 1e6
            clock = self._clocks.setdefault(board, BoardClock())
            offset = clock.offset(self._read_clock(board, stamp), now)
            time = stamp + self._offsets_of_presses.setdefault(key, offset)
            if kind == EventType.UP:
                del self._offsets_of_presses[key]
            self.events.put(KeyEvent(kind, board=board, time=time, board_time=stamp, number=key))
            return
        if kind in (EventType.BACK, EventType.OVERFLOW):
            self._clocks.clear()  # A board's clock may have restarted.
        self.events.put(Event(kind, board=board, time=now, head=tile[0], ribbon=tile[1]))

    def _end(self) -> None:
        self.events.end(ClosedError("the panel has been closed"))
        self._log.end()
        self._release()

    @abstractmethod
    def _serve(self) -> Wait:
        """Does what is due without waiting, and says what to wait for."""

    @abstractmethod
    def _release(self) -> None:
        """Frees everything, even if the opening has failed."""

    @abstractmethod
    def open(self) -> str:
        """Sets `layout`, and returns warnings, one on each line."""

    @abstractmethod
    def commit_steps(self, changes: list[Change], commits: Commits) -> Steps[str]:
        """Returns the job for commit()."""

    def commit(self, changes: list[Change], commits: Commits = "always") -> str:
        """Makes all the changes or none, and returns warnings, one on each line."""
        steps = self.commit_steps(changes, commits)
        if self.worker.is_current():
            self.worker.post(steps)
            return ""
        return self.worker.complete(steps)

    def expect_events(self) -> None:
        """Is called before a program reads events."""

    @abstractmethod
    def wait_shown(self) -> None:
        ...

    @abstractmethod
    def resync(self) -> None:
        ...

    @abstractmethod
    def time(self) -> float:
        ...

    @abstractmethod
    def is_down(self, key: int) -> bool:
        ...

    @abstractmethod
    def is_playing(self, keys: Numbers) -> bool:
        ...

    @abstractmethod
    def read_id(self, key: int) -> tuple[str, str]:
        ...

    @abstractmethod
    def press(self, key: int, after_ms: int, length_ms: int) -> None:
        ...

    @abstractmethod
    def view(self, key: int) -> _structs.SimView:
        ...
