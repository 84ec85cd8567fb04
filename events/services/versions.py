"""Submitting an IAP, deciding on it, and its distribution (GO 06-32 §I.C.2.d)."""

import json

from dispatchcore.clock import desk
from dispatchcore.clock.desk import writing
from dispatchcore.department import recipients
from dispatchcore.department.selectors import clock_time
from dispatchcore.journal import services as journal
from dispatchcore.rules.access import Actor
from dispatchcore.rules.refusals import Conflict, Stale
from dispatchcore.rules.wording import counted
from events import people, printing, selectors
from events.models import Event, PlanVersion
from events.services import plans
from events.services.bookings import book_event
from events.services.deadlines import set_deadlines
from events.services.notes import expect, in_writing, tell

State = PlanVersion.State


def submit(*, actor: Actor, plan: PlanVersion) -> None:
    with writing() as now:
        plan.refresh_from_db()
        event = plan.event
        people.require_commander(actor, event)
        if event.state in (Event.State.DRAFT, Event.State.REQUESTED):
            raise Conflict("ESC must support the ICS-201, and assign a Duty Chief, before the IAP is submitted.")
        _expect(plan, State.DRAFT)
        if (due := event.iap_due) is None:
            raise Conflict("This event is on the notification path, and needs no IAP.")
        if problems := printing.problems(plan):
            raise Conflict(f"It is not ready. {' '.join(problem.text for problem in problems)}")
        plan.late = now > due and event.state == Event.State.PLANNING and not event.plans.filter(submitted_at__lte=due)
        plan.printed = json.loads(json.dumps(printing.document_of(plan)))
        plan.state, plan.submitted_by_id, plan.submitted_at = State.SUBMITTED, actor.user_id, now
        plan.save()
        headline = f"{plan} submitted{' late' if plan.late else ''}"
        text = f"It was due {clock_time(due)} (GO 06-32 §I.C.2.d)." if plan.late else ""
        to = people.assigned_chiefs(event) + people.owners(event)
        tell(actor, event, to, headline, text, link=plan.get_absolute_url(), urgent=plan.late)


def approve(*, actor: Actor, plan: PlanVersion, note: str = "") -> None:
    with writing():
        event = _decide(actor, plan, note)
        before, changes = printing.changes(plan)
        event.plans.filter(state=State.APPROVED).update(state=State.SUPERSEDED)
        plan.state = State.APPROVED
        plan.save()
        event.state = Event.State.APPROVED if event.state == Event.State.PLANNING else event.state
        book_event(event)
        set_deadlines(event)
        differs = f"It has {counted(len(changes), 'change')} from {before}. " if before and before.was_approved else ""
        text = f"Read it, and acknowledge. {differs}{note}"
        to = people.concerned(event) + recipients.duty_chiefs(both_sides=True)
        plan.notice = tell(actor, event, to, f"{plan} approved", text, link=plan.get_absolute_url())
        plan.save()


def send_back(*, actor: Actor, plan: PlanVersion, note: str = "") -> None:
    with writing():
        event = _decide(actor, plan, note)
        in_writing(note, "returning it")
        plan.state = State.RETURNED
        plan.save()
        plans.next_draft(actor, event)
        tell(actor, event, people.owners(event), f"{plan} returned by {actor.name}", note, urgent=True)


def acknowledge(*, actor: Actor, plan: PlanVersion) -> None:
    own = [copy.pk for copy in selectors.distribution(plan) if copy.user_id == actor.user_id]
    if not own:
        raise Conflict(f"{plan} was not distributed to you.")
    journal.acknowledge(actor=actor, delivery_ids=own)


def _expect(plan: PlanVersion, state: State) -> None:
    expect(plan.event, *Event.OPEN)
    if plan.state != state:
        raise Stale(f"That cannot be done now: {plan} is marked “{plan.get_state_display()}”.")


def _decide(actor: Actor, plan: PlanVersion, note: str) -> Event:
    plan.refresh_from_db()
    people.require_plan_approver(actor, plan)
    _expect(plan, State.SUBMITTED)
    plan.decided_by, plan.decided_at, plan.note = actor.name, desk.now(), note
    return plan.event
