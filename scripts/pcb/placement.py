"""Places the parts in the area above the keys, and draws the regulator's tracks.

The tables list the parts of both versions. Those that a version lacks are skipped.
"""

from .board import TRACK, Board
from .cells import FIRST_KEY, PITCH, TOP
from .router import STEP
from .units import Point, from_kicad, to_kicad

WIDTH, HEIGHT = 2 * FIRST_KEY[0] + 3 * PITCH, FIRST_KEY[1] + 3.5 * PITCH + 2
PMOD_PITCH = 22.86
# The row of chips straddles the border between the 3.3 V and the 5 V plane, so that each supply pin
# is over the plane that it needs.
CHIP_ROW, END_OF_3V3 = 37 * STEP, 92.0
# Angles for a part on the back, named by the direction in which its first pad then points.
RIGHT, UP, LEFT, DOWN = 0, 90, 180, 270

CONNECTORS = {
    "pmod_2": (18.0, "PMOD 2"),
    "pmod_1b": ((WIDTH - PMOD_PITCH) / 2, "PMOD 1B"),
    "pmod_1a": ((WIDTH + PMOD_PITCH) / 2, "PMOD 1A"),
}
HOLES = [(x, y) for y in (4.0, TOP - 4, HEIGHT - 4) for x in (4.0, WIDTH - 4)]
TEST_POINTS = {
    "switch_point": ((4.5, 14.0), "SWITCH"),
    "v3v3_point": ((88.0, 4.0), "3.3V"),
    "v5_point": ((96.0, 4.0), "5V"),
    "gnd_point": ((104.0, 4.0), "GND"),
    "probe_gnd_point": ((112.0, 38.5), "GND"),
    "data_point": ((99.0, 42.0), "DATA 3"),
    "clock_point": ((107.0, 42.0), "CLK 3"),
}

# A chip's bypass capacitors: for each, the supply pin, the offset from that pin, and the angle.
Bypasses = dict[str, tuple[str, Point, int]]
TRANSLATOR: Bypasses = {
    "a_bypass": ("vcc_a", (-2.1, -0.6), DOWN),
    "b_bypass": ("vcc_b", (-2.75, 0.6), UP),
}
CHIPS: dict[str, tuple[Point, int, Bypasses]] = {
    "switches.first": ((15, CHIP_ROW), DOWN, {"first_bypass": ("vcc", (2.1, -0.6), DOWN)}),
    "switches.second": ((30, CHIP_ROW), DOWN, {"second_bypass": ("vcc", (2.1, -0.6), DOWN)}),
    "data_lines.half[1].chip": ((46, CHIP_ROW), UP, TRANSLATOR),
    "columns.chip": ((60, CHIP_ROW), UP, TRANSLATOR),
    "reply.listener": ((72, CHIP_ROW), UP, {"listener_bypass": ("vcc", (-2.1, 0.6), UP)}),
    "data_lines.half[0].chip": ((85, CHIP_ROW), UP, TRANSLATOR),
    "reply.turner": ((59, 14.3), DOWN, {"turner_bypass": ("vcc", (2.1, 0), DOWN)}),
    "reply.returner": ((68, 14.3), DOWN, {"returner_bypass": ("vcc", (2.1, 0), DOWN)}),
}

OTHERS: dict[str, tuple[Point, int]] = {
    "clock_pull": ((29.25, 5), UP),
    "pull": ((31.85, 5), UP),
    "load_pull": ((34.45, 5), UP),
    "shift_pull": ((37.05, 5), UP),
    "read_jumper": ((8.45, 11), DOWN),
    "switches.damper": ((7.8, 18), DOWN),
    "reply.damper": ((64.35, 14.3), UP),
    "supply.enable_pull": ((91, 12), UP),
    "supply.jack": ((WIDTH - 14.1, 17), UP),
    "supply.fuse": ((114, 27), UP),
    "supply.polarity_guard": ((112, 32.9), LEFT),
    "supply.input_store": ((105, 32.9), RIGHT),
    "supply.input_bypass": ((105, 30.7), RIGHT),
    "supply.regulator": ((105, 28.1), RIGHT),
    "supply.boost_store": ((104, 25.4), RIGHT),
    "supply.coil": ((98.8, 28.1), RIGHT),
    "supply.first_store": ((98.2, 33), LEFT),
    "supply.second_store": ((98.2, 35.6), LEFT),
    "supply.lower_divider": ((109.4, 27.15), RIGHT),
    "supply.upper_divider": ((109.4, 25.35), RIGHT),
    "supply.feed_forward": ((109.4, 23.4), RIGHT),
}
for n in range(16):
    OTHERS[f"switches.key[{n}].pull"] = (((16 + 3 * n) * STEP, 15.6), UP)
