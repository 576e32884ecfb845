"""Checks the signals at the keys' terminals, by simulating the layout's tracks and resistors."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

from .board import Board
from .circuit import Fault, Part, keys_of
from .spice import simulate
from .units import from_kicad

VOLTS, BEYOND_RAIL = 5.0, 0.3
# These are for a track 0.2 mm above its plane, with ground beside it, which is about 55 ohms.
NANOHENRIES_PER_MM, PICOFARADS_PER_MM = 0.34, 0.11
CHIP_PICOFARADS = 10
PULL_OHMS = 10000
RISES_AT_NS, FALLS_AT_NS, ENDS_AT_NS = 5, 205, 405
# Each driver's output resistance in ohms, and its edge time in nanoseconds. The weak driver's
# resistance follows from the SN74LVC8T245's worst VOH. The other figures are assumptions.
DRIVERS = {"strong": (7, 1.0), "weak": (22, 2.5)}


@dataclass(frozen=True)
class Family:
    name: str
    picofarads: dict[str, float]  # The capacitance of each input.
    threshold: float  # Below this fraction of the supply, an input is certain to read as low.
    edge_ns: tuple[float, float]  # The shortest and longest clock edge allowed, from 10 to 90%.
    # The longest delay that an input may have: half a period of the fastest clock, minus the key's
    # setup time, minus 6 ns of skew between translators.
    lag_ns: float


FAMILIES = {
    "e3": [
        Family("SB6432", {"clock": 10, "data": 30}, 0.3, (0, 15), 250 - 140 - 6),
        Family("SD3624", {"clock": 15, "data": 15}, 0.3, (5, math.inf), 125 - 10 - 6),
    ],
    # NKK states no limit for edges and no input capacitance, so two capacitances are tried.
    "nkk": [
        Family(
            f"NKK at {c} pF",
            dict.fromkeys(["clock", "data", "select_n"], c),
            0.2,
            (0, math.inf),
            62.5 - 10 - 6,
        )
        for c in (5, 15)
    ],
}


def _node(net: str | None, position: object) -> str:
    x, y = (round(1000 * millimetres) for millimetres in from_kicad(position))
    return f"{''.join(filter(str.isalnum, net or ''))}_{x}_{y}"


def _terminal(board: Board, part: Part, port: str) -> str:
    return _node(part.pin(port).net, board.pad(f"{part.path}.{port}").GetPosition())


def _network(board: Board, family: Family, ohms: float) -> list[str]:
    """Returns the SPICE elements between the translators' 5 V outputs and the keys.

    One source drives every output through `ohms`, so all outputs switch at once.
    """
    parts, keys = board.circuit.values(), keys_of(board.circuit)
    outputs = [
        (part, pin)
        for part in parts
        for pin in part.pins
        if part.kind == "translator" and pin.name[0] == "b" and pin.net
    ]
    nets = {pin.net for _, pin in outputs}
    elements = [f"source {_terminal(board, part, pin.name)} {ohms}" for part, pin in outputs]
    series = [part for part in parts if 0 < part.parameters.get("OHMS", 0) < PULL_OHMS]
    while reached := [part for part in series if part.pin("a").net in nets]:
        for part in reached:
            series.remove(part)
            nets.add(part.pin("b").net)
            ends = _terminal(board, part, "a"), _terminal(board, part, "b")
            elements.append(f"{ends[0]} {ends[1]} {part.parameters['OHMS']}")
    elements = [f"R{n} {element}" for n, element in enumerate(elements)]

    for part, pin in ((part, pin) for part in parts for pin in part.pins if pin.net in nets):
        load = family.picofarads[pin.name] if part in keys else CHIP_PICOFARADS
        if part.reference.startswith(("SW", "U")):
            elements.append(f"C{len(elements)} {_terminal(board, part, pin.name)} 0 {load}p")
    for track in board.kicad.GetTracks():
        start, end = (_node(track.GetNetname(), at) for at in (track.GetStart(), track.GetEnd()))
        if track.GetNetname() in nets and start != end:
            name, millimetres = len(elements), track.GetLength() / 1e6
            elements += [
                f"L{name} {start} {end} {millimetres * NANOHENRIES_PER_MM}n",
                f"C{name}a {start} 0 {millimetres * PICOFARADS_PER_MM / 2}p",
                f"C{name}b {end} 0 {millimetres * PICOFARADS_PER_MM / 2}p",
            ]
    return elements


def _measurements(name: str, node: str, family: Family) -> list[str]:
    def crossing(share: float, direction: str) -> str:
        return f"v({node}) val={share * VOLTS} {direction}"

    return [
        f"meas tran {name}_{what} {how}"
        for what, how in {
            "low": f"min v({node})",
            "high": f"max v({node})",
            "rise": f"trig {crossing(0.1, 'rise=1')} targ {crossing(0.9, 'rise=last')}",
            "fall": f"trig {crossing(0.9, 'fall=1')} targ {crossing(0.1, 'fall=last')}",
            "lag": f"trig at={FALLS_AT_NS}n targ {crossing(family.threshold, 'fall=last')}",
        }.items()
    ]


def check_signals(
    family: Family, network: Callable[[float], list[str]], terminals: dict[str, str], folder: Path
) -> str:
    """Simulates each driver, and returns a summary. Raises Fault if a limit is broken.

    `network` returns the SPICE elements for a driver of the given resistance. `terminals` maps
    names such as SW3_clock to the nodes to measure.
    """
    probes = [
        command for name, node in terminals.items() for command in _measurements(name, node, family)
    ]
    results: dict[str, float] = {}
    for driver, (ohms, edge) in DRIVERS.items():
        high_ns = FALLS_AT_NS - RISES_AT_NS - edge
        source = f"V0 source 0 pulse(0 {VOLTS} {RISES_AT_NS}n {edge}n {edge}n {high_ns}n 1)"
        deck = folder / f"{family.name}-{driver}.cir".replace(" ", "-")
        measured = simulate(deck, [source, *network(ohms)], [f"tran 0.1n {ENDS_AT_NS}n", *probes])
        results |= {f"{driver}_{name}": value for name, value in measured.items()}

    def span(*endings: str, scale: float = 1) -> tuple[float, float]:
        values = [scale * value for name, value in results.items() if name.endswith(endings)]
        return min(values), max(values)

    (lowest, highest), lag = span("_low", "_high"), span("_lag", scale=1e9)[1]
    fastest, slowest = span("clock_rise", "clock_fall", scale=1e9)
    summary = (
        f"{family.name}: clock edges of {fastest:.1f} to {slowest:.1f} ns, "
        f"inputs from {lowest:.2f} to {highest:.2f} V and at most {lag:.0f} ns late"
    )
    for is_met, limit in [
        (fastest >= family.edge_ns[0], f"edges of at least {family.edge_ns[0]} ns"),
        (slowest <= family.edge_ns[1], f"edges of at most {family.edge_ns[1]} ns"),
        (max(-lowest, highest - VOLTS) <= BEYOND_RAIL, f"at most {BEYOND_RAIL} V beyond the rails"),
        (lag <= family.lag_ns, f"inputs at most {family.lag_ns} ns late"),
    ]:
        if not is_met:
            raise Fault(f"{summary}, but it needs {limit}")
    return summary


def check_edges(board: Board, version: str, folder: Path) -> list[str]:
    def check(family: Family) -> str:
        terminals = {
            f"{key.reference}_{port}": _terminal(board, key, port)
            for key in keys_of(board.circuit)
            for port in family.picofarads
        }
        return check_signals(family, lambda ohms: _network(board, family, ohms), terminals, folder)

    return [check(family) for family in FAMILIES[version]]
