"""A CAD export as arrays. A row that is incomplete or out of order is noted, and never refuses the file."""

import contextlib
import re
from array import array
from collections import Counter
from dataclasses import dataclass
from datetime import UTC, date, datetime, timedelta
from itertools import product
from typing import Any
from zoneinfo import ZoneInfo

import numpy as np
from numpy.typing import NDArray

from dispatchcore.clock.jobs import Progress
from dispatchcore.rules.refusals import BadInput
from dispatchcore.tables import cells
from dispatchcore.tables.faults import Unreadable
from dispatchcore.tables.moments import BLANK, LOCAL, NO_DATE, ORDERS, UNREADABLE, Moments, is_nothing
from dispatchcore.tables.reading.encodings import decode
from staffing.production.history.columns import TIMES, Places
from staffing.production.history.source import LIMITS, Source

Array = NDArray[Any]
NAMES = ("incident", "unit", "call_type")
LONGEST_NAME, DAY = 200, 86400
NO_DISPATCH, MISALIGNED = "No dispatch time that can be read", "More cells than headings, so it was not read"
_TIME_WORDS = {"en_route": "en route", "on_scene": "on scene", "cleared": "cleared"}


@dataclass(frozen=True)
class History:
    rows: int
    names: dict[str, list[str]]  # for each of NAMES, a value for each usable row
    times: Array  # for each usable row, each of TIMES in seconds since the epoch, or NaN
    flaws: dict[str, list[int]]
    notes: list[str]


def read(source: Source, places: Places, *, order: str, zone: ZoneInfo, today: date, progress: Progress) -> History:
    moments, timed = Moments(), [places.get(name) for name in (*TIMES, "date")]
    numbers, parts, misaligned = array("i"), array("d"), []
    spellings: list[dict[str, int]] = [{} for _ in NAMES]
    named = [(places.get(name), seen, array("i")) for name, seen in zip(NAMES, spellings, strict=True)]
    width, nothing = len(source.headings), (BLANK, 0, LOCAL)
    for number, row in source.rows():
        if len(row) != width:
            if "".join(row[width:]).strip():
                misaligned.append(number)
                continue
            row = (row + [""] * width)[:width]
        if row == source.raw_headings[:width] or not any(map(str.isalnum, "".join(row))):
            continue
        if len(numbers) + len(misaligned) >= LIMITS.rows:
            raise Unreadable(f"The file has more than {LIMITS.rows:,} rows. Import it a year at a time.")
        numbers.append(number)
        for place in timed:
            parts.extend(nothing if place is None else moments.parts(row[place]))
        for place, seen, column in named:
            column.append(seen.setdefault("" if place is None else row[place], len(seen)))
        if not number % 2000:
            progress(0.5 * source.fraction(number), "Reading the file")

    which, seconds, offsets = np.frombuffer(parts).reshape(-1, len(timed), 3).transpose(2, 0, 1)
    which = which.astype(int)
    days, used_order = moments.days(Counter(which[which > NO_DATE].tolist()), order, today)
    local, unreadable = _on_the_clock(which, seconds, days)
    times = _in_utc(local, offsets[:, : len(TIMES)], zone)
    usable, row_numbers = ~np.isnan(times[:, 0]), np.frombuffer(numbers, dtype=np.int32)
    notes = [f"Dates are read {ORDERS[used_order].lower()}."] if used_order else []
    names = {}
    for name, (_, seen, column) in zip(NAMES, named, strict=True):
        tidied = np.array(_tidied(name, list(seen), notes), dtype=object)
        names[name] = tidied[np.frombuffer(column, dtype=np.int32)[usable]].tolist()
    if (offsets[usable, 0] == LOCAL).any():
        notes.append(f"Times with no offset are read in {zone.key}.")
    if usable.sum() > 5 and not np.nansum(times % 60):
        notes.append("Its times have no seconds, so its figures are only to the minute.")
    flaws = {NO_DISPATCH: row_numbers[~usable].tolist(), MISALIGNED: misaligned}
    found = _flaws(names, times[usable], unreadable[usable], places)
    flaws |= {words: row_numbers[usable][where].tolist() for words, where in found.items()}
    return History(len(numbers) + len(misaligned), names, times[usable], {k: v for k, v in flaws.items() if v}, notes)


