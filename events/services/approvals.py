"""An event's request, and the decision on it (GO 06-32 §I.C.1-2)."""

from datetime import datetime

from dispatchcore.clock.desk import writing
from dispatchcore.department import recipients
from dispatchcore.department.models import User
from dispatchcore.department.selectors import clock_time
from dispatchcore.rules.access import Actor, Right
from dispatchcore.rules.periods import JUST_NOW, check_period
from dispatchcore.rules.refusals import BadInput, Conflict, NotAllowed, Stale
from dispatchcore.rules.wording import listed
from events import people, rules, selectors
from events.models import Event, RadioRequest
from events.services import plans
from events.services.bookings import book_event, check_talk_group, update_area
from events.services.deadlines import close, set_deadlines
from events.services.notes import expect, in_writing, tell

State = Event.State
_NEEDED = {"name": "a name", "starts": "a start", "ends": "an end", "location": "a location", "contact": "a contact"}


def check_complete(event: Event, now: datetime, *, new_start: bool = True, new_commander: bool = True) -> None:
    if missing := [name for name in _NEEDED if not getattr(event, name)]:
        raise BadInput(f"The event needs {listed(_NEEDED[name] for name in missing)}.", field=missing[0])
    check_period(*event.span, now=now, longest_days=rules.LONGEST_DAYS)
    if new_start and event.span[0] < now - JUST_NOW:
        raise BadInput("That start has passed. An event is requested in advance.", field="starts")
    if new_commander and not event.needs_iap and event.commander_id != event.requested_by_id:
        raise BadInput("On the notification path, the requesting officer acts as Event IC.", field="commander")


def check_commander(event: Event, commander: User) -> None:
    if not people.commanders().filter(pk=commander.pk).exists():
        raise BadInput(f"{commander} holds no role that can command an event.", field="commander")
    if commander.pk == event.duty_chief_id:
        raise BadInput(f"{commander} approves this event's IAP, so cannot command it.", field="commander")


def submit(*, actor: Actor, event: Event) -> None:
    with writing() as now:
        event.refresh_from_db()
        people.require_owner(actor, event)
        expect(event, State.DRAFT)
        check_complete(event, now)
        if event.needs_iap and not (event.description or event.briefing.get("situation")):
            raise BadInput(
                "Describe the event. ESC reads that as the ICS-201's situation summary.", field="description"
            )
        event.state, event.requested_at = State.REQUESTED, now
        event.save()
        set_deadlines(event)
        headline = "ICS-201 submitted to ESC" if event.needs_iap else "Awaiting the Duty Chief's approval"
        text = f"Requested by {event.requested_by}. {_impact(event)} {_iap_deadline(event, now)}"
        tell(actor, event, people.approvers(event) + people.owners(event), headline, text)


def approve(
    *, actor: Actor, event: Event, note: str = "", duty_chief: User | None = None, revision: int | None = None
) -> None:
    """On the IAP path this is ESC's support, and assigns the Duty Chief. Either way it books the units."""
    with writing() as now:
        _begin_decision(actor, event, note, revision, now)
        if event.needs_iap:
            _assign(event, duty_chief)
        event.state = State.PLANNING if event.needs_iap else State.APPROVED
        book_event(event)
        set_deadlines(event)
        if event.needs_iap:
            text = f"{event.duty_chief} is its Duty Chief. {_iap_deadline(event, now)} {note}"
            tell(
                actor,
                event,
                people.concerned(event) + recipients.duty_chiefs(both_sides=True),
                "Supported by ESC",
                text,
            )
        else:
            tell(actor, event, people.concerned(event), f"Approved by {actor.name}", note)


def deny(*, actor: Actor, event: Event, note: str = "", revision: int | None = None) -> None:
    with writing() as now:
        _begin_decision(actor, event, note, revision, now)
        in_writing(note, "denying it")
        _end(actor, event, State.DENIED, note)


