"""An outside CAD's calls, under its own numbers. Its messages may be repeated, and may overtake each other."""

from collections.abc import Sequence
from datetime import datetime, timedelta

from django.db.models import Q, QuerySet

from dispatchcore.clock.desk import writing
from dispatchcore.department.models import Unit
from dispatchcore.department.selectors import department
from dispatchcore.incidents.models import CallType, EarlyMessage, Incident, UnitResponse
from dispatchcore.incidents.plans import Addition
from dispatchcore.incidents.services import assignments, dispatching, referrals, responses
from dispatchcore.incidents.services.notes import remark
from dispatchcore.rules.access import Actor, Right
from dispatchcore.rules.dispatch.patterns import Response
from dispatchcore.rules.refusals import BadInput, Conflict, Refusal
from dispatchcore.status.models import StatusPeriod

State = UnitResponse.State
KEEP_EARLY_MESSAGES = timedelta(days=1)
OLDEST_DISPATCH = timedelta(hours=24)


def take_dispatch(*, actor: Actor, incident: Incident, units: Sequence[Unit] | None) -> Incident:
    """A known number gains any units that it has not yet had, and any greater call type."""
    actor.require(Right.DISPATCH)
    with writing() as now:
        at = incident.dispatched_at = _dispatch_time(incident.dispatched_at, now)
        known = Incident.objects.filter(number=incident.number).first()
        had = set(known.responses.values_list("unit_id", flat=True)) if known else set()
        fresh = [unit for unit in dict.fromkeys(units or ()) if unit.pk not in had]
        overtaken = {unit: until for unit in fresh if (until := _next_dispatch(unit, incident.number, at))}
        for unit in fresh:
            if unit not in overtaken:
                _free_from_earlier_call(actor, unit, incident.number, at)
        choice = dispatching.Choice([unit.designator for unit in fresh if unit not in overtaken], "chosen by the CAD")

        if known is None:
            # A CAD that names its units also chooses their replacements.
            incident.origin = Incident.Origin.WATCHDESK if units is None else Incident.Origin.CAD
            dispatching.dispatch(actor=actor, incident=incident, choice=None if units is None else choice)
        elif known.within and not choice.units:
            if not known.closed_at and _is_upgrade(known.call_type, incident.call_type):
                referrals.refer_again(actor, known, known.within, incident.call_type, now)
        elif (choice.units or not known.closed_at) and _is_upgrade(known.call_type, incident.call_type):
            _reopen(actor, known)
            upgrade = Addition(upgrade_to=incident.call_type)
            own_choice = None if units is None and known.origin == Incident.Origin.WATCHDESK else choice
            dispatching.add(actor=actor, incident=known, addition=upgrade, choice=own_choice, at=at)
        elif choice.units:
            _reopen(actor, known)
            dispatching.add(actor=actor, incident=known, addition=Addition(), choice=choice, at=at)
        call = assignments.reloaded(known or incident)
        for unit, until in overtaken.items():
            _record_past(actor, call, unit, at, until)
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


def _is_upgrade(had: CallType, given: CallType) -> bool:
    """Only ever upwards, so that the order in which the messages come cannot matter."""

    def size(call_type: CallType) -> tuple[bool, int]:
        return call_type.response == Response.RESPOND, sum(
            line.count for line in call_type.lines.exclude(resource=None)
        )

    return had not in (given, given.instead) and given.kind == CallType.Kind.CALL and size(given) > size(had)


def _on_other_calls(unit: Unit, number: str) -> QuerySet[UnitResponse]:
    """The unit's responses to the CAD's other calls, and any that its crew is on with another unit."""
    wanted = Q(unit=unit)
    if period := StatusPeriod.as_at().filter(unit=unit, crew_out=True).first():
        wanted |= Q(station=period.station_id, crew_key__in=period.crews, ended_at=None)
    return UnitResponse.objects.filter(wanted, incident__origin=Incident.Origin.CAD).exclude(incident__number=number)


def _next_dispatch(unit: Unit, number: str, at: datetime) -> datetime | None:
    later = _on_other_calls(unit, number).filter(dispatched_at__gt=at).order_by("dispatched_at")
    return later.values_list("dispatched_at", flat=True).first()


def _free_from_earlier_call(actor: Actor, unit: Unit, number: str, at: datetime) -> None:
    """The CAD has sent the unit on, so its crew has left the CAD's last call."""
    if earlier := _on_other_calls(unit, number).filter(ended_at=None).order_by("dispatched_at").first():
        response = assignments.loaded(earlier.pk)
        assignments.take_off(response, State.DIVERTED, at)
        remark(actor, response, f"The CAD sent {unit} to another call.", at=at)
        assignments.post(actor, [response.unit])


def _record_past(actor: Actor, incident: Incident, unit: Unit, at: datetime, until: datetime) -> None:
    response = UnitResponse(incident=incident, unit=unit, station=unit.station, dispatched_at=at)
    assignments.set_limits(response, department(), emergency=incident.response == Response.RESPOND)
    response.state, response.ended_at, response.fails_at = State.DIVERTED, until, None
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
