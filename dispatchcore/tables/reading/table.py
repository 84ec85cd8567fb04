"""The rows under the headings, as values."""

import re
from collections.abc import Hashable, Iterator
from copy import copy, deepcopy
from dataclasses import dataclass
from functools import lru_cache, partial
from typing import Any, Self

from dispatchcore.rules.refusals import BadInput
from dispatchcore.rules.wording import counted, listed
from dispatchcore.tables.cells import Number, quoted, refuse_error, tidy
from dispatchcore.tables.faults import MOST_FAULTS, Faults, Unreadable
from dispatchcore.tables.layout import Column, Layout
from dispatchcore.tables.reading.headers import Header, as_header
from dispatchcore.tables.reading.sheets import Sheet

_TOTAL = re.compile(r"(grand |sub-? ?)?totals?( [a-z]+)?:?( \(?\d+\)?)?", re.IGNORECASE)
_DIGIT = re.compile(r"\d")
_DECIMAL_COMMA, _MAYBE_THOUSANDS = re.compile(r",(\d\d?|\d{4,})$"), re.compile(r"[1-9]\d{0,2}\.\d{3}")
_LONGEST_VALUE = 1000


@dataclass(frozen=True, slots=True)
class Record:
    row: int
    values: dict[str, Any]  # only the columns that the file has; a blank cell is None


