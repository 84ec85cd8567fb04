from collections import defaultdict
from collections.abc import Iterable
from datetime import datetime

from django.db.models import Q, QuerySet

from dispatchcore.department.models import Member, Station
from dispatchcore.rules.access import Actor, Right
from dispatchcore.status.facts import gather, loss_for
from dispatchcore.status.models import (
    Arrangement,
    Commitment,
    Dedication,
    Restriction,
    StaffingException,
    StaffingReport,
    StationPeriod,
    StatusPeriod,
    StatusRequest,
)
from dispatchcore.web.scope import within


def unit_periods(at: datetime | None = None) -> QuerySet[StatusPeriod]:
    return StatusPeriod.as_at(at).select_related("unit__type", "station", "covering").order_by("unit__designator")


def station_periods(at: datetime | None = None) -> QuerySet[StationPeriod]:
    return StationPeriod.as_at(at).select_related("station", "battalion", "report").order_by("station__number")


def by_station(periods: Iterable[StatusPeriod]) -> dict[int, list[StatusPeriod]]:
    grouped = defaultdict(list)
    for period in sorted(periods, key=lambda period: period.unit.listing_order):
        grouped[period.station_id].append(period)
    return grouped


def requests_for(actor: Actor) -> QuerySet[StatusRequest]:
    """A designee decides for the whole county, whatever their own station."""
    scope = Q() if actor.may(Right.DECIDE) else within(actor, Right.READ_RECORDS)
    return StatusRequest.objects.filter(scope).select_related("station").prefetch_related("units")


def clashes(request: StatusRequest) -> QuerySet[StatusRequest]:
    """Other open requests for any of the same units at the same time."""
    overlapping = StatusRequest.objects.filter(
        state__in=StatusRequest.OPEN, starts__lt=request.ends, ends__gt=request.starts
    )
    return overlapping.filter(units__in=request.units.all()).exclude(pk=request.pk).distinct()


def cost_of(request: StatusRequest, now: datetime) -> tuple[list[str], list[str]]:
    """On the staffing now reported: the units that approval would take, and the station's units that would remain."""
    before = gather(request.station, max(now, request.starts))
    after = before.with_loss([unit.designator for unit in request.units.all()], loss_for(request))
    available = [name for name, standing in before.standings.items() if standing.available]
    remaining = [name for name in available if after.standings[name].available]
    return [name for name in available if name not in remaining], remaining


def restrictions_for(actor: Actor) -> QuerySet[Restriction]:
    return Restriction.objects.filter(within(actor, Right.READ_RECORDS)).select_related("station")


def restricted_stations(actor: Actor, right: Right = Right.READ_RECORDS) -> list[tuple[Restriction, bool, bool]]:
    """Each open restriction, whether its cause still stands, and whether the actor is the one to lift it."""
    standing = set(StationPeriod.as_at().filter(restriction_cause_stands=True).values_list("station_id", flat=True))
    found = Restriction.as_at().filter(within(actor, right)).select_related("station").order_by("starts")
    return [(each, each.station_id in standing, actor.may(Right.LIFT, each.station)) for each in found]


def arrangements(now: datetime, scope: Q) -> list[Arrangement]:
    """Those in force or still to come."""
    found: list[Arrangement] = [
        *Commitment.standing(now).filter(scope).select_related("station").prefetch_related("units"),
        *StaffingException.standing(now).filter(scope).select_related("station"),
        *Dedication.standing(now).filter(scope).select_related("station", "unit"),
    ]
    return sorted(found, key=lambda arrangement: arrangement.starts)


def signature_for(actor: Actor, station: Station) -> dict[str, str]:
    """The last name and ID number that a form arrives with. PSC is given none: a station phones those in."""
    if actor.reach(Right.REPORT).everywhere:
        return {}
    known = Member.objects.filter(account=actor.user_id or 0).first()
    used = StaffingReport.objects.filter(station=station, user=actor.user_id, derived=False)
    found = known or used.first()
    return {"last_name": found.last_name, "id_number": found.id_number} if found else {}
