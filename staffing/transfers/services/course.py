"""A transfer after its dispatch: arrival, refusal, cancellation and return."""

from collections.abc import Iterable, Sequence
from datetime import datetime
from typing import Any

from django.db.models import F, Q

from dispatchcore.clock import desk
from dispatchcore.department import recipients
from dispatchcore.department.models import Unit, User
from dispatchcore.incidents.models import Prompt, UnitResponse
from dispatchcore.incidents.services import assignments, responses
from dispatchcore.incidents.services.notes import remark
from dispatchcore.incidents.services.turnout import fail_if_overdue
from dispatchcore.journal.models import Topic
from dispatchcore.journal.services import notify, record
from dispatchcore.rules.access import Actor, Right, Role
from dispatchcore.rules.refusals import BadInput, Conflict, Stale
from dispatchcore.status.models import Posting
from staffing.transfers.models import Transfer

State, Answer = Transfer.State, UnitResponse.State
_ENDINGS: dict[str, str] = {Answer.FAILED: State.FAILED, Answer.DIVERTED: State.DIVERTED, Answer.REFUSED: State.REFUSED}


def chiefs_of(transfer: Transfer) -> list[User]:
    return recipients.battalion_chiefs(transfer.from_station) + recipients.battalion_chiefs(transfer.to_station)


def tell(
    actor: Actor, transfer: Transfer, to: Iterable[User], what: str, text: str = "", *, urgent: bool = False
) -> None:
    subject = f"Transfer of {transfer} {what}"
    place = {"station_id": transfer.from_station_id, "unit_id": transfer.unit_id}
    record(actor, Topic.TRANSFER, f"{subject}. {text}".strip(), **place)
    others = [person for person in to if person.pk != actor.user_id]
    notify(others, subject=subject, body=text or f"{subject}.", link=transfer.get_absolute_url(), urgent=urgent)


def end(transfer: Transfer, state: str, outcome: str, now: datetime) -> None:
    transfer.state, transfer.outcome, transfer.ended_at = state, outcome, now
    transfer.save()


def may_end(actor: Actor) -> bool:
    return actor.may(Right.TRANSFER) or actor.may(Right.DIRECT_TRANSFER)


def may_be_refused(transfer: Transfer) -> bool:
    """Also once its unit has cleared without arriving, which may have been how it refused."""
    if transfer.state == State.CANCELLED and transfer.incident_id:
        return _response(transfer).state == Answer.CLEARED
    return transfer.state in (State.DISPATCHED, State.FAILED)


def refuse(*, actor: Actor, transfer: Transfer, note: str = "") -> None:
    """It is a refusal to take a call for service, and the Duty Chief is told at once (GO 03-11 §III.K.6.d)."""
    actor.require(Right.DISPATCH)
    if not note.strip():
        raise BadInput("Say who refused, and why.", field="note")
    with desk.writing() as now:
        transfer.refresh_from_db()
        if not may_be_refused(transfer):
            raise _moved_on(transfer)
        response = _response(transfer)
        fail_if_overdue(response, now, now)
        remark(actor, response, f"Refused call: {transfer.unit} refused the transfer. {note}", flagged=True)
        if not response.ended_at:
            assignments.take_off(response, Answer.REFUSED, now)
        end(transfer, State.REFUSED, note, now)
        responses.mark_closed(actor, response.incident, now)
        assignments.post(actor, [transfer.unit])
        to = [
            *recipients.duty_chiefs(),
            *recipients.chiefs(transfer.from_station),
            *recipients.holding(Role.PSC_SUPERVISOR),
        ]
        text = f"This is a refusal to take a call for service (GO 03-11 §III.K.6.d). {note}"
        tell(actor, transfer, to, "refused", text, urgent=True)


def cancel(*, actor: Actor, transfer: Transfer, note: str = "") -> None:
    _require_to_end(actor)
    with desk.writing() as now:
        _expect(transfer, State.DIRECTED, State.DISPATCHED)
        if transfer.incident:
            fail_if_overdue(_response(transfer), now, now)
            transfer.refresh_from_db()
        if transfer.state != State.FAILED:  # before its call ends, which would be told as a transfer not made
            end(transfer, State.CANCELLED, f"By {actor.name}. {note}".strip(), now)
        if transfer.incident:
            responses.leave(actor, _response(transfer), Answer.CANCELLED, now, now)
            if transfer.state == State.CANCELLED:
                responses.mark_closed(actor, transfer.incident, now)
            _say(f"{transfer.unit.spoken}, cancel your transfer and return to {transfer.from_station}.", now)
        tell(actor, transfer, chiefs_of(transfer), "cancelled", note)


