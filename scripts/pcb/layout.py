"""Lays out the whole board: places the parts and the keys' cells, routes, and fills the planes."""

from collections import defaultdict
from collections.abc import Callable
from pathlib import Path
from typing import Any

import pcbnew

from .board import BACK, FRONT, GROUND, POWER, Board
from .cells import TOP, add_cells
from .circuit import Circuit, Fault
from .placement import CHIP_ROW, END_OF_3V3, HEIGHT, WIDTH, place_parts
from .router import Router, point_of
from .units import Point, from_kicad

WHOLE = (0, 0), (WIDTH, HEIGHT)
# For each net that has a plane: whether a via at a given point would reach that plane.
PLANES: dict[str, Callable[[Point], bool]] = {
    "gnd": lambda at: True,
    "v3v3": lambda at: at[0] < END_OF_3V3 - 1 and at[1] < CHIP_ROW - 1,
    "v5": lambda at: at[0] > END_OF_3V3 + 1 or at[1] > CHIP_ROW + 1,
}
STITCH_EVERY = 8  # The spacing of the vias that join the ground planes, in steps of the grid.
TITLES = {"e3": "icekeys 4x4 for E3 keys", "nkk": "icekeys 4x4 for NKK keys"}


def _has_track(board: Board, pad: Any) -> bool:
    return any(
        pad.GetPosition() in (track.GetStart(), track.GetEnd())
        for track in board.kicad.TracksInNet(pad.GetNetCode())
    )


def _route(board: Board, cell_exits: list[tuple[str, Point]]) -> None:
    router = Router(board, ((1.3, 1.3), (WIDTH - 1.3, TOP)))
    nets: dict[str, list[Point]] = defaultdict(list)
    plane_pads = []
    for path, footprint in board.footprints.items():
        for pad in footprint.Pads():
            net, at = pad.GetNetname(), from_kicad(pad.GetPosition())
            # A chip's supply pin already has a track to its bypass capacitor. The capacitor still
            # needs a via to the plane.
            is_bypass = path.endswith("_bypass") and not path.startswith("supply.")
            if not net or at[1] > TOP or (_has_track(board, pad) and not is_bypass):
                continue
            if net not in PLANES:
                nets[net].append(at)
            elif pad.GetAttribute() == pcbnew.PAD_ATTRIB_SMD:
                plane_pads.append((net, at))
    for net, end in cell_exits:
        nets[net].append(end)

    for net, at in ((net, at) for net, points in nets.items() for at in points):
        router.keep_exits(net, at)
    for net, at in plane_pads:
        router.via_to_plane(net, at, PLANES[net])
    # Route clocks first, so that they get the straightest tracks. Then go from short nets to long
    # ones, because short nets have the fewest possible routes.
    router.join_all(sorted(nets.items(), key=lambda net: ("clock" not in net[0], _extent(net[1]))))
    for site in sorted(router.sites):
        is_on_grid = site[0] % STITCH_EVERY == site[1] % STITCH_EVERY == STITCH_EVERY // 2
        if is_on_grid and router.may_drill("gnd", site) and point_of(site)[1] < TOP - 1:
            router.drill("gnd", site)
    router.put_on_board()


def _extent(points: list[Point]) -> float:
    return sum(max(p[axis] for p in points) - min(p[axis] for p in points) for axis in (0, 1))


def lay_out(circuit: Circuit, version: str, path: Path) -> Board:
    board = Board(circuit, path)
    board.outline(WHOLE)
    place_parts(board)
    cell_exits = add_cells(board, version)
    if unplaced := circuit.keys() - board.footprints.keys():
        raise Fault(f"these parts have no position in the layout: {', '.join(sorted(unplaced))}")
    _route(board, cell_exits)

    for layer in FRONT, GROUND, BACK:
        board.plane("gnd", layer, WHOLE)
    board.plane("v5", POWER, WHOLE)
    board.plane("v3v3", POWER, ((0, 0), (END_OF_3V3, CHIP_ROW)), priority=1)
    board.write(TITLES[version], (WIDTH / 2, 24), 2.5)
    board.fill_and_save()
    return board
