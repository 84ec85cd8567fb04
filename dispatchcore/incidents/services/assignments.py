"""Putting a unit on a call and taking it off, and keeping its status in step."""

from collections.abc import Iterable
from datetime import datetime, timedelta
from typing import Any

from dispatchcore.clock.deadlines import timer
from dispatchcore.clock.models import Deadline
from dispatchcore.department.models import Department, Member, Station, Unit
from dispatchcore.incidents.changes import posted
from dispatchcore.incidents.models import Incident, Prompt, UnitResponse
from dispatchcore.incidents.plans import check_open
from dispatchcore.incidents.services.notes import drop_prompts
from dispatchcore.rules.access import Actor
from dispatchcore.rules.dispatch import turnout
from dispatchcore.rules.dispatch.patterns import Response
from dispatchcore.rules.refusals import Conflict
from dispatchcore.status.models import Posting, StationPeriod
from dispatchcore.status.services.refresh import refresh

State = UnitResponse.State
AWAITING_TURNOUT = (Prompt.Kind.CHECK, Prompt.Kind.CHALLENGE)


@timer("turnout")
def turnout_timer(deadline: Deadline, now: datetime) -> None:
    # Imported here because a failure dispatches a replacement, which sets this timer again.
    from dispatchcore.incidents.services.turnout import catch_up

    catch_up(loaded(int(deadline.subject)), now)


def loaded(pk: int) -> UnitResponse:
    """Read afresh, under the lock."""
    related = ("incident__call_type", "incident__box", "unit__type", "station", "resource")
    return UnitResponse.objects.select_related(*related).get(pk=pk)


def reloaded(incident: Incident) -> Incident:
    return Incident.objects.select_related("call_type", "box", "opposite_box").get(pk=incident.pk)


def still_open(incident: Incident) -> Incident:
    incident = reloaded(incident)
    check_open(incident)
    return incident


def set_limits(response: UnitResponse, settings: Department, *, emergency: bool, since: datetime | None = None) -> None:
    """With `since`, the clock runs from then if that makes the limit sooner."""
    start = since or response.dispatched_at
    limits = turnout.PRINCE_GEORGES
    if settings.profile == Department.Profile.BALTIMORE:
        limits = turnout.baltimore(
            local_time=start.astimezone(settings.zone),
            career=is_career(response.station, response.dispatched_at),
            emergency=emergency,
            challenge_seconds=settings.challenge_seconds,
        )
    late_at, fails_at = (start + timedelta(seconds=limit) for limit in (limits.late_after, limits.fails_after))
    if not since or late_at < response.late_at:
        response.late_at, response.fails_at, response.holds = late_at, fails_at, limits.holds


def start_timers(response: UnitResponse, *, ems_alert: bool = False) -> None:
    moments = [response.late_at, response.fails_at]
    if ems_alert and not response.holds:
        moments.append(response.dispatched_at + timedelta(seconds=turnout.EMS_ALERT_SECONDS))
    for moment in filter(None, moments):
        turnout_timer.set(moment, response.pk)


def stop_timers(response: UnitResponse) -> None:
    turnout_timer.clear(response.pk)
    drop_prompts(response, AWAITING_TURNOUT)


def take_off(response: UnitResponse, state: str, at: datetime) -> None:
    response.state, response.ended_at = state, at
    response.save()
    stop_timers(response)
    drop_prompts(response, [Prompt.Kind.REPLACEMENT])


def post(actor: Actor, units: Iterable[Unit], because: str = "") -> None:
    """Make each unit's status say which call it is on, if any."""
    units = list(units)
    on_calls = UnitResponse.objects.filter(unit__in=units, ended_at=None).select_related("incident__call_type")
    responses = {response.unit_id: response for response in on_calls}
    postings = []
    for unit in {unit.pk: unit for unit in units}.values():
        posting = Posting(unit=unit)
        response = responses.get(unit.pk)
        if response and response.incident.is_event:
            posting.event, posting.event_has_crew = response.incident.nature, bool(response.crew_key)
        elif response:
            incident = response.incident
            posting.call, posting.aboard = incident.number, response.crew
            posting.divertible = incident.call_type.service_call and incident.response != Response.RESPOND
        postings.append(posting)
    fields = ["call", "divertible", "aboard", "event", "event_has_crew"]
    Posting.objects.bulk_create(postings, update_conflicts=True, unique_fields=["unit"], update_fields=fields)
    for station_id in sorted({unit.station_id for unit in units}):
        refresh(station_id, actor=actor, because=because or "A unit went on or off a call.")
    posted.send(UnitResponse, actor=actor, units=units)


def keep_units_on_calls(sender: type, **kwargs: Any) -> None:
    """A unit stays on the roster, and at its station, until it is off its call."""
    if sender is Unit:
        for response in UnitResponse.objects.filter(ended_at=None).select_related("unit", "incident"):
            if not response.unit.on_roster or response.unit.station_id != response.station_id:
                raise Conflict(f"{response.unit} is on call {response.incident}. Change it once it has cleared.")


def is_career(station: Station, at: datetime) -> bool:
    """At a combination station a crew is career, unless everyone on duty is known to be a volunteer."""
    if station.staffing != Station.Staffing.COMBINATION:
        return station.staffing == Station.Staffing.CAREER
    period = StationPeriod.as_at(at).filter(station=station).select_related("report").first()
    members = list(period.report.members.all()) if period and period.report else []
    kinds = {member.kind for member in members if member.person.counts}
    return kinds != {Member.Kind.VOLUNTEER}
