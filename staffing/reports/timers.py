"""Each slot's reminders and announcement. One slot is planned at a time: its announcement plans the next."""

from collections.abc import Sequence
from datetime import date, datetime, timedelta
from typing import Any

from django.urls import reverse

from dispatchcore.clock.deadlines import Timer, timer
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
    """The zone or the reminder times may have changed. Whatever that puts in the past is done at once."""
    with writing() as now:
        if not (planned := announce.pending().filter(due_at__gt=now).first()):
            return  # one is due, and will plan the next
        day, name = planned.subject.split()
        zone = department().zone
        slot = min(Slot(date.fromisoformat(day), name, zone), next_slot(now, zone), key=lambda each: each.at)
        owed = [kind for kind in (remind_officers, tell_chiefs) if kind.pending().exists()]
        for kind in (announce, *owed):
            kind.pending().delete()
        _plan(now, slot, owed)


def _plan(now: datetime, slot: Slot | None = None, reminders: Sequence[Timer] = (remind_officers, tell_chiefs)) -> None:
    settings = department()
    slot = slot or next_slot(now, settings.zone)
    announce.set(slot.at, f"{slot.day} {slot.name}")
    minutes = {remind_officers: settings.remind_officers_minutes, tell_chiefs: settings.tell_chiefs_minutes}
    for kind in reminders if slot.at > now else ():
        kind.set(max(now, slot.at - timedelta(minutes=minutes[kind])))


def _missing(deadline: Deadline, now: datetime) -> tuple[Slot, list[Station]]:
    """After an outage, a reminder for a slot that has passed goes to nobody."""
    slot = next_slot(deadline.due_at, department().zone)
    checks = station_checks(slot, slot.at) if now < slot.at else []
    return slot, [check.station for check in checks if not check.reported]