def cancel(*, actor: Actor, event: Event, note: str = "") -> None:
    with writing():
        event.refresh_from_db()
        people.require_canceller(actor, event)
        if event.state == State.RUNNING:
            raise Conflict("It is in progress, so its Event IC terminates it.")
        expect(event, *Event.AHEAD)
        if not people.is_owner(actor, event):
            in_writing(note, "cancelling it")
        event.decided_by, event.decision_note = actor.name, note
        _end(actor, event, State.CANCELLED, note)


def assign_chief(*, actor: Actor, event: Event, duty_chief: User) -> None:
    actor.require(Right.SUPPORT_EVENT)
    with writing():
        event.refresh_from_db()
        expect(event, *Event.OPEN)
        if not (former := people.assigned_chiefs(event)):
            raise Conflict("A Duty Chief is first assigned when ESC supports the ICS-201.")
        _assign(event, duty_chief)
        event.save()
        tell(actor, event, [*people.owners(event), *former, duty_chief], f"Assigned to {duty_chief} as Duty Chief")


def hand_over(*, actor: Actor, event: Event, commander: User) -> None:
    """So that an event is never left with nobody who can release its units."""
    with writing():
        event.refresh_from_db()
        if not actor.may(Right.DECIDE):
            people.require_commander(actor, event)
        expect(event, State.APPROVED, State.RUNNING)
        check_commander(event, commander)
        former, event.commander, event.revision = event.commander, commander, event.revision + 1
        event.save()
        update_area(event)
        plans.follow_event(actor, event)
        to = [former, commander, *people.psc_supervisors(), *recipients.duty_chiefs()]
        tell(actor, event, to, f"{commander} is now the Event IC", f"Command passed from {former}.", urgent=True)


def extend(*, actor: Actor, event: Event, ends: datetime) -> None:
    """It keeps its units for longer, so this is the Duty Chief's to grant."""
    actor.require(Right.DECIDE)
    with writing() as now:
        event.refresh_from_db()
        if actor.user_id in (event.requested_by_id, event.commander_id):
            raise NotAllowed(people.OWN_REQUEST)
        expect(event, State.RUNNING)
        if ends <= event.span[1]:
            raise BadInput("Give a later end. To end it early, the Event IC terminates it.", field="ends")
        check_period(event.span[0], ends, now=now, longest_days=rules.LONGEST_DAYS)
        event.ends, event.revision = ends, event.revision + 1
        check_talk_group(event, selectors.assigned_talk_group(event))
        book_event(event)
        set_deadlines(event)
        plans.follow_event(actor, event)
        tell(actor, event, people.concerned(event), f"Extended to {clock_time(ends)} by {actor.name}")


def _begin_decision(actor: Actor, event: Event, note: str, revision: int | None, now: datetime) -> None:
    event.refresh_from_db()
    people.require_approver(actor, event)
    people.require_reader(actor, event)
    expect(event, State.REQUESTED)
    if revision not in (None, event.revision):
        raise Stale("The request changed after you opened it. Read it again, and then decide.")
    if event.span[1] <= now:
        raise Conflict("Its time is over.")
    event.decided_by, event.decision_note = actor.name, note


def _assign(event: Event, duty_chief: User | None) -> None:
    if not (duty_chief and people.assignable_chiefs(event).filter(pk=duty_chief.pk).exists()):
        raise BadInput("Assign a Duty Chief who is neither its requester nor its Event IC.", field="duty_chief")
    event.duty_chief = duty_chief


def _end(actor: Actor, event: Event, state: State, note: str) -> None:
    to = people.concerned(event) if event.calendar_entry_id else people.owners(event)
    to += people.approvers(event) if event.state == State.REQUESTED else []
    to += people.psc_supervisors() if event.radio_requests.exclude(state=RadioRequest.State.DENIED).exists() else []
    close(event, state)
    tell(actor, event, to, f"{state.label} by {actor.name}", note)


def _impact(event: Event) -> str:
    """The order asks that this be said (§I.C.1.a)."""
    return "" if event.units.filter(extra_crew=False).exists() else "It takes no crew that is on duty."


def _iap_deadline(event: Event, now: datetime) -> str:
    due = event.iap_due
    return f"The IAP {'is' if now <= due else 'is already late: it was'} due {clock_time(due)}." if due else ""
