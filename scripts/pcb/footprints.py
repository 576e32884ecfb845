"""Loads footprints from KiCad's libraries, and draws our own for the keys and the PMOD plug."""

from dataclasses import dataclass
from pathlib import Path
from typing import Any

import pcbnew

from .units import Point, length, to_kicad

LIBRARIES = Path("/usr/share/kicad/footprints")
SILK_WIDTH = 0.15

Hole = tuple[float, float, float]  # x, y and diameter.


@dataclass(frozen=True)
class Drawing:
    """A footprint as seen from above, with y downwards. A key's origin is its centre."""

    body: tuple[Point, Point]
    ring: float  # The width of the copper around each terminal's hole.
    terminals: dict[int, Hole]
    pegs: tuple[Hole, ...] = ()  # Unplated holes.


DRAWINGS = {
    "E3": Drawing(
        body=((-12.25, -11.75), (12.25, 11.75)),
        ring=0.5,
        terminals={
            1: (7.5, -6, 1),
            2: (7.5, 6, 1),
            3: (-7.5, -6, 1),
            4: (-7.5, 6, 1),
            5: (-1.25, 0, 1),
            6: (1.25, 0, 1),
        },
        pegs=((-8, 0, 5.1), (8, 0, 5.1), (0, -4.5, 3.5)),
    ),
    "NKK": Drawing(
        body=((-11.57, -10.3), (11.57, 10.3)),
        ring=0.35,
        terminals={1: (6.35, 3.81, 0.9), 2: (6.35, -3.81, 0.9)}
        | {n: (-8.15 if n % 2 else -6.15, 6.5 - n, 0.75) for n in range(3, 10)},
        pegs=tuple((x, y, 1.3) for x in (-8, 8) for y in (-7.5, 7.5)),
    ),
    # A right-angle plug that points off the top edge of the board, with its origin on that edge.
    # The row of holes farther from the edge leads to the upper row of the socket.
    "PMOD": Drawing(
        body=((-7.7, 0.4), (7.7, 7.9)),
        ring=0.35,
        terminals={n + 1: (6.35 - 2.54 * (n % 6), 6.58 - 2.54 * (n // 6), 1) for n in range(12)},
    ),
}


def _add_pad(footprint: Any, number: str, hole: Hole, ring: float) -> None:
    x, y, drill = hole
    pad = pcbnew.PAD(footprint)
    pad.SetNumber(number)
    pad.SetAttribute(pcbnew.PAD_ATTRIB_PTH if number else pcbnew.PAD_ATTRIB_NPTH)
    pad.SetLayerSet(pad.PTHMask() if number else pad.UnplatedHoleMask())
    pad.SetShape(pcbnew.PAD_SHAPE_RECT if number == "1" else pcbnew.PAD_SHAPE_CIRCLE)
    pad.SetDrillSize(pcbnew.wxSize(length(drill), length(drill)))
    pad.SetSize(pcbnew.wxSize(length(drill + 2 * ring), length(drill + 2 * ring)))
    pad.SetPos0(to_kicad((x, y)))
    pad.SetPosition(to_kicad((x, y)))
    footprint.Add(pad)


def _add_frame(footprint: Any, layer: int, body: tuple[Point, Point], margin: float) -> None:
    (left, top), (right, bottom) = body
    frame = pcbnew.FP_SHAPE(footprint, pcbnew.SHAPE_T_RECT)
    frame.SetLayer(layer)
    frame.SetWidth(length(SILK_WIDTH))
    frame.SetStart0(to_kicad((left - margin, top - margin)))
    frame.SetEnd0(to_kicad((right + margin, bottom + margin)))
    frame.SetDrawCoord()
    footprint.Add(frame)


def footprint_named(name: str, board: Any) -> Any:
    if ":" in name:
        library, entry = name.split(":")
        return pcbnew.FootprintLoad(str(LIBRARIES / f"{library}.pretty"), entry)
    drawing = DRAWINGS[name]
    footprint = pcbnew.FOOTPRINT(board)
    footprint.SetFPID(pcbnew.LIB_ID("icekeys", name))
    footprint.SetAttributes(pcbnew.FP_THROUGH_HOLE)
    for number, hole in drawing.terminals.items():
        _add_pad(footprint, str(number), hole, drawing.ring)
    for peg in drawing.pegs:
        _add_pad(footprint, "", peg, 0)
    _add_frame(footprint, pcbnew.F_SilkS, drawing.body, 0)
    # E3 asks for 1 mm between keys.
    _add_frame(footprint, pcbnew.F_CrtYd, drawing.body, 0.5)
    return footprint
