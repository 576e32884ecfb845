"""Reads the parts and nets of the circuit from the netlist that Yosys has flattened."""

import json
import re
from collections import Counter
from dataclasses import dataclass
from pathlib import Path
from typing import Any


class Fault(Exception):
    """A fault in the design, which means that the board must not be ordered."""


@dataclass(frozen=True)
class Pin:
    name: str
    pads: tuple[str, ...]
    net: str | None  # None if the pin is connected to nothing.
    is_opposite: bool  # The schematic draws this pin on the right of its part.


@dataclass(frozen=True)
class Part:
    path: str  # The Verilog instance's path, without the generate blocks "e3" and "nkk".
    kind: str  # The name of its module in parts.v.
    reference: str
    value: str
    footprint: str
    maker: str
    number: str  # The manufacturer's part number. Empty if there is nothing to buy.
    parameters: dict[str, int]
    pins: tuple[Pin, ...]

    def pin(self, name: str) -> Pin:
        return next(pin for pin in self.pins if pin.name == name)


Circuit = dict[str, Part]  # The parts, by their paths.


def keys_of(circuit: Circuit) -> list[Part]:
    return [part for part in circuit.values() if "PLACE" in part.parameters]


def in_natural_order(text: str) -> list[str]:
    return [piece.zfill(8) if piece.isdigit() else piece for piece in re.split(r"(\d+)", text)]


def without_version(path: str) -> str:
    return re.sub(r"\b(e3|nkk)\.", "", path)


def resistor_code(ohms: int) -> str:
    """Writes a resistance as part numbers do, as in 330R, 1K and 30K1."""
    return f"{ohms}R" if ohms < 1000 else f"{ohms / 1000:.3f}".replace(".", "K").rstrip("0")


def _names_of_nets(top: Any) -> dict[int, str]:
    """Names each net that joins two or more pins, after its wire highest in the hierarchy."""
    names: dict[int, str] = {}
    wires = sorted((without_version(name), wire["bits"]) for name, wire in top["netnames"].items())
    for name, bits in sorted(wires, key=lambda wire: wire[0].count(".")):
        for index, bit in enumerate(bits):
            names.setdefault(bit, name + (f"[{index}]" if len(bits) > 1 else ""))
    uses = Counter(
        bit
        for cell in top["cells"].values()
        for bits in cell["connections"].values()
        for bit in bits
    )
    return {bit: name for bit, name in names.items() if uses[bit] > 1}


def _pins_of(path: str, cell: Any, module: Any, nets: dict[int, str]) -> tuple[Pin, ...]:
    pins = []
    for port in module["ports"]:
        wire = module["netnames"][port]
        pads = wire["attributes"]["pads"].split()
        bits = cell["connections"].get(port, [])
        if len(bits) != len(wire["bits"]) or not all(isinstance(bit, int) for bit in bits):
            raise Fault(f"{path}.{port} needs a wire for each of its {len(wire['bits'])} bits")
        is_opposite = "opposite" in wire["attributes"]
        if len(bits) == 1:
            pins.append(Pin(port, tuple(pads), nets.get(bits[0]), is_opposite))
            continue
        for index, (pad, bit) in enumerate(zip(pads, bits, strict=True), wire.get("offset", 0)):
            pins.append(Pin(f"{port}{index}", (pad,), nets.get(bit), is_opposite))
    return tuple(pins)


def read_circuit(netlist: Path) -> Circuit:
    modules = json.loads(netlist.read_text())["modules"]
    top = next(module for module in modules.values() if "top" in module["attributes"])
    nets = _names_of_nets(top)
    cells = {without_version(path): cell for path, cell in top["cells"].items()}
    counts: Counter[str] = Counter()
    circuit = {}
    for path in sorted(cells, key=in_natural_order):
        cell = cells[path]
        module = modules[cell["type"]]
        # Yosys puts a space after a string that could be read as bits.
        attributes = {name: text.strip() for name, text in module["attributes"].items()}
        parameters = {name: int(bits, 2) for name, bits in cell["parameters"].items()}
        prefix = attributes["prefix"]
        counts[prefix] += 1
        code = resistor_code(parameters.get("OHMS", 0))
        circuit[path] = Part(
            path,
            cell["type"],
            f"{prefix}{parameters.get('PLACE', counts[prefix])}",
            attributes.get("value", "{}").format(code),
            attributes["footprint"],
            attributes.get("maker", ""),
            attributes.get("number", "").format(code),
            parameters,
            _pins_of(path, cell, module, nets),
        )
    return circuit
