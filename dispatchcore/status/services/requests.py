"""UAT and UAD: requested for a period, decided by the Duty Chief, begun and ended by the clock (GO 06-29 §V.B)."""

from collections.abc import Sequence
from datetime import datetime

from dispatchcore.clock.deadlines import timer
from dispatchcore.clock.desk import writing
from dispatchcore.clock.models import Deadline
from dispatchcore.department import recipients
from dispatchcore.department.models import CalendarEntry, Station, Unit, User
from dispatchcore.department.selectors import span
from dispatchcore.department.services.calendar import book, end_booking
from dispatchcore.journal.models import Topic
from dispatchcore.journal.services import notify, record
from dispatchcore.rules.access import TIMER, Actor, Right
from dispatchcore.rules.periods import JUST_NOW, check_period
from dispatchcore.rules.refusals import BadInput, Conflict, Stale
from dispatchcore.rules.wording import listed
from dispatchcore.status.models import StatusRequest
from dispatchcore.status.services.refresh import refresh
from dispatchcore.status.signature import Signature

State = StatusRequest.State
LONGEST_DAYS = 31


def ask(*, actor: Actor, request: StatusRequest, units: Sequence[Unit]) -> StatusRequest:
    """`request` is unsaved, and holds what was typed."""
    actor.require(Right.REQUEST, request.station)
    by = Signature(request.last_name, request.id_number)
    with writing() as now:
        check_units(request.station, units)
        check_period(request.starts, request.ends, now=now, longest_days=LONGEST_DAYS)
        if request.starts < now - JUST_NOW:
            raise BadInput(f"{request.status} is requested in advance (GO 06-29 §V.B).", field="starts")
        request.requested_by_id, request.requested_at = actor.user_id, now
        request.save()
        request.units.set(units)
        text = f"{by} requested {_described(request)}."
        record(actor, Topic.REQUEST, text, station_id=request.station_id)
        _tell(request, recipients.duty_chiefs() + recipients.chiefs(request.station), "requested", text, actor)
        request_ends.set(request.ends, request.pk)
        return request


def check_units(station: Station, units: Sequence[Unit]) -> None:
    if not units:
        raise BadInput("Choose at least one unit.", field="units")
    if strays := [str(unit) for unit in units if unit.station_id != station.pk or not unit.on_roster]:
        raise BadInput(f"{listed(strays)}: not on the roster of {station}.", field="units")


def approve(*, actor: Actor, request: StatusRequest, note: str = "") -> None:
    actor.require(Right.DECIDE)
    with writing() as now:
        _expect(request, now, State.PENDING)
        entry = CalendarEntry(
            kind=request.cause.value,
            title=request.purpose,
            starts=max(request.starts, now),
            ends=request.ends,
            location=request.location,
            contact=f"{request.last_name}, {request.station}",
            link=request.get_absolute_url(),
        )
        entry.crew_stays = [] if request.takes_crew else [unit.designator for unit in request.units.all()]
        request.calendar_entry = book(entry, request.units.all())
        if request.starts > now:
            request_starts.set(request.starts, request.pk)
        _decide(actor, request, State.APPROVED, "approved", note, now)


def deny(*, actor: Actor, request: StatusRequest, note: str = "") -> None:
    actor.require(Right.DECIDE)
    with writing() as now:
        _expect(request, now, State.PENDING)
        if not note.strip():
            raise BadInput("Say why, for the station.", field="note")
        _decide(actor, request, State.DENIED, "denied", note, now)


def cancel(*, actor: Actor, request: StatusRequest, note: str = "") -> None:
    """The Duty Chief can cancel at any time."""
    actor.require(Right.DECIDE)
    with writing() as now:
        _expect(request, now, State.PENDING, State.APPROVED)
        _decide(actor, request, State.CANCELLED, "cancelled", note, now)


def withdraw(*, actor: Actor, request: StatusRequest, note: str = "") -> None:
    """The station no longer needs it, or is back early."""
    actor.require(Right.REQUEST, request.station)
    with writing() as now:
        _expect(request, now, State.PENDING, State.APPROVED)
        if request.requested_by_id != actor.user_id:
            actor.require(Right.SET_STATUS, request.station)
        begun = request.state == State.APPROVED and request.starts <= now
        state, verb = (State.FINISHED, "ended early") if begun else (State.WITHDRAWN, "withdrawn")
        _decide(actor, request, state, verb, note, now, also=recipients.duty_chiefs())


DECISIONS = {"approve": approve, "deny": deny, "cancel": cancel, "withdraw": withdraw}


@timer("request-starts")
def request_starts(deadline: Deadline, now: datetime) -> None:
    request = StatusRequest.objects.get(pk=deadline.subject)
    if request.state == State.APPROVED and now < request.ends:
        _turn(TIMER, request, f"Began: {_described(request)}.")


@timer("request-ends")
def request_ends(deadline: Deadline, now: datetime) -> None:
    request = StatusRequest.objects.get(pk=deadline.subject)
    if not request.is_open:
        return
    request.state = State.FINISHED if request.state == State.APPROVED else State.LAPSED
    request.save()
    text = f"{request.get_state_display()}: {_described(request)}."
    _turn(TIMER, request, text)
    if request.state == State.LAPSED:
        _tell(request, _requester(request), "lapsed", text, TIMER)


def _expect(request: StatusRequest, now: datetime, *states: str) -> None:
    request.refresh_from_db()
    if request.state not in states:
        who = f", by {request.decided_by}" if request.decided_by else ""
        raise Stale(f"This request has moved on: {request.get_state_display().lower()}{who}.")
    if request.ends <= now:
        raise Conflict("Its period is over.")


def _decide(
    actor: Actor, request: StatusRequest, state: State, verb: str, note: str, now: datetime, also: Sequence[User] = ()
) -> None:
    request.state, request.decided_by, request.decided_at, request.decision_note = state, actor.name, now, note
    request.save()
    if not request.is_open:
        request_starts.clear(request.pk)
        request_ends.clear(request.pk)
        end_booking(request.calendar_entry_id, now)
    text = f"{verb.capitalize()} by {actor.name}: {_described(request)}. {note}".strip()
    _turn(actor, request, text)
    _tell(request, [*_requester(request), *recipients.station_leaders(request.station), *also], verb, text, actor)


def _turn(actor: Actor, request: StatusRequest, text: str) -> None:
    record(actor, Topic.REQUEST, text, station_id=request.station_id)
    refresh(request.station_id, actor=actor, because=text)


def _requester(request: StatusRequest) -> list[User]:
    return [request.requested_by] if request.requested_by and request.requested_by.is_active else []


def _tell(request: StatusRequest, people: Sequence[User], verb: str, text: str, actor: Actor) -> None:
    subject = f"{request.status} {verb} for {listed(map(str, request.units.all()))}"
    others = [person for person in people if person.pk != actor.user_id]
    notify(others, subject=subject, body=text, link=request.get_absolute_url(), urgent=verb == "cancelled")


def _described(request: StatusRequest) -> str:
    units = listed(map(str, request.units.all()))
    return f"{request.status} for {units}, {span(request.starts, request.ends)} ({request.purpose})"
