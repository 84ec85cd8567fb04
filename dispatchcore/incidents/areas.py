"""Whether a call falls inside a scheduled event (GO 06-32 §I.D.2)."""

from dataclasses import dataclass
from datetime import datetime

from dispatchcore.incidents.models import Area, Incident
from dispatchcore.rules.bounds import miles_outside
from dispatchcore.rules.dispatch.codes import same_place
from dispatchcore.rules.dispatch.patterns import Circumstance
from dispatchcore.rules.refusals import BadInput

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
    found = [(miles_outside(area.bounds, [point])[0] if point else NEAR_MILES, area) for area in _in_force(now)]
    miles, area = min(found, key=lambda each: each[0], default=(0, None))
    if area is None or incident.box is None or (miles > NEAR_MILES and not said_inside):
        return None
    at_its_address = not own and bool(area.incident.address) and same_place(area.incident.address, incident.address)
    return Nearby(area, said_inside or (not said_outside and (miles < 1e-6 or at_its_address)))


def _in_force(now: datetime) -> list[Area]:
    running = Area.objects.filter(incident__closed_at=None).select_related("incident", "commander")
    return [area for area in running if area.bounds and any(a <= now.timestamp() < b for a, b in area.periods)]
