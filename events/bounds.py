"""An event's bounds, from a file or a map."""

import json
from typing import Any

from dispatchcore.geography.selectors import station_points
from dispatchcore.rules.bounds import Bounds, centre, from_geojson
from dispatchcore.rules.dispatch.travel import Point, straight_miles
from dispatchcore.rules.refusals import BadInput

LARGEST_FILE = 2 * 1024 * 1024
FAR_MILES = 200


def read_bounds(content: bytes) -> Bounds:
    if len(content) > LARGEST_FILE:
        raise BadInput("The file is larger than 2 MB. Save only the event's bounds in it.", field="bounds")
    # Only numbers and GeoJSON's own words are read, so a name in some other code page does no harm.
    text = content.decode(json.detect_encoding(content), "replace").strip("\ufeff\x00\x1a \t\r\n")
    try:
        given = json.loads(text)
    except json.JSONDecodeError as error:
        cause = "It looks like KML, GPX or a ZIP" if text.startswith(("<", "PK")) else f"See line {error.lineno}"
        raise BadInput(f"That file is not GeoJSON. {cause}.", field="bounds") from None
    except (RecursionError, ValueError):
        raise BadInput("That file is not GeoJSON.", field="bounds") from None
    return bounds_from(given)


def bounds_from(geojson: Any) -> Bounds:
    bounds = from_geojson(geojson)
    latitude, longitude = centre(bounds)
    stations = list(filter(None, station_points().values()))

    def near(point: Point) -> bool:
        return any(straight_miles(point, station) < FAR_MILES for station in stations)

    if not near((latitude, longitude)) and near((longitude, latitude)):
        raise BadInput("Its points give latitude first. GeoJSON has longitude first.", field="bounds")
    return bounds
