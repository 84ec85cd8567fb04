"""Where everything goes on the map of an event's bounds, in points from the top left corner."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

Point = tuple[float, float]
Box = tuple[float, float, float, float]  # left, top, right, bottom

FEET_IN_A_MILE = 5280
FEET_IN_A_DEGREE = 364_800  # of latitude
_MARGIN, _EDGE = 48, 14
_LEAST_SPAN = 100  # feet
_MOST_SHRINK = 2.5  # a station farther off is pointed to from the edge, so that the bounds stay large
_LETTER, _LINE = 4.6, 12  # the room that a label takes
_BAR_FEET = (10, 20, 50, 100, 200, 500, 1000, 2000)
_BAR_MILES = (0.5, 1, 2, 5, 10, 20, 50, 100, 200, 500, 1000)


@dataclass(frozen=True)
class _View:
    """Flat, with north up: true enough across a county."""

    longitude: float
    latitude: float
    scale: float  # points to the foot
    width: float
    height: float

    def place(self, longitude: float, latitude: float) -> Point:
        east = (longitude - self.longitude) * FEET_IN_A_DEGREE * math.cos(math.radians(self.latitude))
        north = (latitude - self.latitude) * FEET_IN_A_DEGREE
        return round(self.width / 2 + east * self.scale, 2), round(self.height / 2 - north * self.scale, 2)


def sketch(
    bounds: Sequence[Any], stations: Sequence[Sequence[Any]], width: float, height: float
) -> dict[str, Any] | None:
    shapes = [[[(corner[0], corner[1]) for corner in ring] for ring in shape if ring] for shape in bounds]
    corners = [corner for shape in shapes for ring in shape for corner in ring]
    if not corners:
        return None
    tight = _fitting(corners, width, height)
    shown = [(longitude, latitude) for _, latitude, longitude in stations]
    near = [each for each in shown if _fitting([*corners, each], width, height).scale * _MOST_SHRINK >= tight.scale]
    view = _fitting(corners + near, width, height)
    return {
        "width": width,
        "height": height,
        "shapes": [[[view.place(*corner) for corner in ring] for ring in shape] for shape in shapes],
        "stations": _stations(view, stations, view.place(tight.longitude, tight.latitude)),
        "bar": _scale_bar(view),
        "center": f"{tight.latitude:.5f}, {tight.longitude:.5f}",
    }


def _fitting(corners: Sequence[Point], width: float, height: float) -> _View:
    (west, east), (south, north) = ((min(axis), max(axis)) for axis in zip(*corners, strict=True))
    latitude = (south + north) / 2
    across = max((east - west) * FEET_IN_A_DEGREE * math.cos(math.radians(latitude)), _LEAST_SPAN)
    down = max((north - south) * FEET_IN_A_DEGREE, _LEAST_SPAN)
    scale = min((width - 2 * _MARGIN) / across, (height - 2 * _MARGIN) / down)
    return _View((west + east) / 2, latitude, scale, width, height)


def _stations(view: _View, stations: Sequence[Sequence[Any]], center: Point) -> list[dict[str, Any]]:
    marks = [_mark(view, number, view.place(longitude, latitude), center) for number, latitude, longitude in stations]
    north_arrow, scale_bar = (view.width - 40, 0, view.width, 52), (0, view.height - 34, 190, view.height)
    taken: list[Box] = [north_arrow, scale_bar]
    taken += [(x - 5, y - 5, x + 5, y + 5) for x, y in (mark["at"] for mark in marks)]
    for mark in marks:
        taken.append(_free_spot(view, mark["at"], len(mark["label"]) * _LETTER, taken))
        mark["label_at"] = taken[-1][:2]
    return marks


def _mark(view: _View, number: str, at: Point, center: Point) -> dict[str, Any]:
    east, south = at[0] - center[0], at[1] - center[1]
    inside = min(max(at[0], _EDGE), view.width - _EDGE), min(max(at[1], _EDGE), view.height - _EDGE)
    if inside == at:
        return {"label": f"Station {number}", "at": at, "bearing": None}
    reach = min((edge - start) / step for edge, start, step in zip(inside, center, (east, south), strict=True) if step)
    bearing = math.degrees(math.atan2(east, -south))
    toward = "N NE E SE S SW W NW".split()[round(bearing / 45) % 8]
    miles = math.hypot(east, south) / view.scale / FEET_IN_A_MILE
    edge = center[0] + east * reach, center[1] + south * reach
    return {"label": f"Station {number}, {miles:.1f} mi {toward}", "at": edge, "bearing": bearing}


def _free_spot(view: _View, at: Point, length: float, taken: Sequence[Box]) -> Box:
    """Beside the mark, or else on the nearest clear line above or below it."""
    tops = [at[1] - _LINE / 2 + line * _LINE for line in sorted(range(-8, 9), key=abs)]
    spots = [(left, top, left + length, top + _LINE) for top in tops for left in (at[0] + 8, at[0] - 8 - length)]
    within = [box for box in spots if min(box) >= 0 and box[2] <= view.width and box[3] <= view.height] or spots
    return next((box for box in within if not any(_overlap(box, other) for other in taken)), within[0])


def _overlap(first: Box, second: Box) -> bool:
    return first[0] < second[2] and second[0] < first[2] and first[1] < second[3] and second[1] < first[3]


def _scale_bar(view: _View) -> dict[str, Any]:
    bars = [(feet * view.scale, f"{feet:,} ft") for feet in _BAR_FEET]
    bars += [(miles * FEET_IN_A_MILE * view.scale, f"{miles:g} mi") for miles in _BAR_MILES]
    length, label = max((bar for bar in bars if bar[0] <= view.width / 3.5), default=bars[0])
    return {"length": length, "label": label}
