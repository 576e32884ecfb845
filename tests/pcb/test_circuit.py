"""Compares the netlist with the pin constraints, the iCEBreaker, KiCad's symbols and the manual."""

import re
from pathlib import Path

import pytest

from pcb.circuit import read_circuit
from pcb.fabrication import parts_by_number

CIRCUITS = {name: read_circuit(Path(f"build/pcb/{name}/netlist.json")) for name in ("e3", "nkk")}
# The FPGA pin or supply at pins 1 to 12 of each connector, from the iCEBreaker's schematic.
PMODS = {
    "pmod_1a": "4 2 47 45 gnd v3v3 3 48 46 44 gnd v3v3",
    "pmod_1b": "43 38 34 31 gnd v3v3 42 36 32 28 gnd v3v3",
    "pmod_2": "27 25 21 19 gnd v3v3 26 23 20 18 gnd v3v3",
}
LEFT_OPEN = {
    "e3": {"key_select_n", "clock_jumper_n"},
    "nkk": {"key_direction", "read_jumper_n", "clock_jumper_n"},
}


@pytest.mark.parametrize("version", CIRCUITS)
def test_each_connector_pin_has_the_signal_of_the_constraints(version):
    constraints = Path("constraints/icebreaker.pcf").read_text()
    signals = {pin: name for name, pin in re.findall(r"^set_io .*?(\S+) (\d+)$", constraints, re.M)}
    for connector, pins in PMODS.items():
        wanted = [signals.get(pin, pin) for pin in pins.split()]
        found = {int(pin.pads[0]): pin.net for pin in CIRCUITS[version][connector].pins}
        assert found == {
            number: None if net in LEFT_OPEN[version] else net
            for number, net in enumerate(wanted, 1)
        }


@pytest.mark.parametrize("version", CIRCUITS)
def test_nothing_of_five_volts_reaches_the_fpga(version):
    """The logic simulation cannot check this, since it does not tell 5 V from 3.3 V."""
    parts = CIRCUITS[version].values()
    high = {"v5", "supply.v12"}
    for part in parts:
        supplies = {pin.name: pin.net for pin in part.pins if pin.name.startswith("vcc")}
        for pin in part.pins:
            supply = supplies.get("vcc") or supplies.get(f"vcc_{pin.name[0]}")
            can_drive = re.fullmatch(r"[ab]\d|.*out", pin.name) or part.kind.endswith("_key")
            if can_drive and supply != "v3v3" and supply and pin.name != "contact":
                high.add(pin.net)
    resistors = [{pin.net for pin in part.pins} for part in parts if part.kind == "resistor"]
    for _ in resistors:
        high |= {net for ends in resistors if ends & high - {"gnd"} for net in ends}
    at_fpga = {pin.net for part in parts if part.kind == "pmod_header" for pin in part.pins}
    assert {"data[15]", "clock[0]"} <= high
    assert high & at_fpga <= {"gnd", None}


def pins_of_symbol(library, symbol):
    text = Path(f"/usr/share/kicad/symbols/{library}.kicad_sym").read_text()
    body = text.split(f'\n  (symbol "{symbol}"')[1].split('\n  (symbol "')[0]
    pins = re.findall(r'\(pin (\w+).*?\(name "(.*?)".*?\(number "(\d+)"', body, re.S)
    return {number: name if name != "~" else kind for kind, name, number in pins}


@pytest.mark.parametrize(
    "path, library, symbol, names",
    [
        (
            "columns.chip",
            "Logic_LevelTranslator",
            "SN74AVC8T245PW",
            "VCCA A1 A2 A3 A4 A5 A6 A7 A8 DIR ~{OE} VCCB B1 B2 B3 B4 B5 B6 B7 B8 GND",
        ),
        (
            "switches.first",
            "74xx",
            "74LS165",
            "D7 D6 D5 D4 D3 D2 D1 D0 VCC ~{PL} CP ~{CE} DS Q7 GND",
        ),
        ("reply.listener", "74xx", "74LS21", "input input input input input VCC output GND"),
        ("reply.returner", "74xGxx", "74LVC1G125", "input input VCC tri_state GND"),
        ("reply.turner", "74xGxx", "74LVC1G04", "input VCC output GND"),
        ("supply.regulator", "Regulator_Switching", "AP63200WU", "IN EN GND BST SW FB"),
        ("supply.polarity_guard", "Device", "D_Schottky", "A K"),
    ],
)
def test_pads_are_numbered_as_in_kicads_symbol(path, library, symbol, names):
    """The logic simulation connects ports by name, so it would not notice a wrong pad number."""
    known = pins_of_symbol(library, symbol)
    found = [{known[pad] for pad in pin.pads} for pin in CIRCUITS["e3"][path].pins]
    assert found == [{name} for name in names.split()]


def test_the_manual_lists_the_parts():
    versions = [parts_by_number(circuit) for circuit in CIRCUITS.values()]
    rows = {
        f"| {parts[0].value} | {parts[0].maker} {number} | "
        + " | ".join(str(len(version.get(number, [])) or "-") for version in versions)
        + " |"
        for version in versions
        for number, parts in version.items()
    }
    table = Path("docs/board.md").read_text().split("## Parts")[1].split("\n## ")[0]
    assert set(re.findall(r"^\|.*\| [\d-]+ \|$", table, re.M)) == rows
