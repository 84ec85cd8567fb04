"""The one way in for a person's spreadsheet. Its content decides how it is read, never its name."""

from dataclasses import dataclass

from dispatchcore.rules.wording import listed
from dispatchcore.tables.cells import quoted
from dispatchcore.tables.faults import Undecided, Unreadable
from dispatchcore.tables.layout import MB, Layout, Limits
from dispatchcore.tables.reading import workbooks
from dispatchcore.tables.reading.encodings import decode
from dispatchcore.tables.reading.headers import check_header, find_header
from dispatchcore.tables.reading.sheets import ways_to_split
from dispatchcore.tables.reading.table import Table


@dataclass(frozen=True)
class Reading:
    table: Table
    notes: list[str]  # what the person should know of how the file was read


def read(content: bytes, layout: Layout, *, encoding: str = "", sheet: str = "", dates: str = "") -> Reading:
    check_size(len(content), layout.limits)
    if workbooks.is_workbook(content):
        sheets = workbooks.sheets_of(content, layout.limits, sheet)
        note = ""
    else:
        decoded = decode(content, encoding)
        sheets, note = ways_to_split(decoded.text), decoded.note
    if not any(each.text.strip() for each in sheets):
        raise Unreadable("The file is empty.")

    found = [(each, find_header(each, layout)) for each in sheets]
    fitting = [(each, header) for each, header in found if not header.missing and each.name]
    if len(fitting) > 1:
        names = [each.name for each, _ in fitting]
        cause = f"More than one sheet could be the table. Choose {listed(map(quoted, names), 'or')}."
        raise Undecided(cause, field="sheet", choices=names)
    chosen, header = max(fitting or found, key=lambda pair: pair[1].likeness)
    if chosen.name and len(sheets) > 1:
        note = f"Read from the sheet {quoted(chosen.name)}."

    workbooks.check_dimensions(chosen, layout.limits)
    check_header(header, layout)
    table = Table(chosen, header, layout, dates=dates)
    return Reading(table, [note, *table.notes] if note else table.notes)


def check_size(size: int, limits: Limits) -> None:
    if size > limits.file_bytes:
        raise Unreadable(f"The file is larger than {limits.file_bytes // MB} MB. Save only the table, as CSV.")
