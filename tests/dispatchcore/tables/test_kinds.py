import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext

from dispatchcore.department.models import Battalion, Member, Station, Unit
from dispatchcore.department.services import roster
from dispatchcore.journal.models import Entry
from dispatchcore.rules.access import COMMAND_LINE
from dispatchcore.rules.refusals import Conflict
from dispatchcore.tables import services
from dispatchcore.tables.kinds.qualifications import qualifications
from tests.dispatchcore.tables.files import exported, load, refusal


def retire(row):
    row.on_roster = False
    roster.save(actor=COMMAND_LINE, rows=[row])


def test_the_public_stations_file_imports_as_it_is_and_only_once(db, public_data):
    content = (public_data / "county" / "stations.csv").read_bytes()
    assert load("stations", content).summary == "44 added, 0 changed and 0 unchanged"
    assert Station.objects.get(number="801").longitude == -76.95262225
    lines = Entry.objects.count()
    assert load("stations", content).summary == "0 added, 0 changed and 44 unchanged"
    assert Entry.objects.count() == lines


def test_stations_bring_their_battalions(county):
    county.add_station("860")
    plan = load("stations", "Station,Battalion\nStation 823,Battalion 1\n801,01\n860,Bn 7\n861,7\n")
    assert plan.summary == "1 added, 2 changed and 1 unchanged"
    assert plan.notes == ["New with these stations: Battalion 7."]
    battalions = dict(Station.objects.values_list("number", "battalion__number"))
    assert battalions == {"801": "1", "823": "1", "850": "1", "860": "7", "861": "7"}


def test_an_absent_column_is_left_alone_and_a_blank_clears(county):
    load("stations", "number,name,address,staffing\n823,Oak Hill,1 Elm Street,Paid\n")
    load("stations", "number,address,staffing\n823,,\n")
    station = county.station("823")
    assert (station.name, station.address, station.staffing) == ("Oak Hill", "", "career")


def test_every_bad_row_is_told_and_nothing_is_saved(county):
    said = refusal(load, "stations", "number,battalion,lat,lon\n860,9,,\n861,,38.9,\n862,,95,1\n863,Far North,,\n0860")
    assert [line.split(":")[0] for line in said.splitlines()[1:]] == [
        "Row 3, column D “lon”",
        "Row 4, column C “lat”",
        "Row 5, column B “battalion”",
        "Row 6, column A “number”",
    ]
    assert (Station.objects.count(), Battalion.objects.count()) == (3, 2)


def test_a_failure_while_saving_stations_takes_back_their_battalions(county, monkeypatch):
    def save_battalions_only(*, actor, rows, save=roster.save):
        if isinstance(rows[0], Station):
            raise Conflict("No.")
        save(actor=actor, rows=rows)

    monkeypatch.setattr(roster, "save", save_battalions_only)
    with pytest.raises(Conflict):
        load("stations", "number,battalion\n860,9\n")
    assert not Battalion.objects.filter(number="9").exists()


def test_a_units_type_comes_from_its_prefix_code_or_name(county):
    load("units", "Unit,Station,Type\nmcu 800,823,\nHC816,823,\nX1,823,rescue squad\nX2,Station 801,tk\n")
    load("units", "Unit,Station,Type\nX1,850,\n")
    units = Unit.objects.filter(designator__in=["MCU800", "HC816", "X1", "X2"])
    assert list(units.values_list("designator", "station__number", "type__code")) == [
        ("HC816", "823", "HM"),
        ("MCU800", "823", "MCU"),
        ("X1", "850", "SQ"),
        ("X2", "801", "TK"),
    ]
    assert county.unit("X2")["status"] == "UAS"


