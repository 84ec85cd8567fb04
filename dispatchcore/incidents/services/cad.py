"""An outside CAD's calls, under its own numbers. Its messages may be repeated, and may overtake each other."""

from collections.abc import Sequence
from datetime import datetime, timedelta

from dispatchcore.clock.desk import writing
from dispatchcore.department.models import Unit
from dispatchcore.department.selectors import department
from dispatchcore.incidents.models import EarlyMessage, Incident, UnitResponse
from dispatchcore.incidents.plans import Addition
from dispatchcore.incidents.services import assignments, dispatching, responses
from dispatchcore.incidents.services.notes import remark
from dispatchcore.rules.access import Actor, Right
from dispatchcore.rules.dispatch.patterns import Response
from dispatchcore.rules.refusals import BadInput, Conflict, Refusal

State = UnitResponse.State
KEEP_EARLY_MESSAGES = timedelta(days=1)
OLDEST_DISPATCH = timedelta(hours=24)


def take_dispatch(*, actor: Actor, incident: Incident, units: Sequence[Unit] | None) -> Incident:
    """A known number gains any units that it has not yet had."""
    actor.require(Right.DISPATCH)
    with writing() as now:
        at = incident.dispatched_at = _dispatch_time(incident.dispatched_at, now)
        known = Incident.objects.filter(number=incident.number).first()
        had = set(known.responses.values_list("unit_id", flat=True)) if known else set()
        fresh = [unit for unit in dict.fromkeys(units or ()) if unit.pk not in had]
        overtaken = [unit for unit in fresh if not _free_from_earlier_call(actor, unit, at, now)]
        choice = dispatching.Choice([unit.designator for unit in fresh if unit not in overtaken], "chosen by the CAD")

        if known is None:
            # A CAD that names its units also chooses their replacements.
            incident.origin = Incident.Origin.WATCHDESK if units is None else Incident.Origin.CAD
            dispatching.dispatch(actor=actor, incident=incident, choice=None if units is None else choice)
        elif choice.units:
            _reopen(actor, known)
            dispatching.add(actor=actor, incident=known, addition=Addition(), choice=choice, at=at)
        call = assignments.reloaded(known or incident)
        for unit in overtaken:
            _record_past(actor, call, unit, at)
        _apply_early_messages(actor, call)
        return call


def take_message(
    *, actor: Actor, number: str, unit: Unit, state: str, at: datetime | None, crew: int | None = None
) -> UnitResponse | None:
    """None if the dispatch has not arrived: the message then waits for it."""
    actor.require(Right.DISPATCH)
    with writing() as now:
        incident = Incident.objects.filter(number=number).first()
        if response := incident and responses.response_of(incident, unit, at):
            return responses.report(actor=actor, response=response, state=state, crew=crew, at=at)
        if at and at > now + responses.CLOCK_SKEW:
            raise BadInput("That time has not come yet.", field="at")
        EarlyMessage.objects.filter(at__lt=now - KEEP_EARLY_MESSAGES).delete()
        EarlyMessage.objects.get_or_create(
            number=number, unit=unit, state=state, defaults={"at": at or now, "crew": crew}
        )
        return None


def _dispatch_time(at: datetime | None, now: datetime) -> datetime:
    if at and at > now + responses.CLOCK_SKEW:
        raise BadInput("That time has not come yet.", field="dispatched_at")
    if at and at < now - OLDEST_DISPATCH:
        raise Conflict("A call over a day old is entered by backfill, which sets off no timer.", field="dispatched_at")
    return min(at or now, now)


def _free_from_earlier_call(actor: Actor, unit: Unit, at: datetime, now: datetime) -> bool:
    """The CAD has sent the unit on, so it has left the CAD's last call. False if this dispatch is the older one."""
    on_cad_calls = unit.responses.filter(incident__origin=Incident.Origin.CAD)
    if on_cad_calls.filter(dispatched_at__gt=at).exists():
        return False
    if earlier := on_cad_calls.filter(ended_at=None).first():
        response = assignments.loaded(earlier.pk)
        assignments.take_off(response, State.DIVERTED, at)
        remark(actor, response, f"The CAD sent {unit} to another call.", at=at)
        assignments.post(actor, [unit])
    return True


def _record_past(actor: Actor, incident: Incident, unit: Unit, at: datetime) -> None:
    following = unit.responses.filter(dispatched_at__gt=at).earliest("dispatched_at")
    response = UnitResponse(incident=incident, unit=unit, station=unit.station, dispatched_at=at)
    assignments.set_limits(response, department(), emergency=incident.response == Response.RESPOND)
    response.state, response.ended_at, response.fails_at = State.DIVERTED, following.dispatched_at, None
    response.save()
    remark(actor, response, f"{unit} dispatched; word of it came after its next call.", at=at)


def _reopen(actor: Actor, incident: Incident) -> None:
    if Incident.objects.filter(pk=incident.pk).exclude(closed_at=None).update(closed_at=None):
        remark(actor, incident, "Reopened: the CAD sent a further unit.")


def _apply_early_messages(actor: Actor, incident: Incident) -> None:
    for message in EarlyMessage.objects.filter(number=incident.number).select_related("unit").order_by("at", "pk"):
        if response := responses.response_of(incident, message.unit, message.at):
            message.delete()
            at = max(message.at, response.dispatched_at)
            try:
                responses.report(actor=actor, response=response, state=message.state, crew=message.crew, at=at)
            except Refusal as refusal:
                remark(actor, response, f"An early message from the CAD was refused: {refusal.message}", flagged=True)
