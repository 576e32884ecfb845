"""Draws the schematic's symbols with Cairo. Lengths are in PDF points."""

import cairo

from .circuit import Part
from .units import Point

Colour = tuple[float, float, float]
INK, WIRE, BODY, RAIL = (0.0, 0.0, 0.0), (0.0, 0.45, 0.1), (0.55, 0.0, 0.0), (0.0, 0.1, 0.7)
RAILS = {"gnd": "GND", "v3v3": "+3.3 V", "v5": "+5 V"}
PASSIVE_LENGTH, TYPE_SIZE = 64, 7


class Pen:
    def __init__(self, pdf: cairo.PDFSurface) -> None:
        self.context = cairo.Context(pdf)
        self.context.select_font_face("DejaVu Sans")
        self.context.set_line_width(0.7)

    def line(self, colour: Colour, *points: Point) -> None:
        self.context.set_source_rgb(*colour)
        self.context.new_path()
        for point in points:
            self.context.line_to(*point)
        self.context.stroke()

    def box(self, colour: Colour, left: float, top: float, right: float, bottom: float) -> None:
        self.line(colour, (left, top), (right, top), (right, bottom), (left, bottom), (left, top))

    def text(
        self, words: str, at: Point, side: float = 1, size: float = TYPE_SIZE, colour: Colour = INK
    ) -> None:
        """`side` is 1 for text to the right of `at`, 0 to centre it, and -1 for the left."""
        self.context.set_source_rgb(*colour)
        self.context.set_font_size(size)
        width = self.context.text_extents(words).x_advance
        self.context.move_to(at[0] + width * (side - 1) / 2, at[1] + size / 3)
        self.context.show_text(words)

    def net(self, name: str | None, at: Point, direction: int) -> None:
        """Ends a wire with its net's name, or with a cross if it is not connected."""
        x, y = at
        if name is None:
            self.line(INK, (x - 2, y - 2), (x + 2, y + 2), (x, y), (x - 2, y + 2), (x + 2, y - 2))
        elif name in RAILS:
            self.line(RAIL, (x, y - 4), (x, y + 4))
            self.text(RAILS[name], (x + 3 * direction, y), direction, colour=RAIL)
        else:
            self.text(name.rsplit(".", 1)[-1], (x + 3 * direction, y), direction, colour=WIRE)

    def passive(self, part: Part, start: Point, direction: int) -> None:
        """Draws a part with two terminals, whose first terminal is at `start`."""
        x, y = start[0] + direction * PASSIVE_LENGTH / 2, start[1]
        prefix = part.reference[0]
        half = {"C": 2, "D": 4}.get(prefix, 10)
        for side in -1, 1:
            self.line(WIRE, (x + side * half, y), (x + side * PASSIVE_LENGTH / 2, y))
        if prefix == "C":
            for side in -1, 1:
                self.line(BODY, (x + side * half, y - 5), (x + side * half, y + 5))
        elif prefix == "D":
            tip, base = x + direction * half, x - direction * half
            self.line(BODY, (tip, y), (base, y - 4), (base, y + 4), (tip, y))
            self.line(BODY, (tip, y - 4), (tip, y + 4))
        elif prefix == "L":
            self.line(
                BODY, *((x - half + n, y - 4 * (n % 5 * (5 - n % 5) / 6) ** 0.5) for n in range(21))
            )
        else:
            self.box(BODY, x - half, y - 3, x + half, y + 3)
        if prefix == "F":
            self.line(BODY, (x - half, y), (x + half, y))
        self.text(f"{part.reference} {part.value}", (x, y - 9), 0, TYPE_SIZE - 1)