@pytest.mark.parametrize(
    ("row", "said"),
    [
        ("ZZ1,823,", "column C “type”: The type of “ZZ1” cannot be told."),
        ("E1,823,Zeppelin", "column C “type”: “ZEPPELIN” is not a type of unit."),
        ("E1,999,", "column B “station”: There is no station “999”."),
        ("Engine 823,823,Engine", "Write its designator, like E823."),
        ("E823 spare,823,", "is more than a designator"),
        ("E 823,823,\ne823,850,", "Row 3, column B “station”: Row 2 also has designator “E823”"),
    ],
)
def test_bad_units(county, row, said):
    assert said in refusal(load, "units", f"designator,station,type\n{row}\n")


def test_a_retired_row_is_not_exported_and_comes_back_when_imported(county):
    retire(Unit.objects.get(designator="BR823"))
    assert b"BR823" not in exported("units")
    plan = load("units", "designator,station\nBR823,823\n")
    assert plan.summary == "0 added, 0 changed, 1 back on the roster and 0 unchanged"
    assert Unit.objects.get(designator="BR823").on_roster


def test_nothing_moves_to_a_retired_station(county):
    station = county.add_station("860")
    county.add_member("7", "emt", station="860")
    retire(station)
    assert "has been retired" in refusal(load, "units", "designator,station\nE823,860\n")
    assert "has been retired" in refusal(load, "members", "id,last name,station\n8,Birch,860\n")
    assert load("members", exported("members")).total == 0


def test_members(county):
    load("members", "Badge #,Surname,First,Sta,Type,Shift,Certs,E-mail\n0101,Alder,Jo,823,Vol,B,FF/EMT,a@example.test")
    assert exported("members").decode().splitlines()[1] == (
        '0101,Alder,Jo,823,volunteer,B,"firefighter, emt",a@example.test,'
    )
    load("members", "id,last name,station,qualifications\n0101,Alder,,\n")
    assert exported("members").decode().splitlines()[1] == "0101,Alder,Jo,,volunteer,B,,a@example.test,"


def test_an_id_number_that_may_have_lost_its_zero_is_refused(county):
    county.add_member("0101", "emt")
    assert "write 0101" in refusal(load, "members", "id,last name\n101,Member0101\n")
    load("members", "id,last name\n101,Birch\n0101,Member0101\n")
    assert Member.objects.count() == 2


@pytest.mark.parametrize(
    ("text", "held"),
    [
        ("EMT; FireFighter", "firefighter emt"),
        ("firefighter driver officer", "firefighter driver officer"),
        ("Fire Fighter II, Driver/Operator & E.M.T.", "firefighter driver emt"),
        ("EMT-P", "als"),
        ("Haz-Mat | Technical Rescue and boat", "hazmat technical_rescue boat"),
        ("Probationary firefighter", "firefighter probationary"),
        ("None", ""),
    ],
)
def test_qualifications(text, held):
    assert qualifications(text) == tuple(held.split())


@pytest.mark.parametrize(("text", "word"), [("driver trainee", "trainee"), ("EMT (expired)", "expired")])
def test_a_word_that_limits_a_qualification_is_never_dropped(text, word):
    assert f"“{word}” is not a qualification" in refusal(qualifications, text)


def queries(*args):
    with CaptureQueriesContext(connection) as made:
        load(*args)
    return len(made)


def table(headings, row, count, start=1000):
    return "\n".join([headings, *(row.format(start + n) for n in range(count))])


@pytest.mark.parametrize(
    ("kind", "headings", "row"),
    [
        ("stations", "number,battalion", "{0},{0}"),
        ("units", "designator,station", "E{},823"),
        ("members", "id,last name,station", "{},Alder,823"),
    ],
)
def test_a_preview_or_a_repeat_makes_no_query_for_each_row(county, kind, headings, row):
    small, large = table(headings, row, 2), table(headings, row, 30)
    assert queries(kind, small, services.preview) == queries(kind, large, services.preview)
    load(kind, large)
    assert queries(kind, small) == queries(kind, large)


def test_members_are_saved_in_batches(county):
    for row in ("{},Alder,823", "{},Birch,850"):
        small = queries("members", table("id,last name,station", row, 5, start=1))
        assert queries("members", table("id,last name,station", row, 500)) <= small + 12
