"""Checks arguments, and names the one that is wrong. ctypes would silently truncate them."""

import operator
import os
from collections.abc import Sequence
from ctypes import create_string_buffer
from typing import Any

from ._library import functions
from .errors import ArgumentError

Color = str | Sequence[int]
"""A CSS name such as `"orange"`; `"#f80"`, `"#ff8800"`, `"ff8800"` or `"255,136,0"`; or red, green
and blue from 0 to 255, as in `(255, 136, 0)`.
"""

FilePath = str | os.PathLike[str]
"""The path of a file. For a picture, a clip or an icon, a string may also be a `data:` URI."""

LARGEST_INT = 2**31 - 1


def wrong_type(name: str, value: object, wanted: str) -> TypeError:
    return TypeError(f"{name} is of type {type(value).__name__}: give {wanted}")


def text(name: str, value: str | FilePath) -> bytes:
    try:
        encoded = (
            value.encode(errors="surrogateescape") if isinstance(value, str) else os.fsencode(value)
        )
    except TypeError:
        raise wrong_type(name, value, "a string") from None
    except UnicodeError:
        raise ArgumentError(f"{name} holds half of a surrogate pair: leave it out") from None
    if b"\0" in encoded:
        raise ArgumentError(f"{name} holds a zero character: leave it out")
    return encoded


def text_or_none(name: str, value: str | FilePath | None) -> bytes | None:
    return None if value is None else text(name, value)


def integer(name: str, value: int, most: int = LARGEST_INT) -> int:
    try:
        whole = operator.index(value)
    except TypeError:
        raise wrong_type(name, value, "a whole number") from None
    if not 0 <= whole <= most:
        raise ArgumentError(f"{name} is {value}: choose from 0 to {most}")
    return whole


def integers(name: str, values: Any, parts: Sequence[str], most: int) -> list[int]:
    """Checks a tuple, whose members `parts` names."""
    wanted = f"({', '.join(parts)})"
    if not hasattr(values, "__len__"):
        raise wrong_type(name, values, wanted)
    if len(values) != len(parts):
        raise ArgumentError(f"{name} is {values!r}: give {wanted}")
    return [integer(f"{name}'s {part}", value, most) for part, value in zip(parts, values)]


def number(name: str, value: float, least: float, most: float, remark: str = "") -> float:
    try:
        is_in_range = least <= value <= most
    except TypeError:
        raise wrong_type(name, value, "a number") from None
    if not is_in_range:
        raise ArgumentError(f"{name} is {value}: give {least} to {most}{remark}")
    return float(value)


def milliseconds(name: str, seconds: float | None, least: float = 0.001) -> int:
    """None becomes 0, which means "never" or "no limit" in C."""
    if seconds is None:
        return 0
    return round(1000 * number(name, seconds, least, LARGEST_INT // 1000, " seconds"))


def choice(name: str, value: object, choices: Sequence[object]) -> int:
    """Returns the value of a C enum, whose members `choices` names in order."""
    if value not in choices:
        words = ", ".join(str(word) for word in choices if word is not None)
        raise ArgumentError(f"{name} is {value!r}: choose from {words}")
    return choices.index(value)


def color(name: str, value: Color) -> bytes:
    if not isinstance(value, str):
        return bytes(integers(name, value, ("red", "green", "blue"), 255))
    rgb = create_string_buffer(3)
    if functions()["parse_color"](text(name, value), rgb) < 0:
        raise ArgumentError(f"{name}: {functions()['media_error'](None).decode(errors='replace')}")
    return rgb.raw