class Table:
    """Iterating gives the rows that could be read. The others are in `faults`."""

    def __init__(self, sheet: Sheet, header: Header, layout: Layout, *, dates: str = "") -> None:
        self.faults = Faults()
        self.dates = dates  # the order of day and month, if the person has said
        self.from_workbook = bool(sheet.name)
        self._header, self._layout = header, layout
        self._places = {column.name: place for place, column in header.columns.items()}
        self._key = [list(self._places).index(name) for name in layout.key if name in self._places]
        # A long table repeats its values, so remembering them saves both time and room.
        self._readers = {place: lru_cache(4096)(partial(_value, column)) for place, column in header.columns.items()}
        self._rows: dict[tuple[Hashable, ...], tuple[int, tuple[Hashable, ...]]] = {}
        self._unheaded = {place for place, heading in enumerate(header.headings) if not heading}
        self._ignored = set(range(len(header.headings))) - self._unheaded - set(header.columns)
        self._repeats = 0
        self._totals: list[int] = []
        self._numbers = [place for place, column in header.columns.items() if isinstance(column.read, Number)]
        self._decimal_commas, self._pointed = False, list[tuple[int, int, str]]()
        self._read(sheet)
        for number, place, text in self._pointed if self._decimal_commas else ():
            cause = f"The file has decimal commas, so {quoted(text)} may be thousands. Write it with no point."
            self.faults.add(number, header.label(place), cause)

    def __iter__(self) -> Iterator[Record]:
        return (Record(row, dict(zip(self._places, values, strict=True))) for row, values in self._rows.values())

    def __len__(self) -> int:
        return len(self._rows)

    def afresh(self) -> Self:
        """The same rows, for one plan to find its own faults in."""
        table = copy(self)
        table.faults = deepcopy(self.faults)
        return table

    def refuse(self, record: Record, column: str | None, cause: str) -> None:
        """For a kind's plan. `column` is a column's name, whether or not the file has it."""
        label = self._header.label(self._places[column]) if column in self._places else column
        self.faults.add(record.row, label or "", cause)

    @property
    def ignored(self) -> list[str]:
        return [self._header.label(place) for place in sorted(self._ignored)]

    @property
    def notes(self) -> list[str]:
        absent = [name for name in self._layout.names if name not in self._places]
        notes = {
            "The file has headings, but no rows.": not self._rows,
            f"Columns ignored: {listed(self.ignored)}.": self._ignored,
            f"Not in the file, so left alone: {listed(absent)}.": absent,
            f"Skipped {counted(self._repeats, 'exact duplicate')} of an earlier row.": self._repeats,
            f"Skipped as totals: {listed(f'row {row}' for row in self._totals)}.": self._totals,
        }
        return [note for note, applies in notes.items() if applies]

    def _read(self, sheet: Sheet) -> None:
        titles: dict[tuple[str, ...], int] = {}
        count, most = 0, self._layout.limits.rows
        for number, row in sheet:
            if not any(map(str.isalnum, row)) and not tidy("".join(row)):
                continue
            self._check_width(number, row)
            if number <= self._header.row:
                self._check_title(number, titles)
                titles[tuple(row)] = number
                continue
            if tuple(row) in titles:  # a printed report repeats its title and headings on every page
                continue
            if (count := count + 1) > most:
                raise Unreadable(f"The file has more than {most:,} rows, which is the most that this import takes.")
            row += [""] * (len(self._header.headings) - len(row))
            if not self._is_header(number, row) and not self._is_total(number, row):
                self._take(number, row)

    def _check_width(self, number: int, row: list[str]) -> None:
        most = self._layout.limits.columns
        if len(row) > most and "".join(row[most:]).strip():
            raise Unreadable(f"Row {number} has more than {most} columns. Delete those that are not needed.")

    def _is_header(self, number: int, row: list[str]) -> bool:
        if _DIGIT.search(row[self._places[self._layout.key[0]]]):
            return False
        again = as_header(number, row, self._layout)
        if again.columns != self._header.columns and again.heads_a_table:
            self._refuse_second_table(number)
        return again.columns == self._header.columns

    def _check_title(self, number: int, titles: dict[tuple[str, ...], int]) -> None:
        """Rows under an earlier, shorter header are a table too, and must not be passed over as a title."""
        if titles and number < self._header.row:
            above, at = next(reversed(titles.items()))
            if as_header(at, above, self._layout).heads_a_table:
                self._refuse_second_table(at)

    def _refuse_second_table(self, number: int) -> None:
        cause = f"These headings differ from those in row {self._header.row}. Import each table from its own file."
        self.faults.add(number, "", cause)
        self.faults.refuse_any()  # at once, since its rows would all be misread

    def _is_total(self, number: int, row: list[str]) -> bool:
        """The word, and after it nothing but figures."""
        filled = filter(None, map(str.strip, row))
        if not _TOTAL.fullmatch(next(filled)) or any(letter.isalpha() for cell in filled for letter in cell):
            return False
        self._totals.append(number)
        return True

    def _take(self, number: int, row: list[str]) -> None:
        width = len(self._header.headings)
        if beyond := tidy(" ".join(row[width:])):
            cause = f"{quoted(beyond)} is beyond the last heading. Put quotation marks round a value that has a comma."
            self.faults.add(number, "", cause)
            return
        self._ignored.update(place for place in self._unheaded if row[place].strip())
        for place in self._numbers:
            text = row[place].strip()
            self._decimal_commas |= "," in text and bool(_DECIMAL_COMMA.search(text))
            if _MAYBE_THOUSANDS.fullmatch(text) and len(self._pointed) <= MOST_FAULTS:
                self._pointed.append((number, place, text))
        values = []
        for place, read in self._readers.items():
            try:
                values.append(read(row[place]))
            except BadInput as refusal:
                self.faults.add(number, self._header.label(place), refusal.message)
        if len(values) == len(self._readers):
            self._keep(number, tuple(values))

    def _keep(self, number: int, values: tuple[Hashable, ...]) -> None:
        key = tuple(str(values[index]).upper() for index in self._key)
        first, earlier = self._rows.setdefault(key, (number, values))
        if first == number:
            return
        places = list(self._readers)
        differing = [i for i in range(len(values)) if values[i] != earlier[i] and i not in self._key]
        if not differing:
            self._repeats += 1
            return
        subject = listed(f"{self._header.columns[places[i]].name} {quoted(str(values[i]))}" for i in self._key)
        cause = f"Row {first} also has {subject}, with something else in this column. Keep one of the two rows."
        self.faults.add(number, self._header.label(places[differing[0]]), cause)


def _value(column: Column, cell: str) -> Hashable:
    text = tidy(cell)
    if not text and column.required:
        raise BadInput("This is blank, and every row needs one. Fill it in, or delete the row.")
    if len(text) > _LONGEST_VALUE:
        raise BadInput(f"This is over {_LONGEST_VALUE:,} characters long. Shorten it.")
    refuse_error(text)
    return column.read(text) if text else None
