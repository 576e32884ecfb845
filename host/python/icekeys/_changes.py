"""What the drawing methods ask for, as checked values that either back end can carry out."""

from dataclasses import dataclass, replace

from ._files import File, Keeper
from ._options import Setting, Style
from ._pictures import Bits, Rgb

# Key numbers, of which there is at least one, or None for the whole panel.
Numbers = tuple[int, ...] | None


@dataclass(frozen=True)
class Labels:
    """Each text with its keys. They have one size if the style's `size` is "same"."""

    texts: list[tuple[Numbers, bytes]]
    style: Style


@dataclass(frozen=True)
class Show:
    keys: Numbers
    source: Bits | Rgb | File
    style: Style


@dataclass(frozen=True)
class Play:
    """`times_ms` has a time for each clip, or is empty."""

    keys: Numbers
    clips: list[File]
    style: Style
    times_ms: tuple[int, ...]


@dataclass(frozen=True)
class Stop:
    keys: Numbers


@dataclass(frozen=True)
class Clear:
    keys: Numbers
    color: bytes


@dataclass(frozen=True)
class Backlight:
    keys: Numbers
    color: bytes
    lower: bytes | None = None


@dataclass(frozen=True)
class Blink:
    """A `period_ms` of 0 leaves the period as it is."""

    keys: Numbers
    other: bytes | None
    period_ms: int


@dataclass(frozen=True)
class BlinkPeriod:
    milliseconds: int


@dataclass(frozen=True)
class Hold:
    keys: Numbers
    milliseconds: int


@dataclass(frozen=True)
class Brightness:
    percent: int


@dataclass(frozen=True)
class SleepTimer:
    milliseconds: int
    brightness: int | None


@dataclass(frozen=True)
class Asleep:
    is_asleep: bool


@dataclass(frozen=True)
class Modes:
    """`states` has "display", "backlight" or "positive". A `group` replaces the keys."""

    keys: Numbers
    group: int | None
    states: dict[str, bool]


@dataclass(frozen=True)
class Group:
    keys: Numbers
    group: int


Drawing = Labels | Show | Play | Stop | Clear
Lighting = Backlight | Blink | BlinkPeriod | Brightness | Modes | Group
Change = Drawing | Lighting | Hold | SleepTimer | Asleep


def with_files_kept(change: Change, keeper: Keeper) -> Change:
    """Prepares a change to wait in a batch, while the program may reuse or delete its files."""
    if isinstance(change, Show) and isinstance(change.source, File):
        return replace(change, source=keeper.keep(change.source))
    if isinstance(change, Play):
        return replace(change, clips=[keeper.keep(clip, is_clip=True) for clip in change.clips])
    if isinstance(change, Labels):
        style = dict(change.style)
        for name, setting in change.style.items():
            if isinstance(setting.value, File):
                file = keeper.keep(setting.value)
                style[name] = Setting({name: file}, file)
        return replace(change, style=style)
    return change


def playing_after(changes: list[Change], key_count: int) -> dict[int, bool]:
    """Tells, for each key that the changes draw on, whether something then plays there."""
    playing: dict[int, bool] = {}
    for change in changes:
        if isinstance(change, Labels):
            targets, moves = [keys for keys, _ in change.texts], "scroll" in change.style
        elif isinstance(change, (Show, Play, Stop, Clear)):
            targets, moves = [change.keys], isinstance(change, Play)
        else:
            continue
        for keys in targets:
            playing.update(dict.fromkeys(keys or range(key_count), moves))
    return playing
