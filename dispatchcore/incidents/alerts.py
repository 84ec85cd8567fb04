"""A plan and its units, as the script that the dispatcher reads."""

from collections.abc import Mapping, Sequence
from datetime import datetime

from dispatchcore.department.models import Station, Unit
from dispatchcore.department.selectors import department
from dispatchcore.incidents.models import Incident, PatternLine
from dispatchcore.incidents.plans import Plan
from dispatchcore.rules.dispatch.patterns import Response
from dispatchcore.rules.dispatch.scripts import Alert, Cue, script
from dispatchcore.rules.dispatch.selection import Seat
from dispatchcore.rules.units import Als, Category
from dispatchcore.rules.wording import listed

CHIEF_TYPES = ("BO", "DC")


def units_in(seats: Sequence[Seat]) -> dict[str, Unit]:
    found = Unit.objects.filter(designator__in=[seat.unit.designator for seat in seats]).select_related(
        "type", "station"
    )
    return {unit.designator: unit for unit in found}


def is_ems(unit: Unit) -> bool:
    return unit.category is Category.TRANSPORT or (unit.category is Category.COMMAND and unit.type.als != Als.NEVER)


def talk_group_for(incident: Incident, seats: Sequence[Seat]) -> str:
    """A call with a chief on it has a talk group of its own (SOP 300-05 §2.A.2.a)."""
    if incident.talk_group or incident.within_id or not any(seat.unit.type in CHIEF_TYPES for seat in seats):
        return incident.talk_group
    busy = set(Incident.objects.filter(closed_at=None).values_list("talk_group", flat=True))
    return next((group for group in department().talk_groups.replace(",", " ").split() if group not in busy), "")


def details_for(plan: Plan, seats: Sequence[Seat], units: Mapping[str, Unit]) -> list[str]:
    tasks: dict[str, list[str]] = {}
    for seat in seats:
        if seat.line.task:
            tasks.setdefault(seat.line.task, []).append(units[seat.unit.designator].spoken)
    area = plan.incident.within
    covered = Station.objects.in_bulk([seat.unit.covering for seat in seats if seat.unit.covering])
    return [
        *([f"This is inside {area}. Take direction from the Event IC on {area.talk_group}"] if area else []),
        *plan.said(PatternLine.Action.ANNOUNCE),
        *filter(None, [plan.incident.details]),
        *(f"Hazard file: {hazard.warning}" for hazard in plan.hazards),
        *(f"{task}: {listed(names)}" for task, names in tasks.items()),
        *(f"{units[s.unit.designator].spoken} is at {covered[s.unit.covering]}" for s in seats if s.unit.covering),
    ]


def cues_for(plan: Plan, seats: Sequence[Seat], units: Mapping[str, Unit], now: datetime) -> list[Cue]:
    if not seats:
        return []
    incident, going = plan.incident, [units[seat.unit.designator] for seat in seats]
    on_the_air = [units[seat.unit.designator] for seat in seats if seat.unit.on_radio or seat.unit.on_service_call]
    box_type = f"{plan.part}, Box" if plan.part else plan.call_type.dispatched_as or "Box"
    alert = Alert(
        box_type=box_type,
        box=incident.box.number if incident.box else "",
        nature=incident.nature or (incident.call_type if plan.part else plan.call_type).nature,
        address=incident.address,
        cross_streets=incident.cross_streets,
        details=details_for(plan, seats, units),
        chiefs=[unit.spoken for unit in going if unit.type.code in CHIEF_TYPES],
        units=[unit.spoken for unit in going if unit.type.code not in CHIEF_TYPES],
        on_the_air=[unit.spoken for unit in on_the_air],
        talk_group=talk_group_for(incident, seats),
        verb="respond" if plan.response is Response.RESPOND else "proceed",
        ems_only=all(is_ems(unit) for unit in going),
        local_time=now.astimezone(department().zone),
    )
    # So that those at the station know to stand by (SOP 300-05 §2.A.3.b).
    toned = {u.station.number for u in on_the_air if u.station.staffing != Station.Staffing.CAREER and not is_ems(u)}
    return [*script(alert), *(Cue("do", f"Sound the fire tone of Station {number} too") for number in sorted(toned))]
