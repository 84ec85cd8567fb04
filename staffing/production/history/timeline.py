"""Puts a row's times on one clock: a time with no date gets one, and a midnight that means "none" is dropped."""

from collections.abc import Sequence

import numpy as np

from dispatchcore.tables.moments import NO_DATE, UNREADABLE
from staffing.production.history.clocks import TimeColumn
from staffing.production.history.zones import Array

HOUR, DAY = 3600, 86400
# How long after dispatch a true midnight may be the time en route, on scene and cleared.
_SOON = (HOUR / 4, HOUR, 6 * HOUR)
_ACROSS_MIDNIGHT = 4 * HOUR


def on_the_clock(
    times: Sequence[TimeColumn], dates: Array, days: list[int | None], incidents: Array, called: TimeColumn | None
) -> tuple[Array, Array]:
    """Seconds since the epoch as if the zone were UTC, and which cells could not be read.

    `dates` are the date column's, `incidents` number the rows' calls from 1, and `called` is the call's own time.
    """
    day_of = np.array([*days, None, None], dtype=float)  # the last two are for BLANK and UNREADABLE
    which, seconds, doubtful, untimed = (
        np.column_stack([getattr(each, name) for each in times])
        for name in ("which", "seconds", "maybe_none", "untimed")
    )
    local, dateless = day_of[which] * DAY + seconds, which == NO_DATE
    unreadable = (which == UNREADABLE) | ((which > NO_DATE) & np.isnan(local))
    local[untimed] = np.nan
    sent, beside = local[:, 0], dateless[:, 0]
    sent[beside] = day_of[dates[beside]] * DAY + seconds[beside, 0]
    # A time with no date is the first such time from a little before dispatch.
    since = local[:, :1] - 3 * HOUR
    local[:, 1:] = np.where(dateless[:, 1:], since + (seconds[:, 1:] - since) % DAY, local[:, 1:])
    _drop_false_midnights(local, doubtful & ~np.isnan(local))
    if called:
        late = beside & called.timed & (called.seconds - seconds[:, 0] > DAY - _ACROSS_MIDNIGHT)
        local[late[:, None] & dateless] += DAY
    late = _after_midnight(np.where(beside & (incidents > 0), sent, np.nan), incidents)
    local[late[:, None] & dateless] += DAY
    return local, unreadable


def _drop_false_midnights(local: Array, doubtful: Array) -> None:
    """One is believed if it fits the row's other times, unless most in its column do not."""
    for column in range(local.shape[1]):
        rows = np.flatnonzero(doubtful[:, column])
        since = local[rows] - local[rows, :1]
        sure = np.where(doubtful[rows], np.nan, since)
        if column:
            own = since[:, column, None]
            false = ~((own >= 0) & (own <= _SOON[column - 1]))[:, 0]
            false |= (sure[:, :column] > own).any(axis=1) | (sure[:, column + 1 :] < own).any(axis=1)
            fits = ~false
        else:
            fits = np.asarray(((sure[:, 1:] >= 0) & (sure[:, 1:] <= _SOON)).any(axis=1))
            false = ~fits & (~np.isnan(sure).all(axis=1) | doubtful[rows, 1:].any(axis=1))
        local[rows[false | (false.sum() > fits.sum())], column] = np.nan


def _after_midnight(sent: Array, incidents: Array) -> Array:
    """Under the date of a call that has dispatches just either side of midnight, the small hours are the next day's."""
    late, rows = np.zeros(len(sent), dtype=bool), np.flatnonzero(~np.isnan(sent))
    rows = rows[np.lexsort((sent[rows], incidents[rows]))]
    at = sent[rows]
    begins = (np.diff(incidents[rows], prepend=-1) != 0) | (np.diff(at // DAY, prepend=-1) != 0)
    firsts, call = np.flatnonzero(begins), np.cumsum(begins) - 1
    lasts = np.append(firsts[1:], len(rows)) - 1
    for place in np.flatnonzero(~begins & (np.diff(at, prepend=0) > DAY / 2)):
        first, last = firsts[call[place]], lasts[call[place]]
        late[rows[first:place]] = at[first] + DAY - at[last] <= _ACROSS_MIDNIGHT
    return late
