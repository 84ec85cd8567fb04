"""What the templates need to draw the trend, the heat map and a unit's timeline."""

import math
from datetime import datetime, timedelta
from itertools import groupby
from typing import Any

import numpy as np
from django.db.models import Q

from dispatchcore.rules.hours import LOST, CountsAs
from dispatchcore.rules.slots import Slot, end_of_day, operational_day
from staffing.production.hours.periods import newest_first
from staffing.production.hours.report import Production
from staffing.production.hours.story import WEEKDAYS

SHADES, TIMELINE_DAYS = 5, 31


def trend(report: Production) -> dict[str, Any]:
    """A column for each step, with the share lost to each cause stacked in it. Sizes are in hundredths."""
    steps = report.trend()
    top = max(1, math.ceil(100 * max((hours.lost_share or 0 for *_, hours in steps), default=0) / 2) * 2)
    columns = []
    for place, (starts, ends, hours) in enumerate(steps):
        parts, floor = [], 100.0
        for kind in (CountsAs.STAFFING, *(each for each in LOST if each is not CountsAs.STAFFING)):
            height = 10_000 * (hours.share(kind.value) or 0) / top
            floor -= height
            parts.append((kind.value, f"{floor:.2f}", f"{height:.2f}"))
        days = {
            key: str(operational_day(at, report.zone))
            for key, at in (("first", starts), ("last", ends - timedelta(microseconds=1)))
        }
        columns.append({"x": place, "starts": starts, "share": hours.lost_share, "parts": parts} | days)
    return {"top": top, "columns": columns}


def heat(report: Production) -> dict[str, Any]:
    gaps = report.gaps()
    seen = gaps[~np.isnan(gaps)]
    least, most = (float(seen.min()), float(seen.max())) if len(seen) else (0.0, 0.0)

    def cell(units: float) -> tuple[float | None, int]:
        if math.isnan(units):
            return None, 0
        return units, min(SHADES - 1, int(SHADES * (units - least) / (most - least))) if most > least else 0

    rows = [(name, [cell(units) for units in row]) for name, row in zip(WEEKDAYS, gaps.tolist(), strict=True)]
    return {"rows": rows, "least": least, "most": most}


def timeline(report: Production) -> list[dict[str, Any]]:
    """A strip for each of the span's last days, newest first."""
    since = max(
        report.since,
        Slot(operational_day(report.until - timedelta(days=TIMELINE_DAYS - 1), report.zone), "0700", report.zone).at,
    )
    periods = list(newest_first(since, report.until, tuple(CountsAs), Q(unit__designator=report.scope.unit)))[::-1]
    strips: dict[datetime, list[dict[str, Any]]] = {}
    for kind, run in groupby(periods, key=lambda period: period.counts_as):
        first, *rest = run
        starts, ends = first.starts, (rest[-1] if rest else first).ends or report.until
        while starts < ends:
            morning, next_morning = (
                Slot(operational_day(starts, report.zone), "0700", report.zone).at,
                end_of_day(starts, report.zone),
            )
            until, length = min(ends, next_morning), (next_morning - morning) / 100
            place = {"x": f"{(starts - morning) / length:.3f}", "width": f"{(until - starts) / length:.3f}"}
            strips.setdefault(morning, []).append(place | {"kind": CountsAs(kind), "starts": starts, "ends": until})
            starts = until
    return [
        {"starts": at, "ends": end_of_day(at, report.zone), "parts": strips[at]} for at in sorted(strips, reverse=True)
    ]
