from dispatchcore.department.models import Member, Station
from dispatchcore.department.selectors import members_for
from dispatchcore.rules.access import Actor
from dispatchcore.rules.people import Qualification
from dispatchcore.rules.refusals import BadInput
from dispatchcore.rules.wording import listed
from dispatchcore.tables import cells
from dispatchcore.tables.kinds.qualifications import expiry_dates, qualifications
from dispatchcore.tables.kinds.roster import (
    STATION_SPELLINGS,
    Numbered,
    edited,
    known_station,
    plan_rows,
    station_number,
    without_zeros,
)
from dispatchcore.tables.layout import Column, Layout, Limits
from dispatchcore.tables.plans import Plan
from dispatchcore.tables.reading.table import Record, Table
from dispatchcore.tables.registry import Kind
from dispatchcore.web.downloads import Rows

ID_SPELLINGS = (
    "id, member id, member number, employee id, employee number, emp id, personnel id, personnel number, "
    "badge, badge number"
)


def _plan(table: Table) -> Plan:
    members = {member.id_number.upper(): member for member in Member.objects.select_related("station")}
    stations = Numbered(Station.objects.all())
    in_file = {record.values["id_number"].upper() for record in table}
    unlisted = {without_zeros(number): member for number, member in members.items() if number not in in_file}

    def edit(record: Record) -> tuple[Member | None, Member]:
        values = dict(record.values)
        id_number = values.pop("id_number")
        stored = members.get(id_number.upper())
        if not stored and (alike := unlisted.get(without_zeros(id_number))):
            raise BadInput(
                f"This may be {alike}, since spreadsheets drop leading zeros. Format the column as text and write "
                f"{alike.id_number}. If it is someone else, list both.",
                field="id_number",
            )
        if values.get("station"):
            station = values["station"] = known_station(stations, values["station"])
            if not station.on_roster and not (stored and stored.station == station):
                raise BadInput(f"{station} has been retired. Give another, or leave it blank.", field="station")
        if "qualifications" in values:
            values["qualifications"] = list(values["qualifications"] or ())
        if "expires" in values:
            values["expires"] = dict(values["expires"] or ())
            held = values.get("qualifications", stored.qualifications if stored else [])
            if strays := [word for word in values["expires"] if word not in held]:
                raise BadInput(f"Their qualifications do not include {listed(strays, 'or')}.", field="expires")
        return stored, edited(stored or Member(id_number=id_number), values)

    return plan_rows(table, edit)[0]


def _rows(actor: Actor) -> Rows:
    for member in members_for(actor).filter(on_roster=True):
        yield (
            *(member.id_number, member.last_name, member.first_name, member.station.number if member.station else ""),
            *(member.kind, member.platoon, ", ".join(member.qualifications), member.email),
            ", ".join(f"{word} {last}" for word, last in sorted(member.expires.items())),
        )


_COLUMNS = (
    Column(
        "id_number",
        "Letters, digits and hyphens",
        cells.code,
        required=True,
        spellings=ID_SPELLINGS,
    ),
    Column("last_name", "As they sign a report", required=True, spellings="last, surname, family name, lname"),
    Column("first_name", "As it is listed", spellings="first, given name, forename, fname"),
    Column(
        "station",
        "A station on the roster",
        station_number,
        spellings=f"{STATION_SPELLINGS}, home station, assigned station",
    ),
    Column(
        "kind",
        "career or volunteer",
        cells.choice(career="paid, c", volunteer="vol, v"),
        spellings="type, member type, member kind, membership, career/volunteer, career or volunteer",
    ),
    Column("platoon", "A, B, Days and so on", spellings="shift"),
    Column(
        "qualifications",
        f"Any of {listed(Qualification)}",
        qualifications,
        spellings="qualification, quals, certifications, certs",
    ),
    Column("email", "One address", spellings="email address, mail"),
    Column("expires", "Last good days, like: emt 2027-03-31, driver 2028-01-15", expiry_dates),
)
KIND = Kind(
    name="members",
    about="Each member and their qualifications, for reporting staffing by name.",
    layout=Layout(columns=_COLUMNS, key=("id_number",), limits=Limits(rows=10_000)),
    plan=_plan,
    rows=_rows,
)
