"""Lays out a cell, which is one key with its parts and tracks, and repeats it for all 16 keys.

Every signal leaves its cell upwards, on the back of the board, as far as TOP. The router takes over
from there.
"""

from dataclasses import dataclass

from .board import Board
from .circuit import keys_of
from .router import STEP
from .units import Point

COLUMNS = ROWS = 4
PITCH = 40 * STEP
FIRST_KEY = (34 * STEP, 97 * STEP)
TOP = FIRST_KEY[1] - PITCH / 2


@dataclass(frozen=True)
class Cell:
    """The layout of one key's cell. Positions are relative to the key's centre."""

    parts: dict[str, tuple[Point, int]]  # Each part's position and angle.
    links: list[tuple[str, str]]  # Pairs of terminals to join by a track.
    supply_links: list[tuple[str, str]]  # These get wider tracks.
    plane_vias: dict[str, Point]  # For a terminal on a plane's net, the offset to its via.
    # The vertical track that takes each terminal's signal upwards: its x for the top row of keys,
    # and the shift in x for each further row, which keeps the tracks from crossing. With a shift of
    # 0, all keys of a column share one track.
    exit_tracks: dict[str, tuple[float, float]]
    pin_1_mark: Point


CELLS = {
    "e3": Cell(
        parts={
            "clock_resistor": ((-5.9, -9), 0),
            "data_resistor": ((-8.325, 9), 180),
            "data_pull": ((-8.325, 10.8), 0),
            "bypass": ((8.275, 9), 180),
        },
        links=[
            ("clock_resistor.b", "key.clock"),
            ("data_resistor.b", "key.data"),
            ("data_pull.b", "data_resistor.a"),
        ],
        supply_links=[("bypass.a", "key.vcc")],
        plane_vias={"bypass.b": (1.2, 0), "data_pull.a": (1.2, 0)},
        exit_tracks={
            "clock_resistor.a": (-6 * STEP, 0),
            "data_resistor.a": (-18 * STEP, -STEP),
            "key.contact": (4 * STEP, STEP),
        },
        pin_1_mark=(9.8, -6),
    ),
    "nkk": Cell(
        parts={
            "clock_resistor": ((-11.5, -0.5), 180),
            "data_resistor": ((-5 * STEP, 0.5), 0),
            "bypass": ((-7.15, 5.6), 0),
        },
        links=[("clock_resistor.b", "key.clock"), ("data_resistor.b", "key.data")],
        supply_links=[("bypass.a", "key.vcc"), ("bypass.b", "key.gnd")],
        plane_vias={},
        exit_tracks={
            "clock_resistor.a": (-21 * STEP, 0),
            "key.select_n": (-5 * STEP, 0),
            "data_resistor.a": (-2 * STEP, STEP),
            "key.contact": (7 * STEP, -STEP),
        },
        pin_1_mark=(8.4, 3.81),
    ),
}


def _add_cell(board: Board, cell: Cell, prefix: str) -> list[tuple[str, Point]]:
    place = board.circuit[prefix + "key"].parameters["PLACE"]
    row, column = divmod(place, COLUMNS)
    x, y = FIRST_KEY[0] + PITCH * column, FIRST_KEY[1] + PITCH * row
    board.place(prefix + "key", (x, y))
    for name, ((right, down), angle) in cell.parts.items():
        board.place(prefix + name, (x + right, y + down), angle)
    for start, end in cell.links:
        board.link(prefix + start, prefix + end)
    for start, end in cell.supply_links:
        board.link(prefix + start, prefix + end, 0.6)
    for terminal, offset in cell.plane_vias.items():
        board.via_to_plane(prefix + terminal, offset)

    board.write(str(place), (x, y + 5.5), 3)
    board.write(str(place), (x, y + 5.5), 2, on_back=True)
    board.write("TOP", (x, y - 8.5))
    board.write("1", (x + cell.pin_1_mark[0], y + cell.pin_1_mark[1]))

    ends = []
    for terminal, (first, step) in cell.exit_tracks.items():
        net, tap = board.pad(prefix + terminal).GetNetname(), board.at(prefix + terminal)
        track_x, is_shared = x + first + step * row, step == 0 and row > 0
        top_y = tap[1] - PITCH if is_shared else TOP
        board.track(net, [tap, (track_x, tap[1]), (track_x, top_y)])
        if not is_shared:
            ends.append((net, (track_x, TOP)))
    return ends


def add_cells(board: Board, version: str) -> list[tuple[str, Point]]:
    """Adds all cells. Returns each net that leaves them, with the upper end of its track."""
    prefixes = [key.path.removesuffix("key") for key in keys_of(board.circuit)]
    return [end for prefix in prefixes for end in _add_cell(board, CELLS[version], prefix)]