for n in range(4):
    OTHERS[f"columns.column[{n}].clock_damper"] = (((83 + 3 * n) * STEP, 33.15), UP)
    OTHERS[f"columns.column[{n}].select_damper"] = (((95 + 3 * n) * STEP, 33.15), UP)
    OTHERS[f"reply.column[{n}].pull"] = (((105 + 3 * n) * STEP, 33.15), DOWN)


def _place_chip(board: Board, path: str) -> None:
    at, angle, capacitors = CHIPS[path]
    footprint = board.place(path, at, angle)
    first_x = from_kicad(footprint.FindPadByNumber("1").GetPosition())[0]
    footprint.Move(to_kicad((round(first_x / STEP) * STEP - first_x, 0)))
    for name, (port, (right, down), turn) in capacitors.items():
        (x, y), capacitor = board.at(f"{path}.{port}"), f"{path.rsplit('.', 1)[0]}.{name}"
        board.place(capacitor, (x + right, y + down), turn)
        board.link(f"{capacitor}.a", f"{path}.{port}", 0.4)


def _wire_supply(board: Board) -> None:
    """Draws the regulator's tracks, which are too critical to leave to the router.

    The switched current needs wide tracks, and the feedback must stay clear of its noise.
    """
    for start, end, width in [
        ("fuse.a", "jack.centre", 1.5),
        ("fuse.b", "polarity_guard.anode", 1.5),
        ("polarity_guard.cathode", "input_store.a", 1.5),
        ("input_store.a", "input_bypass.a", 0.9),
        ("input_bypass.a", "regulator.in", 0.8),
        ("input_store.b", "input_bypass.b", 0.9),
        ("input_bypass.b", "regulator.gnd", 0.8),
        ("regulator.switched", "coil.a", 0.7),
        ("regulator.boost", "boost_store.a", 0.4),
        ("boost_store.b", "coil.a", 0.4),
        ("regulator.feedback", "lower_divider.b", TRACK),
        ("lower_divider.b", "upper_divider.b", TRACK),
        ("upper_divider.b", "feed_forward.b", TRACK),
        ("coil.b", "first_store.a", 1.8),
        ("first_store.a", "second_store.a", 1.8),
        ("first_store.b", "input_store.b", 1.8),
        ("first_store.b", "second_store.b", 1.2),
    ]:
        board.link(f"supply.{start}", f"supply.{end}", width)
    for down in -0.5, 0.5:
        board.via_to_plane("supply.first_store.a", (-1.6, down), 0.8)
        board.via_to_plane("supply.second_store.a", (-1.6, down), 0.8)
        board.via_to_plane("supply.second_store.b", (1.4, down), 0.8)
        board.via_to_plane("supply.input_store.b", (down, 1.7), 0.8)


def place_parts(board: Board) -> None:
    for path, (x, name) in CONNECTORS.items():
        board.place(path, (x, 0))
        board.write(name, (x - 1.5, 9.2))
        board.write("1", (x + 6.35, 9.2))
    for number, at in enumerate(HOLES):
        board.place(f"holes[{number}].hole", at)
    for path, ((x, y), name) in TEST_POINTS.items():
        board.place(path, (x, y))
        board.write(name, (x, y + 2.6), 1)
    for path in (path for path in CHIPS if path in board.circuit):
        _place_chip(board, path)
    for path, (at, angle) in OTHERS.items():
        if path in board.circuit:
            board.place(path, at, angle)
    _wire_supply(board)
    board.write("12 V, centre +", (WIDTH - 9, 24))