def _on_the_clock(which: Array, seconds: Array, days: list[int | None]) -> tuple[Array, Array]:
    """Seconds since the epoch as if the zone were UTC, and which cells could not be read."""
    day_of = np.array([*days, None, None], dtype=float)  # the last two are for BLANK and UNREADABLE
    local, dateless = day_of[which] * DAY + seconds, which == NO_DATE
    local[:, 0] = np.where(dateless[:, 0], day_of[which[:, -1]] * DAY + seconds[:, 0], local[:, 0])
    # A time with no date is the first such time from a little before dispatch.
    since = local[:, :1] - 3 * 3600
    local[:, 1:] = np.where(dateless[:, 1:], since + (seconds[:, 1:] - since) % DAY, local[:, 1:])
    unreadable = (which == UNREADABLE) | ((which > NO_DATE) & np.isnan(local))
    return local[:, : len(TIMES)], unreadable[:, : len(TIMES)]


def _in_utc(local: Array, offsets: Array, zone: ZoneInfo) -> Array:
    halves, place = np.unique(np.nan_to_num(local) // 1800, return_inverse=True)
    clocks = [datetime(1970, 1, 1, tzinfo=UTC).replace(tzinfo=zone) + timedelta(seconds=1800 * half) for half in halves]
    east = np.array(
        [[(at.replace(fold=fold).utcoffset() or timedelta()).total_seconds() for at in clocks] for fold in (0, 1)]
    )
    first, second = (local - np.where(offsets == LOCAL, each[place].reshape(local.shape), offsets) for each in east)
    # In the hour that autumn repeats, a row's times are read in whichever way keeps them closest together.
    for row in np.flatnonzero((second > first).any(axis=1)):
        known = ~np.isnan(first[row])
        ways = product(*zip(first[row, known], np.maximum(first[row], second[row])[known], strict=True))
        first[row, known] = min(ways, key=lambda way: (np.abs(steps := np.diff(way)).sum(), (steps < 0).sum()))
    return np.asarray(first)


def _tidied(name: str, spellings: list[str], notes: list[str]) -> list[str]:
    if foreign := [text for text in spellings if re.search("[\udc80-\udcff]", text)]:
        decoded = decode("\n".join(" ".join(text.split()) for text in foreign).encode(errors="surrogateescape"))
        better = dict(zip(foreign, decoded.text.split("\n"), strict=True))
        spellings = [better.get(text, text) for text in spellings]
        notes.append(decoded.note)

    def tidied(text: str) -> str:
        if text.isdigit() and text != "0":
            return text[:LONGEST_NAME]
        text = cells.tidy(text)
        if is_nothing(text) and text.lower() != "unknown":
            return ""
        with contextlib.suppress(BadInput):  # a number that a spreadsheet has rounded is kept as it stands
            text = text if name == "call_type" else cells.code(text)
        return (text.upper() if name == "unit" else text)[:LONGEST_NAME]

    return [tidied(text) for text in spellings]


def _flaws(names: dict[str, list[str]], times: Array, unreadable: Array, places: Places) -> dict[str, Array]:
    found = {
        f"No {words}": np.array([not text for text in names[name]], dtype=bool)
        for name, words in (("unit", "unit"), ("incident", "incident number"), ("call_type", "call type"))
        if name in places
    }
    for column, name in enumerate(TIMES):
        if column and name in places:
            words = _TIME_WORDS[name]
            found[f"No time {words}"] = np.isnan(times[:, column]) & ~unreadable[:, column]
            found[f"Its time {words} cannot be read"] = unreadable[:, column]
            found[f"{words.capitalize()} before it was dispatched"] = times[:, column] < times[:, 0]
    found["On scene before it was en route"] = (times[:, 2] < times[:, 1]) & (times[:, 2] >= times[:, 0])
    return found
