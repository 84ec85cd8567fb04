from collections.abc import Iterable, Iterator, Mapping, Sequence
from datetime import datetime, timedelta
from typing import Any

from django.conf import settings
from django.http import Http404

from dispatchcore.department.models import Station
from dispatchcore.geography.models import Box, Challenge, Hazard, Listing, Position
from dispatchcore.rules.dispatch import travel
from dispatchcore.rules.dispatch.codes import plain_address, same_place
from dispatchcore.rules.dispatch.travel import Point, Travel
from dispatchcore.rules.listings import Entry, Ruling, Source, by_time, sort_keys
from dispatchcore.rules.refusals import BadInput

POSITION_GOOD_FOR = timedelta(minutes=2)

Points = Mapping[int, Point | None]


def tidy_box(text: str) -> str:
    return "".join(text.split()).upper()


def box_numbered(text: str, *, field: str = "box") -> Box:
    """0101 and 101 are different boxes, so a near miss is named and never taken."""
    number = tidy_box(text)
    if box := Box.objects.filter(number=number).first():
        return box
    near = Box.objects.filter(number__in=[number.lstrip("0"), f"0{number}", f"00{number}"]).first()
    hint = f" Did you mean {near.number}?" if near else "" if Box.objects.exists() else " Import the boxes first."
    raise BadInput(f"There is no box {number}.{hint}", field=field)


def station_points() -> dict[int, Point | None]:
    rows = Station.objects.filter(on_roster=True).values_list("pk", "latitude", "longitude")
    return {
        pk: None if latitude is None or longitude is None else (latitude, longitude) for pk, latitude, longitude in rows
    }


def travel_to(box: Box | None, stations: Points) -> dict[int, Travel]:
    """From each station: by the box's listing, and by estimate where the listing is silent."""
    entries = Listing.objects.filter(box=box, ends=None).values_list("entries", flat=True).first() if box else None
    return _travel(box.point if box else None, entries or [], stations)


def every_listing(stations: Points) -> Iterator[tuple[Box, dict[int, Travel]]]:
    current = dict(Listing.objects.filter(ends=None).values_list("box_id", "entries"))
    for box in Box.objects.all():
        yield box, _travel(box.point, current.get(box.pk, []), stations)


def listings(boxes: Iterable[Box] | None = None) -> dict[int, list[Entry]]:
    """Those in force, by box."""
    current = Listing.objects.filter(ends=None, **({} if boxes is None else {"box__in": boxes}))
    return {box: [Entry(*entry) for entry in entries] for box, entries in current.values_list("box_id", "entries")}


def filled_out(box: Box, listing: Sequence[Entry], stations: Points) -> list[Entry]:
    """The stations on the roster in due order, with an estimate for each that the listing leaves out."""
    known = {entry.station_id for entry in listing}
    rest = (estimate(pk, home, box.point) for pk, home in stations.items() if pk not in known)
    return [entry for entry in listing if entry.station_id in stations] + by_time(filter(None, rest))


def estimate(station: int, home: Point | None, point: Point | None) -> Entry | None:
    trip = travel.estimated(home, point)
    return None if trip.miles is None else Entry(station, trip.miles, trip.seconds, Source.ESTIMATE.value)


def mutual_aid() -> set[int]:
    return set(Station.objects.filter(mutual_aid=True).values_list("pk", flat=True))


def rulings() -> dict[int, list[Ruling]]:
    """By box, oldest first."""
    found: dict[int, list[Ruling]] = {}
    for challenge in Challenge.objects.filter(state__in=Challenge.BINDING).order_by("binding_since", "pk"):
        found.setdefault(challenge.box_id, []).append(challenge.ruling)
    return found


def box_named(number: str) -> Box:
    try:
        return box_numbered(number)
    except BadInput as refusal:
        raise Http404(refusal.message) from None


def company_named(number: str) -> Station:
    """Mutual-aid stations too."""
    if station := Station.objects.filter(number__iexact=number, on_roster=True).first():
        return station
    raise Http404(f"There is no Station {number} on the roster.")


def fresh_positions(now: datetime) -> dict[int, Point]:
    rows = Position.objects.filter(at__gt=now - POSITION_GOOD_FOR).values_list("unit_id", "latitude", "longitude")
    return {unit: (latitude, longitude) for unit, latitude, longitude in rows}


def hazards_at(box: Box | None, address: str) -> list[Hazard]:
    near = Hazard.objects.filter(first_word__in=["", *plain_address(address).split()])
    here = (hazard for hazard in near if hazard.in_use and hazard.box_id in (None, box and box.pk))
    return [hazard for hazard in here if not hazard.address or same_place(hazard.address, address)]


def _travel(point: Point | None, entries: list[list[Any]], stations: Points) -> dict[int, Travel]:
    listing = [Entry(*entry) for entry in entries]
    known = {
        entry.station_id: Travel(
            key, entry.time, entry.miles, "estimate" if entry.source == Source.ESTIMATE else "listing"
        )
        for entry, key in zip(listing, sort_keys(listing), strict=True)
    }
    return {pk: known.get(pk) or travel.estimated(home, point, unlisted=bool(known)) for pk, home in stations.items()}


def backdrop() -> dict[str, object]:
    """What a map shows when it has no tiles."""
    stations = Station.objects.filter(on_roster=True).exclude(latitude=None).exclude(longitude=None)
    return {
        "stations": list(stations.values_list("number", "latitude", "longitude")),
        "tiles": settings.MAP_TILES,
        "credit": settings.MAP_TILES_CREDIT,
    }


def box_points() -> list[tuple[str, Any, Any]]:
    return list(
        Box.objects.exclude(latitude=None).exclude(longitude=None).values_list("number", "latitude", "longitude")
    )


def box_nearest(point: Point) -> Box | None:
    nearest = min(box_points(), key=lambda row: travel.straight_miles(point, row[1:]), default=None)
    return Box.objects.get(number=nearest[0]) if nearest else None
