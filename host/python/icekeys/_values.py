"""Checks Python values and converts them for C, since ctypes would silently truncate them."""

import operator
import os
from collections.abc import Sequence
from ctypes import create_string_buffer

from ._library import functions
from .errors import ArgumentError, error_for

Color = str | Sequence[int]
"""A CSS name such as `"orange"`; `"#f80"`, `"#ff8800"`, `"ff8800"` or `"255,136,0"`; or red, green
and blue from 0 to 255, as in `(255, 136, 0)`.
"""

FilePath = str | os.PathLike[str]
"""The path of a file. For a picture, a clip or an icon, a string may also be a `data:` URI."""

_LARGEST_INT = 2**31 - 1


def text(value: str | FilePath) -> bytes:
    encoded = (
        value.encode(errors="surrogateescape") if isinstance(value, str) else os.fsencode(value)
    )
    if b"\0" in encoded:
        raise ArgumentError(f"{value!r} holds a zero character: leave it out")
    return encoded


def text_or_none(value: str | FilePath | None) -> bytes | None:
    return None if value is None else text(value)


def integer(name: str, value: int, most: int = _LARGEST_INT) -> int:
    if not 0 <= operator.index(value) <= most:
        raise ArgumentError(f"{name} is {value}: choose from 0 to {most}")
    return operator.index(value)


def milliseconds(name: str, seconds: float | None) -> int:
    """None becomes 0, which means "never" or "no limit" in C."""
    if seconds is None:
        return 0
    if not 0.001 <= seconds <= _LARGEST_INT // 1000:
        raise ArgumentError(f"{name} is {seconds}: give 0.001 to {_LARGEST_INT // 1000} seconds")
    return round(seconds * 1000)


def choice(name: str, value: str | None, choices: Sequence[str | None]) -> int:
    """Returns the value of a C enum, whose members `choices` names in order."""
    if value not in choices:
        words = ", ".join(word for word in choices if word)
        raise ArgumentError(f"{name} is {value!r}: choose from {words}")
    return choices.index(value)


def color(value: Color) -> bytes:
    if isinstance(value, str):
        rgb = create_string_buffer(3)
        status = functions()["parse_color"](text(value), rgb)
        if status < 0:
            raise error_for(status, functions()["media_error"](None))
        return rgb.raw
    if len(value) != 3:
        raise ArgumentError(f"{value!r} is no colour: give red, green and blue, or a name")
    return bytes(integer("a part of the colour", part, 255) for part in value)
