"""Routes the tracks in the area above the keys, by A* search on a grid of the chips' pin pitch.

Tracks prefer to run vertically on the back and horizontally on the front, so they seldom block each
other. The router can be simple, because KiCad's design-rule check verifies the result.
"""

import heapq
import itertools
from collections import defaultdict
from collections.abc import Callable, Iterator
from typing import Any

import pcbnew

from .board import BACK, FRONT, Board, Rectangle
from .circuit import Fault
from .units import Point, from_kicad, length, to_kicad

STEP = 0.65
# How far the centre of a track, and of a via, must be from another net's copper. The first figure
# allows for a corner of that copper between two grid points.
TRACK_REACH, VIA_REACH = 0.445, 0.56
PREFERRED_COST, CROSSWISE_COST, BEND_COST, VIA_COST = 1, 3, 2, 9
EXIT_LENGTH, ATTEMPTS = 4, 12
BLOCKED = ""  # The owner of a place that no net may use.

Site = tuple[int, int]  # A point of the grid.
Node = tuple[int, int, int]  # A site and a layer.
NEIGHBOURS = (1, 0), (-1, 0), (0, 1), (0, -1)


def point_of(node: Node | Site) -> Point:
    return node[0] * STEP, node[1] * STEP


def node_at(point: Point) -> Node:
    return round(point[0] / STEP), round(point[1] / STEP), BACK


def _sites_in(area: Rectangle, margin: float = 0) -> Iterator[Site]:
    (left, top), (right, bottom) = area
    for x in range(round((left - margin) / STEP), round((right + margin) / STEP) + 1):
        for y in range(round((top - margin) / STEP), round((bottom + margin) / STEP) + 1):
            yield x, y


