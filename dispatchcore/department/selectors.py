from collections.abc import Iterable
from datetime import datetime

from django.db.models import Q, QuerySet
from django.http import Http404

from dispatchcore.clock.desk import now
from dispatchcore.department.models import (
    CalendarEntry,
    Condition,
    Department,
    DutyTour,
    Member,
    Station,
    Unit,
    UnitType,
)
from dispatchcore.rules.access import Actor, Right
from dispatchcore.rules.units import tidy_designator
from dispatchcore.rules.wording import natural
from dispatchcore.web.scope import within


def department() -> Department:
    return Department.objects.get(pk=1)


def clock_time(moment: datetime) -> str:
    """A time for a journal line or notice, which may be read on another day."""
    local = moment.astimezone(department().zone)
    return f"{local:%a} {local.day} {local:%b}, {local:%H%M}"


def span(starts: datetime, ends: datetime) -> str:
    first, last = clock_time(starts), clock_time(ends)
    return f"{first} to {last[-4:] if first[:-4] == last[:-4] else last}"


def station_named(number: str) -> Station:
    if station := Station.objects.select_related("battalion").filter(number__iexact=number, on_roster=True).first():
        if station.mutual_aid and not units_at(station):
            raise Http404(f"{station} is a mutual-aid station with no units here, so it is only in dispatch listings.")
        return station
    raise Http404(f"There is no Station {number} on the roster.")


def unit_named(designator: str) -> Unit:
    """Retired units too: their history can still be read."""
    if unit := Unit.objects.select_related("type", "station").filter(designator=tidy_designator(designator)).first():
        return unit
    raise Http404(f"There is no unit {designator}.")


def stations_for(actor: Actor, right: Right) -> QuerySet[Station]:
    own = Q(mutual_aid=False) | Q(pk__in=Unit.objects.filter(on_roster=True).values("station"))
    return Station.objects.filter(own, within(actor, right, ""), on_roster=True).select_related("battalion")


def in_order(stations: Iterable[Station]) -> list[Station]:
    return sorted(stations, key=lambda station: natural(station.number))


def units_at(station: Station, *related: str) -> list[Unit]:
    return sorted(
        station.units.filter(on_roster=True).select_related("type", *related), key=lambda unit: unit.listing_order
    )


def members_for(actor: Actor) -> QuerySet[Member]:
    return Member.objects.filter(within(actor, Right.READ_RECORDS)).select_related("station")


def types_by_prefix() -> dict[str, UnitType]:
    types = list(UnitType.objects.all())
    others = {prefix: each for each in types for prefix in each.other_prefixes.upper().replace(",", " ").split()}
    return others | {each.code: each for each in types}


def condition(at: datetime | None = None) -> Condition:
    changes = Condition.objects.filter(at__lte=at) if at else Condition.objects.all()
    return changes.first() or Condition()


def tours_from(since: datetime, until: datetime | None = None) -> list[DutyTour]:
    tours = DutyTour.objects.filter(Q(starts__lte=until) if until else Q(), ends__gt=since)
    return list(tours.select_related("chief", "designee").order_by("pk"))


def tours_on_duty(at: datetime | None = None, among: list[DutyTour] | None = None) -> dict[str, DutyTour]:
    """The tour in force on each side. `among` saves a query where many moments are asked about."""
    at = at or now()
    tours = tours_from(at, at) if among is None else among
    return dict(sorted({tour.side: tour for tour in tours if tour.starts <= at < tour.ends}.items()))


def calendar(since: datetime, until: datetime | None = None) -> QuerySet[CalendarEntry]:
    before = Q(starts__lt=until) if until else Q()
    return CalendarEntry.objects.filter(before, ends__gt=since, cancelled=False).prefetch_related("units")
