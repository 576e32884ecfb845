"""Checks the keys' supply voltage with all backlights white, which draws the most current.

The copper planes, as KiCad has filled them, are simulated as meshes of resistors.
"""

import math
from pathlib import Path

from .board import GROUND, POWER, Board
from .circuit import Fault, keys_of
from .placement import HEIGHT, WIDTH
from .spice import simulate
from .units import Point, to_kicad

LOWEST_VOLTS, HIGHEST_VOLTS, KEY_AMPERES = 4.9, 5.1, 0.065
MESH_MM = 2
# This is for warm inner layers of 15 um copper. The ground fill on the outer layers is ignored.
OHMS_PER_SQUARE = 0.0013
KEY_PAD_OHMS, REGULATOR_VIAS_OHMS = 0.002, 0.001

REFERENCE_VOLTS, REFERENCE_ERROR, DIVIDER_ERROR = 0.8, 0.01, 0.001
# FARADS is for both 22 uF output capacitors together, since each has half its value at 5 V.
INPUT_VOLTS, HERTZ, HENRIES, FARADS = 12, 500e3, 10e-6, 22e-6

Site = tuple[int, int]


def _copper_of(board: Board, net: str, layer: int) -> set[Site]:
    zone = next(z for z in board.kicad.Zones() if z.GetNetname() == net and z.GetLayer() == layer)
    return {
        (x, y)
        for x in range(int(WIDTH / MESH_MM) + 1)
        for y in range(int(HEIGHT / MESH_MM) + 1)
        if zone.HitTestFilledArea(layer, to_kicad((x * MESH_MM, y * MESH_MM)))
    }


def _node_near(net: str, copper: set[Site], point: Point) -> str:
    x, y = min(copper, key=lambda s: (math.dist((s[0] * MESH_MM, s[1] * MESH_MM), point), s))
    return f"{net}_{x}_{y}"


def largest_drop(board: Board, folder: Path) -> float:
    """Returns the largest voltage drop between the regulator's output capacitors and a key."""
    planes = {"v5": _copper_of(board, "v5", POWER), "gnd": _copper_of(board, "gnd", GROUND)}
    resistors = [
        f"{net}_{x}_{y} {net}_{to[0]}_{to[1]} {OHMS_PER_SQUARE}"
        for net, copper in planes.items()
        for x, y in sorted(copper)
        for to in ((x + 1, y), (x, y + 1))
        if to in copper
    ]

    def attach(net: str, terminal: str, node: str, ohms: float) -> None:
        resistors.append(f"{node} {_node_near(net, planes[net], board.at(terminal))} {ohms}")

    attach("v5", "supply.second_store.a", "out", REGULATOR_VIAS_OHMS)
    attach("gnd", "supply.second_store.b", "0", REGULATOR_VIAS_OHMS)
    keys = {key.reference: key.path for key in keys_of(board.circuit)}
    for key, path in keys.items():
        attach("v5", f"{path}.vcc", f"{key}_vcc", KEY_PAD_OHMS)
        attach("gnd", f"{path}.gnd", f"{key}_gnd", KEY_PAD_OHMS)
    volts = simulate(
        folder / "supply.cir",
        ["V0 out 0 0", *(f"R{n} {resistor}" for n, resistor in enumerate(resistors))]
        + [f"I{key} {key}_vcc {key}_gnd {KEY_AMPERES}" for key in keys],
        ["op", *(f"print v({key}_gnd,{key}_vcc)" for key in keys)],
    )
    return max(volts.values())


def check_supply(board: Board, folder: Path) -> str:
    upper, lower = (
        board.circuit[f"supply.{half}_divider"].parameters["OHMS"] for half in ("upper", "lower")
    )
    least, most = (
        REFERENCE_VOLTS
        * (1 + sign * REFERENCE_ERROR)
        * (1 + upper / lower * (1 + 2 * sign * DIVIDER_ERROR))
        for sign in (-1, 1)
    )
    ripple = most * (1 - most / INPUT_VOLTS) / (8 * HERTZ**2 * HENRIES * FARADS)
    drop = largest_drop(board, folder)
    least, most = least - ripple / 2 - drop, most + ripple / 2
    summary = (
        f"Supply: {least:.3f} to {most:.3f} V at the keys, "
        f"with a drop of {1000 * drop:.1f} mV at full white"
    )
    if least < LOWEST_VOLTS or most > HIGHEST_VOLTS:
        raise Fault(f"{summary}, but they need {LOWEST_VOLTS} to {HIGHEST_VOLTS} V")
    return summary
