"""Whether a call falls inside a scheduled event (GO 06-32 §I.D.2)."""

from dataclasses import dataclass
from datetime import datetime

from django.db.models import QuerySet

from dispatchcore.incidents.models import Area, Incident, UnitResponse
from dispatchcore.rules.bounds import miles_outside
from dispatchcore.rules.dispatch.codes import same_place
from dispatchcore.rules.dispatch.patterns import Circumstance
from dispatchcore.rules.dispatch.travel import Point
from dispatchcore.rules.refusals import BadInput
from dispatchcore.rules.status import OOS_CAUSES
from dispatchcore.status.models import Outage

# A box has one point, and may reach this far from it.
NEAR_MILES = 1.0


@dataclass(frozen=True)
class Nearby:
    area: Area
    inside: bool


def event_near(incident: Incident, now: datetime) -> Nearby | None:
    """By the dispatcher's word, else the call's own position, else its box or the event's address."""
    said_inside, said_outside = (
        each in incident.circumstances for each in (Circumstance.IN_EVENT, Circumstance.OUTSIDE_EVENT)
    )
    if said_inside and said_outside:
        raise BadInput("Say either inside or outside the event's bounds.", field="circumstances")
    own = None if incident.latitude is None or incident.longitude is None else (incident.latitude, incident.longitude)
    point = own or (incident.box.point if incident.box else None)
    if incident.box is None:
        return None
    found = [_nearby(area, incident.address, point, exact=bool(own)) for area in _in_force(now)]
    _, near, inside, area = min(found, key=lambda each: (not each[2], not each[1], each[0]), default=(0, 0, 0, None))
    if area is None or not (near or said_inside):
        return None
    return Nearby(area, said_inside or (bool(inside) and not said_outside))


def in_service(responses: QuerySet[UnitResponse]) -> QuerySet[UnitResponse]:
    return responses.exclude(unit__in=Outage.objects.filter(ends=None, cause__in=OOS_CAUSES).values("unit"))


def has_a_free_unit(area: Area) -> bool:
    return in_service(area.incident.responses.filter(ended_at=None, working=None)).exists()


def _nearby(area: Area, address: str, point: Point | None, *, exact: bool) -> tuple[float, bool, bool, Area]:
    """Its miles, and whether the call is near it and inside it. A street's name alone proves nothing from afar."""
    miles = miles_outside(area.bounds, [point])[0] if point and area.bounds else NEAR_MILES
    named = same_place(area.incident.address, address)
    near = named or (bool(area.bounds) and miles <= NEAR_MILES)
    return miles, near, miles < 1e-6 or (named and bool(area.bounds) and not exact and miles <= NEAR_MILES), area


def _in_force(now: datetime) -> list[Area]:
    running = Area.objects.filter(incident__closed_at=None).select_related("incident", "commander")
    return [area for area in running if any(starts <= now.timestamp() < ends for starts, ends in area.periods)]
