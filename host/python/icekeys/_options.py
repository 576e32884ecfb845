"""The options of labels, pictures and clips: one table, from which both back ends work."""

import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any

from . import _values
from ._files import File, named_file
from .errors import ArgumentError

# These are the values of icekeys_live.
LIVE_ON, LIVE_OFF = 1, 2


@dataclass(frozen=True)
class Text:
    """A value that is shown as it is, and so needs escaping in a line for the service."""

    utf8: bytes


@dataclass(frozen=True)
class Setting:
    """A checked option, as members of C's option structs and as the command's value.

    A `value` of None is an option of the command that takes none.
    """

    members: dict[str, object]
    value: str | Text | File | None = None
    is_negated: bool = False  # The command's option then begins with "--no-".


# A check gets the argument's name and value. It returns None for the default.
_Check = Callable[[str, Any], Setting | None]


def _switch(member: str) -> _Check:
    return lambda name, value: Setting({member: True}) if value else None


def _choice(member: str, *words: str | None) -> _Check:
    def check(name: str, value: str) -> Setting | None:
        place = _values.choice(name, value, words)
        return Setting({member: place}, value) if place else None

    return check


def _integer(member: str, most: int) -> _Check:
    def check(name: str, value: int) -> Setting | None:
        whole = 0 if value == 0 else _values.integer(name, value, most)
        return Setting({member: whole}, str(whole)) if whole else None

    return check


def _rate(member: str, least: float, most: float) -> _Check:
    def check(name: str, value: float) -> Setting | None:
        rate = 0 if value == 0 else _values.number(name, value, least, most)
        return Setting({member: rate}, repr(rate)) if rate else None

    return check


def _text(member: str) -> _Check:
    def check(name: str, value: str) -> Setting | None:
        utf8 = _values.text(name, value)
        return Setting({member: utf8}, Text(utf8)) if utf8 else None

    return check


def _file(member: str) -> _Check:
    def check(name: str, value: str) -> Setting:
        file = named_file(name, value)
        return Setting({member: file}, file)

    return check


def _background(name: str, value: _values.Color) -> Setting:
    rgb = _values.color(name, value)
    return Setting({"background": rgb}, rgb.hex())


def _bar(name: str, value: float) -> Setting:
    level = _values.number(name, value, 0, 1, ", where the command's --bar takes 0 to 100")
    return Setting({"has_level": True, "level": level}, repr(100 * level))


def _fps(name: str, value: float | str) -> Setting | None:
    if isinstance(value, str):
        _values.choice(name, value, ("max",))
    if value in ("max", -1):
        return Setting({"fps": -1}, "max")
    return _rate("fps", 0.001, 100000)(name, value)


def _live(name: str, value: bool) -> Setting:
    if value not in (True, False):
        raise _values.wrong_type(name, value, "True, False or None")
    return Setting({"live": LIVE_ON if value else LIVE_OFF}, is_negated=not value)


def _raw(name: str, value: Sequence[Any]) -> Setting:
    wanted = "(width, height) or (width, height, format)"
    if isinstance(value, (str, bytes)) or not isinstance(value, Sequence):
        raise _values.wrong_type(name, value, wanted)
    if len(value) not in (2, 3):
        raise ArgumentError(f"{name} is {value!r}: give {wanted}")
    width, height = _values.integers(name, value[:2], ("width", "height"), 65535)
    if not (width and height):
        raise ArgumentError(f"{name} is {value!r}: give it a width and a height")
    pixels = value[2] if len(value) == 3 else "rgb24"
    if not isinstance(pixels, str):
        raise _values.wrong_type(f"{name}'s format", pixels, "a string")
    # The library knows the formats. This only keeps the name to one word of a service's line.
    if not re.fullmatch(r"\w+", pixels, re.ASCII):
        raise ArgumentError(f'{name} has no valid pixel format: give one such as "gray" or "rgba"')
    members = {"raw_width": width, "raw_height": height, "raw_format": pixels.encode()}
    return Setting(members, f"{width}x{height}:{pixels}")


