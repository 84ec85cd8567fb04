"""Who the schedule says is at a station, set beside its standing report."""

from dataclasses import dataclass
from datetime import datetime, timedelta

from dispatchcore.department.models import Department, Member, Station
from dispatchcore.department.selectors import department
from dispatchcore.rules.people import Counts, Named, Qualification
from dispatchcore.rules.slots import next_slot
from dispatchcore.status.models import StaffingReport
from staffing.schedule.models import Muster
from staffing.schedule.rules.timeline import LONG_AGO, Kind, Span
from staffing.schedule.timelines import Timelines, at_stations

LOOKS_BACK = timedelta(days=2)


@dataclass(frozen=True)
class Expected:
    at: datetime
    members: list[Member]
    awaited: list[Member]  # volunteers who have committed, but not checked in
    news: bool  # whether it has changed since the station reported

    @property
    def qualified(self) -> int:
        return sum(member.person.counts for member in self.members)

    @property
    def seen(self) -> str:
        return " ".join(str(member.pk) for member in self.members)


def meant_for(moment: datetime, settings: Department) -> datetime:
    """From the reminder on, a report is of the people who come on at the slot."""
    slot = next_slot(moment, settings.zone).at
    return slot if slot - moment <= timedelta(minutes=settings.remind_officers_minutes) else moment


def expected(station: Station, last: StaffingReport | None, now: datetime) -> Expected:
    settings = department()
    at, reported = meant_for(now, settings), last.at if last else LONG_AGO
    then, muster = meant_for(max(reported, now - LOOKS_BACK), settings), Muster.objects.filter(station=station).first()
    people = at_stations([station.pk], min(then, now) - settings.report_window, at + timedelta(seconds=1))
    here = _here(people, station.pk, at)
    members = [member for member, span in here.items() if span.kind is not Kind.COMMITMENT]
    before = [member for member, span in _here(people, station.pk, then).items() if span.kind is not Kind.COMMITMENT]
    changed = any(
        span.station == station.pk and span.holds(at) and span.recorded > reported and span.kind is not Kind.COMMITMENT
        for timeline in people.values()
        for span in (*timeline.on, *timeline.off)
    )
    missed = muster.missed_since(reported) if muster else {}
    # Those who were only due to go off at the slot are no news to a report of those coming on.
    going_off = {member.pk for member in _left_at(people, station.pk, min(reported, then), then)}
    left = bool(_left_at(people, station.pk, then, at) or missed.keys() - going_off)
    news = changed or left or members != before or (bool(members) and reported < now - LOOKS_BACK)
    if news and last and last.by_name:
        news = set(last.members.all()) != set(members)
    return Expected(at, members, [member for member in here if member not in members], news)


def gone(
    people: Timelines,
    missed: dict[Member, datetime],
    report: StaffingReport,
    reported_at: datetime,
    now: datetime,
    window: timedelta,
) -> int:
    """How many of those reported have since left, as far as the schedule can tell."""
    station, here = report.station_id, present(people, report.station_id, now)
    left = {member: at for member, at in _left_at(people, station, reported_at, now).items() if member not in here}
    left = {member: at for member, at in (missed | left).items() if member.person.counts}
    if report.by_name:
        return len(left.keys() & set(report.members.all()))
    if not left or not report.qualified:
        return 0
    if max(left.values()) - reported_at > window:
        return min(len(left), report.qualified)
    # Counts given shortly before a change of shift may be of those coming on, so only a shortfall tells.
    now_here, with_them = _totals(here), _totals([*here, *left])
    if any(now_here.have(q) < min(report.counts.have(q), with_them.have(q)) for q in Qualification):
        arrived = [member for member in here if member not in present(people, station, reported_at)]
        fewer = len(left) - sum(member.person.counts for member in arrived)
        return max(fewer, int(any(_totals(arrived).have(q) < _totals(list(left)).have(q) for q in Qualification)))
    return 0


def _here(people: Timelines, station: int, moment: datetime) -> dict[Member, Span]:
    spans = {member: timeline.at(moment) for member, timeline in people.items()}
    return {member: span for member, span in spans.items() if span and span.station == station}


def present(people: Timelines, station: int, moment: datetime) -> list[Member]:
    return list(_here(people, station, moment))


def _left_at(people: Timelines, station: int, since: datetime, until: datetime) -> dict[Member, datetime]:
    """When each last went off duty there, between the two moments."""
    found = {}
    for member, timeline in people.items():
        for span in timeline.on:
            if span.station == station and since < span.ends <= until:
                following = timeline.at(span.ends)
                if not (following and following.station == station):
                    found[member] = span.ends
    return found


def _totals(members: list[Member]) -> Counts:
    return Named.of(member.person for member in members).totals
