"""One column of times. What a cell of bare digits means is settled by the whole column."""

import re
from array import array
from collections.abc import Iterable
from typing import Self

import numpy as np

from dispatchcore.tables.moments import BLANK, LOCAL, NO_DATE, UNREADABLE, Moments, Parts
from staffing.production.history.zones import Array, without_region

_DIGITS, _FEW = -3, 10
_A_MOMENT = re.compile(r"\d{10,}|\d+[.,]\d+|.*\d[ T]0+[.h]?00.*")  # midnight, though it shows no colon


class TimeColumn:
    """Once settled, it has for each cell `which` date, the `seconds` into it, and the `offsets` from UTC."""

    def __init__(self, moments: Moments, heading: str, *, from_workbook: bool = False) -> None:
        self._moments, self._parts, self._from_workbook = moments, array("d"), from_workbook
        self._of_dates = bool(re.search("date", heading, re.I)) and not re.search("time", heading, re.I)
        self._clockless: list[int] = []
        self.most_digits = 0  # in a cell that has nothing else

    def extend(self, cells: Iterable[str]) -> Self:
        parts, read = self._parts, self._moments.parts
        for cell in cells:
            if len(cell) < 7 and (digits := cell.strip()).isdigit() and digits.isascii() and digits != "0":
                self.most_digits = max(self.most_digits, len(digits))
                parts.extend((_DIGITS, int(digits), len(digits)))
            elif (found := read(cell))[0] == BLANK or (found[1] and found[0] != UNREADABLE):
                parts.extend(found)
            else:
                parts.extend(self._looked_at_again(cell, found))
        return self

    def settle(self, most_digits_beside: int = 0) -> Self:
        which, self.seconds, self.offsets = np.frombuffer(self._parts).reshape(-1, 3).T
        self.which = which.astype(np.int32)
        # A workbook, and Excel's own numbers, give midnight as a bare date. Other text gives no time at all.
        self.bare, self.untimed = np.zeros((2, len(which)), dtype=bool)
        self.bare[self._clockless], self.untimed[self._clockless] = True, not self._from_workbook
        rows = np.flatnonzero(which == _DIGITS)
        digits = max(self.most_digits, most_digits_beside if len(rows) < _FEW else 0)
        self.in_digits = digits > 2 and len(rows) > (which > NO_DATE).sum() and not self._of_dates
        if self.in_digits:
            self._as_clocks(rows, with_seconds=digits > 4)
        else:
            for row in rows.tolist():
                text = str(int(self.seconds[row])).zfill(int(self.offsets[row]))
                self.which[row], self.seconds[row], self.offsets[row] = self._moments.parts(text)
            self.bare[rows] = self.which[rows] > NO_DATE
        return self

    @property
    def timed(self) -> Array:
        return (self.which >= NO_DATE) & ~self.bare

    @property
    def maybe_none(self) -> Array:
        """Midnight exactly, written as a CAD may write "no time"."""
        return np.asarray(self.bare | ((self.which == NO_DATE) & (self.seconds == 0)))

    @property
    def lacks_dates(self) -> bool:
        return bool((self.which == NO_DATE).sum() > (self.which > NO_DATE).sum())

    def _looked_at_again(self, cell: str, found: Parts) -> Parts:
        if found[0] == UNREADABLE and (split := without_region(cell)):
            return *self._moments.parts(split[0])[:2], split[1]
        if found[0] > NO_DATE and not self._moments.has_clock(cell) and not _A_MOMENT.fullmatch(cell.strip()):
            self._clockless.append(len(self._parts) // 3)
        return found

    def _as_clocks(self, rows: Array, *, with_seconds: bool) -> None:
        """HHMMSS or HHMM, from which a spreadsheet has dropped the leading zeros."""
        value = self.seconds[rows] * (1 if with_seconds else 100)
        hours, minutes, seconds = value // 10000, value // 100 % 100, value % 100
        self.which[rows] = np.where((value <= 240000) & (minutes < 60) & (seconds < 60), NO_DATE, UNREADABLE)
        self.seconds[rows], self.offsets[rows] = hours * 3600 + minutes * 60 + seconds, LOCAL
