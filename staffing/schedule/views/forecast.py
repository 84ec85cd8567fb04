"""The next 14 days, for the county and for one station."""

from dataclasses import dataclass
from datetime import datetime, timedelta
from itertools import pairwise
from typing import Any

from django.http import HttpResponse
from django.shortcuts import render
from django.utils import timezone

from dispatchcore.department.models import Station
from dispatchcore.department.selectors import in_order, station_named, stations_for
from dispatchcore.rules.access import Right
from dispatchcore.rules.slots import Slot, operational_day
from dispatchcore.rules.staffing import Model
from dispatchcore.web.pages import Request, page, paged
from staffing.schedule.forecast import DAYS, StationForecast, Stretch, forecast, window
from staffing.schedule.models import Vacancy
from staffing.schedule.rules.outlook import seat_name

LETTERS = dict(zip(Model, ("UAS", "EMS", "1st", "D", "M"), strict=True))
GAPS_SHOWN = 15


@dataclass(frozen=True)
class Bar:
    """In hundredths of its row."""

    stretch: Stretch
    x: str
    width: str
    label: str

    @property
    def tone(self) -> str:
        found = self.stretch.outlook
        return (
            "none"
            if not found.staffed and found.lost
            else "lost"
            if found.lost
            else "shared"
            if found.sharing
            else "fine"
        )


@page(Right.READ_RECORDS)
def county(request: Request) -> HttpResponse:
    stations = in_order(stations_for(request.actor, Right.READ_RECORDS))
    if len(stations) == 1:
        return station(request, stations[0].number)
    battalions = list(dict.fromkeys(each.battalion for each in stations if each.battalion))
    if wanted := request.GET.get("battalion"):
        stations = [each for each in stations if each.battalion and each.battalion.number == wanted]
    since, until = window(timezone.now(), zone := timezone.get_current_timezone())
    found = forecast(stations, since, until)
    first = operational_day(since, zone)
    mornings = [Slot(first + timedelta(days=n), "0700", zone).at for n in range(1, DAYS + 1)]
    context = {
        "rows": [(each.station, _bars(each, since, until, 3.5)) for each in found if each.scheduled],
        "unscheduled": [each.station.number for each in found if not each.scheduled],
        "ticks": [(f"{100 * (at - since) / (until - since):.2f}", at) for at in mornings if at < until],
        "battalions": sorted(battalions, key=str),
        **_gaps(request, found, stations),
    }
    return render(request, "schedule/forecast.html", context)


@page(Right.READ_RECORDS)
def station(request: Request, number: str) -> HttpResponse:
    shown, zone = station_named(number), timezone.get_current_timezone()
    request.actor.require(Right.READ_RECORDS, shown)
    first = operational_day(now := timezone.now(), zone)
    edges = [Slot(first + timedelta(days=n), "0700", zone).at for n in range(DAYS + 2)]
    (found,) = forecast([shown], window(now, zone)[0], edges[-1])
    context = {
        "station": shown,
        "forecast": found,
        "days": [(starts, _bars(found, starts, ends, 16, detail=True)) for starts, ends in pairwise(edges)],
        "ticks": [(f"{100 * hour / 24:.2f}", f"{(7 + hour) % 24:02}00") for hour in range(0, 24, 4)],
        "may_schedule": request.actor.may(Right.SCHEDULE, shown),
        **_gaps(request, [found], [shown]),
    }
    return render(request, "schedule/station_forecast.html", context)


def _bars(found: StationForecast, since: datetime, until: datetime, room: float, *, detail: bool = False) -> list[Bar]:
    """A bar is lettered where it has `room`. Without `detail`, only one that is short is."""
    bars: list[Bar] = []
    for stretch in found.stretches:
        starts, ends = max(stretch.starts, since), min(stretch.ends, until)
        if starts < ends:
            x, width = (100 * length / (until - since) for length in (starts - since, ends - starts))
            then = stretch.outlook
            label = ("UAS" if then.lost else LETTERS[then.model]) + (f" {then.qualified}" if detail else "")
            quiet = not detail and not then.short
            bars.append(Bar(stretch, f"{x:.2f}", f"{width:.2f}", "" if quiet or width < room else label))
    return bars


def _gaps(request: Request, found: list[StationForecast], stations: list[Station]) -> dict[str, Any]:
    zone, offered = (
        timezone.get_current_timezone(),
        Vacancy.objects.filter(station__in=stations, state=Vacancy.State.OPEN),
    )
    gaps = sorted((gap for each in found for gap in each.gaps(zone)), key=lambda gap: gap.starts)
    vacancies, shown = list(offered.select_related("station")), paged(request, gaps, GAPS_SHOWN)
    rows = [
        (
            gap,
            [v for v in vacancies if v.station == gap.station and v.starts < gap.ends and v.ends > gap.starts],
            [(seat_name(holds), sorted(holds)) for holds in dict.fromkeys(gap.cure.people)]
            if gap.cure and request.actor.may(Right.OFFER, gap.station)
            else [],
        )
        for gap in shown
    ]
    return {"gaps": shown, "gap_rows": rows}
