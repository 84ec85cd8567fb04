"""What a kind of table looks like in a file: its columns, and how large it may be."""

import re
from collections.abc import Callable, Hashable
from dataclasses import dataclass
from functools import cached_property

from dispatchcore.tables import cells

MB = 1024 * 1024


@dataclass(frozen=True)
class Column:
    name: str
    about: str
    read: Callable[[str], Hashable] = str  # gets tidy text that is not blank, and raises BadInput
    required: bool = False
    spellings: str = ""  # other headings that mean it, with commas between
    part_of: str = ""  # the column whose value it completes, and which it is where that is absent. Never exported.


@dataclass(frozen=True, kw_only=True)
class Limits:
    rows: int
    columns: int = 200
    file_bytes: int = 10 * MB
    unpacked_bytes: int = 64 * MB  # a workbook is a zip file

    @property
    def sheet_rows(self) -> int:
        """Room for a title, and a blank row after every row."""
        return 2 * self.rows + 100


@dataclass(frozen=True, kw_only=True)
class Layout:
    columns: tuple[Column, ...]
    key: tuple[str, ...]  # the columns that tell one row from another, in any case
    limits: Limits

    @property
    def names(self) -> list[str]:
        return [column.name for column in self.columns if not column.part_of]

    @property
    def required(self) -> list[str]:
        return [column.name for column in self.columns if column.required]

    @property
    def text_names(self) -> list[str]:
        return [column.name for column in self.columns if not isinstance(column.read, cells.Number)]

    def column_headed(self, heading: str) -> Column | None:
        return self._spellings.get(_squeezed(heading))

    @cached_property
    def _spellings(self) -> dict[str, Column]:
        return {
            _squeezed(spelling): column
            for column in self.columns
            for spelling in (column.name, *column.spellings.split(","))
            if spelling
        }


def _squeezed(heading: str) -> str:
    """Station No., station_number, StationNumber and "Station # (required)" are one heading."""
    if len(heading) > 100:
        return ""
    words = re.findall(r"[^\W_]+|#", re.sub(r"\(.*?\)|\[.*?\]", "", heading.casefold()))
    return "".join("number" if word in ("#", "no", "nr", "num", "nbr") else word for word in words)
