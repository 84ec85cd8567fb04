import re

from dispatchcore.department.models import Station, Unit, UnitType
from dispatchcore.department.selectors import types_by_prefix
from dispatchcore.rules.access import Actor
from dispatchcore.rules.refusals import BadInput
from dispatchcore.rules.units import prefix_of, tidy_designator
from dispatchcore.rules.wording import listed, natural
from dispatchcore.tables import cells
from dispatchcore.tables.kinds.roster import (
    STATION_SPELLINGS,
    Numbered,
    edited,
    known_station,
    plan_rows,
    station_number,
)
from dispatchcore.tables.layout import Column, Layout, Limits
from dispatchcore.tables.plans import Plan
from dispatchcore.tables.reading.table import Record, Table
from dispatchcore.tables.registry import Kind
from dispatchcore.web.downloads import Rows

_TYPE_FIX = "Give a type's name or prefix, like Engine or E, or add the type in the admin."


def _plan(table: Table) -> Plan:
    units = {unit.designator: unit for unit in Unit.objects.select_related("station", "type")}
    stations, types = Numbered(Station.objects.all()), types_by_prefix()
    types_by_name: dict[str, set[UnitType]] = {}
    for each in types.values():
        types_by_name.setdefault(cells.squeezed(each.name), set()).add(each)

    def type_called(text: str) -> UnitType:
        found = {types[text]} if text in types else types_by_name.get(cells.squeezed(text), set())
        if not found:
            raise BadInput(f"{cells.quoted(text)} is not a type of unit. {_TYPE_FIX}", field="type")
        if len(found) > 1:
            codes = listed(sorted(each.code for each in found), "or")
            raise BadInput(f"More than one type is called {cells.quoted(text)}. Write {codes}.", field="type")
        return next(iter(found))

    def refuse_spoken_name(designator: str) -> None:
        prefix = prefix_of(designator)
        if prefix not in types and (named := types_by_name.get(prefix.casefold())):
            short = min(each.code for each in named) + designator.removeprefix(prefix)
            raise BadInput(f"This is how the unit is read out. Write its designator, like {short}.", field="designator")

    def edit(record: Record) -> tuple[Unit | None, Unit]:
        designator, written = record.values["designator"], record.values.get("type")
        stored, station = units.get(designator), known_station(stations, record.values["station"])
        if not stored:
            refuse_spoken_name(designator)
        unit_type = type_called(written) if written else stored.type if stored else types.get(prefix_of(designator))
        if unit_type is None:
            raise BadInput(f"The type of {cells.quoted(designator)} cannot be told. {_TYPE_FIX}", field="type")
        if stored:
            return stored, edited(stored, {"station": station, "type": unit_type})
        return None, Unit(designator=designator, station=station, type=unit_type)

    return plan_rows(table, edit)[0]


def _designator(text: str) -> str:
    if re.search(r"\d\w* +\w{3}", text):  # without its space, "E823 spare" would be a new unit
        raise BadInput(f"{cells.quoted(text)} is more than a designator. Leave only the designator, like E823.")
    return tidy_designator(cells.code(text))


def _rows(actor: Actor) -> Rows:
    units = Unit.objects.filter(on_roster=True).values_list("designator", "station__number", "type__code")
    return sorted(units, key=lambda unit: (natural(unit[1]), natural(unit[0])))


_COLUMNS = (
    Column(
        "designator",
        "E823 or MCU 800",
        _designator,
        required=True,
        spellings="unit, unit id, unit number, unit designator, designation, call sign, apparatus, apparatus id",
    ),
    Column(
        "station",
        "A station on the roster",
        station_number,
        required=True,
        spellings=f"{STATION_SPELLINGS}, home station, assigned station, quarters",
    ),
    Column(
        "type",
        "Engine or E. Blank keeps it; a new unit's then comes from its prefix.",
        str.upper,
        spellings="unit type, apparatus type, type code",
    ),
)
KIND = Kind(
    name="units",
    about="Each unit and its station. Import the stations first.",
    layout=Layout(columns=_COLUMNS, key=("designator",), limits=Limits(rows=5_000)),
    plan=_plan,
    rows=_rows,
)
