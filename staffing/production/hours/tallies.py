"""Status periods added up by operational day. Whole microseconds keep every sum exact, however a span is split."""

import zlib
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from datetime import UTC, datetime, timedelta
from itertools import chain
from typing import Any

import numpy as np
from numpy.typing import NDArray

from dispatchcore.clock.deadlines import timer
from dispatchcore.clock.models import Deadline
from dispatchcore.department.models import Department
from dispatchcore.department.selectors import department
from dispatchcore.rules.hours import CountsAs
from dispatchcore.rules.slots import end_of_day, next_slot
from dispatchcore.status.models import StaffingReport, StationPeriod
from staffing.production.hours.periods import begun_in, carried_into
from staffing.production.models import Tally

Array = NDArray[Any]
TICK, HOUR = timedelta(microseconds=1), 3_600_000_000
# A row is a unit at a station: the time of each kind; the station's slots and timely reports, on one of its rows; and
# the time lost to staffing in each hour since the day began.
UNIT, STATION, KINDS = 0, 1, 2
DUE = KINDS + len(CountsAs)
ON_TIME, GAPS = DUE + 1, DUE + 2
WIDTH = GAPS + 26
_COLUMN_OF = {kind.value: KINDS + place for place, kind in enumerate(CountsAs)}


@dataclass(frozen=True)
class Day:
    """An operational day, or the part of one that a span takes in."""

    starts: datetime
    ends: datetime
    rows: Array


def days_in(since: datetime, until: datetime) -> Iterator[Day]:
    """From the tallies where there are any, and from the periods themselves for the rest."""
    at = max(since, first_moment() or until)
    for tally in Tally.objects.filter(starts__gte=since, starts__lt=until, ends__lte=until).order_by("starts"):
        yield from _counted(at, tally.starts)
        yield Day(tally.starts, tally.ends, np.frombuffer(zlib.decompress(tally.packed), "<i8").reshape(-1, WIDTH))
        at = tally.ends
    yield from _counted(at, until)


def first_moment() -> datetime | None:
    return StationPeriod.objects.order_by("pk").values_list("starts", flat=True).first()


def tally_next(now: datetime) -> bool:
    """Adds up the next whole day that is over, and returns whether there was one. Call it under the lock."""
    last = Tally.objects.order_by("-starts").values_list("ends", flat=True).first() or first_moment()
    if last is None or (ends := end_of_day(last, department().zone)) > now:
        return False
    (day,) = _counted(last, ends)
    Tally.objects.create(starts=last, ends=ends, packed=zlib.compress(day.rows.astype("<i8").tobytes()))
    return True


@timer("tally", rank=9)
def tally(deadline: Deadline, now: datetime) -> None:
    if tally_next(now):
        tally.set(now + timedelta(seconds=1))


def hour_of(moment: datetime) -> datetime:
    return moment.astimezone(UTC).replace(minute=0, second=0, microsecond=0)


def _counted(since: datetime, until: datetime) -> Iterator[Day]:
    if since >= until:
        return
    settings, fields = department(), ("unit_id", "station_id", "counts_as", "starts", "ends")
    held = list(carried_into(since).values_list(*fields))
    while since < until:
        ends = min(until, end_of_day(since, settings.zone))
        held = list(
            chain(
                (each for each in held if each[4] is None or each[4] > since),
                begun_in(since, ends).values_list(*fields),
            )
        )
        yield Day(since, ends, _rows(held, since, ends, settings))
        since = ends


def _rows(periods: list[tuple[Any, ...]], since: datetime, until: datetime, settings: Department) -> Array:
    rows: dict[tuple[int, int], list[int]] = defaultdict(lambda: [0] * WIDTH)
    origin, slots, slot = hour_of(since), [], next_slot(since - TICK, settings.zone)
    while slot.at < until:
        slots.append(slot.at)
        slot = slot.shifted(1)
    due: dict[tuple[int, datetime], int] = {}
    for unit, station, kind, starts, ends in periods:
        starts, ends, row = max(starts, since), min(ends or until, until), rows[unit, station]
        row[_COLUMN_OF[kind]] += (ends - starts) // TICK
        for at in slots:
            if starts <= at < ends:
                due[station, at] = unit
        if kind == CountsAs.STAFFING:
            first, last = (starts - origin) // TICK, (ends - origin) // TICK
            for hour in range(first // HOUR, -(-last // HOUR)):
                row[GAPS + hour] += min(last, (hour + 1) * HOUR) - max(first, hour * HOUR)
    reports = StaffingReport.objects.filter(derived=False, at__range=(since - settings.report_window, until))
    made = list(reports.order_by().values_list("station_id", "at")) if slots else []
    timely = {(station, slot) for station, at in made for slot in slots if slot - settings.report_window <= at <= slot}
    for (station, at), unit in due.items():
        rows[unit, station][DUE] += 1
        rows[unit, station][ON_TIME] += (station, at) in timely
    return np.array([[*key, *row[KINDS:]] for key, row in rows.items()], dtype=np.int64).reshape(-1, WIDTH)
