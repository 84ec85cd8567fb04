"""The rows of a CAD export, read as they are needed, since it may be far larger than is wise to hold."""

import codecs
import contextlib
import io
from collections.abc import Iterator
from itertools import islice
from typing import IO

from dispatchcore.rules.wording import listed
from dispatchcore.tables.cells import quoted, tidy
from dispatchcore.tables.faults import Undecided, Unreadable
from dispatchcore.tables.layout import MB, Limits
from dispatchcore.tables.reading import workbooks
from dispatchcore.tables.reading.encodings import decode, evident_encoding
from dispatchcore.tables.reading.files import check_size
from dispatchcore.tables.reading.headers import ROWS_SEARCHED
from dispatchcore.tables.reading.sheets import Sheet, padding_before, ways_to_split
from dispatchcore.tables.registry import Options
from staffing.production.history.columns import likeness
from staffing.production.history.rows import forgiving_rows

LIMITS = Limits(rows=1_000_000, columns=300, file_bytes=250 * MB)
WORKBOOK_LIMITS = Limits(rows=250_000, columns=300, file_bytes=30 * MB, unpacked_bytes=200 * MB)
_HEAD_BYTES, _SAMPLE_ROWS = 256 * 1024, 200


class Source:
    def __init__(self, file: IO[bytes], options: Options) -> None:
        self._file, self.size = file, file.seek(0, io.SEEK_END)
        check_size(self.size, LIMITS)
        file.seek(0)
        head = file.read(_HEAD_BYTES)
        self.from_workbook = workbooks.is_workbook(head)
        self._whole = self.from_workbook or self.size <= _HEAD_BYTES
        if self.from_workbook:
            check_size(self.size, WORKBOOK_LIMITS)
            sheets = workbooks.sheets_of(head + file.read(), WORKBOOK_LIMITS, options.sheet)
        else:
            self._encoding = evident_encoding(head) or options.encoding or "utf-8"
            decode(head if head.isascii() else bytes(byte for byte in head[:1000] if byte < 128), options.encoding)
            self._head = self._decoder().decode(head).removeprefix("\ufeff")
            sheets = ways_to_split(self._head if self._whole else self._head.rpartition("\n")[0] or self._head)
        if not any(each.text.strip() for each in sheets):
            raise Unreadable("The file is empty.")
        self._choose(sheets)

    def rows(self) -> Iterator[tuple[int, list[str]]]:
        """Those under the headings, each with its number."""
        rows = self._rows_of(self._sheet) if self._whole else forgiving_rows(self._lines(), self._sheet.separator)
        return islice(rows, self.header_row, None)

    def fraction(self, row: int) -> float:
        return row / max(self._sheet.height, row, 1) if self._whole else self._file.tell() / self.size

    def _rows_of(self, sheet: Sheet) -> Iterator[tuple[int, list[str]]]:
        return iter(sheet) if self.from_workbook else forgiving_rows(sheet.lines(), sheet.separator)

    def _decoder(self) -> codecs.IncrementalDecoder:
        """Bytes that are not UTF-8 are kept, to be judged only if they fall in a column that is used."""
        return codecs.getincrementaldecoder(self._encoding)(
            "surrogateescape" if self._encoding == "utf-8" else "replace"
        )

    def _lines(self) -> Iterator[str]:
        self._file.seek(0)
        text = io.TextIOWrapper(self._file, self._encoding, self._decoder().errors, newline="")
        padding, padded = padding_before(self._sheet.separator), not self._head.startswith(self._sheet.text)
        try:
            while line := text.readline(MB):
                yield padding.sub('"', line) if padded else line
        finally:
            with contextlib.suppress(ValueError):
                text.detach()

    def _choose(self, sheets: list[Sheet]) -> None:
        found = [(_best_row(self._rows_of(sheet)), sheet) for sheet in sheets]
        if len(fitting := [sheet.name for (score, *_), sheet in found if sheet.name and score[0] > 1]) > 1:
            cause = f"More than one sheet could be the history. Choose {listed(map(quoted, fitting), 'or')}."
            raise Undecided(cause, field="sheet", choices=fitting)
        (score, self.header_row, row), self._sheet = max(found, key=lambda each: each[0][0])
        workbooks.check_dimensions(self._sheet, WORKBOOK_LIMITS)
        if score[1] < 2 or (len(row) > LIMITS.columns and "".join(row[LIMITS.columns :]).strip()):
            raise Unreadable(f"No row of from 2 to {LIMITS.columns} headings is in its first {ROWS_SEARCHED} rows.")
        self.raw_headings = row
        self.headings = [
            tidy(cell.encode(errors="surrogateescape").decode(errors="replace")) for cell in row[: LIMITS.columns]
        ]
        sample = islice(self._rows_of(self._sheet), self.header_row, self.header_row + _SAMPLE_ROWS)
        self.sample = [row for _, row in sample]


def _best_row(rows: Iterator[tuple[int, list[str]]]) -> tuple[tuple[int, int], int, list[str]]:
    scored = [
        ((likeness(row), sum(any(map(str.isalpha, cell)) for cell in row[:300])), number, row)
        for number, row in islice(rows, ROWS_SEARCHED)
    ]
    return max([((0, 0), 0, []), *scored], key=lambda each: each[0])
