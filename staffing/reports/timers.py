"""Each slot's reminders and announcement. One slot is planned at a time: its announcement plans the next."""

from datetime import datetime, timedelta
from typing import Any

from django.urls import reverse

from dispatchcore.clock.deadlines import timer
from dispatchcore.clock.desk import writing
from dispatchcore.clock.models import Deadline
from dispatchcore.department import recipients
from dispatchcore.department.models import Station
from dispatchcore.department.selectors import department
from dispatchcore.journal.services import notify
from dispatchcore.rules.slots import Slot, latest_slot, next_slot
from dispatchcore.rules.wording import named
from staffing.reports.checks import station_checks
from staffing.reports.services.announcements import issue, record_missed


# Its rank puts it after any UAT or commitment that is due too, so that it reads current status.
@timer("announce", rank=5)
def announce(deadline: Deadline, now: datetime) -> None:
    zone = department().zone
    slot, latest = latest_slot(deadline.due_at, zone), latest_slot(now, zone)
    if Station.objects.filter(on_roster=True).exists():
        while slot != latest:
            record_missed(slot)
            slot = slot.shifted(1)
        issue(latest)
    _plan(now)


@timer("remind-officers")
def remind_officers(deadline: Deadline, now: datetime) -> None:
    slot, missing = _missing(deadline, now)
    for station in missing:
        notify(
            recipients.station_leaders(station),
            subject=f"{station}: report staffing for {slot.name}",
            body=f"PSC announces staffing at {slot.name}. If nothing has changed, one tap says so (GO 06-29 §VII.A).",
            link=reverse("report", args=[station.number]),
        )


@timer("tell-chiefs")
def tell_chiefs(deadline: Deadline, now: datetime) -> None:
    slot, missing = _missing(deadline, now)
    battalions: dict[int | None, list[Station]] = {}
    for station in missing:
        battalions.setdefault(station.battalion_id, []).append(station)
    for stations in battalions.values():
        names = named("Station", (station.number for station in stations))
        notify(
            recipients.battalion_chiefs(stations[0]),
            subject=f"No {slot.name} report yet from {names}",
            body=f"The {slot.name} announcement will not wait, and will say that there is no report from {names}.",
            link=reverse("checks"),
        )


def start() -> None:
    with writing() as now:
        if not announce.pending().exists():
            _plan(now)


def replan(**kwargs: Any) -> None:
    """The zone or the reminder times may have changed."""
    with writing() as now:
        for kind in (announce, remind_officers, tell_chiefs):
            kind.pending().filter(due_at__gt=now).delete()
        start()


def _plan(now: datetime) -> None:
    settings = department()
    slot = next_slot(now, settings.zone)
    announce.set(slot.at)
    for kind, minutes in (
        (remind_officers, settings.remind_officers_minutes),
        (tell_chiefs, settings.tell_chiefs_minutes),
    ):
        if (due_at := slot.at - timedelta(minutes=minutes)) > now:
            kind.set(due_at)


def _missing(deadline: Deadline, now: datetime) -> tuple[Slot, list[Station]]:
    """After an outage, a reminder for a slot that has passed goes to nobody."""
    slot = next_slot(deadline.due_at, department().zone)
    checks = station_checks(slot, slot.at) if now < slot.at else []
    return slot, [check.station for check in checks if not check.reported]
