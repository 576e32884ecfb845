"""Usage: python3 -m pcb e3|nkk FOLDER, where FOLDER holds netlist.json and gets the results."""

import shutil
import sys
from pathlib import Path

from . import fabrication
from .circuit import Fault, read_circuit
from .edges import check_edges
from .layout import TITLES, lay_out
from .power import check_supply
from .schematic import write_schematic


def make(version: str, folder: Path) -> None:
    name, gerbers = f"icekeys-{version}", folder / "gerbers"
    archive = folder / f"{name}-gerbers.zip"
    # Remove the old Gerber files first, so that a failed check leaves nothing to order.
    archive.unlink(missing_ok=True)
    shutil.rmtree(gerbers, ignore_errors=True)

    circuit = read_circuit(folder / "netlist.json")
    write_schematic(circuit, TITLES[version], folder / "schematic.pdf")
    board = lay_out(circuit, version, folder / f"{name}.kicad_pcb")
    print(f"{TITLES[version]}, in {folder}")
    print(f"KiCad: {fabrication.check_design_rules(board, folder / 'drc.txt')}")
    print(*check_edges(board, version, folder / "spice"), sep="\n")
    print(check_supply(board, folder / "spice"))

    fabrication.write_parts_list(circuit, folder / "parts.csv")
    fabrication.write_placement(board, folder / "placement.csv")
    fabrication.write_drawings(board)
    fabrication.write_gerbers(board, gerbers, archive)
    fabrication.draw_picture(gerbers, "F", folder / "front.png")
    fabrication.draw_picture(gerbers, "B", folder / "back.png")


if __name__ == "__main__":
    if len(sys.argv) != 3 or sys.argv[1] not in TITLES:
        sys.exit(__doc__)
    try:
        make(sys.argv[1], Path(sys.argv[2]))
    except Fault as fault:
        sys.exit(f"pcb: {fault}")
