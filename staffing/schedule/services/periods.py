"""Leave, sick calls, details, overtime, volunteers' commitments, and checking in and out."""

import secrets
from datetime import UTC, date, datetime, timedelta

from dispatchcore.clock.desk import writing
from dispatchcore.department import recipients
from dispatchcore.department.models import Member, Station
from dispatchcore.department.selectors import department, span
from dispatchcore.journal.models import Topic
from dispatchcore.journal.services import notify, record
from dispatchcore.rules.access import Actor, Right
from dispatchcore.rules.periods import JUST_NOW, check_period
from dispatchcore.rules.refusals import BadInput, Conflict, NotAllowed
from dispatchcore.rules.slots import next_slot
from staffing.schedule.models import Period
from staffing.schedule.rules.timeline import ABSENCES, Kind, within
from staffing.schedule.selectors import accounts_of, own_member, require_scheduler, schedules
from staffing.schedule.services.checks import long_run, refuse_clash
from staffing.schedule.services.watch import after_change
from staffing.schedule.timelines import AROUND, timeline_of

OWN_KINDS = (Kind.SICK, Kind.COMMITMENT, Kind.CHECK_IN)
LONGEST_DAYS = {Kind.LEAVE: 366, Kind.SICK: 366, Kind.DETAIL: 92}
LONGEST_DUTY_DAYS, MOST_WEEKS = 7, 53
EARLY = timedelta(hours=2)  # a check-in this long before a commitment is for that commitment


def add(
    *,
    actor: Actor,
    member: Member,
    kind: Kind,
    starts: datetime,
    ends: datetime,
    station: Station | None = None,
    directed_by: str = "",
    weekly_until: date | None = None,
) -> tuple[list[Period], list[str]]:
    """Returns what was recorded, and any warnings."""
    station = None if kind in ABSENCES else station or member.station
    _require(actor, member, kind, station)
    if kind not in ABSENCES and not station:
        raise BadInput("Say at which station.", field="station")
    if weekly_until and kind is not Kind.COMMITMENT:
        raise BadInput("Only a volunteer's commitment can be weekly.", field="weekly_until")
    with writing() as now:
        # Officers may correct the past, for the sake of the hours.
        own = not schedules(actor, member)
        check_period(starts, ends, now=now if own else None, longest_days=LONGEST_DAYS.get(kind, LONGEST_DUTY_DAYS))
        starts = now if own and starts < now - JUST_NOW else starts
        times = _weeks(starts, ends, weekly_until)
        warnings = _check(member, kind, station, times, directed_by)
        shared = {"member": member, "kind": kind, "station": station, "recorded_at": now, "recorded_by": actor.name}
        shared |= {"series": secrets.token_hex(8) if weekly_until else ""}
        shared |= {"directed_by": directed_by if kind is Kind.DETAIL else ""}
        made = Period.objects.bulk_create(Period(starts=a, ends=b, **shared) for a, b in times)
        more = f", and weekly for {len(made) - 1} more" if made[1:] else ""
        _tell(actor, made[0], f"{in_words(made[0])}{more}. {' '.join(warnings)}".strip())
        return made, warnings


def end(*, actor: Actor, period: Period, later_too: bool = False) -> None:
    """One that is under way ends now, and any other is cancelled."""
    _require(actor, period.member, Kind(period.kind), period.station)
    with writing() as now:
        period.refresh_from_db()
        if period.cancelled:
            raise Conflict("That has already been cancelled.")
        if period.ends <= now:
            require_scheduler(actor, period.member)
        text = f"{'Ended early' if period.starts < now < period.ends else 'Cancelled'}: {in_words(period)}"
        _cut_short(period, now)
        if later_too and period.series:
            Period.objects.filter(series=period.series, starts__gt=period.starts).update(cancelled=True)
            text += ", and the weeks after"
        _tell(actor, period, f"{text}.")


def check_in(*, actor: Actor, member: Member, station: Station | None = None, ends: datetime | None = None) -> Period:
    """It lasts until the commitment ends, or else until the next slot, so that a forgotten check-out does no harm."""
    with writing() as now:
        timeline = timeline_of(member, now, now + AROUND)
        promised = next((s for s in within(timeline.on, now, now + AROUND) if s.kind is Kind.COMMITMENT), None)
        if promised and (promised.starts > now + EARLY or (station and station.pk != promised.station)):
            promised = None
        station = station or (Station.objects.get(pk=promised.station or 0) if promised else member.station)
        _require(actor, member, Kind.CHECK_IN, station)
        if not station:
            raise BadInput("Say at which station.", field="station")
        ends = ends or (promised.ends if promised else next_slot(now + EARLY, department().zone).at)
        check_period(now, ends, now=now, longest_days=LONGEST_DUTY_DAYS)
        refuse_clash(member, timeline, now, ends, beside=station.pk)
        made = Period(member=member, kind=Kind.CHECK_IN, station=station, starts=now, ends=ends)
        made.recorded_at, made.recorded_by = now, actor.name
        made.save()
        _tell(actor, made, f"{in_words(made)}. They count once the station reports them (GO 06-29 §I.B).")
        return made


