"""A plan as labelled text: to be read on a phone, and compared with another version."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

from events.ics.blanks import Blank, Filled, IcsForm
from events.ics.document import Document
from events.ics.forms import PERIOD_FORMS

_COVER = {"name": "Name", "when": "When", "location": "Where", "commander": "Event IC", "contact": "Contact"}


@dataclass(frozen=True)
class Item:
    block: str
    label: str
    lines: list[str]


@dataclass(frozen=True)
class Sheet:
    title: str
    items: list[Item]


@dataclass(frozen=True)
class Change:
    where: str
    removed: list[str]
    added: list[str]


def sheet_of(form: IcsForm, values: Filled) -> Sheet:
    """Only what is filled in."""
    items = [
        Item(f"{block.number}. {block.title}", "" if blank.label == block.title else blank.label, lines)
        for block in form.blocks
        for blank in block.blanks
        if (lines := _lines(blank, values[blank.key]))
    ]
    return Sheet(f"{form} {values.get('name') or form.title}", items)


def sheets_of(period: Document) -> Iterator[Sheet]:
    for number, form in PERIOD_FORMS.items():
        for values in period[number] if number == "204" else filter(None, [period[number]]):
            yield sheet_of(form, values)


def changes(before: Document, after: Document) -> list[Change]:
    old, new = _flat(before), _flat(after)
    found = []
    for where in dict.fromkeys([*new, *old]):
        was, now = old.get(where, []), new.get(where, [])
        removed, added = [line for line in was if line not in now], [line for line in now if line not in was]
        if was != now:
            found.append(Change(where, removed, added) if removed or added else Change(where, was, now))
    if before["bounds"] != after["bounds"]:
        found.insert(0, Change("Bounds", [], ["Drawn again"]))
    return found


def _flat(document: Document) -> dict[str, list[str]]:
    flat = {label: [document[key]] for key, label in _COVER.items()} | {"Units": list(document["units"])}
    for number, period in enumerate(document["periods"], start=1):
        flat[f"Period {number}"] = [f"{' '.join(period['from'])} to {' '.join(period['to'])}"]
        for sheet in sheets_of(period):
            for item in sheet.items:
                where = ", ".join(filter(None, [f"Period {number}", sheet.title, item.block, item.label]))
                flat.setdefault(where, []).extend(item.lines)
    return flat


def _lines(blank: Blank, value: Any) -> list[str]:
    if blank.kind == "rows":
        return [_row(blank, row) for row in value]
    if blank.kind == "tick":
        return ["Yes"] if value else []
    return [line for line in value.splitlines() if line.strip()]


def _row(blank: Blank, row: Filled) -> str:
    first, *rest = blank.columns
    others = (f"{each.label.rstrip('?')}: {text}" for each in rest for text in _lines(each, row[each.key]))
    return " · ".join(filter(None, [row[first.key], *others]))
