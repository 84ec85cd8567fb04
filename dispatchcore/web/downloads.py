"""Any rows as a CSV file or an Excel workbook. Text stays text: nothing that a person typed can run as a formula."""

import csv
import io
import re
from collections.abc import Collection, Iterable, Iterator, Sequence
from datetime import date, datetime
from typing import IO, Any

from django.http import HttpResponse
from django.utils import timezone
from django.utils.http import content_disposition_header
from django.utils.text import slugify

from dispatchcore.rules.refusals import BadInput

Cell = str | int | float | bool | date | datetime | None
Rows = Iterable[Sequence[Cell]]

FORMATS = {"csv": "text/csv", "xlsx": "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet"}
EXCEL_ROWS = 1_048_576

_FORMULA = re.compile(r"[\s\x00-\x1f]*[=+@-]")
_NARROWEST, _WIDEST = 10, 50


def download(
    name: str,
    headings: Sequence[str],
    rows: Rows,
    *,
    format: str = "csv",
    text_columns: Collection[str] = (),
    byte_order_mark: bool = True,
) -> HttpResponse:
    """`name` has no extension. Excel needs the byte-order mark to read CSV as UTF-8; scripts do better without."""
    if format not in FORMATS:
        raise BadInput("Choose the format csv or xlsx.", field="format")
    file = io.BytesIO()
    if format == "xlsx":
        write_xlsx(file, headings, rows, title=name, text_columns=text_columns)
    else:
        file.write("\ufeff".encode() if byte_order_mark else b"")
        file.writelines(line.encode() for line in csv_lines(headings, rows))
    content_type = FORMATS[format] + ("; charset=utf-8" if format == "csv" else "")
    disposition = content_disposition_header(True, f"{name}.{format}")
    return HttpResponse(file.getvalue(), content_type=content_type, headers={"Content-Disposition": disposition})


def pdf_response(content: bytes, name: str) -> HttpResponse:
    disposition = content_disposition_header(False, f"{slugify(name)}.pdf") or ""
    return HttpResponse(content, content_type="application/pdf", headers={"Content-Disposition": disposition})


def csv_lines(headings: Sequence[str], rows: Rows) -> Iterator[str]:
    writer = csv.writer(_Echo())
    yield writer.writerow(map(_defused, headings))
    for row in rows:
        yield writer.writerow(map(_defused, row))


def write_xlsx(
    file: IO[bytes], headings: Sequence[str], rows: Rows, *, title: str, text_columns: Collection[str] = ()
) -> None:
    """What is later typed into one of `text_columns` stays text too, so 0101 keeps its zero."""
    from xlsxwriter import Workbook  # here, so that start-up stays quick

    with Workbook(file, {"constant_memory": True}) as book:
        sheet = book.add_worksheet(re.sub(r"[^\w -]", " ", title)[:31])
        bold, text = book.add_format({"bold": True, "bottom": 1}), book.add_format({"num_format": "@"})
        widths = [max(len(heading), _NARROWEST) for heading in headings]
        sheet.freeze_panes(1, 0)
        for place, heading in enumerate(headings):
            _write_text(sheet, 0, place, heading, bold)
        for number, row in enumerate(rows, 1):
            if number >= EXCEL_ROWS:
                raise BadInput(f"An Excel sheet holds {EXCEL_ROWS:,} rows, and this has more. Choose CSV.")
            for place, cell in enumerate(map(_plain, row)):
                if not isinstance(cell, str):
                    sheet.write_number(number, place, cell)
                elif cell:
                    _write_text(sheet, number, place, cell, text)
                    widths[place] = max(widths[place], len(cell))
        for place, heading in enumerate(headings):
            sheet.set_column(place, place, min(widths[place], _WIDEST) + 2, text if heading in text_columns else None)


class _Echo:
    def write(self, line: str) -> str:
        return line


def _plain(cell: Cell) -> str | int | float:
    if isinstance(cell, bool):
        return "yes" if cell else "no"
    if isinstance(cell, datetime):
        return timezone.localtime(cell).isoformat(timespec="seconds")
    if isinstance(cell, date):
        return cell.isoformat()
    return "" if cell is None else cell


def _defused(cell: Cell) -> str | int | float:
    """A spreadsheet takes a leading apostrophe to mean text. An import takes it off again."""
    plain = _plain(cell)
    return f"'{plain}" if isinstance(plain, str) and _FORMULA.match(plain) else plain


def _write_text(sheet: Any, row: int, column: int, text: str, style: Any) -> None:
    if text.startswith("<r>") and text.endswith("</r>"):
        # XlsxWriter would take this for its own markup, and write it unescaped.
        sheet.write_rich_string(row, column, text[0], text[1], text[2:], style)
    else:
        sheet.write_string(row, column, text, style)
