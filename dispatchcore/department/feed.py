"""The Master Calendar as iCalendar."""

from collections.abc import Iterable
from datetime import UTC, datetime

from dispatchcore.department.models import CalendarEntry
from dispatchcore.rules.wording import listed


def as_icalendar(entries: Iterable[CalendarEntry], *, name: str, site: str, now: datetime) -> bytes:
    from icalendar import Calendar, Event  # here, so that start-up stays quick

    feed = Calendar()
    for key, value in (("prodid", "-//Watchdesk//Master Calendar//EN"), ("version", "2.0"), ("x-wr-calname", name)):
        feed.add(key, value)
    for entry in entries:
        units = listed(map(str, entry.units.all()))
        notes = [units and f"Units: {units}", entry.contact and f"Contact: {entry.contact}", entry.awaiting]
        event = Event()
        for field, content in {
            "uid": f"entry-{entry.pk}@{site.partition('//')[2]}",
            "dtstamp": now,
            "dtstart": entry.starts.astimezone(UTC),
            "dtend": entry.ends.astimezone(UTC),
            "summary": entry.title,
            "location": entry.location,
            "description": "\n".join(filter(None, notes)),
            "categories": [entry.get_kind_display()],
            "status": "TENTATIVE" if entry.awaiting else "CONFIRMED",
            "url": site + entry.link,
        }.items():
            event.add(field, content)
        feed.add_component(event)
    return bytes(feed.to_ical())
