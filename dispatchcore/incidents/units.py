"""The county's units as candidates for one call."""

from collections import defaultdict
from datetime import datetime
from typing import Any

from django.db import connection
from django.db.models import QuerySet

from dispatchcore.geography import selectors as geography
from dispatchcore.geography.models import Box
from dispatchcore.incidents.models import Incident, UnitResponse
from dispatchcore.rules.crews import FreeCrew
from dispatchcore.rules.dispatch import travel
from dispatchcore.rules.dispatch.candidates import Candidate
from dispatchcore.rules.dispatch.travel import Point
from dispatchcore.rules.status import OOS_CAUSES, Status, UnitStaffing
from dispatchcore.rules.units import Category
from dispatchcore.status.models import Outage, StationPeriod
from dispatchcore.status.models.history import unpacked

_CATEGORIES = {category.value: category for category in Category}
_CREW_KINDS = {Category.SUPPRESSION: "suppression", Category.TRANSPORT: "ems"}


def candidates(incident: Incident, now: datetime) -> list[Candidate]:
    """`incident` is unsaved for a call that is still being entered."""
    homes, opposite = geography.station_points(), incident.opposite_box
    trips = geography.travel_to(incident.box, homes)
    opposite_trips = geography.travel_to(opposite, homes) if opposite else trips
    positions = geography.fresh_positions(now)

    units, placed = [], []
    for (
        pk,
        designator,
        code,
        category,
        station,
        status,
        can_go,
        divertible,
        ready,
        why,
        staffing,
        cross,
        limited,
        covering,
    ) in _rows():
        unit = Candidate(
            designator,
            station,
            code,
            _CATEGORIES[category],
            trips.get(covering or station, travel.UNKNOWN),
            opposite_trips.get(covering or station, travel.UNKNOWN),
            crews=unpacked(ready) if can_go or divertible else (),
            why_not=why.partition(" ")[2].removeprefix("is "),
            first_unit_only=staffing == UnitStaffing.FIRST_UNIT_ONLY,
            cross_staffed=bool(cross),
            restricted=bool(limited),
            on_radio=status == Status.AOR,
            on_service_call=bool(divertible),
            covering=covering,
        )
        units.append(unit)
        if unit.on_radio and unit.crews and pk in positions:
            placed.append((unit, positions[pk]))
    _place_by_position(units, placed, homes, incident.box, opposite or incident.box)
    if incident.pk:
        _allow_for_the_call(units, incident)
    return units


def still_going(incident: Incident) -> QuerySet[UnitResponse]:
    """The units that the call can count on. One that went OOS on the way is on the call, but fills no slot."""
    broken = Outage.objects.filter(ends=None, cause__in=OOS_CAUSES).values("unit")
    on_it = incident.responses.filter(ended_at=None)
    return on_it.exclude(on_scene_at=None, unit__in=broken).select_related("unit__type")


def _rows() -> list[tuple[Any, ...]]:
    # Plain SQL: through the ORM, reading every unit is most of a recommendation's time.
    with connection.cursor() as cursor:
        cursor.execute(
            "SELECT u.id, u.designator, t.code, t.category, p.station_id, p.status, p.available, p.divertible, "
            "p.ready, p.reason, p.staffing, p.cross_staffed, p.restricted, p.covering_id "
            "FROM status_statusperiod p "
            "JOIN department_unit u ON u.id = p.unit_id JOIN department_unittype t ON t.id = u.type_id "
            "WHERE p.ends IS NULL"
        )
        return list(cursor.fetchall())


def _place_by_position(
    units: list[Candidate],
    placed: list[tuple[Candidate, Point]],
    homes: geography.Points,
    box: Box | None,
    opposite: Box | None,
) -> None:
    """A unit on the radio runs from where it is, and its crew must first drive back for any other unit."""
    drives_back = {}
    for unit, position in placed:
        if box and box.point:
            unit.travel = travel.estimated(position, box.point, source="position")
        if opposite and opposite.point:
            unit.opposite_travel = travel.estimated(position, opposite.point, source="position")
        if len(unit.crews) == 1 and not unit.covering:
            drives_back[unit.station, unit.crews[0].key] = travel.estimated(position, homes.get(unit.station))
    for unit in units if drives_back else ():
        if len(unit.crews) == 1 and not unit.on_radio and (back := drives_back.get((unit.station, unit.crews[0].key))):
            unit.travel, unit.opposite_travel = (
                travel.by_way_of(back, unit.travel),
                travel.by_way_of(back, unit.opposite_travel),
            )


def _allow_for_the_call(units: list[Candidate], incident: Incident) -> None:
    responses = list(incident.responses.select_related("unit__type", "failure"))
    at_station: dict[int, list[UnitResponse]] = defaultdict(list)
    for response in responses:
        at_station[response.station_id].append(response)
    on_it = {response.unit.designator: response for response in still_going(incident)}
    crews_then = dict(
        StationPeriod.as_at(incident.dispatched_at).filter(station__in=at_station).values_list("station", "crews")
    )

    for unit in units:
        if own := on_it.get(unit.designator):
            unit.on_this_call, unit.on_service_call = True, False
            unit.crews = (FreeCrew(f"aboard {unit.designator}", own.crew or own.expected_crew or 1, own.als),)
            unit.travel = unit.travel._replace(order=min(unit.travel.order, own.travel_order))
        elif unit.crews and unit.station in at_station:
            _bar_crews(unit, at_station[unit.station], crews_then.get(unit.station, []))


def _bar_crews(unit: Candidate, responses: list[UnitResponse], crews_then: list[dict[str, str]]) -> None:
    failed = [r for r in responses if r.state == UnitResponse.State.FAILED and not r.failure.voided]
    if any(response.unit.designator == unit.designator for response in failed):
        unit.crews, unit.why_not = (), "has already failed to respond to this call"
        return
    absent = {response.crew_key for response in failed}
    unit.crews = tuple(crew for crew in unit.crews if crew.key not in absent)
    unit.why_not = "shares the crew that failed to respond to this call"

    # "Units that report additional crews after an incident dispatch" are for the next call (GO 06-29 §III.C).
    out = [r.unit.category for r in responses if not r.ended_at and r.unit.category in _CREW_KINDS]
    if unit.crews and out and (kind := _CREW_KINDS.get(unit.category)):
        of_kind = sum(crew["kind"] == kind for crew in crews_then)
        in_all = len({crew["key"] for crew in crews_then if crew["kind"] in _CREW_KINDS.values()})
        if out.count(unit.category) >= of_kind or len(out) >= in_all:
            unit.crews, unit.why_not = (), "its crew was reported after this call was dispatched (GO 06-29 §III.C)"
