from copy import copy

from dispatchcore.department.differences import differences, summary
from dispatchcore.geography.models import Box
from dispatchcore.geography.selectors import tidy_box
from dispatchcore.geography.services import check_box, save_boxes
from dispatchcore.rules.access import Actor
from dispatchcore.rules.refusals import BadInput, Refusal
from dispatchcore.rules.wording import natural
from dispatchcore.tables import cells
from dispatchcore.tables.kinds.roster import same, without_zeros
from dispatchcore.tables.layout import Column, Layout, Limits
from dispatchcore.tables.plans import Action, Change, Plan
from dispatchcore.tables.reading.table import Record, Table
from dispatchcore.tables.registry import Kind
from dispatchcore.web.downloads import Rows

BOX_SPELLINGS = "box number, box area, box id, fire box, phantom box, grid"
_number = cells.numbered("box area", "fire box", "firebox", "box")


def box_number(text: str) -> str:
    number = _number(text)
    if " " in number:  # without its space, "0101 old" would be a new box
        raise BadInput(f"{cells.quoted(text)} is more than a box's number. Leave only the number, like 0101.")
    return tidy_box(number)


def dropped_zero(number: str, box: Box) -> BadInput:
    return BadInput(f"There is no box {number}, but there is {box}. Format the column as text, and write it in full.")


def _plan(table: Table) -> Plan:
    boxes: list[Box] = []
    plan = Plan(apply=lambda actor: save_boxes(actor=actor, boxes=boxes))
    stored = Box.objects.in_bulk(field_name="number")
    named = {record.values["number"] for record in table}
    unnamed = {without_zeros(number): box for number, box in stored.items() if number not in named}
    for record in table:
        number = record.values["number"]
        before = stored.get(number)
        try:
            if not before and (twin := unnamed.get(without_zeros(number))):
                raise BadInput(dropped_zero(number, twin).message, field="number")
            box = _edited(before, record)
            found = differences(before, box) if before else []
            if before and not found:
                plan.unchanged += 1
                continue
            check_box(box)
        except Refusal as refusal:
            table.refuse(record, refusal.field, refusal.message)
            continue
        boxes.append(box)
        details = "; ".join(map(str, found)) if before else summary(box).partition("; ")[2]
        plan.add(Change(record.row, Action.CHANGED if before else Action.ADDED, str(box), details))
    return plan


def _edited(before: Box | None, record: Record) -> Box:
    box = copy(before) if before else Box()
    blanks = {"area": Box.Area.HYDRANT, "inside_beltway": False}
    for name, value in record.values.items():
        value = blanks.get(name) if value is None else value
        if not same(getattr(box, name), value):
            setattr(box, name, value)
    return box


def _rows(actor: Actor) -> Rows:
    boxes = Box.objects.values_list("number", "latitude", "longitude", "area", "inside_beltway", "demand")
    return sorted(boxes, key=lambda box: natural(box[0]))


_COLUMNS = (
    Column("number", "Text: 0101 keeps its zero", box_number, required=True, spellings=f"box, {BOX_SPELLINGS}"),
    Column("latitude", "Decimal degrees, like 38.9638", cells.LATITUDE, spellings="lat"),
    Column("longitude", "Decimal degrees, like -76.9526", cells.LONGITUDE, spellings="lon, long, lng"),
    Column(
        "area",
        "hydrant, N (non-hydrant) or R (rural). Blank is hydrant.",
        cells.choice(hydrant="h, hydrants, hydranted", N="non-hydrant, no hydrant, non-hydranted", R="rural"),
        spellings="area type, water supply",
    ),
    Column(
        "inside_beltway",
        "yes or no. Blank is no.",
        cells.yes_or_no(yes="inside", no="outside"),
        spellings="beltway, inside the beltway",
    ),
    Column(
        "demand", "Calls a year, people, or any one measure", cells.Number(0, 10**9), spellings="calls, call volume"
    ),
)
KIND = Kind(
    name="boxes",
    about="Each box, with where it is and whether it has hydrants.",
    layout=Layout(columns=_COLUMNS, key=("number",), limits=Limits(rows=25_000)),
    plan=_plan,
    rows=_rows,
)
