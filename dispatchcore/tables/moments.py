"""Dates and times as CADs export them. Cells are first taken apart; the order of day and month is settled after."""

import re
from collections import Counter
from datetime import UTC, date, datetime, timedelta
from functools import lru_cache

from dispatchcore.rules.refusals import BadInput
from dispatchcore.tables.cells import quoted, tidy
from dispatchcore.tables.faults import Undecided
from dispatchcore.web.api_input import YEARS

ORDERS = {"mdy": "Month first", "dmy": "Day first", "ymd": "Year first"}
BLANK, UNREADABLE, NO_DATE = -1, -2, 0
LOCAL = 10**6  # in place of an offset: none was given
EPOCH = date(1970, 1, 1)

Parts = tuple[int, float, int]  # which date, seconds into it, and seconds east of UTC
_NOTHING = {"", "na", "nan", "nat", "null", "none", "nil", "unknown", "unk", "0", "blank", "n"}
_CLOCK = re.compile(r"(?<![\d:+])(\d{1,2}):(\d\d)(?::(\d\d)(?:[.,:](\d+))?)?(?![\d:])", re.ASCII)
_BARE_CLOCK = re.compile(
    r"(?:^|(?<=[\d,][ T]))(\d\d?)[.h]?(\d\d)(?:\.?(\d\d)(?:[.,](\d+))?)?(?= ?(?:hrs|[ap]m?|z)?$)", re.I | re.A
)
# As Oracle, SAS and DB2 join a date to its time.
_JOINED = re.compile(
    r"\s*(\d\d?-?[a-z]{3}-?(?:\d{4}|\d\d)|\d{4}-\d\d-\d\d)[ :-](\d\d?)[.:](\d\d)(?:[.:](\d\d))?(?!\d)", re.I | re.A
)
_AFTER = re.compile(
    r"\s*(?:([ap])(?:\.? ?m)?\b\.?|hrs\b)?\s*(z\b|utc|gmt|bst|(?:[ecmph]|ak)[sd]t\b)?"
    r"\s*(?:([+-])(\d\d?):?(\d\d)?(?:\s+(?:[a-z]{1,4}t|utc))?(?=\s+\d{4}$|\s*\(|$))?(?:\s*\([a-z ]+\)$)?(.*)",
    re.I | re.A | re.S,
)
_ZONES = {
    "z": 0,
    "utc": 0,
    "gmt": 0,
    "bst": 1,
    "edt": -4,
    "est": -5,
    "cdt": -5,
    "cst": -6,
    "mdt": -6,
    "mst": -7,
    "pdt": -7,
    "pst": -8,
    "akdt": -8,
    "akst": -9,
    "hdt": -9,
    "hst": -10,
}
_MOST_REMEMBERED = 100_000
_MONTHS = "jan feb mar apr may jun jul aug sep oct nov dec".split()
_IDLE_WORDS = re.compile(r"(mon|tue|wed|thu|fri|sat|sun)[a-z]*|t|at|st|nd|rd|th|of")


def is_nothing(text: str) -> bool:
    return re.sub(r"[\W_]", "", text).lower() in _NOTHING


