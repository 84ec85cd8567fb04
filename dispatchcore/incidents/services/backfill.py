"""A hand-written incident, entered afterwards at its true times (SOP 300-05 §2.B.2). It sets off no timer or notice."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import datetime
from itertools import pairwise

from dispatchcore.clock.desk import writing
from dispatchcore.department.models import Unit
from dispatchcore.department.selectors import department
from dispatchcore.incidents.models import CallType, Incident, UnitResponse
from dispatchcore.incidents.services import assignments
from dispatchcore.incidents.services.dispatching import open_call
from dispatchcore.incidents.services.notes import remark
from dispatchcore.incidents.services.turnout import new_failure
from dispatchcore.rules.access import Actor, Right
from dispatchcore.rules.dispatch.patterns import Response
from dispatchcore.rules.refusals import BadInput, Conflict

State = UnitResponse.State


@dataclass(frozen=True)
class Written:
    """One line of the tracking form. A unit with no cleared time is still on the call."""

    unit: Unit
    dispatched_at: datetime | None = None
    responding_at: datetime | None = None
    on_scene_at: datetime | None = None
    cleared_at: datetime | None = None
    crew: int | None = None
    failed: bool = False


def backfill(*, actor: Actor, incident: Incident, lines: Sequence[Written]) -> Incident:
    actor.require(Right.DISPATCH)
    with writing() as now:
        _check(incident, lines, now)
        incident.origin, incident.response = Incident.Origin.BACKFILL, incident.call_type.response
        incident.dispatched_as = incident.call_type.dispatched_as
        open_call(incident)
        remark(actor, incident, "Entered from a hand-written form.")
        responses = [_response(actor, incident, line, now) for line in lines]
        if still_out := [response.unit for response in responses if not response.ended_at]:
            assignments.post(actor, still_out)
        else:
            incident.closed_at = max(
                (each.ended_at for each in responses if each.ended_at), default=incident.dispatched_at
            )
            incident.save(update_fields=["closed_at"])
        return incident


def _check(incident: Incident, lines: Sequence[Written], now: datetime) -> None:
    if incident.box is None and incident.call_type.kind != CallType.Kind.MUTUAL_AID:
        raise BadInput("Give the box.", field="box")
    if incident.dispatched_at > now:
        raise BadInput("That time has not come yet.", field="dispatched_at")
    twins = Incident.objects.filter(dispatched_at=incident.dispatched_at, address__iexact=incident.address)
    if twin := (twins | Incident.objects.filter(number=incident.number)).first():
        raise Conflict(f"That has already been entered, as call {twin}.")
    if len({line.unit for line in lines}) < len(lines):
        raise BadInput("A unit is listed twice.", field="units")
    for line in lines:
        times = [incident.dispatched_at, line.dispatched_at, line.responding_at, line.on_scene_at, line.cleared_at, now]
        if any(earlier > later for earlier, later in pairwise(filter(None, times))):
            raise BadInput(f"{line.unit}: its times are out of order, or have not come yet.", field="units")
        busy = line.unit.responses.filter(ended_at=None).select_related("incident").first()
        if busy and not line.cleared_at and not _never_went(line):
            raise Conflict(
                f"{line.unit} is on call {busy.incident}, so give the time that it cleared this one.", field="units"
            )


def _never_went(line: Written) -> bool:
    return line.failed and not (line.responding_at or line.on_scene_at)


def _response(actor: Actor, incident: Incident, line: Written, now: datetime) -> UnitResponse:
    response = UnitResponse(incident=incident, unit=line.unit, station=line.unit.station, crew=line.crew)
    response.dispatched_at = line.dispatched_at or incident.dispatched_at
    response.responding_at, response.on_scene_at, response.cleared_at = (
        line.responding_at,
        line.on_scene_at,
        line.cleared_at,
    )
    assignments.set_limits(response, department(), emergency=incident.response == Response.RESPOND)
    failed_at, response.fails_at = min(response.fails_at or now, now), None
    if _never_went(line):
        response.state, response.ended_at = State.FAILED, failed_at
    elif line.cleared_at:
        response.state, response.ended_at = State.CLEARED, line.cleared_at
    else:
        response.state = (
            State.ON_SCENE if line.on_scene_at else State.RESPONDING if line.responding_at else State.DISPATCHED
        )
    response.save()

    steps = {
        "dispatched": response.dispatched_at,
        "responding": line.responding_at,
        "on scene": line.on_scene_at,
        "cleared": line.cleared_at,
    }
    for step, at in steps.items():
        if at:
            remark(actor, response, f"{line.unit} {step}.", at=at)
    for happened, words in ((response.late, "Late response"), (response.understaffed, "Short response")):
        if happened:
            remark(
                actor, response, f"{words}: {line.unit}.", at=line.responding_at or response.dispatched_at, flagged=True
            )
    if line.failed:
        new_failure(response, failed_at, now).save()
        remark(actor, response, f"FTR: {line.unit} failed to respond.", at=failed_at, flagged=True)
    return response
