"""Draws the schematic as a PDF, with a frame for each module of the netlist.

Wires end in the names of their nets, and wires with the same name are connected.
"""

import re
from collections import defaultdict
from pathlib import Path

import cairo

from .circuit import Circuit, Part, Pin, in_natural_order
from .symbols import BODY, INK, PASSIVE_LENGTH, RAILS, WIRE, Pen
from .units import Point

PAGE_WIDTH, PAGE_HEIGHT, MARGIN, COLUMNS = 1191, 842, 30, 3  # A3.
FRAME_WIDTH = (PAGE_WIDTH - 2 * MARGIN) / COLUMNS
ROW, STUB, BODY_WIDTH = 19, 16, 84

FRAMES = {
    "": "Connectors, pulls and test points",
    "supply": "Supply",
    "data_lines": "Data lines",
    "columns": "Column lines",
    "reply": "The reply's clock",
    "switches": "Switches",
}


def _is_passive(part: Part) -> bool:
    return part.reference[0] in "RCLFD"


def _frame_of(part: Part) -> str:
    if key := re.match(r"keys\[(\d+)\]", part.path):
        return f"Key {key[1]}"
    return FRAMES.get(part.path.split(".")[0], FRAMES[""])


class Frame:
    """Draws a module's parts from the top down. Without a pen, it only measures their height."""

    def __init__(self, circuit: Circuit, parts: list[Part], at: Point, pen: Pen | None) -> None:
        self.circuit, self.waiting, self.pen = circuit, list(parts), pen
        self.middle, self.y = at[0] + FRAME_WIDTH / 2, at[1] + 1.5 * ROW
        for part in parts:
            if len(part.pins) > 1 and not _is_passive(part):
                self._chip(part)
        self._loose_parts()

    def _in_series(self, chip: Part, pin: Pin) -> Part | None:
        """Returns the only other part on a pin's net, if it can be drawn in line with the pin."""
        others = [
            part
            for part in self.circuit.values()
            if part is not chip and any(other.net == pin.net for other in part.pins)
        ]
        is_private = pin.net and len(others) == 1 and others[0] in self.waiting
        return others[0] if is_private and others[0].reference[0] in "RCF" else None

    def _pin(self, chip: Part, pin: Pin, y: float, direction: int) -> None:
        edge, series = self.middle + direction * BODY_WIDTH / 2, self._in_series(chip, pin)
        end, net = edge + direction * (STUB + 12 * (len(pin.pads) - 1)), pin.net
        if series:
            self.waiting.remove(series)
            net = next(other.net for other in series.pins if other.net != pin.net)
        if not self.pen:
            return
        self.pen.line(WIRE, (edge, y), (end, y))
        self.pen.text(pin.name.removeprefix("pins"), (edge - 3 * direction, y), -direction)
        self.pen.text(",".join(pin.pads), (edge + 2 * direction, y - 4), direction, 6, BODY)
        if series:
            self.pen.passive(series, (end, y), direction)
        self.pen.net(net, (end + direction * PASSIVE_LENGTH * bool(series), y), direction)

    def _chip(self, chip: Part) -> None:
        self.waiting.remove(chip)
        sides: dict[int, list[Pin]] = {-1: [], 1: []}
        for pin in chip.pins:
            sides[1 if pin.is_opposite else -1].append(pin)
        if len(chip.pins) > 4 and not sides[1]:
            sides = {-1: sides[-1][: len(chip.pins) // 2], 1: sides[-1][len(chip.pins) // 2 :]}
        top, height = self.y + ROW / 2, ROW * max(map(len, sides.values()))
        name = chip.path.replace("_", " ").upper() if chip.kind == "pmod_header" else chip.value
        if self.pen:
            left, right = self.middle - BODY_WIDTH / 2, self.middle + BODY_WIDTH / 2
            self.pen.text(f"{chip.reference}  {name}", (self.middle, self.y), 0, 8)
            self.pen.box(BODY, left, top, right, top + height)
        for direction, pins in sides.items():
            for row, pin in enumerate(pins):
                self._pin(chip, pin, top + ROW * (row + 0.5), direction)
        self.y = top + height + ROW

    def _loose_parts(self) -> None:
        """Draws the remaining parts in two columns. Those that join only supply rails come last."""
        loose = [part for part in self.waiting if part.pins]
        loose.sort(key=lambda part: all(pin.net in RAILS for pin in part.pins))
        for n, part in enumerate(loose if self.pen else []):
            assert self.pen
            x = self.middle + (n % 2 - 0.5) * FRAME_WIDTH * 0.47 - PASSIVE_LENGTH / 2 - 12
            y = self.y + n // 2 * (ROW + 3)
            if _is_passive(part):
                self.pen.net(part.pins[0].net, (x, y), -1)
                self.pen.passive(part, (x, y), 1)
            else:
                self.pen.text(part.reference, (x + PASSIVE_LENGTH / 2 - 3, y), -1)
                self.pen.line(WIRE, (x + PASSIVE_LENGTH / 2, y), (x + PASSIVE_LENGTH, y))
            self.pen.net(part.pins[-1].net, (x + PASSIVE_LENGTH, y), 1)
        self.y += (len(loose) + 1) // 2 * (ROW + 3)


def write_schematic(circuit: Circuit, title: str, path: Path) -> None:
    frames: dict[str, list[Part]] = defaultdict(list)
    for part in circuit.values():
        frames[_frame_of(part)].append(part)
    keys = sorted(frames.keys() - FRAMES.values(), key=in_natural_order)
    with cairo.PDFSurface(str(path), PAGE_WIDTH, PAGE_HEIGHT) as pdf:
        pen, column, top = Pen(pdf), -1, float(PAGE_HEIGHT)
        for name in [name for name in FRAMES.values() if name in frames] + keys:
            height = Frame(circuit, frames[name], (0, 0), None).y
            if top + height > PAGE_HEIGHT - MARGIN:
                column, top = column + 1, 2 * MARGIN
                if column > 0 and column % COLUMNS == 0:
                    pdf.show_page()
                if column % COLUMNS == 0:
                    heading = f"{title}, sheet {column // COLUMNS + 1}. Equal names are one net."
                    pen.text(heading, (MARGIN, 1.2 * MARGIN), size=13)
            left = MARGIN + column % COLUMNS * FRAME_WIDTH
            pen.box(INK, left, top, left + FRAME_WIDTH, top + height)
            pen.text(name, (left + 6, top + 11), size=10)
            Frame(circuit, frames[name], (left, top), pen)
            top += height
