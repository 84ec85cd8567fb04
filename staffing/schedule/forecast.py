"""The schedule, run through the staffing rules."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from datetime import datetime, time, timedelta, tzinfo
from functools import cache
from itertools import pairwise

from dispatchcore.department.models import CalendarEntry, Member, Station, Unit
from dispatchcore.department.selectors import calendar, department
from dispatchcore.rules.slots import end_of_day
from dispatchcore.rules.staffing import Terms
from dispatchcore.rules.units import SUPPORTED, Apparatus
from dispatchcore.status.models import Arrangement, Commitment, Dedication, StaffingException
from staffing.schedule.rules.outlook import Cure, Holds, Outlook, Setting, cure, outlook
from staffing.schedule.rules.timeline import Span
from staffing.schedule.timelines import Timelines, at_stations

DAYS = 14
LONGEST = timedelta(days=62)


@dataclass(frozen=True)
class Stretch:
    station: Station
    starts: datetime
    ends: datetime
    outlook: Outlook
    cure: Cure | None
    bookings: tuple[CalendarEntry, ...]

    @property
    def advice(self) -> str:
        return f"{self.cure.who.capitalize()[0]}{self.cure.who[1:]} {self.cure.gain}" if self.cure else ""


@dataclass
class StationForecast:
    station: Station
    scheduled: bool  # whether anyone is, at any time
    stretches: list[Stretch] = field(default_factory=list)

    def gaps(self, zone: tzinfo) -> list[Stretch]:
        """Each within one operational day, which is as much as one person can be offered."""
        found: list[Stretch] = []
        for stretch in self.stretches if self.scheduled else ():
            starts = stretch.starts
            while stretch.outlook.short and starts < stretch.ends:
                ends = min(stretch.ends, end_of_day(starts, zone))
                last = found[-1] if found else None
                same_day = last and last.ends == starts and end_of_day(last.starts, zone) > starts
                if last and same_day and last.cure == stretch.cure:
                    found[-1] = replace(last, ends=ends)
                else:
                    found.append(replace(stretch, starts=starts, ends=ends))
                starts = ends
        return found


def window(now: datetime, zone: tzinfo) -> tuple[datetime, datetime]:
    """From the top of this hour to the same hour 14 days on."""
    local = now.astimezone(zone).replace(minute=0, second=0, microsecond=0)
    return local.astimezone(now.tzinfo), (local + timedelta(days=DAYS)).astimezone(now.tzinfo)


def forecast(
    stations: Sequence[Station], since: datetime, until: datetime, *, people: Timelines | None = None
) -> list[StationForecast]:
    """`people` stands in for the schedule, to see what a change would do."""
    ids, settings = [station.pk for station in stations], department()
    presence: dict[int | None, list[tuple[datetime, datetime, Holds]]] = defaultdict(list)
    for member, timeline in (at_stations(ids, since, until) if people is None else people).items():
        for station, starts, ends, holds in _qualified(member, timeline.on, settings.zone):
            if starts < until and ends > since:
                presence[station].append((max(starts, since), min(ends, until), holds))
    houses = _houses(ids, since, until, Terms(officer_required=settings.officer_required))
    return [_one(station, presence[station.pk], houses[station.pk], since, until) for station in stations]


def _qualified(
    member: Member, spans: Sequence[Span], zone: tzinfo
) -> Iterator[tuple[int | None, datetime, datetime, Holds]]:
    """A qualification that lapses during a shift stops counting at midnight."""
    person = member.person if spans and not member.expires else None
    for span in spans:
        starts = span.starts
        while starts < span.ends:
            day = starts.astimezone(zone).date()
            midnight = datetime.combine(day + timedelta(days=1), time(), zone).astimezone(starts.tzinfo)
            lapsing = member.expires and any(last >= day.isoformat() for last in member.expires.values())
            ends = min(span.ends, midnight) if lapsing else span.ends
            if (then := person or member.person_on(day)).counts:
                yield span.station, starts, ends, then.qualifications
            starts = ends


@dataclass
class _House:
    """What bears on one station beside its people."""

    terms: Terms
    units: list[Apparatus] = field(default_factory=list)
    arrangements: list[Arrangement] = field(default_factory=list)
    bookings: list[CalendarEntry] = field(default_factory=list)

    def setting(self, arrangements: Sequence[Arrangement], bookings: Sequence[CalendarEntry]) -> Setting:
        terms, own = self.terms, {unit.designator for unit in self.units}
        for each in arrangements:
            if isinstance(each, Commitment):
                terms = replace(terms, committed=(*terms.committed, *map(str, each.units.all())))
            elif isinstance(each, Dedication):
                terms = replace(terms, dedicated=(*terms.dedicated, str(each.unit)))
            elif isinstance(each, StaffingException):
                terms = replace(terms, exception=terms.exception or (each.suppression_crews, each.ems_crews))
        booked = tuple(pair for entry in bookings for pair in entry.taken.items() if pair[0] in own)
        return Setting(tuple(self.units), terms, booked)


def _houses(ids: list[int], since: datetime, until: datetime, terms: Terms) -> dict[int, _House]:
    houses = {pk: _House(terms) for pk in ids}
    units = Unit.objects.filter(station__in=ids, on_roster=True, type__category__in=SUPPORTED).select_related("type")
    for unit in sorted(units, key=lambda each: each.listing_order):
        houses[unit.station_id].units.append(unit.apparatus)
    during = {"station__in": ids, "starts__lt": until}
    for each in (
        *Commitment.standing(since).filter(**during).prefetch_related("units"),
        *Dedication.standing(since).filter(**during).select_related("unit"),
        *StaffingException.standing(since).filter(**during),
    ):
        houses[each.station_id].arrangements.append(each)
    for entry in calendar(since, until):
        for pk in {unit.station_id for unit in entry.units.all()} & houses.keys():
            houses[pk].bookings.append(entry)
    return houses


def _one(
    station: Station, presence: list[tuple[datetime, datetime, Holds]], house: _House, since: datetime, until: datetime
) -> StationForecast:
    steps: dict[datetime, Counter[Holds]] = defaultdict(Counter)
    for starts, ends, holds in presence:
        steps[starts][holds] += 1
        steps[ends][holds] -= 1
    timed: list[Arrangement | CalendarEntry] = [*house.arrangements, *house.bookings]
    edges = {since, until, *steps, *(at for each in timed for at in (each.starts, each.ends) if since < at < until)}

    @cache
    def worked_out(
        people: frozenset[tuple[Holds, int]], arrangements: tuple[Arrangement, ...], bookings: tuple[CalendarEntry, ...]
    ) -> tuple[Outlook, Cure | None]:
        pool = tuple(holds for holds, count in sorted(people, key=lambda p: sorted(p[0])) for _ in range(count))
        found = outlook(pool, setting := house.setting(arrangements, bookings))
        return found, cure(pool, setting, found) if found.short else None

    result, present = StationForecast(station, bool(presence)), Counter[Holds]()
    for starts, ends in pairwise(sorted(edges)):
        present += steps[starts]
        arrangements = tuple(each for each in house.arrangements if each.starts <= starts < each.ends)
        bookings = tuple(each for each in house.bookings if each.starts <= starts < each.ends)
        found = worked_out(frozenset(present.items()), arrangements, bookings)
        last = result.stretches[-1] if result.stretches else None
        if last and (last.outlook, last.cure, last.bookings) == (*found, bookings):
            result.stretches[-1] = replace(last, ends=ends)
        else:
            result.stretches.append(Stretch(station, starts, ends, *found, bookings))
    return result
