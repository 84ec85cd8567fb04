"""What OpenStreetMap's tags mean for a response (GO 03-12 §1 and §2)."""

import re
from collections.abc import Mapping
from enum import IntEnum, IntFlag
from typing import NamedTuple

Tags = Mapping[str, str]


class Use(IntEnum):
    MAIN = 0
    RESIDENTIAL = 1  # may start or end a route
    COMPLEX = 2  # only where it is marked as the primary route through one
    PARKING = 3
    DRIVEWAY = 4
    PRIVATE = 5
    GATED = 6
    HAZARDOUS = 7


USE_WORDS = {
    Use.MAIN: "A permissible route",
    Use.RESIDENTIAL: "Residential: it may only start or end a route",
    Use.COMPLEX: "Excluded: a service road",
    Use.PARKING: "Excluded: a parking lot",
    Use.DRIVEWAY: "Excluded: a driveway",
    Use.PRIVATE: "Excluded: a private road",
    Use.GATED: "Excluded: it has a gate",
    Use.HAZARDOUS: "Excluded: hazardous",
}
OPENED_BY_A_MARK = (Use.RESIDENTIAL, Use.COMPLEX)


class At(IntFlag):
    """What stands at a node."""

    GATE = 1
    CONTROL_FORWARD = 2
    CONTROL_BACKWARD = 4
    MINOR_ONLY = 8  # the control faces only the lesser road
    BARRIER = 16


# From the greatest to the least, with the speed that is assumed where the map has no limit.
MPH = {
    "motorway": 55,
    "trunk": 50,
    "primary": 45,
    "secondary": 40,
    "tertiary": 35,
    "unclassified": 30,
    "residential": 25,
    "road": 25,
    "living_street": 15,
    "service": 15,
}
RAMP_MPH, KM_A_MILE = 30, 1.609344
HIGHWAYS = [*MPH, *(f"{kind}_link" for kind in list(MPH)[:5])]
_OPEN_BARRIERS = {"no", "entrance", "toll_booth", "cattle_grid", "kerb", "border_control", "height_restrictor"}
_CLOSED = {"private", "no", "customers", "delivery", "permit", "military", "agricultural", "forestry"}
_NOT_IN_THE_WAY = {"no", "island", "choker", "chicane", "painted_island"}


class Way(NamedTuple):
    rank: int
    use: int
    mph: float
    forward: bool
    backward: bool
    dual_forward: bool
    dual_backward: bool
    roundabout: bool
    barrier: bool  # a school zone, or calming along it


def read_way(tags: Tags) -> Way | None:
    """None for what a fire engine does not drive on."""
    highway = tags.get("highway", "")
    if highway not in HIGHWAYS or tags.get("area") == "yes":
        return None
    kind, roundabout = highway.removesuffix("_link"), tags.get("junction") in ("roundabout", "circular")
    oneway = tags.get("oneway", "yes" if roundabout or kind == "motorway" else "no")
    forward = oneway not in ("-1", "reverse", "reversible")
    backward = oneway not in ("yes", "true", "1", "reversible")
    lanes = _number(tags.get("lanes")) or 2 * (highway == "motorway") * (1 + (forward and backward))
    each_way = lanes // 2 if forward and backward else lanes
    dual = [(_number(tags.get(f"lanes:{side}")) or each_way) >= 2 for side in ("forward", "backward")]
    calmed = tags.get("traffic_calming", "no") not in _NOT_IN_THE_WAY or tags.get("hazard") == "school_zone"
    limits = filter(None, (_mph(tags.get(f"maxspeed{side}", "")) for side in ("", ":forward", ":backward")))
    mph = min(limits, default=0) or (MPH[kind] if kind == highway else RAMP_MPH)
    return Way(list(MPH).index(kind), _use(kind, tags), mph, forward, backward, dual[0], dual[1], roundabout, calmed)


def read_node(tags: Tags) -> At:
    found, highway = At(0), tags.get("highway")
    if tags.get("barrier", "no") not in _OPEN_BARRIERS:
        found |= At.GATE
    if highway in ("traffic_signals", "stop", "give_way"):
        facing = tags.get("traffic_signals:direction", tags.get("direction"))
        found |= At.CONTROL_FORWARD if facing != "backward" else At(0)
        found |= At.CONTROL_BACKWARD if facing != "forward" else At(0)
        found |= At.MINOR_ONLY if tags.get("stop") == "minor" else At(0)
    calmed = tags.get("traffic_calming", "no") not in _NOT_IN_THE_WAY
    if calmed or highway == "mini_roundabout" or tags.get("railway") == "level_crossing":
        found |= At.BARRIER
    return found


def _use(kind: str, tags: Tags) -> Use:
    access = next((tags[key] for key in ("motorcar", "motor_vehicle", "vehicle", "access") if key in tags), "")
    for_emergencies = access == "no" and tags.get("emergency") in ("yes", "designated")
    if tags.get("barrier", "no").endswith("gate"):
        return Use.GATED
    if access in _CLOSED and not for_emergencies:
        return Use.PRIVATE
    if tags.get("service") in ("parking_aisle", "parking", "drive-through") or tags.get("amenity") == "parking":
        return Use.PARKING
    if tags.get("service") == "driveway":
        return Use.DRIVEWAY
    if kind == "service":
        return Use.COMPLEX
    return Use.RESIDENTIAL if kind in ("residential", "road", "living_street") else Use.MAIN


def _number(text: str | None) -> float:
    found = re.match(r"[0-9]{1,3}(\.[0-9]+)?", text or "")
    return float(found[0]) if found else 0


def _mph(text: str) -> float:
    """A bare number is in km/h, by OpenStreetMap's rule."""
    mph = _number(text) / (1 if "mph" in text.lower() else KM_A_MILE)
    return round(mph, 1) if 1 <= mph <= 100 else 0
