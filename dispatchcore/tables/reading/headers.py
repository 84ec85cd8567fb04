"""Finds the row of headings, and which column each heading means."""

import contextlib
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import islice

from dispatchcore.rules.wording import listed, named
from dispatchcore.tables.cells import quoted, tidy
from dispatchcore.tables.faults import BadRows, Faults, Unreadable
from dispatchcore.tables.layout import Column, Layout
from dispatchcore.tables.reading.sheets import Sheet

ROWS_SEARCHED = 50


@dataclass(frozen=True)
class Header:
    row: int
    headings: list[str]
    columns: dict[int, Column]  # by place in the row
    missing: list[str]

    @property
    def likeness(self) -> tuple[int, bool]:
        """A title or a row of group names may hold a heading or two, but the header holds more."""
        return len(set(self.columns.values())), not self.missing

    @property
    def heads_a_table(self) -> bool:
        return not self.missing and len(self.columns) > 1

    def label(self, place: int) -> str:
        heading = self.headings[place] if place < len(self.headings) else ""
        return f"{_letters(place)} {quoted(heading)}" if heading else _letters(place)


def as_header(number: int, row: Sequence[str], layout: Layout) -> Header:
    headings = [tidy(cell) for cell in row[: layout.limits.columns]]
    columns = {place: column for place, heading in enumerate(headings) if (column := layout.column_headed(heading))}
    present, by_name = {column.name for column in columns.values()}, {each.name: each for each in layout.columns}
    columns |= {p: by_name[c.part_of] for p, c in columns.items() if c.part_of and c.part_of not in present}
    found = {column.name for column in columns.values()}
    return Header(number, headings, columns, [name for name in layout.required if name not in found])


def find_header(sheet: Sheet, layout: Layout) -> Header:
    candidates = [as_header(0, [], layout)]
    with contextlib.suppress(BadRows):  # it may be the wrong separator; if not, reading the rows reports it
        candidates.extend(as_header(number, row, layout) for number, row in islice(sheet, ROWS_SEARCHED))
    return max(candidates, key=lambda header: header.likeness)


def check_header(header: Header, layout: Layout) -> None:
    if not header.columns:
        raise Unreadable(
            f"None of the first {ROWS_SEARCHED} rows is a row of headings. Put one above the table, with "
            f"{named('the column', layout.required)}."
        )
    faults = Faults()
    seen = listed(quoted(heading) for heading in header.headings[:20] if heading)
    for name in header.missing:
        faults.add(header.row, "", f"There is no {name} column, only {seen}. Add it, or rename the one that holds it.")
    first: dict[str, int] = {}
    for place, column in header.columns.items():
        if (other := first.setdefault(column.name, place)) != place:
            cause = f"This and column {header.label(other)} both mean {column.name}. Rename or delete one of them."
            faults.add(header.row, header.label(place), cause)
    faults.refuse_any()


def _letters(place: int) -> str:
    return (_letters(place // 26 - 1) if place >= 26 else "") + chr(ord("A") + place % 26)
