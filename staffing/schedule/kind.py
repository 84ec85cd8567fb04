"""The `roster` table."""

from collections import Counter
from datetime import UTC, datetime, time, timedelta, timezone, tzinfo

from dispatchcore.clock.desk import now
from dispatchcore.department.models import Member, Station, Unit
from dispatchcore.department.selectors import department
from dispatchcore.rules.access import Actor, Right
from dispatchcore.rules.refusals import BadInput
from dispatchcore.rules.units import tidy_designator
from dispatchcore.tables import cells
from dispatchcore.tables.kinds.members import ID_SPELLINGS
from dispatchcore.tables.kinds.roster import STATION_SPELLINGS, Numbered, known_station, station_number, without_zeros
from dispatchcore.tables.layout import Column, Layout, Limits
from dispatchcore.tables.moments import EPOCH, LOCAL, NO_DATE, Moments
from dispatchcore.tables.plans import Plan
from dispatchcore.tables.reading.table import Record, Table
from dispatchcore.tables.registry import Kind
from dispatchcore.web.downloads import Rows
from dispatchcore.web.scope import within
from staffing.schedule.models import Period
from staffing.schedule.rules import timeline
from staffing.schedule.services.imports import plan_shifts


class _Clock:
    """One file's dates and times. A time that the clocks skip or repeat is refused, unless it has an offset."""

    def __init__(self, table: Table, zone: tzinfo) -> None:
        self._moments, self._zone = Moments(), zone
        texts = {r.values.get(name) or "" for r in table for name in ("starts", "ends", "start_date", "end_date")}
        self._parts = {text: self._moments.parts(text) for text in texts}
        used = Counter(place for place, _, _ in self._parts.values() if place > NO_DATE)
        self._days, _ = self._moments.days(used, table.dates, now().date())
        self._timed = {text for text in texts if self._moments.has_clock(text)}
        # A workbook gives midnight as a bare date.
        self._bare_is_midnight = table.from_workbook and bool(self._timed)

    def period(self, record: Record) -> tuple[datetime, datetime]:
        first, last = (self._day(record.values.get(name) or "") for name in ("start_date", "end_date"))
        if record.values.get("end_date") and last is None:
            raise BadInput(f"{cells.quoted(record.values['end_date'])} is not a date.", field="end_date")
        starts, clock = self._moment(record.values["starts"], "starts", first)
        day, after = ((clock.date() - EPOCH).days, clock) if last is None else (last, None)
        return starts, self._moment(record.values["ends"], "ends", day, after)[0]

    def _day(self, text: str) -> int | None:
        place = self._parts[text][0] if text else NO_DATE
        return self._days[place] if place > NO_DATE else None

    def _moment(
        self, text: str, field: str, day: int | None, after: datetime | None = None
    ) -> tuple[datetime, datetime]:
        """In UTC, and as the clock showed it. An end with no date is the next time that the clock shows it."""
        place, seconds, offset = self._parts[text]
        day = self._day(text) if place != NO_DATE else day
        if day is None or not (text in self._timed or (self._bare_is_midnight and place > NO_DATE)):
            raise BadInput(
                f"{cells.quoted(text)} is not a date with a time. Write it like 2027-01-05 07:00.", field=field
            )
        clock = datetime.combine(EPOCH, time()) + timedelta(days=day, seconds=round(seconds))
        clock += timedelta(days=bool(after and place == NO_DATE and clock <= after))
        zone = self._zone if offset == LOCAL else timezone(timedelta(seconds=offset % 86400 - 86400 * (offset < 0)))
        first, second = (clock.replace(tzinfo=zone, fold=fold).astimezone(UTC) for fold in (0, 1))
        if first != second:
            cause = f"The clocks change that night, so {cells.quoted(text)} is skipped or happens twice."
            raise BadInput(f"{cause} Add its offset, like -05:00.", field=field)
        return first, clock


def _plan(table: Table) -> Plan:
    clock, stations = _Clock(table, department().zone), Numbered(Station.objects.filter(on_roster=True))
    members = {member.id_number.upper(): member for member in Member.objects.filter(on_roster=True)}
    alike = {without_zeros(number): member for number, member in members.items()}
    units = set(Unit.objects.filter(on_roster=True).values_list("designator", flat=True))
    records, rows = {record.row: record for record in table}, []
    for record in records.values():
        number, unit = record.values["id_number"], record.values.get("unit") or ""
        try:
            if not (member := members.get(number.upper())):
                twin = alike.get(without_zeros(number))
                fix = f"It may be {twin}, since spreadsheets drop leading zeros." if twin else "Import them first."
                raise BadInput(
                    f"No member on the roster has the ID number {cells.quoted(number)}. {fix}", field="id_number"
                )
            if unit and unit not in units:
                raise BadInput(f"There is no unit {cells.quoted(unit)}. Correct it, or leave it blank.", field="unit")
            shift = Period(member=member, station=known_station(stations, record.values["station"]), unit=unit)
            shift.starts, shift.ends = clock.period(record)
            rows.append((record.row, shift))
        except BadInput as refusal:
            table.refuse(record, refusal.field, refusal.message)
    units_given = any("unit" in record.values for record in records.values())
    return plan_shifts(
        rows, lambda row, column, why: table.refuse(records[row], column, why), keep_units=not units_given
    )


def _rows(actor: Actor) -> Rows:
    zone = department().zone
    shifts = Period.objects.filter(within(actor, Right.READ_RECORDS), kind=timeline.Kind.ROSTER, cancelled=False)
    columns = ("member__id_number", "station__number", "starts", "ends", "unit")
    for member, station, starts, ends, unit in shifts.order_by("starts", "member__id_number").values_list(*columns):
        yield member, station, starts.astimezone(zone).isoformat(), ends.astimezone(zone).isoformat(), unit


def _spelt(*words: str) -> str:
    forms = ("{}", "{} time", "{} date time", "{} at", "shift {}", "shift {} time", "time {}")
    return ", ".join(form.format(word) for word in words for form in forms)


_DATES = "date, day, shift date, work date, from date, begin date, shift start date"
KIND = Kind(
    name="roster",
    about="Shifts from a roster that you keep elsewhere, for the forecast and the report. Import the members first.",
    layout=Layout(
        columns=(
            Column("id_number", "A member on the roster", cells.code, required=True, spellings=ID_SPELLINGS),
            Column("station", "Where they work the shift", station_number, required=True, spellings=STATION_SPELLINGS),
            Column("starts", "A date and time", required=True, spellings=_spelt("start", "begin", "from", "on")),
            Column("ends", "A date and time, or a time", required=True, spellings=_spelt("end", "to", "until", "off")),
            Column("unit", "The unit that they are to ride", tidy_designator, spellings="apparatus, designator"),
            Column("start_date", "Where starts is a time alone", spellings=_DATES, part_of="starts"),
            Column("end_date", "Where ends is a time alone", spellings="to date, shift end date", part_of="ends"),
        ),
        key=("id_number", "starts", "start_date"),
        limits=Limits(rows=50_000),
    ),
    plan=_plan,
    rows=_rows,
)
