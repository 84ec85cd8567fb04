"""The stored roads. They are kept in memory until they or their marks change."""

from functools import lru_cache
from typing import Any

import numpy as np

from dispatchcore.department.models import Station
from dispatchcore.geography.models import Box, RoadMap, RoadMark
from dispatchcore.geography.roads.network import Network
from dispatchcore.geography.roads.permitted import Permitted
from dispatchcore.geography.roads.routing import Route, Router
from dispatchcore.geography.roads.tags import USE_WORDS, At, Use
from dispatchcore.rules.refusals import Conflict

MOST_DRAWN, MOST_FOUND = 4_000, 50


def road_map() -> RoadMap | None:
    return RoadMap.objects.defer("content").first()


def marks() -> tuple[tuple[int, str], ...]:
    return tuple(RoadMark.objects.order_by("way").values_list("way", "kind"))


def roads() -> Permitted:
    if not (found := road_map()):
        raise Conflict("No roads have been imported yet.")
    return _permitted(found.pk, found.mark, marks())


@lru_cache(maxsize=1)
def _permitted(pk: int, mark: int, marked: tuple[tuple[int, str], ...]) -> Permitted:
    network = Network.unpacked(bytes(RoadMap.objects.values_list("content", flat=True).get(pk=pk)))
    return Permitted(network, {way: kind == RoadMark.Kind.PERMISSIBLE for way, kind in marked})


def route(station: Station, box: Box) -> Route:
    if station.latitude is None or station.longitude is None or not box.point:
        raise Conflict(f"{station if box.point else box} has no position, so there is no route.")
    router = Router(roads(), [(station.latitude, station.longitude)], [box.point])
    if not (found := router.route(0, 0)):
        raise Conflict(f"No permissible route leads from {station} to {box}.")
    return found


def drawn(south: float, west: float, north: float, east: float) -> dict[str, Any]:
    """The roads in view. Where there are too many, the lesser ones are left out, but never those that are marked."""
    found = roads()
    network, marked = found.network, dict(marks())
    latitudes, longitudes = (network.points[network.pieces[:, :2], axis] for axis in (0, 1))
    across = (longitudes.max(axis=1) >= west) & (longitudes.min(axis=1) <= east)
    ways = np.unique(network.pieces[across & (latitudes.max(axis=1) >= south) & (latitudes.min(axis=1) <= north), 2])
    ranks = np.where(np.isin(network.way_ids[ways], list(marked)), -1, network.ways["rank"][ways])
    shown = ways if len(ways) <= MOST_DRAWN else ways[ranks < max(np.sort(ranks)[MOST_DRAWN], 1)][:MOST_DRAWN]
    pieces = network.pieces[np.isin(network.pieces[:, 2], shown)]
    breaks = np.flatnonzero((pieces[1:, 2] != pieces[:-1, 2]) | (pieces[1:, 0] != pieces[:-1, 1])) + 1
    lines = [
        described(found, run[0, 2], marked) | {"points": network.points[[run[0, 0], *run[:, 1]]].round(5).tolist()}
        for run in (np.split(pieces, breaks) if len(pieces) else ())
    ]
    nodes = np.unique(pieces[found.use[pieces[:, 2]] <= Use.RESIDENTIAL, :2])
    gates = network.points[nodes[(network.at[nodes] & At.GATE) > 0]].round(5).tolist()
    return {"roads": lines, "gates": gates, "all": len(shown) == len(ways)}


def named(words: str) -> list[dict[str, Any]]:
    found, marked = roads(), dict(marks())
    ways = [way for way, name in enumerate(found.network.names) if words.casefold() in name.casefold()]
    return [described(found, way, marked) for way in ways[:MOST_FOUND]]


def way_numbered(way_id: int) -> dict[str, Any] | None:
    found = roads()
    for way in np.flatnonzero(found.network.way_ids == way_id):
        ends = found.network.pieces[found.network.pieces[:, 2] == way, :2]
        mapped = Use(found.network.ways["use"][way])
        return described(found, int(way), dict(marks())) | {
            "mapped": mapped,
            "points": found.network.points[ends].tolist(),
        }
    return None


def described(found: Permitted, way: int, marked: dict[int, str]) -> dict[str, Any]:
    way_id, use = int(found.network.way_ids[way]), Use(found.use[way])
    return {
        "way": way_id,
        "name": found.network.names[way],
        "use": use.name.lower(),
        "about": USE_WORDS[use],
        "mark": marked.get(way_id, ""),
    }
