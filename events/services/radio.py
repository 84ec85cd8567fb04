"""A dedicated talk group or dispatcher (GO 06-32 §I.C.3)."""

from dispatchcore.clock.desk import writing
from dispatchcore.rules.access import Actor, Right
from dispatchcore.rules.refusals import BadInput, Conflict, NotAllowed, Stale
from dispatchcore.rules.wording import listed
from events import people
from events.models import Event, PlanVersion, RadioRequest
from events.services import plans
from events.services.bookings import check_talk_group, update_area
from events.services.notes import expect, in_writing, tell

State = RadioRequest.State


def ask(*, actor: Actor, event: Event, wants_talk_group: bool, wants_dispatcher: bool, reason: str) -> RadioRequest:
    with writing() as now:
        event.refresh_from_db()
        people.require_owner(actor, event)
        if event.state == Event.State.DRAFT:
            raise Conflict("Submit the event first, so that PSC can read it.")
        expect(event, *Event.OPEN)
        if not (wants_talk_group or wants_dispatcher):
            raise BadInput("Ask for a talk group, a dispatcher, or both.", field="wants_talk_group")
        if event.radio_requests.filter(state=State.PENDING).exists():
            raise Conflict("A request is already with PSC.")
        request = event.radio_requests.create(
            wants_talk_group=wants_talk_group,
            wants_dispatcher=wants_dispatcher,
            reason=reason,
            requested_by_id=actor.user_id or 0,
            requested_at=now,
        )
        late = "It is late: under seven days before the start. " if request.late else ""
        tell(
            actor,
            event,
            people.psc_supervisors(),
            f"{'Late request' if late else 'Request'} for a {request}",
            late + reason,
        )
        return request


def decide(
    *,
    actor: Actor,
    event: Event,
    approve: bool,
    decided_by: str,
    note: str = "",
    talk_group: str = "",
    dispatcher: str = "",
) -> None:
    """PSC records what the Director of Homeland Security, or a designee, decided."""
    actor.require(Right.ASSIGN_RADIO)
    with writing():
        event.refresh_from_db()
        if not (request := event.radio_requests.filter(state=State.PENDING).first()):
            raise Stale("No request is waiting.")
        if actor.user_id in (request.requested_by_id, event.requested_by_id, event.commander_id):
            raise NotAllowed(people.OWN_REQUEST)
        if not approve:
            in_writing(note, "denying it")
        elif not (talk_group or dispatcher):
            field = "talk_group" if request.wants_talk_group else "dispatcher"
            raise BadInput("Name what PSC has assigned.", field=field)
        else:
            check_talk_group(event, talk_group)
            request.talk_group, request.dispatcher = talk_group, dispatcher
        request.state = State.APPROVED if approve else State.DENIED
        request.decided_by, request.recorded_by, request.note = decided_by, actor.name, note
        request.save()
        update_area(event)
        if not event.plans.filter(state=PlanVersion.State.SUBMITTED).exists():  # PSC's word holds either way
            plans.follow_event(actor, event)
        assigned = f"PSC assigned {listed(filter(None, [talk_group, dispatcher]))}. " if approve else ""
        headline = f"The {request} was {request.state} by {decided_by}"
        tell(actor, event, people.owners(event) + people.assigned_chiefs(event), headline, assigned + note)
