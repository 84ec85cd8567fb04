"""Keeps an event's calendar entry, and the area that dispatch knows, in step with it."""

from dispatchcore.clock import desk
from dispatchcore.department.models import CalendarEntry
from dispatchcore.department.services.calendar import book
from events import selectors
from events.models import Event

_AWAITING: dict[str, str] = {
    Event.State.REQUESTED: "Changed: awaiting approval",
    Event.State.PLANNING: "Awaiting its IAP",
}


def book_event(event: Event) -> None:
    """Saves the event. It is refused if another entry holds one of its units."""
    entry = event.calendar_entry or CalendarEntry(kind=CalendarEntry.Kind.EVENT, link=event.get_absolute_url())
    entry.title, entry.location, entry.contact = event.name, event.location, event.contact
    entry.starts, entry.ends = event.span
    entry.awaiting = _AWAITING.get(event.state, "")
    event.calendar_entry = book(entry, [each.unit for each in selectors.units_of(event)])
    event.save()
    update_area(event)


def update_area(event: Event) -> None:
    """On the IAP path the approved version gives the bounds, periods and talk group."""
    if not (area := event.area):
        return
    plan = selectors.plan_in_force(event)
    area.name, area.commander = event.name, event.commander
    area.bounds = plan.printed["bounds"] if plan and plan.printed else event.bounds
    area.periods = [[starts.timestamp(), ends.timestamp()] for starts, ends in selectors.spans(event)]
    area.save()
    area.incident.talk_group, area.incident.commander = talk_group_of(event), str(event.commander)[:100]
    area.incident.save(update_fields=["talk_group", "commander"])


def talk_group_of(event: Event) -> str:
    plan = selectors.plan_in_force(event)
    if not (plan and plan.printed):
        return selectors.assigned_talk_group(event)
    period = plan.printed["periods"][selectors.period_due(event, desk.now()) or 0]
    return str(next(row["name"] for row in period["205"]["channels"] if row["name"]))
