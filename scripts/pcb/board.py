"""Wraps a four-layer KiCad board, with methods that add parts, tracks, vias, planes and text."""

from pathlib import Path
from typing import Any

import pcbnew

from .circuit import Circuit
from .footprints import SILK_WIDTH, footprint_named
from .units import Point, from_kicad, length, to_kicad

FRONT, POWER, GROUND, BACK = pcbnew.F_Cu, pcbnew.In1_Cu, pcbnew.In2_Cu, pcbnew.B_Cu

# In millimetres. Ordinary circuit board manufacturers offer these in their standard process.
TRACK, CLEARANCE, VIA, VIA_DRILL, EDGE_CLEARANCE, HOLE_CLEARANCE = 0.25, 0.15, 0.6, 0.3, 0.5, 0.25

Rectangle = tuple[Point, Point]


class Board:
    def __init__(self, circuit: Circuit, path: Path) -> None:
        self.circuit = circuit
        self.path = path
        self.kicad = pcbnew.NewBoard(str(path))
        self.kicad.SetFileName(str(path))
        self.footprints: dict[str, Any] = {}
        self._set_rules()
        for net in sorted({pin.net for part in circuit.values() for pin in part.pins if pin.net}):
            self.kicad.Add(pcbnew.NETINFO_ITEM(self.kicad, net))

    def _set_rules(self) -> None:
        self.kicad.SetCopperLayerCount(4)
        rules = self.kicad.GetDesignSettings()
        rules.m_MinClearance = length(CLEARANCE)
        rules.m_TrackMinWidth = length(TRACK)
        rules.m_ViasMinSize = length(VIA)
        rules.m_ViasMinAnnularWidth = length((VIA - VIA_DRILL) / 2)
        rules.m_MinThroughDrill = length(VIA_DRILL)
        rules.m_CopperEdgeClearance = length(EDGE_CLEARANCE)
        rules.m_HoleClearance = length(HOLE_CLEARANCE)
        rules.m_HoleToHoleMin = length(2 * HOLE_CLEARANCE)
        default_class = rules.GetNetClasses().GetDefault()
        default_class.SetClearance(length(CLEARANCE))
        default_class.SetTrackWidth(length(TRACK))
        default_class.SetViaDiameter(length(VIA))
        default_class.SetViaDrill(length(VIA_DRILL))

    def place(self, path: str, at: Point, angle: int = 0) -> Any:
        """Adds a part to the board. A surface-mount part goes on the back.

        The angle is counter-clockwise, as seen from the front.
        """
        part = self.circuit[path]
        footprint = self.footprints[path] = footprint_named(part.footprint, self.kicad)
        self.kicad.Add(footprint)
        footprint.SetReference(part.reference)
        footprint.SetValue(part.value)
        footprint.Reference().SetVisible(False)
        footprint.Value().SetVisible(False)
        footprint.SetPosition(to_kicad(at))
        if footprint.GetAttributes() & pcbnew.FP_SMD:
            footprint.Flip(to_kicad(at), True)
        footprint.Rotate(to_kicad(at), 10 * angle)
        for pin in part.pins:
            for number in pin.pads if pin.net else ():
                footprint.FindPadByNumber(number).SetNet(self.kicad.FindNet(pin.net))
        return footprint

    def pad(self, terminal: str) -> Any:
        """Finds a terminal's pad. A terminal is a part's path and a port, as in supply.coil.a."""
        path, port = terminal.rsplit(".", 1)
        return self.footprints[path].FindPadByNumber(self.circuit[path].pin(port).pads[0])

    def at(self, terminal: str) -> Point:
        return from_kicad(self.pad(terminal).GetPosition())

    def track(self, net: str, points: list[Point], layer: int = BACK, width: float = TRACK) -> None:
        for start, end in zip(points, points[1:]):
            if to_kicad(start) == to_kicad(end):
                continue
            track = pcbnew.PCB_TRACK(self.kicad)
            track.SetStart(to_kicad(start))
            track.SetEnd(to_kicad(end))
            track.SetWidth(length(width))
            track.SetLayer(layer)
            track.SetNet(self.kicad.FindNet(net))
            self.kicad.Add(track)

    def link(self, start: str, end: str, width: float = TRACK) -> None:
        """Joins two terminals by a track on the back, which runs straight and then at 45 degrees.
        """
        (x, y), (end_x, end_y) = self.at(start), self.at(end)
        slant = min(abs(end_x - x), abs(end_y - y))
        bend = (end_x - (slant if end_x > x else -slant), end_y - (slant if end_y > y else -slant))
        self.track(self.pad(start).GetNetname(), [(x, y), bend, (end_x, end_y)], BACK, width)

    def via(self, net: str, at: Point) -> None:
        via = pcbnew.PCB_VIA(self.kicad)
        via.SetPosition(to_kicad(at))
        via.SetWidth(length(VIA))
        via.SetDrill(length(VIA_DRILL))
        via.SetNet(self.kicad.FindNet(net))
        self.kicad.Add(via)

    def via_to_plane(self, terminal: str, offset: Point, width: float = 0.5) -> None:
        """Joins a terminal to its net's plane, through a via at `offset` from the terminal."""
        (x, y), net = self.at(terminal), self.pad(terminal).GetNetname()
        self.track(net, [(x, y), (x + offset[0], y + offset[1])], BACK, width)
        self.via(net, (x + offset[0], y + offset[1]))

    def plane(self, net: str, layer: int, area: Rectangle, priority: int = 0) -> None:
        (left, top), (right, bottom) = area
        zone = pcbnew.ZONE(self.kicad)
        zone.SetLayer(layer)
        zone.SetNet(self.kicad.FindNet(net))
        zone.SetPriority(priority)
        zone.SetLocalClearance(length(0.3))
        zone.SetMinThickness(length(TRACK))
        zone.SetThermalReliefGap(length(0.3))
        zone.SetThermalReliefSpokeWidth(length(0.4))
        outline = zone.Outline()
        outline.NewOutline()
        for x, y in (left, top), (right, top), (right, bottom), (left, bottom):
            outline.Append(length(x), length(y))
        self.kicad.Add(zone)

    def outline(self, area: Rectangle) -> None:
        edge = pcbnew.PCB_SHAPE(self.kicad, pcbnew.SHAPE_T_RECT)
        edge.SetLayer(pcbnew.Edge_Cuts)
        edge.SetWidth(length(0.1))
        edge.SetStart(to_kicad(area[0]))
        edge.SetEnd(to_kicad(area[1]))
        self.kicad.Add(edge)

    def write(self, words: str, at: Point, size: float = 1.2, on_back: bool = False) -> None:
        text = pcbnew.PCB_TEXT(self.kicad)
        text.SetText(words)
        text.SetPosition(to_kicad(at))
        text.SetLayer(pcbnew.B_SilkS if on_back else pcbnew.F_SilkS)
        text.SetMirrored(on_back)
        text.SetTextSize(pcbnew.wxSize(length(size), length(size)))
        text.SetTextThickness(length(size * SILK_WIDTH))
        self.kicad.Add(text)

    def fill_and_save(self) -> None:
        self.kicad.BuildConnectivity()
        pcbnew.ZONE_FILLER(self.kicad).Fill(self.kicad.Zones())
        pcbnew.SaveBoard(str(self.path), self.kicad)