class Router:
    def __init__(self, board: Board, area: Rectangle) -> None:
        self.board = board
        self.sites = set(_sites_in(area))
        self.track_owners: dict[Node, str] = {}  # A node that is absent is free for any net.
        self.via_owners: dict[Site, str] = {}
        self.tracks: list[tuple[str, list[Point], int]] = []
        self.vias: list[tuple[str, Point]] = []
        for item in [*board.kicad.GetPads(), *board.kicad.GetTracks()]:
            self._avoid(item)

    def _avoid(self, item: Any) -> None:
        box, net = item.GetBoundingBox(), item.GetNetname()
        is_track = item.Type() == pcbnew.PCB_TRACE_T
        # A mounting hole needs extra room, for the head of its screw.
        is_hole = item.Type() == pcbnew.PCB_PAD_T and not item.GetNumber()
        extra = 1.5 if is_hole else 0
        for site in _sites_in((from_kicad(box.GetOrigin()), from_kicad(box.GetEnd())), 1 + extra):
            point = to_kicad(point_of(site))
            if site not in self.sites or not item.HitTest(point, length(VIA_REACH + extra)):
                continue
            is_open = is_track and self.via_owners.get(site, net) == net
            self.via_owners[site] = net if is_open else BLOCKED
            for layer in FRONT, BACK:
                node = (*site, layer)
                if (is_hole or item.IsOnLayer(layer)) and item.HitTest(
                    point, length(TRACK_REACH + extra)
                ):
                    is_shared = self.track_owners.get(node, net) != net
                    self.track_owners[node] = BLOCKED if is_shared else net

    def keep_exits(self, net: str, point: Point) -> None:
        """Reserves the nodes above and below a pad for its net, so that no other net blocks it."""
        x, y, layer = node_at(point)
        for direction in -1, 1:
            for node in ((x, y + direction * far, layer) for far in range(1, EXIT_LENGTH + 1)):
                if self.track_owners.setdefault(node, net) != net:
                    break
                self.via_owners.setdefault(node[:2], net)

    def may_drill(self, net: str, site: Site) -> bool:
        return site in self.sites and self.via_owners.get(site, net) == net

    def drill(self, net: str, site: Site) -> None:
        self.vias.append((net, point_of(site)))
        for x, y in (0, 0), *NEIGHBOURS:
            self.via_owners[site[0] + x, site[1] + y] = BLOCKED
        self.track_owners |= {(*site, FRONT): net, (*site, BACK): net}

    def _moves(self, net: str, node: Node) -> Iterator[tuple[Node, int]]:
        x, y, layer = node
        for right, down in NEIGHBOURS:
            to = x + right, y + down, layer
            if to[:2] in self.sites and self.track_owners.get(to, net) == net:
                yield to, PREFERRED_COST if (layer == BACK) == (right == 0) else CROSSWISE_COST
        if self.may_drill(net, (x, y)):
            yield (x, y, FRONT + BACK - layer), VIA_COST

    def _search(
        self, net: str, start: Node, is_goal: Callable[[Node], bool], to_go: Callable[[Node], int]
    ) -> list[Node]:
        came_from: dict[Node, Node] = {}
        frontier = [(0, 0, start, start)]
        while frontier:
            _, cost, node, last = heapq.heappop(frontier)
            if node in came_from:
                continue
            came_from[node] = last
            if is_goal(node):
                path = [node]
                while path[-1] != start:
                    path.append(came_from[path[-1]])
                return path
            for to, move_cost in self._moves(net, node):
                bends = any(a - b != b - c for a, b, c in zip(last, node, to))
                total = cost + move_cost + BEND_COST * bends
                heapq.heappush(frontier, (total + to_go(to), total, to, node))
        raise Fault(f"no route is left for {net} at {point_of(start)}: move the parts there apart")

    def _claim(self, net: str, path: list[Node]) -> None:
        for node in path:
            self.track_owners[node] = net
            is_open = self.via_owners.get(node[:2], net) == net
            self.via_owners[node[:2]] = net if is_open else BLOCKED
        for node, following in zip(path, path[1:]):
            if node[2] != following[2]:
                self.drill(net, node[:2])

    def _draw(self, net: str, paths: list[list[Node]]) -> None:
        """Turns each straight run of nodes into one track, split wherever another path meets it."""
        visits: dict[Node, int] = defaultdict(int)
        for node in (node for path in paths for node in path):
            visits[node] += 1
        for path in paths:
            start = path[0]
            for node, following in zip(path[1:], [*path[2:], None]):
                goes_on = following and sum(a != b for a, b in zip(start, following)) == 1
                if not goes_on or visits[node] > 1:
                    self.tracks.append((net, [point_of(start), point_of(node)], node[2]))
                    start = node

    def _enter(self, net: str, point: Point) -> Node:
        self.tracks.append((net, [point, point_of(node_at(point))], BACK))
        return node_at(point)

    def _join(self, net: str, points: list[Point]) -> None:
        """Joins the points by growing a tree from the first, adding the nearest one each time."""
        waiting = [self._enter(net, point) for point in points]
        paths = [[waiting.pop(0)]]
        while waiting:
            tree = {node for path in paths for node in path}
            start, aim = min(itertools.product(waiting, sorted(tree)), key=_distance)
            waiting.remove(start)
            paths.append(self._search(net, start, tree.__contains__, lambda n: _distance((n, aim))))
            self._claim(net, paths[-1])
        self._draw(net, paths)

    def join_all(self, nets: list[tuple[str, list[Point]]]) -> None:
        """Routes the nets in order. If one has no route, it starts again with that net first."""
        owners, via_owners, tracks, vias = (
            self.track_owners,
            self.via_owners,
            self.tracks,
            self.vias,
        )
        for attempts_left in reversed(range(ATTEMPTS)):
            self.track_owners, self.via_owners = dict(owners), dict(via_owners)
            self.tracks, self.vias = list(tracks), list(vias)
            try:
                for net in nets:
                    self._join(*net)
                return
            except Fault:
                if attempts_left == 0:
                    raise
                nets = sorted(nets, key=lambda other: other != net)

    def put_on_board(self) -> None:
        for track in self.tracks:
            self.board.track(*track)
        for via in self.vias:
            self.board.via(*via)

    def via_to_plane(self, net: str, point: Point, is_on_plane: Callable[[Point], bool]) -> None:
        """Joins a pad to its net's plane, through the nearest via that there is room for."""
        path = self._search(
            net,
            self._enter(net, point),
            lambda node: self.may_drill(net, node[:2]) and is_on_plane(point_of(node)),
            lambda node: 0,
        )
        self._claim(net, path)
        self._draw(net, [path])
        self.drill(net, path[0][:2])


def _distance(pair: tuple[Node, Node]) -> int:
    return abs(pair[0][0] - pair[1][0]) + abs(pair[0][1] - pair[1][1])
