"""Writing an IAP. Whatever changes one that is submitted or approved does so in a new version."""

from collections.abc import Collection, Iterator, Mapping, Sequence
from contextlib import contextmanager
from copy import deepcopy
from datetime import timedelta
from typing import Any

from dispatchcore.clock.desk import writing
from dispatchcore.department.selectors import department
from dispatchcore.rules.access import Actor
from dispatchcore.rules.refusals import BadInput, Conflict, Stale
from dispatchcore.web.once import fingerprint_of
from events import people, printing, rules, selectors
from events.ics import flow, periods, reading
from events.ics.blanks import Filled
from events.ics.forms import OPTIONAL, PERIOD_FORMS
from events.ics.periods import Period
from events.models import Event, PlanVersion
from events.services.notes import expect, step, tell

State = PlanVersion.State
OVERWRITE = "This was changed elsewhere after you opened it. Save again to overwrite that change."
REARRANGED = "The plan's forms were rearranged after you opened this one. Copy what you need, and open it again."
_MOVED_ON = "The plan has changed since this page was opened. Open it again."


def check_seen(seen: str | None, stored: str) -> None:
    if seen not in (None, stored):
        raise Stale(OVERWRITE)


def open_draft(*, actor: Actor, event: Event) -> PlanVersion:
    """The draft under way, or a new one. A version that awaits the Duty Chief is withdrawn."""
    with writing():
        event.refresh_from_db()
        people.require_owner(actor, event)
        expect(event, *Event.OPEN)
        if not event.needs_iap:
            raise Conflict("This event is on the notification path, and needs no IAP.")
        if not (event.starts and event.ends):
            raise Conflict("Give the event its start and end first.")
        return next_draft(actor, event)


def next_draft(actor: Actor, event: Event) -> PlanVersion:
    latest = event.plans.first()
    if latest is None:
        first = periods.first_period(event.span, printing.known(event).units, event.location)
        return event.plans.create(number=1, periods=periods.cleaned([first]), starts=event.span[0], ends=event.span[1])
    if latest.state == State.DRAFT:
        return latest
    if latest.state == State.SUBMITTED:
        latest.state = State.WITHDRAWN
        latest.save()
        tell(actor, event, people.assigned_chiefs(event), f"{latest} was withdrawn, to be changed")
    news = f"IAP version {latest.number + 1} is in draft"
    tell(actor, event, people.owners(event), news, "The Event IC submits it when it is ready.")
    return event.plans.create(number=latest.number + 1, periods=latest.periods, starts=latest.starts, ends=latest.ends)


def follow_event(actor: Actor, event: Event, *, added: Collection[str] = (), removed: Collection[str] = ()) -> None:
    """Carry a change of the event into its IAP, if it has one and the change would show there."""
    latest = event.plans.first()
    if latest is None or not (event.starts and event.ends):
        return
    typed = periods.moved(latest.periods, (latest.starts, latest.ends), event.span, department().zone)
    for period in typed:
        periods.take_off(period, removed)
        for unit in printing.known(event).units if added and len(period["204"]) == 1 else ():
            if unit.designator in added:
                periods.place(period, unit, 0)
    if latest.printed and not reading.changes(latest.printed, printing.as_it_stands(event, typed)):
        return
    draft = next_draft(actor, event)
    draft.periods, (draft.starts, draft.ends) = periods.cleaned(typed), event.span
    draft.save()


@contextmanager
def _editing(
    actor: Actor, plan: PlanVersion, seen: str | None = None, *, rearranges: bool = False
) -> Iterator[list[Period]]:
    with writing():
        plan.refresh_from_db()
        people.require_owner(actor, plan.event)
        expect(plan.event, *Event.OPEN)
        if plan.state != State.DRAFT:
            raise Conflict(f"{plan} is frozen. Make a new version to change it.")
        if seen not in (None, fingerprint_of(plan.periods)):
            raise Stale(_MOVED_ON)
        typed = deepcopy(plan.periods)
        yield typed
        plan.periods, plan.layout = periods.cleaned(typed), plan.layout + rearranges
        plan.save()


def _period(typed: list[Period], number: int) -> Period:
    if not 1 <= number <= len(typed):
        raise Stale(_MOVED_ON)
    return typed[number - 1]


def _holder(period: Period, form: str) -> tuple[Any, Any]:
    """Where a form is kept, and under which key. `form` is like 202, or 204-1 for the first ICS-204."""
    number, _, place = form.partition("-")
    if number == "204" and place.isdecimal() and 1 <= int(place) <= len(period["204"]):
        return period["204"], int(place) - 1
    if number == "204" or place or period.get(number) is None or number not in PERIOD_FORMS:
        raise Stale(_MOVED_ON)
    return period, number


