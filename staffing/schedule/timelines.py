"""Reads members' timelines, in a few queries however many there are."""

from collections import defaultdict
from collections.abc import Collection, Iterator
from datetime import date, datetime, timedelta
from functools import cache

from django.db.models import Q, QuerySet

from dispatchcore.department.models import Member
from dispatchcore.department.selectors import department
from staffing.schedule.models import Period, Placement, Rotation, Trade
from staffing.schedule.rules.timeline import LONG_AGO, Kind, Span, Timeline, lay

Timelines = dict[Member, Timeline]
# Wide enough to see the whole of any run of duty that touches a period.
AROUND = timedelta(days=8)
ONE_DAY = timedelta(days=1)


def timelines(members: QuerySet[Member], since: datetime, until: datetime, *, without_trade: int = 0) -> Timelines:
    """Whatever touches the period is given whole."""
    people, chosen = list(members), members.order_by().values("pk")
    shifts, changes = _shifts(people, chosen, since, until), defaultdict(list)
    periods = Period.objects.filter(member__in=chosen, cancelled=False, starts__lt=until, ends__gt=since).order_by()
    for member, starts, ends, station, kind, pk, recorded, unit in periods.values_list(
        "member", "starts", "ends", "station", "kind", "pk", "recorded_at", "unit"
    ):
        changes[member].append(Span(starts, ends, station, Kind(kind), pk, recorded, unit))
    trades = _trades(since, until).filter(Q(asker__in=chosen) | Q(taker__in=chosen)).exclude(pk=without_trade)
    for trade in trades.select_related("asker", "taker", "station", "back_station"):
        for member, span in spans_of(trade):
            changes[member].append(span)
    return {
        member: lay(shifts[member.pk], changes[member.pk]) if member.pk in changes else Timeline(shifts[member.pk])
        for member in people
    }


def timeline_of(member: Member, since: datetime, until: datetime, *, without_trade: int = 0) -> Timeline:
    return timelines(Member.objects.filter(pk=member.pk), since, until, without_trade=without_trade)[member]


def at_stations(stations: Collection[int], since: datetime, until: datetime, *, without_trade: int = 0) -> Timelines:
    """Of everyone who might be at one of the stations."""
    visiting = Period.objects.filter(station__in=stations, starts__lt=until, ends__gt=since).values("member")
    trades = _trades(since, until)
    concerned = (
        Q(station__in=stations)
        | Q(pk__in=visiting)
        | Q(pk__in=trades.filter(station__in=stations).values("taker"))
        | Q(pk__in=trades.filter(back_station__in=stations).values("asker"))
    )
    return timelines(
        Member.objects.filter(concerned, on_roster=True).select_related("station"),
        since,
        until,
        without_trade=without_trade,
    )


def spans_of(trade: Trade) -> Iterator[tuple[int, Span]]:
    for leg in trade.legs:
        for member, kind in ((leg.giver, Kind.TRADED), (leg.taker, Kind.TRADE)):
            yield member.pk, Span(leg.starts, leg.ends, leg.station.pk, kind, trade.pk, trade.decided_at or LONG_AGO)


def _trades(since: datetime, until: datetime) -> QuerySet[Trade]:
    during = Q(starts__lt=until, ends__gt=since) | Q(back_starts__lt=until, back_ends__gt=since)
    return Trade.objects.filter(during, state=Trade.State.APPROVED).order_by()


def _shifts(
    people: list[Member], chosen: "QuerySet[Member, object]", since: datetime, until: datetime
) -> dict[int, list[Span]]:
    zone, rotations = department().zone, Rotation.objects.in_bulk()
    first, last = since.astimezone(zone).date() - ONE_DAY, until.astimezone(zone).date()
    homes = {member.pk: member.station_id for member in people}

    @cache
    def worked(rotation: int, platoon: str, kelly: int, begins: date, ends: date) -> list[tuple[datetime, datetime]]:
        shifts = rotations[rotation].cycle(platoon).shifts(begins, ends, zone, kelly)
        return [(a, b) for a, b in shifts if a < until and b > since and a < b]

    found: dict[int, list[Span]] = defaultdict(list)
    placed = Placement.objects.filter(Q(before=None) | Q(before__gt=first), member__in=chosen, since__lte=last)
    for member, rotation, platoon, kelly, begins, before, recorded in placed.order_by("since").values_list(
        "member", "rotation", "platoon", "kelly", "since", "before", "recorded_at"
    ):
        times = worked(rotation, platoon, kelly, max(first, begins), min(last, before - ONE_DAY) if before else last)
        shifts = [Span(starts, ends, homes.get(member), Kind.ROTATION, 0, recorded) for starts, ends in times]
        # The last shift of one rotation can run into the first of the next.
        found[member] = list(lay(found[member], shifts).on) if member in found else shifts
    return found
