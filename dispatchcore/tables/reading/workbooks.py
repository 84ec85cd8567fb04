"""The sheets of an Excel or OpenDocument workbook."""

import io
import json
import subprocess
import sys
import zipfile

from dispatchcore.clock.children import PACKAGES
from dispatchcore.rules.wording import listed
from dispatchcore.tables.cells import quoted
from dispatchcore.tables.faults import Undecided, Unreadable
from dispatchcore.tables.layout import MB, Limits
from dispatchcore.tables.reading.sheets import Sheet

_ZIP, _OLD_EXCEL = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"
_DAMAGED = "The workbook is damaged, or is not a spreadsheet. Open it in Excel, and save it again as .xlsx or CSV."


def is_workbook(content: bytes) -> bool:
    return content.startswith((_ZIP, _OLD_EXCEL))


def sheets_of(content: bytes, limits: Limits, wanted: str = "") -> list[Sheet]:
    """The sheets that are not hidden, or the one that is wanted."""
    if content.startswith(_ZIP):
        _check_unpacked_size(content, limits)
    answer = json.loads(_unpack(content, limits, wanted))
    if answer.get("failure") == "password":
        raise Unreadable("The workbook has a password. Save a copy without one.")
    if "failure" in answer:
        raise Unreadable(_DAMAGED)
    if wanted and not answer["sheets"]:
        names = answer["names"]
        cause = f"The workbook has no sheet {quoted(wanted)}. Choose {listed(map(quoted, names), 'or')}."
        raise Undecided(cause, field="sheet", choices=names)
    return [Sheet(**sheet) for sheet in answer["sheets"]]


def check_dimensions(sheet: Sheet, limits: Limits) -> None:
    if sheet.height > limits.sheet_rows or sheet.width > limits.columns:
        raise Unreadable(
            f"Sheet {quoted(sheet.name)} has values as far as row {sheet.height:,} and column {sheet.width:,}. "
            + _room(limits)
        )


def _room(limits: Limits) -> str:
    return (
        f"A sheet may reach row {limits.sheet_rows:,} and column {limits.columns:,}. "
        "Delete what lies outside the table, or copy the table to a new workbook."
    )


def _check_unpacked_size(content: bytes, limits: Limits) -> None:
    try:
        with zipfile.ZipFile(io.BytesIO(content)) as archive:
            size = sum(part.file_size for part in archive.infolist())
    except (zipfile.BadZipFile, NotImplementedError, ValueError):
        raise Unreadable(_DAMAGED) from None
    if size > limits.unpacked_bytes:
        raise Unreadable(
            f"The workbook unpacks to more than {limits.unpacked_bytes // MB} MB. Save only the table, as CSV."
        )


def _unpack(content: bytes, limits: Limits, wanted: str) -> bytes:
    """In a process of its own: calamine sets aside room for every cell up to the farthest, and aborts if it cannot."""
    order = {
        "wanted": wanted,
        "rows": limits.sheet_rows,
        "columns": limits.columns,
        "memory": 256 * MB + 6 * limits.unpacked_bytes,
    }
    try:
        return subprocess.run(
            [sys.executable, "-m", f"{__package__}.unpack"],
            input=json.dumps(order).encode() + b"\n" + content,
            capture_output=True,
            check=True,
            cwd=PACKAGES,
            timeout=15 + limits.unpacked_bytes / (4 * MB),
        ).stdout
    except (subprocess.CalledProcessError, subprocess.TimeoutExpired):
        raise Unreadable(f"The workbook is too large to open. {_room(limits)}") from None
