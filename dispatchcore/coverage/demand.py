"""Each box's share of the county's demand."""

from datetime import datetime, time, timedelta

import numpy as np
from django.db.models import Count, Q

from dispatchcore.coverage.grid import Floats, Grid
from dispatchcore.department.selectors import department
from dispatchcore.incidents.models import CallType, Incident

DAYS, BAND_HOURS = 182, 6
LEAST_CALLS, LEAST_A_BOX = 200, 3


def demand(grid: Grid, at: datetime, now: datetime) -> tuple[Floats, str]:
    """The shares, and in words where they came from."""
    zone = department().zone
    hour = at.astimezone(zone).hour // BAND_HOURS * BAND_HOURS
    enough, today = max(LEAST_CALLS, LEAST_A_BOX * len(grid.boxes)), now.astimezone(zone).date()
    calls = Incident.objects.filter(box__isnull=False, call_type__kind=CallType.Kind.CALL).order_by()
    if calls.filter(dispatched_at__gte=now - timedelta(days=DAYS))[enough - 1 : enough].exists():
        # A range for each day, since an index serves that and cannot serve "the hour is".
        starts = [datetime.combine(today - timedelta(days=days), time(hour), zone) for days in range(DAYS)]
        bands = [Q(dispatched_at__gte=each, dispatched_at__lt=each + timedelta(hours=BAND_HOURS)) for each in starts]
        counts = np.zeros(len(grid.boxes))
        for box, count in calls.filter(Q(*bands, _connector=Q.OR)).values_list("box").annotate(Count("pk")):
            if box in grid.column_of:
                counts[grid.column_of[box]] = count
        if (total := int(counts.sum())) >= enough:
            return counts / total, f"{total:,} calls between {hour:02}00 and {hour + BAND_HOURS:02}00, over 26 weeks"
    figures = grid.imported_demand
    source = "the boxes' imported figures" if any(box[4] for box in grid.boxes) else "every box alike"
    return figures / (figures.sum() or 1), source
