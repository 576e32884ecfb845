"""Checks the boards that `make pcb` has written, and that each of its own checks can fail."""

import csv
import dataclasses
import math
import zipfile
from pathlib import Path

import pcbnew
import pytest

from pcb.circuit import Fault, read_circuit
from pcb.edges import check_edges
from pcb.fabrication import check_design_rules
from pcb.footprints import footprint_named
from pcb.layout import lay_out
from pcb.power import check_supply
from pcb.units import from_kicad


@pytest.fixture(scope="module", params=["e3", "nkk"])
def folder(request):
    return Path("build/pcb") / request.param


@pytest.fixture(scope="module")
def parts(folder):
    board = pcbnew.LoadBoard(str(folder / f"icekeys-{folder.name}.kicad_pcb"))
    yield {footprint.GetReference(): footprint for footprint in board.GetFootprints()}


def where(item):
    return from_kicad(item.GetPosition())


def test_the_board_has_the_nets_that_were_simulated(folder, parts):
    circuit = read_circuit(folder / "netlist.json").values()
    assert {
        (reference, pad.GetNumber(), pad.GetNetname())
        for reference, part in parts.items()
        for pad in part.Pads()
        if pad.GetNetname()
    } == {
        (p.reference, pad, pin.net)
        for p in circuit
        for pin in p.pins
        if pin.net
        for pad in pin.pads
    }


def test_keys_are_upright_on_the_front_in_reading_order(parts):
    keys = [parts[f"SW{n}"] for n in range(16)]
    assert sorted(keys, key=lambda key: where(key)[::-1]) == keys
    assert {(key.GetOrientation(), key.IsFlipped()) for key in keys} == {(0, False)}


def test_each_supply_pin_has_a_capacitor_beside_it(parts):
    pads = [(reference[0], pad) for reference, part in parts.items() for pad in part.Pads()]
    capacitors = [pad for prefix, pad in pads if prefix == "C"]
    # Logic inputs that are tied to a rail pass too, since their chips have a capacitor on that
    # rail. The regulator's enable input on 3.3 V has none, and is skipped.
    for reference, part in parts.items():
        for rail in {pad.GetNetname() for pad in part.Pads()} & {"v5", "v3v3", "supply.v12"}:
            if reference[0] in "US" and (part.GetValue(), rail) != ("AP63201", "v3v3"):
                assert 3.5 > min(
                    math.dist(where(pad), where(capacitor))
                    for pad in part.Pads()
                    for capacitor in capacitors
                    if pad.GetNetname() == capacitor.GetNetname() == rail
                ), reference


def test_the_plugs_meet_an_icebreaker_that_stands_behind(parts):
    def pin(reference, number):
        return where(parts[reference].FindPadByNumber(str(number)))

    # In the iCEBreaker's layout, PMOD 1A has pin 1 at (37.32, 33.53) and pin 12 at (50.02, 30.99),
    # and PMOD 1B has pin 1 at (60.18, 33.53). The iCEBreaker is turned by 180 degrees, so that its
    # sockets face our plugs.
    assert pin("J1", 1)[0] - pin("J2", 1)[0] == pytest.approx(60.18 - 37.32)
    assert pin("J1", 1)[0] - pin("J1", 12)[0] == pytest.approx(50.02 - 37.32)
    assert pin("J1", 1)[1] - pin("J1", 12)[1] == pytest.approx(33.53 - 30.99)


def test_the_order_is_complete(folder, parts):
    archive = zipfile.ZipFile(folder / f"icekeys-{folder.name}-gerbers.zip")
    assert sorted(name.split(".")[-1] for name in archive.namelist()) == sorted(
        "gtl g2 g3 gbl gts gbs gbp gto gbo gm1 drl drl".split()
    )
    bought = [
        reference
        for row in csv.DictReader((folder / "parts.csv").open())
        for reference in row["Designator"].split(",")
        if row["MPN"] and row["Manufacturer"]
    ]
    placed = [row["Designator"] for row in csv.DictReader((folder / "placement.csv").open())]
    assert sorted(bought) == sorted(name for name in parts if not name.startswith(("TP", "H")))
    assert sorted(placed) == sorted(name for name in bought if not name.startswith(("J", "SW")))


def test_our_e3_footprint_is_that_of_kicads_library():
    def holes(name, centre):
        footprint = footprint_named(name, board)
        return {
            (
                pad.GetNumber(),
                where(pad)[0] - centre[0],
                where(pad)[1] - centre[1],
                pad.GetDrillSize().x,
            )
            for pad in footprint.Pads()
        }

    board = pcbnew.BOARD()
    assert holes("E3", (0, 0)) == holes("Button_Switch_THT:SW_PUSH_LCD_E3_SAxxxx", (-7.5, 6))


def test_each_check_can_fail(tmp_path):
    circuit = read_circuit(Path("build/pcb/e3/netlist.json"))
    board = lay_out(circuit, "e3", tmp_path / "board.kicad_pcb")

    def with_ohms(path, ohms):
        board.circuit = circuit | {
            path: dataclasses.replace(circuit[path], parameters={"OHMS": ohms})
        }
        return board

    with pytest.raises(Fault, match="edges of at most 15"):
        check_edges(with_ohms("keys[9].at.clock_resistor", 680), "e3", tmp_path)
    with pytest.raises(Fault, match="beyond the rails"):
        check_edges(with_ohms("keys[15].at.data_resistor", 1), "e3", tmp_path)
    with pytest.raises(Fault, match="they need 4.9"):
        check_supply(with_ohms("supply.upper_divider", 156000), tmp_path)

    board.track("gnd", [board.at("keys[5].at.key.gnd"), board.at("keys[5].at.key.vcc")])
    next(iter(board.kicad.TracksInNet(board.kicad.GetNetcodeFromNetname("contact[7]")))).SetLayer(
        pcbnew.F_Cu
    )
    board.fill_and_save()
    with pytest.raises(Fault, match="found [1-9][0-9]* DRC violations, 1 unconnected"):
        check_design_rules(board, tmp_path / "drc.txt")
