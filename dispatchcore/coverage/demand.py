"""Each box's share of the county's demand."""

from collections.abc import Sequence
from datetime import datetime, time, timedelta
from functools import lru_cache

import numpy as np
from django.db.models import Count, Q, QuerySet

from dispatchcore.coverage.grid import Floats, Grid
from dispatchcore.department.selectors import department
from dispatchcore.incidents.models import CallType, Incident

DAYS, BAND_HOURS = 182, 6
LEAST_CALLS, LEAST_A_BOX = 200, 3
RECOUNT_SECONDS = 600


def demand(grid: Grid, at: datetime, now: datetime) -> tuple[Floats, str]:
    """The shares, and in words where they came from."""
    zone = department().zone
    hour = at.astimezone(zone).hour // BAND_HOURS * BAND_HOURS
    enough, today = max(LEAST_CALLS, LEAST_A_BOX * len(grid.boxes)), now.astimezone(zone).date()
    if _calls().filter(dispatched_at__gte=now - timedelta(days=DAYS))[enough - 1 : enough].exists():
        starts = [datetime.combine(today - timedelta(days=days), time(hour), zone) for days in range(DAYS)]
        counts = np.zeros(len(grid.boxes))
        for box, count in _by_box(starts[:1]) + _past(tuple(starts[1:]), now.timestamp() // RECOUNT_SECONDS):
            if box in grid.column_of:
                counts[grid.column_of[box]] += count
        if (total := int(counts.sum())) >= enough:
            return counts / total, f"{total:,} calls between {hour:02}00 and {hour + BAND_HOURS:02}00, over 26 weeks"
    figures = grid.imported_demand
    source = "the boxes' imported figures" if any(box[4] for box in grid.boxes) else "every box alike"
    return figures / (figures.sum() or 1), source


def _calls() -> QuerySet[Incident]:
    return Incident.objects.filter(box__isnull=False, call_type__kind=CallType.Kind.CALL).order_by()


def _by_box(starts: Sequence[datetime]) -> list[tuple[int, int]]:
    # A range for each day, since an index serves that and cannot serve "the hour is".
    bands = [Q(dispatched_at__gte=each, dispatched_at__lt=each + timedelta(hours=BAND_HOURS)) for each in starts]
    return list(_calls().filter(Q(*bands, _connector=Q.OR)).values_list("box").annotate(Count("pk")))


@lru_cache(maxsize=8)
def _past(starts: tuple[datetime, ...], turn: float) -> list[tuple[int, int]]:
    """Counted once for each `turn`, since coverage is checked every few seconds under the desk's lock."""
    return _by_box(starts)