def _mark(plan: PlanVersion, typed: Filled) -> str:
    return f"{plan.layout}:{fingerprint_of(typed)}"


def form_of(plan: PlanVersion, period: int, form: str) -> tuple[flow.Flowed, str]:
    """The form with what flows into it, and the mark of what is stored."""
    typed, known = _period(plan.periods, period), printing.known(plan.event)
    holder, key = _holder(typed, form)
    flowed = flow.period(known, flow.briefing(known, plan.event.briefing).values, typed)
    return (flowed["204"] if holder is not typed else flowed)[key], _mark(plan, holder[key])


def save_form(*, actor: Actor, plan: PlanVersion, period: int, form: str, filled: Filled, seen: str | None) -> None:
    with _editing(actor, plan) as typed:
        if seen is not None and not seen.startswith(f"{plan.layout}:"):
            raise Conflict(REARRANGED)
        flowed, stored = form_of(plan, period, form)
        holder, key = _holder(typed[period - 1], form)
        holder[key] = flowed.without_offered(flowed.form.cleaned(filled))
        if _mark(plan, holder[key]) != stored:
            check_seen(seen, stored)


def save_periods(*, actor: Actor, plan: PlanVersion, given: Sequence[Period], seen: str | None = None) -> None:
    with _editing(actor, plan, seen, rearranges=True) as typed:
        typed[:] = given


def set_times(*, actor: Actor, plan: PlanVersion, period: int, span: periods.Span, seen: str | None) -> None:
    with _editing(actor, plan, seen, rearranges=True) as typed:
        _period(typed, period).update(periods.times(*span))


def add_period(*, actor: Actor, plan: PlanVersion, seen: str | None) -> None:
    """A copy of the last: on the next day or straight after it if the event lasts, and otherwise its second half."""
    with _editing(actor, plan, seen) as typed:
        last, zone = typed[-1], department().zone
        starts, ends = periods.span_of(last)
        if ends >= plan.ends:
            half = starts + timedelta(minutes=max(1, (ends - starts) // timedelta(minutes=2)))
            last |= periods.times(starts, half)
            span = half, ends
        else:
            tomorrow = rules.on_the_clock(starts, timedelta(days=1), zone)
            later = tomorrow if ends <= tomorrow < plan.ends else ends
            span = later, min(plan.ends, later + (ends - starts))
        typed += periods.moved([last], periods.span_of(last), span, zone)


def remove_period(*, actor: Actor, plan: PlanVersion, period: int, seen: str | None) -> None:
    with _editing(actor, plan, seen, rearranges=True) as typed:
        _period(typed, period)
        del typed[period - 1]


def add_form(*, actor: Actor, plan: PlanVersion, period: int, number: str, seen: str | None) -> str:
    """Returns the new form's name."""
    with _editing(actor, plan, seen) as typed:
        forms = _period(typed, period)
        if number == "204":
            reporting = {
                key: each[key] for each in forms["204"][:1] for key in ("report_to", "report_at") if key in each
            }
            forms["204"].append(reporting)
            return f"204-{len(forms['204'])}"
        if number not in OPTIONAL:
            raise BadInput("Only an ICS-204, 206 or 208 can be added.")
        forms[number] = forms[number] or {}
        return number


def remove_form(*, actor: Actor, plan: PlanVersion, period: int, form: str, seen: str | None) -> None:
    with _editing(actor, plan, seen, rearranges=True) as typed:
        holder, key = _holder(_period(typed, period), form)
        if not (isinstance(key, int) or key in OPTIONAL):
            raise BadInput(f"Every IAP has an ICS-{key}.")
        del holder[key]


def place_units(*, actor: Actor, plan: PlanVersion, period: int, places: Mapping[str, str], seen: str | None) -> None:
    """`places` gives each unit's ICS-204, as in 204-1, or a blank for none."""
    with _editing(actor, plan, seen) as typed:
        forms = _period(typed, period)
        for unit in printing.known(plan.event).units:
            if (form := places.get(unit.designator)) is not None:
                periods.place(forms, unit, _holder(forms, f"204-{form.removeprefix('204-')}")[1] if form else None)


def discard(*, actor: Actor, plan: PlanVersion) -> None:
    """Go back to the approved version."""
    with writing():
        plan.refresh_from_db()
        people.require_owner(actor, plan.event)
        in_force = selectors.plan_in_force(plan.event)
        if plan.state != State.DRAFT or in_force is None:
            raise Conflict("Only a draft that would replace an approved version can be discarded.")
        differs = reading.changes(printing.document_of(in_force), printing.as_it_stands(plan.event, in_force.periods))
        if differs or plan.event.state == Event.State.PLANNING:
            raise Conflict(f"The event has changed since {in_force} was approved, so it needs a new version.")
        step(actor, plan.event, f"Discarded the draft of {plan}.")
        plan.delete()
