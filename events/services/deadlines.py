"""Reminders before each deadline, escalation after it, and the start and end of an event."""

from collections.abc import Iterator
from datetime import datetime, timedelta

from django.utils import timezone

from dispatchcore.clock import desk
from dispatchcore.clock.deadlines import Timer, timer
from dispatchcore.clock.models import Deadline
from dispatchcore.department import recipients
from dispatchcore.department.selectors import clock_time, department
from dispatchcore.department.services.calendar import end_booking
from dispatchcore.rules.access import TIMER, Role
from events import day, people, rules, selectors
from events.models import Event, PlanVersion, RadioRequest
from events.services.bookings import update_area
from events.services.notes import tell

State = Event.State
REMIND_DAYS = (3, 1)
PROMPT_PSC = timedelta(minutes=30)
OVERDUE_AGAIN = timedelta(hours=4)


def set_deadlines(event: Event, *, moved: bool = False) -> None:
    """Whatever was pending gives way to what the event now calls for. One `moved` past a deadline is raised now."""
    for each in (iap_deadline, radio_deadline, undecided, period_starts, event_ends):
        each.clear(event.pk)
    if event.is_open and event.starts and event.ends:
        with timezone.override(department().zone):
            for each, due in _deadlines(event):
                if due > desk.now():
                    each.set(due, event.pk)
            if moved and event.iap_due and event.iap_due <= desk.now():
                iap_deadline.set(desk.now(), event.pk)


def close(event: Event, state: str) -> None:
    """Clears its deadlines, its booking, and whatever still waited on someone."""
    event.state = state
    event.save()
    set_deadlines(event)
    end_booking(event.calendar_entry_id, desk.now(), held=state == State.TERMINATED)
    event.radio_requests.filter(state=RadioRequest.State.PENDING).update(state=RadioRequest.State.WITHDRAWN)
    event.plans.filter(state=PlanVersion.State.SUBMITTED).update(state=PlanVersion.State.WITHDRAWN)


def _deadlines(event: Event) -> Iterator[tuple[Timer, datetime]]:
    zone = timezone.get_current_timezone()
    for each, due in ((iap_deadline, event.iap_due), (radio_deadline, event.radio_due if event.wants_radio else None)):
        if due:
            yield from ((each, rules.days_before(due, days, zone)) for days in (*REMIND_DAYS, 0))
    if event.state != State.DRAFT:
        yield undecided, rules.days_before(event.span[0], 1, zone)
        for starts, _ in selectors.spans(event):
            yield from ((period_starts, starts - early) for early in (PROMPT_PSC, timedelta()))
        yield event_ends, event.span[1] if event.span[1] > desk.now() else desk.now() + OVERDUE_AGAIN


def _event(deadline: Deadline) -> Event:
    return Event.objects.get(pk=deadline.subject)


def _chase(event: Event, what: str, days: int, now: datetime, section: str, above: list[Role]) -> None:
    due = rules.days_before(event.span[0], days, department().zone)
    unsent = " The event itself is still a draft." if event.state == State.DRAFT else ""
    if now < due:
        tell(TIMER, event, people.owners(event), f"The {what} is due {clock_time(due)}", unsent)
        return
    chiefs = [] if unsent else [*people.assigned_chiefs(event), *recipients.holding(*above)]
    text = f"It was due {clock_time(due)} (GO 06-32 {section}). It will still be accepted, marked late.{unsent}"
    tell(TIMER, event, people.owners(event) + chiefs, f"The {what} is overdue", text, urgent=True)


@timer("event-iap")
def iap_deadline(deadline: Deadline, now: datetime) -> None:
    event = _event(deadline)
    waiting = event.state in (State.DRAFT, State.REQUESTED, State.PLANNING)
    if waiting and not event.plans.filter(state=PlanVersion.State.SUBMITTED).exists():
        _chase(event, "IAP", rules.IAP_DAYS, now, "§I.C.2.d", [Role.ESC])


@timer("event-radio")
def radio_deadline(deadline: Deadline, now: datetime) -> None:
    event = _event(deadline)
    if not event.radio_requests.exists():
        _chase(event, "talk group or dispatcher request", rules.RADIO_DAYS, now, "§I.C.3.a", [Role.PSC_SUPERVISOR])


@timer("event-undecided")
def undecided(deadline: Deadline, now: datetime) -> None:
    event = _event(deadline)
    if event.state in (State.REQUESTED, State.PLANNING):
        deciders = people.approvers(event) if event.state == State.REQUESTED else people.assigned_chiefs(event)
        tell(TIMER, event, people.owners(event) + deciders, "Starts in a day, and is not approved", urgent=True)
    if event.radio_requests.filter(state=RadioRequest.State.PENDING).exists():
        tell(TIMER, event, people.psc_supervisors(), "Starts in a day, and its radio request is undecided")


@timer("event-period")
def period_starts(deadline: Deadline, now: datetime) -> None:
    event = _event(deadline)
    update_area(event)
    place = selectors.period_due(event, now)
    if place is None or event.state not in (State.APPROVED, State.RUNNING):
        return
    starts = selectors.spans(event)[place][0]
    if event.area and not any(each.due and not each.booked.flag for each in day.places(event, now)):
        return
    psc = recipients.holding(Role.PSC_SUPERVISOR, Role.PSC_DISPATCHER)
    headline = "Confirm its units" if now < starts else "It has started, and its units are not confirmed"
    text = f"Period {place + 1} starts {clock_time(starts)}. Until PSC confirms them, its units can be sent elsewhere."
    tell(TIMER, event, [*psc, event.commander], headline, text, link=event.day_url, urgent=now >= starts)


@timer("event-ends")
def event_ends(deadline: Deadline, now: datetime) -> None:
    event = _event(deadline)
    if event.state == State.RUNNING:
        to = [event.commander, *people.psc_supervisors(), *recipients.duty_chiefs()]
        text = "Its units stay UAD until the Event IC releases them or terminates it."
        tell(TIMER, event, to, "Still open past its end", text, link=event.day_url, urgent=True)
        event_ends.set(now + OVERDUE_AGAIN, event.pk)
    elif event.is_open:
        why = "PSC never confirmed its units" if event.state == State.APPROVED else "it was never approved"
        close(event, State.LAPSED)
        tell(
            TIMER,
            event,
            people.owners(event) + people.assigned_chiefs(event),
            "Lapsed",
            f"Its time is over, and {why}.",
        )
