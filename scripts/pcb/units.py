"""Converts between KiCad's units and ours.

Our positions are in millimetres from the board's top left corner, as seen from the keys' side.
"""

from typing import Any

import pcbnew

Point = tuple[float, float]


def to_kicad(point: Point) -> Any:
    return pcbnew.wxPoint(length(point[0]), length(point[1]))


def from_kicad(point: Any) -> Point:
    return round(point.x / 1e6, 4), round(point.y / 1e6, 4)


def length(millimetres: float) -> int:
    return round(millimetres * 1e6)