def check_out(*, actor: Actor, member: Member) -> Period:
    """The rest of the commitment that they came in for goes too."""
    with writing() as now:
        current = member.periods.filter(cancelled=False, starts__lte=now, ends__gt=now)
        visit = current.filter(kind=Kind.CHECK_IN).first()
        _require(actor, member, Kind.CHECK_IN, visit.station if visit else None)
        if not visit:
            raise Conflict(f"{member.name} is not checked in.")
        for period in (visit, *current.filter(kind=Kind.COMMITMENT, station=visit.station)):
            _cut_short(period, now)
        _tell(actor, visit, f"{member.name} checked out of {visit.station}.")
        return visit


def in_words(period: Period) -> str:
    """The journal is widely read, so it never says why someone is off."""
    what = {
        Kind.ROSTER: "is rostered at",
        Kind.OVERTIME: "works overtime at",
        Kind.COMMITMENT: "commits to",
        Kind.CHECK_IN: "checked in at",
        Kind.DETAIL: "is detailed to",
    }
    where = f"{what[Kind(period.kind)]} {period.station}" if period.station else "is off"
    direction = f", at the direction of {period.directed_by}" if period.directed_by else ""
    return f"{period.member.name} {where}, {span(period.starts, period.ends)}{direction}"


def _require(actor: Actor, member: Member, kind: Kind, station: Station | None) -> None:
    """A station can take in a volunteer or someone on overtime, but only their own can send a member elsewhere."""
    hosts = station and kind in (Kind.OVERTIME, Kind.COMMITMENT, Kind.CHECK_IN) and actor.may(Right.SCHEDULE, station)
    if not hosts:
        require_scheduler(actor, member, or_self=kind in OWN_KINDS)
    if kind is Kind.OVERTIME and not hosts:
        raise NotAllowed(f"Your role does not let you record overtime at {station}.")


def _weeks(starts: datetime, ends: datetime, last: date | None) -> list[tuple[datetime, datetime]]:
    """By the local clock, so that 1800 stays 1800 when the clocks change."""
    if not last:
        return [(starts, ends)]
    first, close = (moment.astimezone(department().zone) for moment in (starts, ends))
    weeks = (last - first.date()).days // 7 + 1
    if not 1 <= weeks <= MOST_WEEKS:
        raise BadInput("Choose a last day from the first week to a year later.", field="weekly_until")
    later = [timedelta(weeks=week) for week in range(weeks)]
    times = [((first + step).astimezone(UTC), (close + step).astimezone(UTC)) for step in later]
    return [(a, b) for a, b in times if a < b]


def _check(
    member: Member, kind: Kind, station: Station | None, times: list[tuple[datetime, datetime]], directed_by: str
) -> list[str]:
    timeline = timeline_of(member, times[0][0] - AROUND, times[-1][1] + AROUND)
    starts, ends = times[0]
    if kind in ABSENCES:
        if off := next(iter(within((c for c in timeline.changes if c.kind in ABSENCES), starts, ends)), None):
            raise Conflict(f"{member.name} is already off {span(off.starts, off.ends)}.")
        member.periods.filter(kind=Kind.CHECK_IN, starts__lt=starts, ends__gt=starts).update(ends=starts)
        return []
    if kind is Kind.DETAIL:
        if member.kind != Member.Kind.VOLUNTEER and not directed_by:
            raise BadInput("Name the career supervisor who directed it (GO 06-29 §III.B).", field="directed_by")
        if not any(station and each.station != station.pk for each in within(timeline.on, starts, ends)):
            raise Conflict(f"{member.name} has no shift then that could be moved to {station}.")
        return []
    if member.kind == (Member.Kind.VOLUNTEER if kind is Kind.OVERTIME else Member.Kind.CAREER):
        instead = "a commitment" if kind is Kind.OVERTIME else "overtime"
        raise Conflict(f"{member.name} is a {member.kind} member, so record {instead} instead.")
    for starts, ends in times:
        refuse_clash(member, timeline, starts, ends)
    return [warning for starts, ends in times for warning in long_run(member, timeline, starts, ends)][:1]


def _cut_short(period: Period, now: datetime) -> None:
    if period.starts < now < period.ends:
        period.ends = now
    else:
        period.cancelled = True
    period.save()


def _tell(actor: Actor, period: Period, text: str) -> None:
    member, home = period.member, period.member.station
    stations = [station for station in dict.fromkeys([period.station, home]) if station]
    record(actor, Topic.SCHEDULE, text, station_id=stations[0].pk if stations else None)
    people = [] if own_member(actor) == member else accounts_of(member)
    if period.kind != Kind.COMMITMENT or period.cancelled:
        people += [leader for station in stations for leader in recipients.station_leaders(station)]
    if period.kind == Kind.SICK and home:
        people += recipients.battalion_chiefs(home)
    link = f"{stations[0].get_absolute_url()}schedule/" if stations else ""
    others = [person for person in people if person.pk != actor.user_id]
    notify(others, subject=text.partition(". They")[0], body=text, link=link, urgent=period.kind == Kind.SICK)
    after_change(actor, [member.pk])