class Moments:
    """Reads one file's cells. Each distinct date is looked at once."""

    def __init__(self) -> None:
        self.dates: list[str] = [""]
        self._places = {"": NO_DATE}
        self._around = lru_cache(20_000)(self._read_around)
        self._heads: dict[str, int] = {}
        self._tails: dict[str, tuple[float, int]] = {}

    def parts(self, cell: str) -> Parts:
        if not cell:
            return BLANK, 0, LOCAL
        # Most cells are a date, a space and a time, each of which has been seen before.
        head, _, tail = cell.partition(" ")
        if head in self._heads and (clock := self._tails.get(tail)):
            return self._heads[head], clock[0], clock[1]
        if joined := _JOINED.match(cell):
            cell = f"{joined[1]} {joined[2]}:{joined[3]}:{joined[4] or '00'}{cell[joined.end() :]}"
        found = _CLOCK.search(cell)
        if found is None or not cell.isascii():
            cell = tidy(cell).lstrip("'")
            if is_nothing(cell):
                return BLANK, 0, LOCAL
            if not (found := _CLOCK.search(cell) or self._bare_clock(cell)):
                return self._clockless(cell)
        before, after = cell[: found.start()], cell[found.end() :]
        place, half, offset, date_is_before = self._around(before, after)
        hour, minute, second, fraction = found.groups()
        hours, minutes, seconds = int(hour), int(minute), float(f"{second or 0}.{fraction or 0}")
        if half and hours <= 12:
            hours = hours % 12 + 12 * (half == "p")
        if hours > 24 or minutes > 59 or seconds >= 61 or (half == "a" and hours > 12):
            return UNREADABLE, 0, LOCAL
        seconds += hours * 3600 + minutes * 60
        if date_is_before and before == f"{head} " and _CLOCK.match(tail) and len(self._tails) < _MOST_REMEMBERED:
            self._heads[head], self._tails[tail] = place, (seconds, offset)
        return place, seconds, offset

    def has_clock(self, cell: str) -> bool:
        place, seconds, _ = self.parts(cell)
        return place >= NO_DATE and bool(seconds or _CLOCK.search(cell))

    def days(self, used: Counter[int], order: str, today: date) -> tuple[list[int | None], str]:
        """Each date as days since the epoch, and the order that was used if it mattered."""
        if order and order not in ORDERS:
            raise BadInput("The order of dates is mdy, dmy or ymd.", field="dates")
        short = any(re.fullmatch(r"\d\d-\d\d-\d\d", self.dates[place]) for place in used)
        orders = [order] if order else ["mdy", "dmy", *["ymd"] * short]
        read = {each: [_day(text, each, today) for text in self.dates] for each in orders}
        best = min(orders, key=lambda each: sum(n for place, n in used.items() if read[each][place] is None))
        for other in orders:
            differing = [place for place in used if read[other][place] not in (None, read[best][place])]
            as_good = all(read[other][place] is not None for place in used if read[best][place] is not None)
            if clash := [place for place in differing if as_good or read[best][place] is None]:
                doubt = "could be read" if as_good else "cannot be read like the file's other dates: they are"
                cause = f"{quoted(self.dates[clash[0]])} {doubt} {ORDERS[best].lower()} ({best})"
                raise Undecided(f"{cause}, or {ORDERS[other].lower()} ({other}). Say which.", field="dates")
        matters = any(_day(self.dates[place], "mdy", today) != _day(self.dates[place], "dmy", today) for place in used)
        return read[best], best if matters else ""

    @staticmethod
    def _bare_clock(cell: str) -> re.Match[str] | None:
        """As in 2313, 23.13.03 or 04/11/2020 231303; but not the year of 11 Apr 2020, nor an Excel date."""
        found = _BARE_CLOCK.search(cell)
        before = cell[: found.start()] if found else ""
        whole_date = len(re.findall(r"\d+|[a-z]{3,}", before, re.I)) >= 3 or re.fullmatch(r"\d{8}[ T]", before)
        return (
            found if whole_date or (not before and re.fullmatch(r"\d{3,4}|\d{6}|\d\d[.h]\d\d(\.\d\d)?", cell)) else None
        )

    def _clockless(self, cell: str) -> Parts:
        if re.fullmatch(r"(19|20)\d{10}(\d\d)?", cell):
            return self.parts(f"{cell[:8]} {cell[8:10]}:{cell[10:12]}:{cell[12:] or '00'}")
        if re.fullmatch(r"1\d{9}(\.\d+)?|1\d{12}", cell):
            moment = datetime.fromtimestamp(float(cell) / (1000 if len(cell) == 13 and "." not in cell else 1), UTC)
            return self.parts(moment.isoformat())
        if re.fullmatch(r"[3-7]\d{4}([.,]\d+)?|0[.,]\d{3,}", cell):  # Excel counts days, and parts of one
            days, seconds = divmod(round(float(cell.replace(",", ".")) * 86400), 86400)
            return self._place(str(date(1899, 12, 30) + timedelta(days)) if days else ""), seconds, LOCAL
        return self._place(cell), 0, LOCAL

    def _read_around(self, before: str, after: str) -> tuple[int, str, int, bool]:
        found = _AFTER.fullmatch(tidy(after))
        assert found
        half, zone, sign, hours, minutes, rest = found.groups()
        offset = _ZONES[zone.lower()] * 3600 if zone else LOCAL
        if sign:
            offset = (int(hours) * 3600 + int(minutes or 0) * 60) * (-1 if sign == "-" else 1)
        return self._place(f"{tidy(before)} {rest}"), (half or "").lower(), offset, not rest

    def _place(self, text: str) -> int:
        text = text.strip(" ,'@_-").removesuffix("T")
        if text not in self._places:
            if re.search(r"\b(0000|0001|1753|1899|1900)\b|^1970-01-01$|^00.00.00$", text):  # what stands for "none"
                return BLANK
            if all(_day(text, order, date.max) is None for order in ORDERS):
                return UNREADABLE
            self._places[text] = len(self.dates)
            self.dates.append(text)
        return self._places[text]


def _day(text: str, order: str, today: date) -> int | None:
    words = [word for word in re.findall(r"[0-9]+|[^\W\d_]+", text.lower()) if not _IDLE_WORDS.fullmatch(word)]
    if len(words) == 1 and len(words[0]) == 8:
        compact = words[0]
        words = (
            [compact[:4], compact[4:6], compact[6:]]
            if compact[:2] in ("19", "20") and compact[4:6] <= "12"
            else [compact[:2], compact[2:4], compact[4:]]
        )
    if len(words) != 3 or any(len(word) > 9 for word in words):
        return None
    named = [place for place, word in enumerate(words) if word[:3] in _MONTHS]
    if len(words[0]) == 4 and words[0].isdigit():
        order = "ymd"
    elif named:
        order = "mdy" if named == [0] else "dmy"
    elif order == "ymd" and len(words[2]) == 4:
        return None
    parts = dict(zip(order, words, strict=True))
    try:
        year, month = int(parts["y"]), _MONTHS.index(parts["m"][:3]) + 1 if named else int(parts["m"])
        if len(parts["y"]) == 2:
            year += 2000 if 2000 + year <= min(today.year + 1, 2089) else 1900
        return (date(year, month, int(parts["d"])) - EPOCH).days if year in YEARS else None
    except ValueError:
        return None
