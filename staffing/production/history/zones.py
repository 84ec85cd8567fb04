"""The time zone that a CAD export names in a heading or a cell, and its clock times as UTC."""

import re
from collections.abc import Sequence
from datetime import datetime, timedelta, timezone, tzinfo
from itertools import product
from typing import Any
from zoneinfo import ZoneInfo

import numpy as np
from numpy.typing import NDArray

from dispatchcore.tables.moments import LOCAL

Array = NDArray[Any]
_REGIONS = {
    "e": "America/New_York",
    "c": "America/Chicago",
    "m": "America/Denver",
    "p": "America/Los_Angeles",
    "ak": "America/Anchorage",
    "h": "Pacific/Honolulu",
}
_LETTERS = "|".join(_REGIONS)
_IN_CELL = re.compile(rf"(.*[\dm.]) +\(?({_LETTERS})t\)? *", re.I)
_UNIVERSAL = re.compile(
    r"(?:(?<![A-Za-z])(?i:utc|gmt|zulu)|(?<=[a-z])U(?:TC|tc))(?![a-z])(?: ?([+-])(1[0-4]|0?\d):?([0-5]\d)?)?"
)
_REGIONAL = re.compile(rf"[(\[]({_LETTERS})[sd]?t[)\]]", re.I)


def zone_of_heading(heading: str) -> tzinfo | None:
    """A whole column marked EST has summer times too, so it stands for the region."""
    if found := _UNIVERSAL.search(heading):
        east = timedelta(hours=int(found[2] or 0), minutes=int(found[3] or 0))
        return timezone(-east if found[1] == "-" else east)
    return ZoneInfo(_REGIONS[found[1].lower()]) if (found := _REGIONAL.search(heading)) else None


def without_region(cell: str) -> tuple[str, int] | None:
    """The offset of "ET" depends on the date. Until that is settled, a number above LOCAL stands for it."""
    found = _IN_CELL.fullmatch(cell[:100])
    return (found[1], LOCAL + 1 + list(_REGIONS).index(found[2].lower())) if found else None


def in_utc(local: Array, offsets: Array, zones: Sequence[tzinfo]) -> Array:
    """`zones` has one for each column, for its times that name none."""
    first, second = local - offsets, local - offsets
    for column, own in enumerate(zones):
        for code, zone in enumerate([own, *map(ZoneInfo, _REGIONS.values())], LOCAL):
            rows = np.flatnonzero((offsets[:, column] == code) & ~np.isnan(local[:, column]))
            first[rows, column], second[rows, column] = local[rows, column] - _east(local[rows, column], zone)
    # In the hour that autumn repeats, a row's times are read in whichever way keeps them closest together.
    for row in np.flatnonzero((second > first).any(axis=1)):
        known = ~np.isnan(first[row])
        ways = product(*zip(first[row, known], np.maximum(first[row], second[row])[known], strict=True))
        first[row, known] = min(ways, key=lambda way: (np.abs(steps := np.diff(way)).sum(), (steps < 0).sum()))
    return np.asarray(first)


def _east(local: Array, zone: tzinfo) -> Array:
    """Seconds east of UTC, by the earlier and the later reading of each clock time."""
    halves, place = np.unique(local // 1800, return_inverse=True)
    clocks = [datetime(1970, 1, 1, tzinfo=zone) + timedelta(seconds=1800 * half) for half in halves.tolist()]
    east = [[(at.replace(fold=fold).utcoffset() or timedelta()).total_seconds() for at in clocks] for fold in (0, 1)]
    return np.array(east)[:, place]
