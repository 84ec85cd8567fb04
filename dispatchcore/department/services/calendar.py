"""Bookings on the Master Calendar, and the private feeds of it."""

import secrets
from collections.abc import Collection
from datetime import datetime

from dispatchcore.clock.desk import writing
from dispatchcore.department.models import CalendarEntry, CalendarFeed, Unit
from dispatchcore.department.selectors import calendar, span
from dispatchcore.department.services.tokens import digest_of
from dispatchcore.journal.models import Topic
from dispatchcore.journal.services import record
from dispatchcore.rules.access import Actor, Right
from dispatchcore.rules.refusals import Conflict
from dispatchcore.rules.wording import listed


def book(entry: CalendarEntry, units: Collection[Unit], *, since: datetime | None = None) -> CalendarEntry:
    """Saves the entry. Under the lock, so two that overlap can never both hold one unit. `since` excuses the past."""
    with writing():
        during = calendar(max(entry.starts, since or entry.starts), entry.ends)
        if clash := during.filter(units__in=units).exclude(pk=entry.pk or 0).first():
            taken = listed(str(unit) for unit in clash.units.all() if unit in units)
            raise Conflict(f"{taken}: already booked for {clash}, {span(clash.starts, clash.ends)}.")
        entry.save()
        entry.units.set(units)
        return entry


def end_booking(entry_id: int | None, now: datetime, *, held: bool = True) -> None:
    """What has begun stays on the calendar for the time that it ran, unless it was never `held`."""
    entry = CalendarEntry.objects.filter(pk=entry_id or 0)
    entry.filter(starts__lt=now, ends__gt=now).update(ends=now)
    (entry.filter(starts__gte=now) if held else entry).update(cancelled=True)


def make_feed(*, actor: Actor, of: CalendarFeed.Of) -> str:
    """The secret is returned this once. Any earlier link stops working."""
    actor.require(Right.VIEW)
    secret = secrets.token_hex(20)
    with writing() as now:
        values = {"digest": digest_of(secret), "made_at": now}
        CalendarFeed.objects.update_or_create(user_id=actor.user_id or 0, of=of, defaults=values)
        record(actor, Topic.ACCOUNT, f"Made a private link to {of.label}.")
    return secret


def revoke_feed(*, actor: Actor, of: CalendarFeed.Of) -> None:
    actor.require(Right.VIEW)
    with writing():
        if CalendarFeed.objects.filter(user=actor.user_id, of=of).delete()[0]:
            record(actor, Topic.ACCOUNT, f"Revoked a private link to {of.label}.")
