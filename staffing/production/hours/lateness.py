"""The slots for which a station did not report in time."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from datetime import datetime

from dispatchcore.department.models import Station
from dispatchcore.department.selectors import department, in_order
from dispatchcore.rules.slots import next_slot
from dispatchcore.status.models import StaffingReport
from staffing.production.hours import tallies
from staffing.production.hours.report import Scope


@dataclass(frozen=True)
class Late:
    station: Station
    due: datetime
    reported: datetime | None  # before the next slot's window opened


def late_reports(scope: Scope, since: datetime, until: datetime) -> Iterator[Late]:
    """Newest first. The tallies say which days to look at."""
    settings, stations = department(), Station.objects.filter(scope.of_stations()).in_bulk()
    for day in reversed(list(tallies.days_in(since, until))):
        short = day.rows[day.rows[:, tallies.ON_TIME] < day.rows[:, tallies.DUE], tallies.STATION].tolist()
        if not (wanting := in_order(stations[pk] for pk in set(short) if pk in stations)):
            continue
        reports = StaffingReport.objects.filter(
            derived=False, at__range=(day.starts - settings.report_window, day.ends)
        )
        made = defaultdict(list)
        for pk, at in reports.order_by("at").values_list("station_id", "at"):
            made[pk].append(at)
        slot = next_slot(day.ends - tallies.TICK, settings.zone).shifted(-1)
        while slot.at >= day.starts:
            opens, closes = (each.at - settings.report_window for each in (slot, slot.shifted(1)))
            for station in wanting:
                first = next((at for at in made[station.pk] if opens <= at < closes), None)
                if first is None or first > slot.at:
                    yield Late(station, slot.at, first)
            slot = slot.shifted(-1)
