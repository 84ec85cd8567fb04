"""PSC's 0700, 1500 and 2200 announcements."""

from datetime import datetime, timedelta

from dispatchcore.clock.desk import writing
from dispatchcore.department import recipients
from dispatchcore.department.selectors import clock_time, department
from dispatchcore.journal.models import Topic
from dispatchcore.journal.services import notify, record
from dispatchcore.rules.access import TIMER, Actor, Right, Role
from dispatchcore.rules.announcements import StationLine, announcement
from dispatchcore.rules.refusals import Conflict
from dispatchcore.rules.slots import Slot, next_slot
from dispatchcore.rules.status import Status
from staffing.reports.checks import station_checks
from staffing.reports.models import Announcement

LATE_AFTER = timedelta(minutes=1)


def words_for(slot: Slot, now: datetime, *, late: bool = False) -> str:
    lines = [
        StationLine(
            number=check.station.number,
            battalion=check.period.battalion.number if check.period.battalion else None,
            primary_units=tuple((period.unit.spoken, Status(period.status)) for period in check.primary_units),
            reported=check.reported,
            verified=check.verified,
            crew_out=tuple(period.unit.spoken for period in check.crew_away),
        )
        for check in station_checks(slot, now)
    ]
    return announcement(slot, lines, late_at=now if late else None)


def preview(name: str | None, now: datetime) -> tuple[Slot, str]:
    """What the next slot of that name would say if it were now."""
    slot = next_slot(now, department().zone)
    while name and slot.name != name:
        slot = slot.shifted(1)
    return slot, words_for(slot, now)


def issue(slot: Slot) -> None:
    with writing() as now:
        if Announcement.objects.filter(day=slot.day, slot=slot.name).exists():
            return
        late = now - slot.at > LATE_AFTER
        made = Announcement.objects.create(
            day=slot.day,
            slot=slot.name,
            due_at=slot.at,
            made_at=now,
            state=Announcement.State.LATE if late else Announcement.State.ON_TIME,
            text=words_for(slot, now, late=late),
        )
        record(TIMER, Topic.ANNOUNCEMENT, f"Made the {made}{', late' if late else ''}.")
        psc = recipients.holding(Role.PSC_DISPATCHER, Role.PSC_SUPERVISOR)
        notify(
            psc,
            subject=f"The {slot.name} announcement is ready to transmit",
            body=made.text,
            link=made.get_absolute_url(),
        )


def record_missed(slot: Slot) -> None:
    with writing() as now:
        defaults = {"due_at": slot.at, "made_at": now, "state": Announcement.State.MISSED}
        missed, new = Announcement.objects.get_or_create(day=slot.day, slot=slot.name, defaults=defaults)
        if new:
            record(TIMER, Topic.ANNOUNCEMENT, f"Missed the {missed}: the timers were not running.")


def mark_transmitted(*, actor: Actor, made: Announcement) -> Announcement:
    actor.require(Right.TRANSMIT)
    with writing() as now:
        made.refresh_from_db()
        if made.state == Announcement.State.MISSED:
            raise Conflict("That announcement was missed, so there is nothing to transmit.")
        if made.transmitted_at:
            raise Conflict(f"{made.transmitted_by} has already transmitted it ({clock_time(made.transmitted_at)}).")
        made.transmitted_at, made.transmitted_by = now, actor.name
        made.save()
        record(actor, Topic.ANNOUNCEMENT, f"Transmitted the {made}.")
        return made