def _region(name: str, value: tuple[int, int, int, int]) -> Setting:
    parts = ("x", "y", "width", "height")
    x, y, width, height = numbers = _values.integers(name, value, parts, 64)
    if not (width and height):
        raise ArgumentError(f"{name} is {value!r}: give it a width and a height")
    members: dict[str, object] = {f"region_{part}": one for part, one in zip(parts, numbers)}
    return Setting(members, f"{width}x{height}+{x}+{y}")


def _seconds(name: str, value: float) -> Setting:
    time = _values.milliseconds(name, value)
    return Setting({"duration_ms": time}, str(time))


def _size(name: str, value: int | str) -> Setting | None:
    if isinstance(value, str):
        _values.choice(name, value, ("same", "fit"))
        return Setting({}, value)
    return _integer("type_size", 9999)(name, value)


def _turn(name: str, value: int) -> Setting | None:
    degrees = 90 * _values.choice(name, value, (0, 90, 180, 270))
    return Setting({"rotation": degrees}, str(degrees)) if degrees else None


_CHECKS: dict[str, _Check] = {
    "align": _choice("align", "center", "left", "right"),
    "background": _background,
    "bar": _bar,
    "bar_style": _choice("level_style", "left", "middle", "marker"),
    "dither": _choice("dither", None, "none", "ordered", "diffusion"),
    "fit": _choice("fit", "fit", "fill", "stretch"),
    "font": _file("font"),
    "fps": _fps,
    "icon": _file("icon"),
    "invert": _switch("invert"),
    "light_keys": _switch("light_keys"),
    "live": _live,
    "loop": _switch("loop"),
    "loops": _integer("loops", _values.LARGEST_INT),
    "margin": _switch("has_margin"),
    "raw": _raw,
    "region": _region,
    "scroll": _switch("scroll"),
    "seconds": _seconds,
    "size": _size,
    "size_of": _text("size_of"),
    "speed": _rate("speed", 0.1, 10000),
    "threshold": _integer("threshold", 99),
    "title": _text("title"),
    "title_style": _choice("title_style", "plain", "underlined", "bar"),
    "treat_as": _choice("treatment", "guess", "artwork", "photo"),
    "turn": _turn,
    "valign": _choice("valign", "middle", "top", "bottom"),
}

# The settings that differ from their defaults, by the name of their argument.
Style = dict[str, Setting]


def command_name(name: str) -> str:
    """The command's name for an argument. Two of its names are keywords in Python."""
    return "--" + {"treat_as": "as", "seconds": "for"}.get(name, name.replace("_", "-"))


def clip_times(seconds: Sequence[float], clips: list[File]) -> tuple[int, ...]:
    """Checks a time for each clip, and returns them in milliseconds."""
    if len(seconds) != len(clips):
        raise ArgumentError(f"seconds has a length of {len(seconds)}: give one time for each path")
    if any(clip.is_reference for clip in clips):
        raise ArgumentError(
            "a URL, a folder or a pattern cannot have a time of its own: make seconds one number"
        )
    if any(time is None for time in seconds):
        raise _values.wrong_type("a member of seconds", None, "a number")
    return tuple(_values.milliseconds(f"seconds[{at}]", time) for at, time in enumerate(seconds))


def style_of(arguments: dict[str, Any], spans_panel: bool) -> Style:
    """Checks the options among a drawing method's `locals()`."""
    style = {
        name: setting
        for name, value in arguments.items()
        if name in _CHECKS and value is not None and (setting := _CHECKS[name](name, value))
    }
    if "dither" in style and style["dither"].value != "none":
        if "threshold" in style:
            raise ArgumentError("threshold leaves nothing to dither: keep one of the two")
        if arguments["treat_as"] == "artwork":
            raise ArgumentError('treat_as="artwork" leaves nothing to dither: keep one of the two')
    for name in "turn", "region":
        if name in style and spans_panel:
            raise ArgumentError(f"{name} applies to each key: draw on panel.keys, not on the panel")
    if "turn" in style and "region" in style:
        raise ArgumentError("turn and region cannot be combined: keep one of the two")
    if "scroll" in arguments and "scroll" not in style:
        for name in "speed", "loop", "loops", "seconds":
            style.pop(name, None)
    return style
