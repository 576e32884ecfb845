"""Simulates the clock and select lines of a hand-wired bank of keys.

The resistors and lengths are read from docs/wiring.md, so the test checks what the manual says.
"""

import re
from pathlib import Path

import pytest

from pcb.circuit import Fault
from pcb.edges import FAMILIES, check_signals

PAGE = " ".join(Path("docs/wiring.md").read_text().split())


def stated(pattern):
    return int(re.search(pattern, PAGE)[1])


KEYS = stated(r"A bank has up to (\d+) keys")
LONGEST_LEAD_MM = 10 * stated(r"at most (\d+) cm from the bank's first key")
AT_KEY = stated(r"clock terminal \| (\d+) Ω")
# Each line's series resistors, in ohms: at the driver, and at each key. A select line has no
# resistor at the key, so a negligible one stands in.
LINES = {
    "e3": {"clock": (stated(r"bank of E3 keys \| (\d+) Ω"), AT_KEY)},
    "nkk": {
        "clock": (stated(r"bank of other keys \| (\d+) Ω"), AT_KEY),
        "select_n": (stated(r"bank of NKK keys \| (\d+) Ω"), 0.01),
    },
}
PITCH_MM = 26
NANOHENRIES_PER_MM, PICOFARADS_PER_MM = 0.6, 0.05


def bank_of(family, port, ohms, lead_mm, bank):
    at_driver, at_key = ohms
    yield f"R{bank}_{port} {port} wire{bank}_0_{port} {at_driver}"
    for key in range(KEYS):
        name, millimetres = f"{bank}_{key}_{port}", PITCH_MM if key else lead_mm
        start, end = f"wire{name}", f"wire{bank}_{key + 1}_{port}"
        yield f"L{name} {start} {end} {millimetres * NANOHENRIES_PER_MM}n"
        yield f"Cstart{name} {start} 0 {millimetres * PICOFARADS_PER_MM / 2}p"
        yield f"Cend{name} {end} 0 {millimetres * PICOFARADS_PER_MM / 2}p"
        yield f"R{name} {end} key{name} {at_key}"
        yield f"Ckey{name} key{name} 0 {family.picofarads[port]}p"


def check(version, family, folder, lead_mm, banks=1):
    lines = LINES[version]
    wires = [
        element
        for port, ohms in lines.items()
        for bank in range(banks)
        for element in bank_of(family, port, ohms, lead_mm, bank)
    ]
    terminals = {wire.split()[1]: wire.split()[1] for wire in wires if wire.startswith("Ckey")}

    def network(ohms):
        return [f"R{port} source {port} {ohms}" for port in lines] + wires

    return check_signals(family, network, terminals, folder)


@pytest.mark.parametrize("lead_mm", [1, LONGEST_LEAD_MM])
@pytest.mark.parametrize("version", LINES)
def test_a_bank_meets_the_limits(version, lead_mm, tmp_path):
    for family in FAMILIES[version]:
        assert check(version, family, tmp_path, lead_mm).startswith(family.name)


@pytest.mark.parametrize(
    "lead_mm, banks, fault",
    [(LONGEST_LEAD_MM, 2, "edges of at most 15"), (2 * LONGEST_LEAD_MM, 1, "beyond the rails")],
)
def test_two_banks_are_too_slow_and_a_longer_wire_rings(lead_mm, banks, fault, tmp_path):
    with pytest.raises(Fault, match=fault):
        check("e3", FAMILIES["e3"][0], tmp_path, lead_mm, banks)
