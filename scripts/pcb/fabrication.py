"""Runs KiCad's design-rule check, and writes the files for making and assembling the board."""

import csv
import re
import subprocess
import zipfile
from collections import defaultdict
from pathlib import Path

import pcbnew

from .board import Board
from .circuit import Circuit, Fault, Part, in_natural_order
from .placement import HEIGHT, WIDTH
from .units import from_kicad, to_kicad

LAYERS = "F_Cu In1_Cu In2_Cu B_Cu F_Mask B_Mask B_Paste F_SilkS B_SilkS Edge_Cuts".split()
SHEETS = {"template": (pcbnew.F_Mask, pcbnew.F_SilkS), "assembly": (pcbnew.B_Fab,)}
PICTURE_DPI = 200


def check_design_rules(board: Board, report: Path) -> str:
    """Checks the board's file as it was saved. A warning counts as a violation."""
    saved = pcbnew.LoadBoard(str(board.path))
    pcbnew.WriteDRCReport(saved, str(report), pcbnew.EDA_UNITS_MILLIMETRES, True)
    counts = re.findall(r"\*\* Found (\d+) (.*?) \*\*", report.read_text())
    summary = ", ".join(f"{count} {what}" for count, what in counts)
    if len(counts) < 2 or any(count != "0" for count, _ in counts):
        raise Fault(f"KiCad has found {summary}: see {report}")
    return summary


def write_gerbers(board: Board, folder: Path, archive: Path) -> None:
    """Writes and zips the Gerber and drill files.

    Their origin is the bottom left corner of the board, as in the placement file.
    """
    board.kicad.GetDesignSettings().SetAuxOrigin(to_kicad((0, HEIGHT)))
    plotter = pcbnew.PLOT_CONTROLLER(board.kicad)
    options = plotter.GetPlotOptions()
    options.SetOutputDirectory(str(folder.resolve()))
    options.SetUseAuxOrigin(True)
    options.SetUseGerberProtelExtensions(True)
    options.SetUseGerberX2format(False)
    options.SetIncludeGerberNetlistInfo(False)
    options.SetSubtractMaskFromSilk(True)
    options.SetDrillMarksType(pcbnew.PCB_PLOT_PARAMS.NO_DRILL_SHAPE)
    for layer in LAYERS:
        plotter.SetLayer(getattr(pcbnew, layer))
        plotter.OpenPlotfile(layer, pcbnew.PLOT_FORMAT_GERBER, layer)
        plotter.PlotLayer()
    plotter.ClosePlot()

    drills = pcbnew.EXCELLON_WRITER(board.kicad)
    drills.SetFormat(True)
    drills.SetOptions(False, False, to_kicad((0, HEIGHT)), False)
    drills.CreateDrillandMapFilesSet(str(folder), True, False)
    with zipfile.ZipFile(archive, "w", zipfile.ZIP_DEFLATED) as zipped:
        for file in sorted(folder.iterdir()):
            zipped.write(file, file.name)


def write_drawings(board: Board) -> None:
    """Writes two PDFs: a template to hold real keys against, and an assembly drawing.

    The drawing shows the parts' references, for which the silkscreen has no room.
    """
    plotter = pcbnew.PLOT_CONTROLLER(board.kicad)
    options = plotter.GetPlotOptions()
    options.SetOutputDirectory(str(board.path.parent.resolve()))
    # With a scale of exactly 1, KiCad would not centre the board on its page.
    options.SetScale(1.00001)
    for name, layers in SHEETS.items():
        options.SetMirror(pcbnew.B_Fab in layers)
        plotter.SetLayer(layers[0])
        plotter.OpenPlotfile(name, pcbnew.PLOT_FORMAT_PDF, name)
        for layer in *layers, pcbnew.Edge_Cuts:
            plotter.SetLayer(layer)
            plotter.PlotLayer()
    plotter.ClosePlot()


def draw_picture(gerbers: Path, side: str, picture: Path) -> None:
    """Draws one side from the Gerber files. The back looks as it does when turned over."""
    layers = {
        "PTH": "#101010ff",
        "NPTH": "#101010ff",
        f"{side}_SilkS": "#ffffffff",
        f"{side}_Mask": "#d9b65cff",
        f"{side}_Cu": "#2e7d46ff",
    }
    left = -WIDTH if side == "B" else 0
    subprocess.run(
        ["gerbv", "--export=png", f"--output={picture}", f"--dpi={PICTURE_DPI}", "--antialias"]
        + ["-b#123d21", "--border=0", f"--origin={left / 25.4:.3f}x0"]
        + [f"--window_inch={WIDTH / 25.4:.3f}x{HEIGHT / 25.4:.3f}"]
        + (["-mY"] if side == "B" else [])
        + [f"-f{colour}" for colour in layers.values()]
        + [str(next(gerbers.glob(f"*-{layer}.*"))) for layer in layers],
        check=True,
        capture_output=True,
    )


def parts_by_number(circuit: Circuit) -> dict[str, list[Part]]:
    by_number: dict[str, list[Part]] = defaultdict(list)
    for part in sorted(circuit.values(), key=lambda part: in_natural_order(part.reference)):
        if part.number:
            by_number[part.number].append(part)
    return by_number


def write_parts_list(circuit: Circuit, path: Path) -> None:
    with path.open("w", newline="") as file:
        table = csv.writer(file)
        table.writerow(["Designator", "Quantity", "Value", "Footprint", "Manufacturer", "MPN"])
        for number, parts in parts_by_number(circuit).items():
            first, references = parts[0], ",".join(part.reference for part in parts)
            footprint = first.footprint.split(":")[-1]
            table.writerow([references, len(parts), first.value, footprint, first.maker, number])


def write_placement(board: Board, path: Path) -> None:
    """Writes the positions of the surface-mount parts, with angles as KiCad measures them."""
    with path.open("w", newline="") as file:
        table = csv.writer(file)
        table.writerow(["Designator", "Mid X", "Mid Y", "Layer", "Rotation"])
        for name in sorted(
            board.circuit, key=lambda n: in_natural_order(board.circuit[n].reference)
        ):
            footprint = board.footprints[name]
            x, y = from_kicad(footprint.GetPosition())
            if footprint.IsFlipped():
                angle = footprint.GetOrientationDegrees() % 360
                table.writerow([footprint.GetReference(), x, round(HEIGHT - y, 4), "Bottom", angle])
