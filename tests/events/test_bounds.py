"""GeoJSON as people really save it."""

import json

import pytest

from dispatchcore.rules.refusals import BadInput
from events.bounds import read_bounds

RING = [[-76.91, 38.89], [-76.89, 38.89], [-76.89, 38.91], [-76.91, 38.89]]
AREA = {"type": "Polygon", "coordinates": [RING]}
FEATURE = {"type": "Feature", "properties": {"name": "Fête"}, "geometry": AREA}
PIN = {"type": "Feature", "properties": None, "geometry": {"type": "Point", "coordinates": RING[0]}}


def saved(given, encoding="utf-8"):
    return json.dumps(given, ensure_ascii=False, indent=1).replace("\n", "\r\n").encode(encoding)


@pytest.mark.parametrize(
    "content",
    [
        *(saved(FEATURE, encoding) for encoding in ("utf-8", "utf-8-sig", "utf-16", "cp1252")),
        saved({"type": "FeatureCollection", "features": [PIN, FEATURE]}),
        saved({"type": "MultiPolygon", "coordinates": [[[[*point, 0] for point in RING]]]}),
        saved({"type": "Polygon", "coordinates": [RING[:-1]]}),
        saved({"type": "LineString", "coordinates": RING}),
    ],
    ids=range(8),
)
def test_each_way_of_saving_it_reads_the_same(db, content):
    assert read_bounds(content) == [[RING]]


def polygon(*points):
    return saved({"type": "Polygon", "coordinates": [list(points)]})


REFUSED = {
    "not GeoJSON": b"",
    "KML": b"<?xml version='1.0'?><kml/>",
    "That file is not": b"[" * 100_000,
    "2 MB": b" " * 3_000_000,
    "no area": saved(PIN),
    "crosses": polygon([0, 0], [1, 1], [1, 0], [0, 1]),
    "WGS 84": polygon([1.3e6, 4.5e5], [1.4e6, 4.5e5], [1.4e6, 4.6e5]),
    "latitude first": polygon(*(point[::-1] for point in RING)),
    "three corners": polygon(RING[0], RING[1], RING[0]),
}


def test_anything_else_is_refused_with_its_cause(planner):
    for cause, content in REFUSED.items():
        with pytest.raises(BadInput, match=cause):
            read_bounds(content)
