import re
from functools import cache

from dispatchcore.department.models import Station
from dispatchcore.geography.models import Box
from dispatchcore.geography.selectors import listings
from dispatchcore.geography.services import publish_listings
from dispatchcore.rules.access import Actor
from dispatchcore.rules.listings import Entry, Source
from dispatchcore.rules.refusals import BadInput
from dispatchcore.rules.wording import natural
from dispatchcore.tables import cells
from dispatchcore.tables.kinds.boxes import BOX_SPELLINGS, box_number, dropped_zero
from dispatchcore.tables.kinds.roster import STATION_SPELLINGS, Numbered, known_station, station_number, without_zeros
from dispatchcore.tables.layout import MB, Column, Layout, Limits
from dispatchcore.tables.plans import Action, Change, Plan
from dispatchcore.tables.reading.table import Table
from dispatchcore.tables.registry import Kind
from dispatchcore.web.downloads import Rows

MOST_SHOWN = 2_000


class Seconds(cells.Number):
    """Also as minutes and seconds: 4:20 is 260."""

    def __call__(self, text: str) -> float:
        found = re.fullmatch(r"(\d{1,3}):([0-5]\d)", text)
        return super().__call__(str(60 * int(found[1]) + int(found[2])) if found else text)


def _stored(whole: dict[int, list[Entry]]) -> dict[int, dict[int, Entry]]:
    """Without the estimates that a rebuild leaves, which must not come back as measurements."""
    return {
        box: {entry.station_id: entry for entry in entries if entry.source != Source.ESTIMATE}
        for box, entries in whole.items()
    }


def _plan(table: Table) -> Plan:
    boxes, stations, stored = (
        Box.objects.in_bulk(field_name="number"),
        Numbered(Station.objects.all()),
        _stored(whole := listings()),
    )
    alike = {without_zeros(number): box for number, box in boxes.items()}
    station_numbered = cache(lambda number: known_station(stations, number))
    changed: dict[Box, dict[int, Entry]] = {}
    first_rows: dict[tuple[int, int], int] = {}

    def apply(actor: Actor) -> None:
        publish_listings(actor=actor, listings={box: list(entries.values()) for box, entries in changed.items()})

    plan = Plan(apply=apply)
    for record in table:
        number = record.values["box"]
        try:
            if not (box := boxes.get(number)):
                twin = alike.get(without_zeros(number))
                unknown = f"There is no box {cells.quoted(number)}. Correct it, or import it first."
                raise BadInput(dropped_zero(number, twin).message if twin else unknown, field="box")
            station = station_numbered(record.values["station"])
            if (first := first_rows.setdefault((box.pk, station.pk), record.row)) != record.row:
                raise BadInput(f"Row {first} is also {box} from {station}. Keep one of the two rows.")
        except BadInput as refusal:
            table.refuse(record, refusal.field, refusal.message)
            continue
        before, miles = stored.get(box.pk, {}).get(station.pk), record.values["miles"]
        # With no column for it, a time is kept only beside the distance that it was measured for.
        kept = before.seconds if before and before.miles == miles else None
        entry = Entry(station.pk, miles, record.values.get("seconds", kept))
        if before and (entry[:3] == before[:3] or before.source == Source.STUDY):
            plan.unchanged += 1
            if entry[:3] != before[:3]:
                plan.notes.append(f"Row {record.row} is passed over: a challenge has decided {box} from {station}.")
            continue
        if box not in changed:
            changed[box] = {entry.station_id: entry for entry in whole.get(box.pk, ())}
        changed[box][station.pk] = entry
        action = Action.CHANGED if before else Action.ADDED
        if len(plan.changes) < MOST_SHOWN:
            details = f"from {_in_words(before)} to {_in_words(entry)}" if before else _in_words(entry)
            plan.add(Change(record.row, action, f"{box} from {station}", details))
        else:
            plan.counts[action] += 1
    return plan


def _in_words(entry: Entry) -> str:
    return f"{entry.miles:g} miles" + ("" if entry.seconds is None else f" in {entry.seconds:g} s")


def _rows(actor: Actor) -> Rows:
    boxes, stations = dict(Box.objects.values_list("pk", "number")), dict(Station.objects.values_list("pk", "number"))
    stored = _stored(listings())
    for box in sorted(stored, key=lambda pk: natural(boxes[pk])):
        for entry in stored[box].values():
            yield boxes[box], stations[entry.station_id], entry.miles, entry.seconds


_COLUMNS = (
    Column("box", "A box that has been imported", box_number, required=True, spellings=BOX_SPELLINGS),
    Column(
        "station", "A station on the roster", station_number, required=True, spellings=f"{STATION_SPELLINGS}, company"
    ),
    Column(
        "miles",
        "By road",
        cells.Number(0, 200),
        required=True,
        spellings="mileage, mi, distance miles, distance mi, road miles",
    ),
    Column(
        "seconds",
        "Travel time: 260 or 4:20. Blank, it is worked out from the miles.",
        Seconds(0, 36_000),
        spellings="secs, sec, travel seconds, time seconds, travel time seconds",
    ),
)
KIND = Kind(
    name="listings",
    about="How far each box is from each station. Import the boxes first.",
    layout=Layout(
        columns=_COLUMNS,
        key=("box", "station"),
        limits=Limits(rows=250_000, file_bytes=20 * MB, unpacked_bytes=128 * MB),
    ),
    plan=_plan,
    rows=_rows,
)
