from dispatchcore.department.models import Battalion, Station
from dispatchcore.department.selectors import in_order
from dispatchcore.department.services import roster
from dispatchcore.rules.access import Actor
from dispatchcore.rules.refusals import BadInput
from dispatchcore.rules.wording import named, natural
from dispatchcore.tables import cells
from dispatchcore.tables.kinds.roster import (
    STATION_SPELLINGS,
    Numbered,
    battalion_number,
    edited,
    plan_rows,
    station_number,
)
from dispatchcore.tables.layout import Column, Layout, Limits
from dispatchcore.tables.plans import Plan
from dispatchcore.tables.reading.table import Record, Table
from dispatchcore.tables.registry import Kind
from dispatchcore.web.downloads import Rows


def _plan(table: Table) -> Plan:
    stations = Numbered(Station.objects.select_related("battalion"))
    battalions = Numbered(Battalion.objects.all())
    new_battalions: list[Battalion] = []
    new_stations: Numbered[Station] = Numbered([])

    def battalion_numbered(number: str) -> Battalion:
        battalion = battalions.find(number, field="battalion")
        if battalion is None:
            battalion = _new_battalion(number)
            battalions.add(battalion)
            new_battalions.append(battalion)
        return battalion

    def edit(record: Record) -> tuple[Station | None, Station]:
        values = dict(record.values)
        number = values.pop("number")
        if values.get("battalion"):
            values["battalion"] = battalion_numbered(values["battalion"])
        if not values.get("staffing"):  # a station always has one
            values.pop("staffing", None)
        if "mutual_aid" in values:
            values["mutual_aid"] = bool(values["mutual_aid"])
        if stored := stations.find(number, field="number"):
            return stored, edited(stored, values)
        if twin := new_stations.find(number, field="number"):
            raise BadInput(f"An earlier row is {twin}, which is the same. Keep one of the two rows.", field="number")
        new_stations.add(station := edited(Station(number=number), values))
        return None, station

    plan, rows = plan_rows(table, edit)

    def apply(actor: Actor) -> None:
        roster.save(actor=actor, rows=new_battalions)
        for station in rows:
            station.battalion = station.battalion  # takes up the key that a new battalion now has
        roster.save(actor=actor, rows=rows)

    plan.apply = apply
    if new_battalions:
        numbers = sorted((battalion.number for battalion in new_battalions), key=natural)
        plan.notes.append(f"New with these stations: {named('Battalion', numbers)}.")
    return plan


def _new_battalion(number: str) -> Battalion:
    battalion = Battalion(number=number)
    try:
        roster.check(battalion)
    except BadInput as refusal:
        cause = f"{cells.quoted(number)} is not a battalion's number. {refusal.message}"
        raise BadInput(cause, field="battalion") from None
    return battalion


def _rows(actor: Actor) -> Rows:
    for station in in_order(Station.objects.filter(on_roster=True).select_related("battalion")):
        battalion = station.battalion.number if station.battalion else ""
        yield (
            *(station.number, station.name, battalion),
            *(station.address, station.latitude, station.longitude, station.staffing, station.mutual_aid),
        )


_COLUMNS = (
    Column("number", "801 or Station 801", station_number, required=True, spellings=f"station, {STATION_SPELLINGS}"),
    Column("name", "What people call it", spellings="station name"),
    Column(
        "battalion",
        "1 or Battalion 1. A new one is added.",
        battalion_number,
        spellings="battalion number, battalion id, batt, batt number, bn",
    ),
    Column("address", "On one line", spellings="street address, station address, addr, full address"),
    Column("latitude", "Decimal degrees, like 38.9638", cells.LATITUDE, spellings="lat"),
    Column("longitude", "Decimal degrees, like -76.9526", cells.LONGITUDE, spellings="lon, long, lng"),
    Column(
        "staffing",
        "career, volunteer or combination. Blank keeps it; a new station is then combination.",
        cells.choice(career="paid, all career", volunteer="vol, all volunteer", combination="combo, combined, mixed"),
        spellings="staffing type, staffed by",
    ),
    Column("mutual_aid", "yes for another jurisdiction's station", cells.yes_or_no(), spellings="mutual aid company"),
)
KIND = Kind(
    name="stations",
    about="Each station, with its battalion and where it is.",
    layout=Layout(columns=_COLUMNS, key=("number",), limits=Limits(rows=1_000)),
    plan=_plan,
    rows=_rows,
)
