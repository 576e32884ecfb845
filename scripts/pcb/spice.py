"""Runs ngspice."""

import re
import subprocess
from pathlib import Path

from .circuit import Fault


def simulate(deck: Path, elements: list[str], commands: list[str]) -> dict[str, float]:
    """Simulates a circuit, and returns every result that `commands` print as NAME = NUMBER.

    The input for ngspice is written to the file `deck`, and kept for debugging.
    """
    deck.parent.mkdir(exist_ok=True)
    deck.write_text(
        "\n".join([deck.stem, *elements, ".control", *commands, "quit", ".endc", ".end\n"])
    )
    run = subprocess.run(["ngspice", "-b", "-n", str(deck)], capture_output=True, text=True)
    if run.returncode != 0 or re.search("error|failed", run.stdout + run.stderr, re.IGNORECASE):
        raise Fault(f"ngspice has no result for {deck}: {run.stderr.strip()[:300]}")
    results = re.findall(r"^(\S+)\s*=\s*(-?[\d.]+e[-+]\d+)", run.stdout, re.MULTILINE)
    return {name: float(number) for name, number in results}
