"""Rows of text, from a CSV file or from one sheet of a workbook."""

import csv
import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass

from dispatchcore.tables.faults import BadRows, Fault, Unreadable

_SEPARATORS = ",;\t|"
_LINE = re.compile(r"[^\r\n]*+(?:\r\n|\r|\n)|[^\r\n]++")
_DECLARED = re.compile(r'"?sep=([^\w\r\n"])"?[,;\t ]*(?=[\r\n])', re.IGNORECASE)
_FENCE = re.compile(r"^```\w*(?=\r?$)", re.MULTILINE)


@dataclass(frozen=True)
class Sheet:
    text: str
    separator: str = ","
    name: str = ""  # only a workbook's sheets have these
    height: int = 0
    width: int = 0

    def __iter__(self) -> Iterator[tuple[int, list[str]]]:
        """Each row with its number."""
        return rows_of(self.lines(), self.separator)

    def lines(self) -> Iterator[str]:
        return (line[0] for line in _LINE.finditer(self.text))


def rows_of(lines: Iterable[str], separator: str) -> Iterator[tuple[int, list[str]]]:
    number = 0
    try:
        # Strict, since otherwise a stray quotation mark swallows the rows after it.
        for number, row in enumerate(csv.reader(lines, delimiter=separator, skipinitialspace=True, strict=True), 1):
            yield number, row
    except csv.Error as error:
        cause = 'A quotation mark (") is unclosed or in the middle of a value. Remove it, or close it.'
        if "limit" in str(error):
            cause = f"A value is over {csv.field_size_limit():,} characters long. Look for an unclosed quotation mark."
        raise BadRows([Fault(number + 1, "", cause)]) from None


def ways_to_split(text: str) -> list[Sheet]:
    """The text as each separator would divide it. Its headings then show which is right."""
    if re.match(r"\s*<(!doctype|html|table|\?xml)", text, re.IGNORECASE):
        raise Unreadable("This is a web page or XML, whatever its name. Open it in Excel, and save it as .xlsx or CSV.")
    if text.startswith("```"):  # pasted from a message
        text = _FENCE.sub("", text)
    text = text.removesuffix("\x1a")  # MS-DOS's end of file
    declared = _DECLARED.match(text)
    return [_split_by(text, separator) for separator in (declared[1] if declared else _SEPARATORS)]


def padding_before(separator: str) -> re.Pattern[str]:
    return re.compile(rf'" ++(?=[{re.escape(separator)}\r\n]|\Z)')


def _split_by(text: str, separator: str) -> Sheet:
    """Spaces after a closing quotation mark are dropped, but only from a file that cannot be read with them."""
    sheet, padding = Sheet(text, separator), padding_before(separator)
    try:
        if padding.search(text):
            for _ in sheet:
                pass
    except BadRows:
        return Sheet(padding.sub('"', text), separator)
    return sheet
