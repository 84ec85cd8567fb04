"""The program that opens a workbook: an order and the workbook in, its sheets as CSV text out. It has no Django."""

import contextlib
import csv
import io
import json
import sys
from typing import Any

from python_calamine import CalamineSheet, CalamineWorkbook, PasswordError, SheetTypeEnum, SheetVisibleEnum

from dispatchcore.tables.reading.xlsx import restore_shown_text

_ROWS_OF_AN_OVERSIZED_SHEET = 100  # enough to tell whether it is the table


def main() -> None:
    order = json.loads(sys.stdin.buffer.readline())
    _limit_memory(order.pop("memory"))
    try:
        answer = _unpack(sys.stdin.buffer.read(), **order)
    except PasswordError:
        answer = {"failure": "password"}
    except BaseException as error:  # calamine's panics are not Exceptions
        if isinstance(error, MemoryError) or "Cell limit" in str(error):
            raise  # and so end as a workbook that outgrew its memory does
        answer = {"failure": "damaged"}
    json.dump(answer, sys.stdout)


def _limit_memory(size: int) -> None:
    with contextlib.suppress(ImportError, ValueError):  # Windows and macOS have no such limit
        import resource

        resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
        resource.setrlimit(resource.RLIMIT_AS, (size, size))


def _unpack(content: bytes, *, wanted: str, rows: int, columns: int) -> dict[str, Any]:
    book = CalamineWorkbook.from_filelike(io.BytesIO(content))
    tabs = [tab for tab in book.sheets_metadata if tab.typ == SheetTypeEnum.WorkSheet]
    if wanted:
        chosen = [tab for tab in tabs if tab.name.strip().casefold() == wanted.strip().casefold()]
    else:
        chosen = [tab for tab in tabs if tab.visible == SheetVisibleEnum.Visible]
    sheets = []
    for tab in chosen:
        sheet = book.get_sheet_by_name(tab.name)
        height, width = (last + 1 for last in sheet.end or (-1, -1))
        fits = height <= rows and width <= columns
        found = sheet.to_python(skip_empty_area=False, nrows=None if fits else _ROWS_OF_AN_OVERSIZED_SHEET)
        grid = [[_text(cell) for cell in row[:columns]] for row in found]
        restore_shown_text(content, tab.name, grid)
        _fill_merged(sheet, grid)
        text = io.StringIO()
        csv.writer(text).writerows(grid)
        sheets.append({"name": tab.name, "text": text.getvalue(), "height": height, "width": width})
    return {"names": [tab.name for tab in tabs], "sheets": sheets}


def _text(cell: object) -> str:
    if isinstance(cell, float):
        return str(int(cell)) if cell.is_integer() and abs(cell) < 1e15 else repr(cell)
    return str(cell)


def _fill_merged(sheet: CalamineSheet, grid: list[list[str]]) -> None:
    """A battalion merged down the side of its stations belongs to each of them."""
    for (top, left), (bottom, right) in sheet.merged_cell_ranges or []:
        if left == right and top < len(grid) and left < len(grid[top]):
            for row in grid[top + 1 : bottom + 1]:
                row[left] = grid[top][left]


if __name__ == "__main__":
    main()
