"""How long a unit takes to reach a box."""

import math
from typing import NamedTuple

Point = tuple[float, float]  # latitude, longitude

ROAD_FACTOR = 1.3
START_SECONDS, SECONDS_A_MILE = 39, 102  # minutes are 0.65 + 1.7 for each mile
EARTH_RADIUS_MILES = 3958.8
# Added to a time only to sort by: a station that a listing leaves out comes after all that it names.
UNLISTED = 100_000.0


class Travel(NamedTuple):
    order: float
    seconds: float | None
    miles: float | None
    source: str  # listing, estimate, position, return or unknown


UNKNOWN = Travel(3 * UNLISTED, None, None, "unknown")


def seconds_for(miles: float) -> float:
    return round(START_SECONDS + SECONDS_A_MILE * miles, 1)


def straight_miles(a: Point, b: Point) -> float:
    lat_a, lat_b, across = math.radians(a[0]), math.radians(b[0]), math.radians(b[1] - a[1])
    chord = math.sin((lat_b - lat_a) / 2) ** 2 + math.cos(lat_a) * math.cos(lat_b) * math.sin(across / 2) ** 2
    return 2 * EARTH_RADIUS_MILES * math.asin(min(1.0, math.sqrt(chord)))


def listed(miles: float, seconds: float | None) -> Travel:
    seconds = seconds_for(miles) if seconds is None else seconds
    return Travel(seconds, seconds, miles, "listing")


def estimated(origin: Point | None, box: Point | None, *, source: str = "estimate", unlisted: bool = False) -> Travel:
    if origin is None or box is None:
        return UNKNOWN
    miles = ROAD_FACTOR * straight_miles(origin, box)
    seconds = seconds_for(miles)
    return Travel(seconds + UNLISTED * unlisted, seconds, round(miles, 2), source)


def by_way_of(first: Travel, then: Travel) -> Travel:
    """For a crew on the radio that must return to its station for the unit that is due (GO 03-11 §II.J)."""
    if first.seconds is None or then.seconds is None:
        return then
    return Travel(then.order + first.seconds, round(then.seconds + first.seconds, 1), then.miles, "return")


def as_clock(seconds: float | None) -> str:
    return "?" if seconds is None else f"{round(seconds) // 60}:{round(seconds) % 60:02}"
