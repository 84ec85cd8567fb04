"""What stations, units and members share: a file's row is matched to a stored one, and saved through the roster."""

import math
from collections.abc import Callable, Iterable
from copy import copy
from typing import Any, Generic, TypeVar

from dispatchcore.department.differences import Difference, differences, summary
from dispatchcore.department.models import Battalion, Member, Station, Unit
from dispatchcore.department.services import roster
from dispatchcore.rules.refusals import BadInput, Refusal
from dispatchcore.rules.wording import listed
from dispatchcore.tables import cells
from dispatchcore.tables.plans import Action, Change, Plan
from dispatchcore.tables.reading.table import Record, Table

Row = TypeVar("Row", Station, Unit, Member)
Place = TypeVar("Place", Station, Battalion)

STATION_SPELLINGS = "station number, station id, station code, sta, sta number, stn, stn number, fire station"
station_number = cells.numbered("fire station", "station", "sta", "stn")
battalion_number = cells.numbered("battalion", "batt", "bn")


def without_zeros(code: str) -> str:
    return code.upper().lstrip("0")


class Numbered(Generic[Place]):
    """Stations or battalions by number. Spreadsheets drop leading zeros, so 1 also finds 01."""

    def __init__(self, places: Iterable[Place]) -> None:
        self._alike: dict[str, list[Place]] = {}
        for place in places:
            self.add(place)

    def add(self, place: Place) -> None:
        read = station_number if isinstance(place, Station) else battalion_number
        try:
            number = read(place.number)  # one that is stored as BN1 is read from its own export as 1
        except BadInput:
            number = place.number
        self._alike.setdefault(without_zeros(number), []).append(place)

    def find(self, number: str, *, field: str) -> Place | None:
        alike = self._alike.get(without_zeros(number), [])
        found = [place for place in alike if place.number.upper() == number.upper()] or alike
        if len(found) > 1:
            raise BadInput(f"This could be {listed(map(str, found), 'or')}. Write it as one of those.", field=field)
        return found[0] if found else None


def known_station(stations: Numbered[Station], number: str) -> Station:
    if station := stations.find(number, field="station"):
        return station
    raise BadInput(f"There is no station {cells.quoted(number)}. Correct it, or import it first.", field="station")


def plan_rows(table: Table, edit: Callable[[Record], tuple[Row | None, Row]]) -> tuple[Plan, list[Row]]:
    """`edit` gives the stored row, if any, and the row as the file would have it. Returns the rows to save too."""
    rows: list[Row] = []
    plan = Plan(apply=lambda actor: roster.save(actor=actor, rows=rows))
    claimed: dict[int, int] = {}
    for record in table:
        try:
            stored, row = edit(record)
            if stored and (first := claimed.setdefault(stored.pk, record.row)) != record.row:
                raise BadInput(f"Row {first} is also {stored}. Keep one of the two rows.")
            if stored and not _differences(stored, row):
                plan.unchanged += 1
                continue
            roster.check(row)
        except Refusal as refusal:
            table.refuse(record, refusal.field, refusal.message)
            continue
        rows.append(row)
        plan.add(_change(record, stored, row))
    return plan, rows


def edited(row: Row, values: dict[str, Any]) -> Row:
    """A copy with the file's values, and on the roster. A blank clears a value."""
    row = copy(row)
    row.on_roster = True
    for name, value in values.items():
        before = getattr(row, name)
        after = "" if value is None and isinstance(before, str) else value
        if not same(before, after):
            setattr(row, name, after)
    return row


def same(stored: object, read: object) -> bool:
    """What a spreadsheet cannot carry, such as a double space or a seventeenth digit, is not a change."""
    if isinstance(stored, float) and isinstance(read, float):
        return math.isclose(stored, read, rel_tol=0, abs_tol=1e-11)
    return read == (cells.tidy(stored) if isinstance(stored, str) else stored)


def _differences(stored: Row, row: Row) -> list[Difference]:
    found = differences(stored, row)
    # A battalion that is yet to be saved has no key, so it looks the same as no battalion.
    if isinstance(row, Station) and row.battalion and not row.battalion.pk and not stored.battalion:
        found.append(Difference("battalion", "battalion", "", str(row.battalion)))
    return found


def _change(record: Record, stored: Row | None, row: Row) -> Change:
    if stored is None:
        _, _, details = summary(row).partition("; ")  # the first value is the key, which the subject gives
        details = details.replace("station Station ", "Station ").replace("battalion Battalion ", "Battalion ")
        return Change(record.row, Action.ADDED, str(row), details)
    details = "; ".join(str(found) for found in _differences(stored, row) if found.field != "on_roster")
    return Change(record.row, Action.CHANGED if stored.on_roster else Action.RESTORED, str(row), details)
