"""A CAD export as arrays. A row that is incomplete or out of order is noted, and never refuses the file."""

import contextlib
import re
from array import array
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date, tzinfo
from itertools import islice
from operator import itemgetter
from zoneinfo import ZoneInfo

import numpy as np

from dispatchcore.clock.jobs import Progress
from dispatchcore.rules.refusals import BadInput
from dispatchcore.rules.units import tidy_designator
from dispatchcore.rules.wording import listed
from dispatchcore.tables import cells
from dispatchcore.tables.faults import Unreadable
from dispatchcore.tables.moments import BLANK, LOCAL, NO_DATE, ORDERS, Moments, is_nothing
from dispatchcore.tables.reading.encodings import decode
from staffing.production.history.clocks import TimeColumn
from staffing.production.history.columns import TIMES, Places, call_time
from staffing.production.history.source import LIMITS, Source
from staffing.production.history.timeline import on_the_clock
from staffing.production.history.zones import Array, in_utc, zone_of_heading

NAMES = ("incident", "unit", "call_type")
LONGEST_NAME, ROWS_AT_ONCE = 200, 2000
NO_DISPATCH, MISALIGNED = "No dispatch time that can be read", "More cells than headings, so it was not read"
REPEATED = "The same incident, unit and dispatch time as an earlier row, so the two count once"
_TIME_WORDS = {"en_route": "en route", "on_scene": "on scene", "cleared": "cleared"}
_ALPHANUMERIC = re.compile(r"[^\W_]")


@dataclass(frozen=True)
class History:
    rows: int
    names: dict[str, list[str]]  # for each of NAMES, a value for each response
    times: Array  # for each response, each of TIMES in seconds since the epoch, or NaN
    flaws: dict[str, list[int]]
    notes: list[str]


class _Columns:
    """The file's cells that are wanted, read a block of rows at a time."""

    def __init__(self, source: Source, places: Places, progress: Progress) -> None:
        self.moments, self.numbers, self.misaligned = Moments(), array("i"), list[int]()
        self.spellings: dict[str, dict[str, int]] = {name: {} for name in NAMES}
        self.spelt, self.dates = {name: array("i") for name in NAMES}, array("i")
        called = call_time(source.headings, source.sample, places)
        places = places if called is None else places | {"called": called}
        self.times = {
            name: TimeColumn(
                self.moments,
                source.headings[places[name]] if name in places else "",
                from_workbook=source.from_workbook,
            )
            for name in (*TIMES, *["called"] * (called is not None))
        }
        rows = self._rows(source)
        while block := list(islice(rows, ROWS_AT_ONCE)):
            found = {name: map(itemgetter(place), block) for name, place in places.items()}
            blank = [""] * len(block)
            for name, column in self.times.items():
                column.extend(found.get(name, blank))
            self.dates.extend([self.moments.parts(cell)[0] if cell else BLANK for cell in found.get("date", blank)])
            for name, seen in self.spellings.items():
                self.spelt[name].extend([seen.setdefault(cell, len(seen)) for cell in found.get(name, blank)])
            progress(0.5 * source.fraction(self.numbers[-1]), "Reading the file")
        most_digits = max(
            column.most_digits for column in self.times.values() if column is not self.times.get("called")
        )
        for column in self.times.values():
            column.settle(most_digits)

    def _rows(self, source: Source) -> Iterator[list[str]]:
        width = len(source.headings)
        headings = source.raw_headings[:width]
        for number, row in source.rows():
            if len(row) != width:
                if "".join(row[width:]).strip():
                    self.misaligned.append(number)
                    continue
                row = (row + [""] * width)[:width]
            if row == headings or not (row[0].isalnum() or _ALPHANUMERIC.search("".join(row))):
                continue
            if len(self.numbers) + len(self.misaligned) >= LIMITS.rows:
                raise Unreadable(f"The file has more than {LIMITS.rows:,} rows. Import it a year at a time.")
            self.numbers.append(number)
            yield row


