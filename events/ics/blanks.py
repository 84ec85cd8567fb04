"""The kinds of blank on an ICS form, and what may be written in each."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any, Literal

from dispatchcore.rules.refusals import BadInput

Filled = dict[str, Any]
Kind = Literal["line", "text", "tick", "pick", "time", "rows"]

LONGEST = {"line": 300, "text": 20_000, "pick": 300, "time": 5}
MOST_ROWS = 200
_NOT_TEXT = re.compile("[\x00-\x08\x0b-\x1f\x7f\ud800-\udfff]")


@dataclass(frozen=True)
class Blank:
    key: str
    label: str
    kind: Kind = "line"
    options: tuple[str, ...] = ()
    columns: tuple["Blank", ...] = ()
    suggests: str = ""  # units or channels
    short: bool = False

    @property
    def longest(self) -> int:
        return LONGEST[self.kind]


@dataclass(frozen=True)
class Block:
    number: str
    title: str
    blanks: tuple[Blank, ...] = ()
    note: str = ""  # where the rest of it comes from
    folded: bool = False  # few events need it


@dataclass(frozen=True)
class IcsForm:
    number: str
    title: str
    blocks: tuple[Block, ...]

    def __str__(self) -> str:
        return f"ICS-{self.number}"

    @property
    def blanks(self) -> list[Blank]:
        return [blank for block in self.blocks for blank in block.blanks]

    def cleaned(self, given: object) -> Filled:
        """Every blank, with those not given left empty."""
        return _cleaned(self.blanks, given, str(self))


def _cleaned(blanks: Sequence[Blank], given: object, where: str) -> Filled:
    if not isinstance(given, Mapping):
        raise BadInput(f"{where} must be an object.")
    if unknown := sorted(set(given) - {blank.key for blank in blanks}):
        raise BadInput(f"{where} has no blank named {unknown[0]!a}.")
    return {blank.key: _value(blank, given.get(blank.key), f"{where}, {blank.label}") for blank in blanks}


def _value(blank: Blank, given: object, where: str) -> Any:
    if blank.kind == "tick":
        if given is not None and not isinstance(given, bool):
            raise BadInput(f"{where} must be true or false.")
        return bool(given)
    if blank.kind == "rows":
        given = [] if given is None else given
        if not isinstance(given, list) or len(given) > MOST_ROWS:
            raise BadInput(f"{where} must be a list of at most {MOST_ROWS} rows.")
        rows = [_cleaned(blank.columns, row, f"{where}, row {place}") for place, row in enumerate(given, start=1)]
        return [row for row in rows if any(row.values())]
    if isinstance(given, bool) or not isinstance(given, str | int | None):
        raise BadInput(f"{where} must be text.")
    return _text(blank, "" if given is None else str(given), where)


def _text(blank: Blank, text: str, where: str) -> str:
    # Word pastes its line and page breaks as control characters.
    text = re.sub("\r\n?|[\x0b\x0c]", "\n", text).strip()
    text = text if blank.kind == "text" else " ".join(text.split())
    if _NOT_TEXT.search(text):
        raise BadInput(f"{where} holds a character that is not text.")
    if len(text) > blank.longest:
        raise BadInput(f"{where} is {len(text):,} characters long. The most is {blank.longest:,}.")
    if text and blank.kind == "pick" and text not in blank.options:
        raise BadInput(f"{where} must be one of {', '.join(blank.options)}.")
    if text and blank.kind == "time":
        if not (clock := re.fullmatch(r"([01][0-9]|2[0-3]|[0-9](?=:)):?([0-5][0-9])", text)):
            raise BadInput(f"{where} must be a time like 0930.")
        return f"{clock[1]:0>2}{clock[2]}"
    return text
