"""The roads that a route may use, and where a point joins them."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from dispatchcore.geography.roads.network import Array, Network
from dispatchcore.geography.roads.tags import OPENED_BY_A_MARK, At, Use
from dispatchcore.rules.dispatch.travel import EARTH_RADIUS_MILES, Point

FARTHEST = 0.25  # miles from a road
ON_A_NODE = 0.003
ON_THE_MOTORWAY = 0.01  # a point that is any farther off is only beside it
ON_AN_EXCLUDED_ROAD, AT_ITS_ENTRANCE = 0.01, 0.05
ISLAND = 0.01  # of all the roads: a part that is smaller and joins no other, such as a gated yard
_MILES_A_DEGREE = EARTH_RADIUS_MILES * np.pi / 180


def miles_between(a: Array, b: Array) -> Array:
    (lat_a, lon_a), (lat_b, lon_b) = np.radians(a).T, np.radians(b).T
    chord = np.sin((lat_b - lat_a) / 2) ** 2 + np.cos(lat_a) * np.cos(lat_b) * np.sin((lon_b - lon_a) / 2) ** 2
    return np.asarray(2 * EARTH_RADIUS_MILES * np.arcsin(np.sqrt(np.minimum(chord, 1))))


@dataclass(frozen=True)
class Joined:
    """The permitted roads, cut so that each point that is near one has a node."""

    points: Array
    at: Array
    pieces: Array
    nodes: Array  # of each point; -1 if no road is near
    off_road: Array  # its miles from that node


class Permitted:
    def __init__(self, network: Network, marks: Mapping[int, bool]) -> None:
        """`marks` says of a way whether it is permissible, or else hazardous."""
        self.network, self.use = network, network.ways["use"].copy()
        opened = np.isin(network.way_ids, [way for way, permissible in marks.items() if permissible])
        self.use[opened & np.isin(self.use, OPENED_BY_A_MARK)] = Use.MAIN
        self.use[np.isin(network.way_ids, [way for way, ok in marks.items() if not ok])] = Use.HAZARDOUS
        drivable = (self.use <= Use.RESIDENTIAL) & (network.ways["forward"] | network.ways["backward"])
        self.pieces = network.pieces[drivable[network.pieces[:, 2]]]
        # Each road that meets a gate gets an end of its own there, so that nothing passes through.
        ends = self.pieces[:, :2]
        gates = (network.at[ends] & At.GATE) > 0
        self.points = np.concatenate([network.points, network.points[ends[gates]]])
        self.at = np.concatenate([network.at, np.zeros(gates.sum(), np.uint8)])
        ends[gates] = np.arange(len(network.points), len(self.points))
        self._scale = _MILES_A_DEGREE * np.array([1, np.cos(np.radians(network.points[:, 0].mean()))])

    def join(self, stations: Sequence[Point], boxes: Sequence[Point]) -> Joined:
        given = np.array([*stations, *boxes], dtype=float).reshape(-1, 2)
        piece = self._nearest(given * self._scale, len(stations))
        near = np.flatnonzero(piece >= 0)
        a, b = (self.points[self.pieces[piece[near], end]] for end in (0, 1))
        along, offset = (b - a) * self._scale, (given[near] - a) * self._scale
        length = np.maximum(np.hypot(*along.T), 1e-9)
        share = np.clip((along * offset).sum(axis=1) / length**2, 0, 1)
        share[share * length < ON_A_NODE] = 0
        share[(1 - share) * length < ON_A_NODE] = 1

        nodes, off_road = np.full(len(given), -1), np.zeros(len(given))
        feet = a + (b - a) * share[:, None]
        off_road[near] = miles_between(given[near], feet)
        off_road[off_road < ON_A_NODE] = 0
        pieces, further, cuts = self.pieces.copy(), [], list[Array]()
        last = (-1, 0.0)
        for place in np.lexsort((-share, piece[near])):  # from each piece's far end, which keeps its start its own
            which, fraction = piece[near[place]], share[place]
            if fraction in (0, 1):
                nodes[near[place]] = self.pieces[which, int(fraction)]
                continue
            if (which, fraction) != last:
                last, node = (which, fraction), len(self.points) + len(cuts)
                cuts.append(feet[place])
                further.append((node, *pieces[which, 1:]))
                pieces[which, 1] = node
            nodes[near[place]] = len(self.points) + len(cuts) - 1
        return Joined(
            np.concatenate([self.points, np.array(cuts).reshape(-1, 2)]),
            np.concatenate([self.at, np.zeros(len(cuts), np.uint8)]),
            np.concatenate([pieces, np.array(further, dtype=np.int32).reshape(-1, 3)]),
            nodes,
            off_road,
        )

    def _nearest(self, places: Array, stations: int) -> Array:
        import shapely  # here, so that start-up stays quick

        points, chosen = shapely.points(places), np.full(len(places), -1)
        if not len(places) or not len(self.pieces):
            return chosen
        point, piece = self._tree.query(points, predicate="dwithin", distance=FARTHEST)
        miles = shapely.distance(points[point], self._tree.geometries[piece])
        beside = (self.network.ways["rank"][self.pieces[piece, 2]] == 0) & (miles > ON_THE_MOTORWAY)
        stranded = (point < stations) & self._on_an_island[piece]
        # Of two that meet at the point, either will do; of two that cross there at different levels, the main road.
        order = np.lexsort((self.use[self.pieces[piece, 2]], miles.round(6), beside, stranded, point))
        firsts = order[np.unique(point[order], return_index=True)[1]]
        chosen[point[firsts]] = piece[firsts]
        # A mileage point well along an excluded road has no permissible route, however near another road passes.
        aside = point[firsts][(point[firsts] >= stations) & (miles[firsts] > AT_ITS_ENTRANCE)]
        if len(aside):
            chosen[aside[self._excluded.query(points[aside], "dwithin", ON_AN_EXCLUDED_ROAD)[0]]] = -1
        return chosen

    @cached_property
    def _tree(self) -> Any:
        import shapely

        return shapely.STRtree(shapely.linestrings(self.points[self.pieces[:, :2]] * self._scale))

    @cached_property
    def _excluded(self) -> Any:
        import shapely

        pieces = self.network.pieces[self.use[self.network.pieces[:, 2]] > Use.RESIDENTIAL]
        return shapely.STRtree(shapely.linestrings(self.points[pieces[:, :2]] * self._scale))

    @cached_property
    def _on_an_island(self) -> Array:
        from scipy.sparse import coo_array
        from scipy.sparse.csgraph import connected_components

        a, b, _ = self.pieces.T
        _, part = connected_components(coo_array((np.ones(len(a)), (a, b)), shape=(len(self.points),) * 2), False)
        return np.asarray(np.bincount(part[a])[part[a]] < ISLAND * len(a))