def read(source: Source, places: Places, *, order: str, zone: ZoneInfo, today: date, progress: Progress) -> History:
    found = _Columns(source, places, progress)
    timed, dates = [found.times[name] for name in TIMES], np.frombuffer(found.dates, dtype=np.int32)
    used = sum(
        np.bincount(each[each > NO_DATE], minlength=len(found.moments.dates))
        for each in (dates, *(column.which for column in timed))
    )
    days, used_order = found.moments.days(+Counter(dict(enumerate(np.asarray(used).tolist()))), order, today)
    notes = [f"Dates are read {ORDERS[used_order].lower()}."] if used_order else []
    texts, codes = {}, {}
    for name in NAMES:
        tidied, spelt = _tidied(name, list(found.spellings[name]), notes), np.frombuffer(found.spelt[name], np.int32)
        same = {"": 0}
        alike = [same.setdefault(tidy_designator(text) if name == "unit" else text, len(same)) for text in tidied]
        texts[name], codes[name] = np.array(tidied, dtype=object)[spelt], np.array(alike, dtype=np.int32)[spelt]

    local, unreadable = on_the_clock(timed, dates, days, codes["incident"], found.times.get("called"))
    offsets, zones = np.column_stack([column.offsets for column in timed]), _zones(source.headings, places, zone)
    times = in_utc(local, offsets, zones)
    usable, numbers = ~np.isnan(times[:, 0]), np.frombuffer(found.numbers, dtype=np.int32)
    if (offsets[usable, 0] == LOCAL).any():
        whose = "" if set(zones) == {zone} else ", as the headings say"
        notes.append(f"Times with no offset are read in {listed(dict.fromkeys(map(str, zones)))}{whose}.")
    if usable.sum() > 5 and not np.nansum(times[usable] % 60):
        notes.append("Its times have no seconds, so its figures are only to the minute.")
    repeated = _merge_repeats(times, codes["incident"], codes["unit"], texts["call_type"])
    kept = usable & ~repeated
    names = {name: texts[name][kept].tolist() for name in NAMES}
    flaws = {NO_DISPATCH: numbers[~usable].tolist(), MISALIGNED: found.misaligned, REPEATED: numbers[repeated].tolist()}
    for words, where in _flaws(names, times[kept], unreadable[kept], places).items():
        flaws[words] = numbers[kept][where].tolist()
    return History(
        len(numbers) + len(found.misaligned), names, times[kept], {k: v for k, v in flaws.items() if v}, notes
    )


def _zones(headings: list[str], places: Places, usual: ZoneInfo) -> list[tzinfo]:
    """For each of TIMES. A zone that one heading names holds for the rest, unless they say that they are local."""
    said = [headings[places[name]] if name in places else "" for name in (*TIMES, "date")]
    named = [zone_of_heading(heading) for heading in said]
    shared = next(filter(None, named), usual)
    return [
        own or (usual if "local" in heading.lower() else shared) for heading, own in zip(said[:-1], named, strict=False)
    ]


def _merge_repeats(times: Array, incidents: Array, units: Array, call_types: Array) -> Array:
    """Which rows repeat an earlier one. Each fills in what that one lacks."""
    rows = np.flatnonzero((units > 0) & ~np.isnan(times[:, 0]))
    keys = (units, incidents, times[:, 0])
    rows = rows[np.lexsort([key[rows] for key in keys])]
    repeated = np.zeros(len(times), dtype=bool)
    for place in np.flatnonzero(np.all([np.diff(key[rows]) == 0 for key in keys], axis=0))[::-1]:
        earlier, later = rows[place : place + 2]
        times[earlier] = np.where(np.isnan(times[earlier]), times[later], times[earlier])
        call_types[earlier], repeated[later] = call_types[earlier] or call_types[later], True
    return repeated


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