def send_home(*, actor: Actor, transfer: Transfer, note: str = "") -> None:
    """It runs from its own station from this moment. One that is on a call goes there when it clears."""
    _require_to_end(actor)
    with desk.writing() as now:
        _expect(transfer, State.COVERING)
        _go_home(actor, transfer, f"By {actor.name}. {note}".strip(), now)
        on_call = UnitResponse.objects.filter(unit=transfer.unit, ended_at=None).exists()
        _say(f"{transfer.unit.spoken}, {'when clear, ' if on_call else ''}return to {transfer.from_station}.", now)


def follow_units(*, actor: Actor, units: Sequence[Unit], **kwargs: Any) -> None:
    """Whatever becomes of a transfer's call, and by whoever's hand, the transfer keeps step."""
    live = Q(state__in=[State.DISPATCHED, State.COVERING]) | Q(state=State.FAILED, incident__closed_at=None)
    for transfer in Transfer.objects.filter(live, unit__in=units).select_related("unit__posting"):
        now, posting = desk.now(), transfer.unit.posting
        if transfer.state != State.COVERING:
            _follow_call(actor, transfer, now)
        elif posting.event:
            _go_home(actor, transfer, f"It was confirmed onto {posting.event}.", now)


def keep_stations(**kwargs: Any) -> None:
    """A unit and both its stations stay as they are until its transfer has ended."""
    changed = Q(unit__on_roster=False) | Q(to_station__on_roster=False) | ~Q(unit__station=F("from_station"))
    if transfer := Transfer.objects.filter(changed, ended_at=None).first():
        raise Conflict(f"The transfer of {transfer} is open. End it first.")


def _follow_call(actor: Actor, transfer: Transfer, now: datetime) -> None:
    response = _response(transfer)
    state = _ENDINGS.get(response.state, State.CANCELLED) if response.ended_at else State.DISPATCHED
    if response.ended_at and transfer.unit.posting.covering_id == transfer.to_station_id and response.on_scene_at:
        state = State.COVERING
    if state == transfer.state:
        return
    if state in Transfer.OPEN:
        # A unit that failed may turn out after all. The call wins over any transfer directed since.
        for other in transfer.unit.transfers.filter(ended_at=None).exclude(pk=transfer.pk):
            end(other, State.CANCELLED, "The unit turned out for an earlier transfer.", now)
        transfer.state, transfer.arrived_at, transfer.ended_at = state, response.on_scene_at, None
        transfer.save()
    else:
        how = "It cleared" if response.state == Answer.CLEARED else "Its call was cancelled"
        end(transfer, state, f"{how} before it reached {transfer.to_station}." * (state == State.CANCELLED), now)
    if state not in (State.DISPATCHED, State.FAILED):
        responses.mark_closed(actor, response.incident, now)
    if state in (State.FAILED, State.DIVERTED, State.CANCELLED):
        text = f"{transfer.outcome or f'{transfer.get_state_display()}.'} The coverage map shows the next best move."
        tell(actor, transfer, recipients.holding(Role.PSC_SUPERVISOR), "has not been made", text, urgent=True)
    elif state == State.COVERING:
        tell(actor, transfer, [], "is made")


def _go_home(actor: Actor, transfer: Transfer, outcome: str, now: datetime) -> None:
    end(transfer, State.RETURNED, outcome, now)
    Posting.objects.filter(unit=transfer.unit).update(covering=None, covering_with=None)
    assignments.post(actor, [transfer.unit])
    leaders = recipients.station_leaders(transfer.from_station)
    tell(actor, transfer, [*chiefs_of(transfer), *leaders], "has ended", outcome)


def _require_to_end(actor: Actor) -> None:
    if not may_end(actor):
        actor.require(Right.TRANSFER)


def _expect(transfer: Transfer, *states: str) -> None:
    transfer.refresh_from_db()
    if transfer.state not in states:
        raise _moved_on(transfer)


def _moved_on(transfer: Transfer) -> Stale:
    return Stale(f"This transfer has moved on: {transfer.get_state_display().lower()}.")


def _response(transfer: Transfer) -> UnitResponse:
    return assignments.loaded(UnitResponse.objects.get(incident=transfer.incident_id or 0).pk)


def _say(text: str, now: datetime) -> None:
    Prompt.objects.create(kind=Prompt.Kind.ASK, text=text, at=now)
