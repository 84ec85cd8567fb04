"""An event on its day: where each of its units is, and the calls inside it."""

from dataclasses import dataclass
from datetime import datetime

from django.db.models import QuerySet

from dispatchcore.department.models import Unit
from dispatchcore.department.selectors import calendar
from dispatchcore.geography.selectors import box_nearest, station_points, travel_to
from dispatchcore.incidents.models import Incident, UnitResponse
from dispatchcore.incidents.selectors import incidents
from dispatchcore.rules.bounds import centre
from dispatchcore.rules.status import Cause, Status
from dispatchcore.rules.units import Category
from dispatchcore.status.models import StatusPeriod
from dispatchcore.status.selectors import unit_periods
from events import selectors
from events.ics.periods import units_on
from events.models import Event, EventUnit

OFFERED = 3


@dataclass(frozen=True)
class Place:
    booked: EventUnit
    period: StatusPeriod | None
    response: UnitResponse | None  # its latest on the EVENT incident
    due: bool  # it is wanted in the period at hand, and has not been on it
    assignment: str

    @property
    def unit(self) -> Unit:
        return self.booked.unit

    @property
    def present(self) -> bool:
        return bool(self.response and not self.response.ended_at)

    @property
    def can_be_sent(self) -> bool:
        return bool(self.response and self.present and not self.response.working_id and not self.broken)

    @property
    def broken(self) -> bool:
        return bool(self.period and self.period.status == Status.OOS)

    @property
    def obstacle(self) -> str:
        return "" if self.present else obstacle(self.unit, self.period, self.booked.extra_crew)

    @property
    def wants_only_a_crew(self) -> bool:
        return bool(self.obstacle) and not obstacle(self.unit, self.period, extra_crew=True)


def obstacle(unit: Unit, period: StatusPeriod | None, extra_crew: bool) -> str:
    """Why a unit cannot be confirmed now, if anything. One with a crew of its own needs none of its station's."""
    if period is None:
        return f"{unit} has been retired from the roster"
    own_crew = extra_crew or unit.category is Category.COMMAND
    free = not period.on_call and set(period.causes) <= {Cause.STAFFING} if own_crew else period.available
    return "" if free else period.reason


def on_event(event: Event) -> QuerySet[UnitResponse]:
    incident = event.area.incident_id if event.area else 0
    return UnitResponse.objects.filter(incident=incident).select_related("unit", "working", "incident")


def places(event: Event, now: datetime) -> list[Place]:
    booked, plan, at = selectors.units_of(event), selectors.plan_in_force(event), selectors.period_due(event, now)
    periods = {each.unit_id: each for each in unit_periods().filter(unit__in=[each.unit for each in booked])}
    responses = {each.unit_id: each for each in on_event(event)}
    printed = plan.printed["periods"] if plan and plan.printed else []
    anywhere = {name for period in printed for each in period["204"] for name in units_on(each)}
    assigned = {name: each["name"] for each in (printed[at or 0]["204"] if printed else []) for name in units_on(each)}
    since = None if at is None else selectors.spans(event)[at][0] - selectors.CONFIRM_AHEAD

    def place(each: EventUnit) -> Place:
        name, response = each.unit.designator, responses.get(each.unit_id)
        wanted = name in assigned or name not in anywhere  # a replacement is on no ICS-204
        served = response and since and (not response.ended_at or response.dispatched_at >= since)
        return Place(
            each, periods.get(each.unit_id), response, bool(since and wanted and not served), assigned.get(name, "")
        )

    return [place(each) for each in booked]


def open_calls(event: Event) -> list[Incident]:
    return list(incidents().filter(within=event.area_id or 0, closed_at=None).order_by("pk"))


def stand_ins(event: Event, units: list[Unit], now: datetime) -> dict[int, list[Unit]]:
    """For each unit, the closest like units that are available and not booked."""
    if not units:
        return {}
    booked = calendar(now, event.span[1]).exclude(units=None).values("units")
    free = [each.unit for each in unit_periods().filter(available=True, restricted=False).exclude(unit__in=booked)]
    travel = travel_to(box_nearest(centre(event.bounds)) if event.bounds else None, station_points())
    free.sort(key=lambda unit: travel[unit.station_id].order)

    def like(wanted: Unit) -> list[Unit]:
        same = [unit for unit in free if unit.type_id == wanted.type_id]
        return (same or [unit for unit in free if wanted.is_primary and unit.category is wanted.category])[:OFFERED]

    return {unit.pk: like(unit) for unit in units}
