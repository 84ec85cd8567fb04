"""Describing an event, and changing it."""

from collections.abc import Mapping
from copy import copy
from datetime import datetime, timedelta
from typing import Any

from dispatchcore.clock.desk import writing
from dispatchcore.department import recipients
from dispatchcore.department.differences import check_fields, differences
from dispatchcore.department.models import Unit
from dispatchcore.department.selectors import department
from dispatchcore.rules.access import Actor, Right, Role
from dispatchcore.rules.periods import check_period
from dispatchcore.rules.refusals import BadInput, Conflict, Stale
from dispatchcore.rules.wording import listed
from dispatchcore.web.once import fingerprint_of
from events import people, printing, rules, selectors
from events.ics import flow
from events.ics.blanks import Filled
from events.ics.forms import BRIEFING
from events.models import Event, EventUnit
from events.rules import Path
from events.services import approvals, plans
from events.services.bookings import book_event, check_talk_group
from events.services.deadlines import set_deadlines
from events.services.notes import expect, step, tell

State = Event.State
Units = Mapping[Unit, bool]  # and whether each has an extra crew
FIELDS = "name description location contact starts ends bounds dedicated_command wants_radio commander".split()
_WHILE_RUNNING = {"contact", "description", "wants_radio"}
_DECIDED_ON = {"starts", "ends", "location", "bounds"}


def start_draft(*, actor: Actor, fields: Mapping[str, Any], units: Units) -> Event:
    actor.require(Right.PLAN_EVENT)
    with writing():
        event = Event.objects.create(requested_by_id=actor.user_id or 0, commander_id=actor.user_id or 0)
        return change(actor=actor, event=event, fields=fields, units=units)


def blank_draft(*, actor: Actor) -> Event:
    """One that was opened and never typed in is used again."""
    with writing():
        unused = Event.objects.filter(requested_by=actor.user_id, state=State.DRAFT, revision=1).first()
        return unused or start_draft(actor=actor, fields={}, units={})


