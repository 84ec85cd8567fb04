"""Keeps an event's calendar entry, and the area that dispatch knows, in step with it."""

from dispatchcore.clock import desk
from dispatchcore.department.models import CalendarEntry
from dispatchcore.department.services.calendar import book
from dispatchcore.rules.refusals import Conflict
from events import selectors
from events.ics.flow import command_channel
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
    since = desk.now() if event.state == Event.State.RUNNING else None
    units = selectors.units_of(event)
    entry.crew_stays = [each.unit.designator for each in units if each.extra_crew]
    event.calendar_entry = book(entry, [each.unit for each in units], since=since)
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
    plan, assigned = selectors.plan_in_force(event), selectors.assigned_talk_group(event)
    if assigned or not (plan and plan.printed):
        return assigned
    begun = sum(starts <= desk.now() for starts, _ in selectors.spans(event))
    return str(command_channel(plan.printed["periods"][max(begun - 1, 0)]["205"]["channels"])[0]["name"])


def check_talk_group(event: Event, talk_group: str) -> None:
    starts, ends = event.span
    others = Event.objects.filter(state__in=Event.OPEN, starts__lt=ends, ends__gt=starts).exclude(pk=event.pk)
    if talk_group and (other := others.filter(radio_requests__talk_group__iexact=talk_group).first()):
        raise Conflict(f"{talk_group} is assigned to {other} at the same time.", field="talk_group")
