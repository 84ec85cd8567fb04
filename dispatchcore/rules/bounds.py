"""An area on the map, kept as the coordinates of a GeoJSON MultiPolygon."""

import math
from collections.abc import Iterator, Sequence
from typing import Any

from dispatchcore.rules.dispatch.travel import Point, straight_miles
from dispatchcore.rules.refusals import BadInput

Bounds = list[list[list[list[float]]]]
MOST_POINTS = 5000
_NOT_AREAS = ("Point", "MultiPoint", "MultiLineString", "LineString")


def from_geojson(given: Any) -> Bounds:
    """Every area in it, joined. Markers and open lines that were saved beside the areas are left out."""
    from shapely import MultiPolygon, Polygon, unary_union  # here, so that start-up stays quick

    try:
        polygons = [[_ring(ring) for ring in polygon] for polygon in _polygons(given)]
        if sum(len(ring) for polygon in polygons for ring in polygon) > MOST_POINTS:
            raise BadInput(f"The bounds have over {MOST_POINTS:,} points. Simplify them.", field="bounds")
        shapes = [Polygon(outside, holes) for outside, *holes in polygons]
    except (TypeError, KeyError, IndexError, ValueError, OverflowError):
        raise BadInput("That is not GeoJSON: its types or coordinates are missing.", field="bounds") from None
    if not shapes:
        raise BadInput("It holds no area. Draw round the place, or round the route.", field="bounds")
    if not all(shape.is_valid for shape in shapes):
        raise BadInput("An edge of the bounds crosses another. Draw them again.", field="bounds")
    whole = MultiPolygon(shapes)
    whole = whole if whole.is_valid else unary_union(shapes)  # areas that overlap become one
    return [
        [[list(point) for point in ring.coords] for ring in (part.exterior, *part.interiors)]
        for part in getattr(whole, "geoms", [whole])
    ]


def as_geojson(bounds: Bounds) -> dict[str, Any] | None:
    return {"type": "MultiPolygon", "coordinates": bounds} if bounds else None


def centre(bounds: Bounds) -> Point:
    point = _shape(bounds).representative_point()
    return point.y, point.x


def miles_outside(bounds: Bounds, points: Sequence[Point]) -> list[float]:
    """For each point: 0 if it is inside or on the edge, and otherwise how far it is from the edge."""
    import shapely

    shape = _shape(bounds)
    lines = (shapely.shortest_line(shape, shapely.Point(longitude, latitude)) for latitude, longitude in points)
    return [straight_miles(line.coords[0][::-1], point) for line, point in zip(lines, points, strict=True)]


def _shape(bounds: Bounds) -> Any:
    from shapely import MultiPolygon

    return MultiPolygon([(outside, holes) for outside, *holes in bounds])


def _polygons(given: Any, depth: int = 0) -> Iterator[Any]:
    kind = given["type"]
    if depth > 4:
        raise ValueError
    if kind in ("FeatureCollection", "GeometryCollection"):
        for each in given["features" if kind == "FeatureCollection" else "geometries"]:
            yield from _polygons(each, depth + 1)
    elif kind == "Feature":
        yield from _polygons(given["geometry"], depth + 1) if given["geometry"] else ()
    elif kind in ("Polygon", "MultiPolygon"):
        yield from given["coordinates"] if kind == "MultiPolygon" else [given["coordinates"]]
    elif kind == "LineString" and given["coordinates"][0] == given["coordinates"][-1]:
        yield [given["coordinates"]]  # some drawing tools save an outline as a closed line
    elif kind not in _NOT_AREAS:
        raise ValueError


def _ring(points: Any) -> list[tuple[float, float]]:
    if not all(isinstance(point, list | tuple) for point in points):
        raise ValueError
    ring = [(round(float(point[0]), 7), round(float(point[1]), 7)) for point in points]
    if not all(math.isfinite(x) and math.isfinite(y) and abs(x) <= 180 and abs(y) <= 90 for x, y in ring):
        raise BadInput("Its points are not longitude and latitude. Save it again in WGS 84.", field="bounds")
    if len(set(ring)) < 3:
        raise BadInput("An area needs at least three corners.", field="bounds")
    return ring