def copy_event(*, actor: Actor, event: Event) -> Event:
    """A draft for the same weekday in a year to come, with the units, bounds and forms of the original."""
    people.require_reader(actor, event)
    with writing() as now:
        fields = {name: getattr(event, name) for name in FIELDS if name != "commander"}
        if event.starts and event.ends:
            years = timedelta(weeks=52) * (max(0, (now - event.starts) // timedelta(weeks=52)) + 1)
            fields |= {key: rules.on_the_clock(fields[key], years, department().zone) for key in ("starts", "ends")}
        units = {each.unit: each.extra_crew for each in selectors.units_of(event) if each.unit.on_roster}
        draft = start_draft(actor=actor, fields=fields, units=units)
        draft.briefing = event.briefing
        draft.save()
        source = selectors.plan_in_force(event) or (event.plans.first() if people.is_owner(actor, event) else None)
        if source:
            draft.plans.create(number=1, periods=source.periods, starts=source.starts, ends=source.ends)
            plans.follow_event(
                actor, draft, removed={each.unit.designator for each in event.units.all()} - set(map(str, units))
            )
        step(actor, draft, f"Copied from {event}.")
        return draft


def change(
    *, actor: Actor, event: Event, fields: Mapping[str, Any], units: Units | None = None, revision: int | None = None
) -> Event:
    """A new time or place, or a further unit, needs approval again."""
    with writing() as now:
        event.refresh_from_db()
        people.require_owner(actor, event)
        expect(event, *Event.OPEN)
        before, had = copy(event), {each.unit: each.extra_crew for each in selectors.units_of(event)}
        units = had if units is None else units
        for name, value in fields.items():
            setattr(event, name, value)
        changed = {name for name in FIELDS if getattr(event, name) != getattr(before, name)}
        if not changed and units == had:
            return event
        if revision not in (None, event.revision):
            raise Stale(plans.OVERWRITE)
        through_the_iap = {"bounds"} if event.needs_iap else set()
        if event.state == State.RUNNING and (changed - _WHILE_RUNNING - through_the_iap or units != had):
            raise Conflict("It is in progress, so that cannot change here. The Duty Chief can extend it.")
        if not event.keeps_its_path:
            event.path = rules.path_for(len(units), event.dedicated_command)
        _check(event, changed, [unit for unit in units if unit not in had], len(units), now)
        _set_units(event, units)
        event.revision += 1
        event.save()
        added, removed = [str(u) for u in units if u not in had], [str(u) for u in had if u not in units]
        more = bool(added) or any(had.get(unit) and not extra for unit, extra in units.items())
        moved = bool(changed & _DECIDED_ON)
        if event.state != State.DRAFT:
            _after_change(actor, event, before, _in_words(before, event, added, removed), again=moved or more)
        plans.follow_event(actor, event, added=added, removed=removed)
        set_deadlines(event, moved="starts" in changed and event.state != State.DRAFT)
        return event


def save_briefing(*, actor: Actor, event: Event, filled: object, seen: str | None = None) -> Event:
    """ESC decides on it as it stands, so it is fixed from then on."""
    with writing():
        event.refresh_from_db()
        people.require_owner(actor, event)
        expect(event, State.DRAFT, State.REQUESTED)
        known = printing.known(event)
        sent = flow.without_listed_units(known, BRIEFING.cleaned(filled))
        typed: Filled = flow.briefing(known, event.briefing).without_offered(sent)
        if typed != event.briefing:
            plans.check_seen(seen, fingerprint_of(event.briefing))
            event.briefing, event.revision = typed, event.revision + 1
            event.save()
        return event


def _check(event: Event, changed: set[str], added: list[Unit], count: int, now: datetime) -> None:
    check_fields(event)
    if len(event.description) > rules.LONGEST_DESCRIPTION:
        raise BadInput(f"The description can be at most {rules.LONGEST_DESCRIPTION:,} characters.", field="description")
    if count > rules.MOST_UNITS:
        raise BadInput(f"An event can have at most {rules.MOST_UNITS} units.", field="units")
    if retired := [str(unit) for unit in added if not unit.on_roster]:
        raise BadInput(f"{listed(retired)}: not on the roster.", field="units")
    if "commander" in changed:
        approvals.check_commander(event, event.commander)
    if event.state != State.DRAFT:
        approvals.check_complete(event, now, new_start="starts" in changed, new_commander="commander" in changed)
    elif event.starts and event.ends:
        check_period(event.starts, event.ends, now=None, longest_days=rules.LONGEST_DAYS)


def _set_units(event: Event, units: Units) -> None:
    event.units.exclude(unit__in=units).delete()
    rows = [EventUnit(event=event, unit=unit, extra_crew=extra) for unit, extra in units.items()]
    EventUnit.objects.bulk_create(
        rows, update_conflicts=True, unique_fields=["event", "unit"], update_fields=["extra_crew"]
    )


def _in_words(before: Event, event: Event, added: list[str], removed: list[str]) -> str:
    long = ("bounds", "description")
    told = [str(each) for each in differences(before, event) if each.field in FIELDS and each.field not in long]
    told += [f"new {name}" for name in long if getattr(before, name) != getattr(event, name)]
    told += [f"{word} {listed(names)}" for word, names in (("added", added), ("left out", removed)) if names]
    return f"Changed: {'; '.join(told) or 'who crews its units'}."


def _after_change(actor: Actor, event: Event, before: Event, words: str, *, again: bool) -> None:
    told = people.concerned(event) if event.calendar_entry_id else people.owners(event)
    if event.state == State.RUNNING:
        told += recipients.duty_chiefs()
    elif event.path != before.path or (again and event.path == Path.NOTIFICATION):
        event.state, event.called_at = State.REQUESTED, None
    elif again and event.state == State.APPROVED:
        event.state, event.called_at = State.PLANNING, None
    event.save()
    check_talk_group(event, selectors.assigned_talk_group(event))
    if event.calendar_entry_id:
        book_event(event)
    if event.state == State.REQUESTED:
        tell(actor, event, told + people.approvers(event), "Changed, and awaiting approval", words)
    else:
        tell(actor, event, told + (recipients.holding(Role.ESC) if again and event.needs_iap else []), "Changed", words)
