"""The shortest permissible routes (GO 03-12 §1), and their times (§2).

A route may begin in a subdivision, take main roads, and end in a subdivision. So each node that is on no main road is
in the graph twice: once for a route that is on its way out, and once for one that has left the main roads for good.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import groupby

import numpy as np

from dispatchcore.geography.roads.network import Array
from dispatchcore.geography.roads.permitted import Permitted, miles_between
from dispatchcore.geography.roads.tags import MPH, At, Use
from dispatchcore.rules import studies
from dispatchcore.rules.dispatch.travel import Point
from dispatchcore.rules.studies import Segment

OFF_ROAD_MPH = 15
MANY_ROADS = 5  # an intersection of this many is multi-controlled
_SECONDS = np.array([studies.SINGLE, studies.MULTI, studies.BARRIER])


@dataclass(frozen=True)
class Route:
    points: list[list[float]]
    segments: list[Segment]


class Router:
    def __init__(self, roads: Permitted, stations: Sequence[Point], boxes: Sequence[Point]) -> None:
        from scipy.sparse import csr_array  # here, so that start-up stays quick

        self._roads, self._joined = roads, (joined := roads.join(stations, boxes))
        self.station_nodes, self.box_nodes = np.split(joined.nodes, [len(stations)])
        self._station_off, self._box_off = np.split(joined.off_road, [len(stations)])
        self._directions()
        self._tail, self._head, self._leg = self._layers()
        size = 2 * len(joined.points)
        miles = np.maximum(self._miles[self._leg], 1e-9)  # a zero would read as no road
        self._graph = csr_array((miles, (self._tail, self._head)), shape=(size, size))

    def trips(self, station: int, *, mutual_aid: bool = False) -> tuple[Array, Array]:
        """Miles and seconds to every box. Both are infinite where there is no route."""
        if self.station_nodes[station] < 0:
            return np.full(len(self.box_nodes), np.inf), np.full(len(self.box_nodes), np.inf)
        miles, targets, before, legs = self._tree(station)
        driving, adjusted = np.zeros(len(targets)), np.zeros(len(targets))
        arrived = legs[targets] >= 0
        adjusted[arrived] -= self._at_the_end[legs[targets[arrived]]] @ _SECONDS  # the last is not passed through
        walking, nodes = np.flatnonzero(arrived), targets[arrived]
        while len(walking):
            leg = legs[nodes]
            driving[walking] += self._driving[leg]
            adjusted[walking] += self._adjustment[leg]
            nodes = before[nodes]
            going = legs[nodes] >= 0
            walking, nodes = walking[going], nodes[going]
        off_road = self._station_off[station] + self._box_off
        miles, driving = miles + off_road, driving + 3600 * off_road / OFF_ROAD_MPH
        if mutual_aid:
            driving = driving + studies.MUTUAL_AID_MILES * driving / np.maximum(miles, 1e-9)
        return miles, np.where(np.isinf(miles), np.inf, driving + adjusted)

    def route(self, station: int, box: int) -> Route | None:
        if self.station_nodes[station] < 0:
            return None
        miles, targets, before, legs = self._tree(station)
        if np.isinf(miles[box]):
            return None
        path, node = [], targets[box]
        while legs[node] >= 0:
            path.append(int(legs[node]))
            node = before[node]
        path.reverse()
        nodes = [self.station_nodes[station], *self._to[path]]
        first, last = (
            [Segment(round(float(off), 3), OFF_ROAD_MPH, street=words)] if off else []
            for off, words in ((self._station_off[station], "From quarters"), (self._box_off[box], "To the point"))
        )
        return Route(self._joined.points[nodes].round(6).tolist(), [*first, *self._segments(path), *last])

    def _directions(self) -> None:
        """A leg is one piece of road, in one direction that it may be driven."""
        joined, ways = self._joined, self._roads.network.ways
        a, b, way = joined.pieces.T
        allowed = np.concatenate([ways["forward"][way], ways["backward"][way]])
        forward = (np.arange(2 * len(a)) < len(a))[allowed]
        self._from, self._to, self._way = (np.concatenate(pair)[allowed] for pair in ((a, b), (b, a), (way, way)))
        facts = ways[self._way]
        self._miles = miles_between(joined.points[self._from], joined.points[self._to])
        self._dual = np.where(forward, facts["dual_forward"], facts["dual_backward"])
        self._driving = 3600 * self._miles / facts["mph"]

        size, at = len(joined.points), joined.at[self._to]
        greatest, circle = np.full(size, len(MPH)), np.zeros(size, bool)
        for end in (a, b):
            np.minimum.at(greatest, end, ways["rank"][way])
            circle[end[ways["roundabout"][way]]] = True
        neighbours = np.unique(np.minimum(a, b).astype(np.int64) * size + np.maximum(a, b))
        multi = (np.bincount(np.concatenate(np.divmod(neighbours, size)), minlength=size) >= MANY_ROADS)[self._to]
        facing = (at & np.where(forward, At.CONTROL_FORWARD, At.CONTROL_BACKWARD)) > 0
        exempt = ((at & At.MINOR_ONLY) > 0) & (facts["rank"] == greatest[self._to])
        entering = circle[self._to] & ~facts["roundabout"]
        self._at_the_end = np.stack([facing & ~exempt & ~multi, multi, ((at & At.BARRIER) > 0) | entering], axis=1)
        # A zone counts once, on its way's first piece in the direction of travel.
        self._zone = np.zeros(len(forward), bool)
        for side, legs in ((1, np.flatnonzero(forward)), (-1, np.flatnonzero(~forward))):
            legs = legs[facts["barrier"][legs]][::side]
            self._zone[legs[np.unique(self._way[legs], return_index=True)[1]]] = True
        credit = studies.DUAL_LANE_CREDIT * self._miles * self._dual
        self._adjustment = self._at_the_end @ _SECONDS + studies.BARRIER * self._zone - credit

    def _layers(self) -> tuple[Array, Array, Array]:
        size, main = len(self._joined.points), self._roads.use[self._way] == Use.MAIN
        on_main = np.zeros(size, bool)
        on_main[self._from[main]] = on_main[self._to[main]] = True
        outward = np.flatnonzero(main | ~on_main[self._from])
        inward = np.flatnonzero(~main & ~on_main[self._to])
        tail = np.concatenate([self._from[outward], self._from[inward] + size * ~on_main[self._from[inward]]])
        head, leg = np.concatenate([self._to[outward], self._to[inward] + size]), np.concatenate([outward, inward])
        # Of two ways over the same ground, the quicker.
        order = np.argsort(self._driving[leg], kind="stable")
        kept = order[np.unique((tail.astype(np.int64) * 2 * size + head)[order], return_index=True)[1]]
        return tail[kept].astype(np.int32), head[kept].astype(np.int32), leg[kept]

    def _tree(self, station: int) -> tuple[Array, Array, Array, Array]:
        """Each box's miles and its node; and for every node, the one before it and the leg between them."""
        from scipy.sparse.csgraph import dijkstra

        miles, before = dijkstra(self._graph, indices=self.station_nodes[station], return_predecessors=True)
        legs, taken = np.full(len(miles), -1, np.int32), np.flatnonzero(before[self._head] == self._tail)
        legs[self._head[taken]] = self._leg[taken]
        size, nodes = len(self._joined.points), self.box_nodes
        targets = np.where(miles[nodes] <= miles[nodes + size], nodes, nodes + size)
        far = nodes < 0
        targets[far] = self.station_nodes[station]
        return np.where(far, np.inf, miles[targets]), targets, before, legs

    def _segments(self, path: list[int]) -> Iterator[Segment]:
        """A new one wherever the street, the limit or the lanes change (Attachment 2)."""
        names, mph = self._roads.network.names, self._roads.network.ways["mph"]
        counts = self._at_the_end[path].astype(int)
        counts[-1:] = 0
        counts[:, 2] += self._zone[path]

        def kind(step: int) -> tuple[str, float, bool]:
            way = self._way[path[step]]
            return names[way], float(mph[way]), bool(self._dual[path[step]])

        for (street, limit, dual), group in groupby(range(len(path)), kind):
            steps = list(group)
            miles = max(0.001, round(float(self._miles[[path[step] for step in steps]].sum()), 3))
            single, multi, barriers = counts[steps].sum(axis=0).tolist()
            yield Segment(miles, limit, dual, single, multi, barriers, street)
