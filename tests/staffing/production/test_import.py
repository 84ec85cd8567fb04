"""CAD exports, as they come."""

import io
from datetime import datetime

import pytest
from django.core.management import CommandError, call_command
from xlsxwriter import Workbook

from dispatchcore.clock import jobs
from dispatchcore.clock.models import Deadline, Job
from dispatchcore.journal.models import Notice
from dispatchcore.rules.refusals import BadInput
from dispatchcore.status.models import StatusPeriod
from staffing.production.history import services
from staffing.production.history.columns import recognise
from staffing.production.models import PastResponse
from tests.county import local
from tests.staffing.production.history import HEADINGS, figures, take, take_bytes

MOMENT = local("2020-04-13 23:13:03").timestamp()


def stored(*names):
    return list(PastResponse.objects.order_by("pk").values_list(*names, flat=len(names) == 1))


def run(*args):
    out = io.StringIO()
    call_command(*args, stdout=out)
    return out.getvalue()


@pytest.mark.parametrize(
    ("name", "rows", "answers"),
    [("san_francisco_2020", 7341, (7185, 156, 124, 4400)), ("london_2009", 20, (17, 3, 183, 0))],
)
def test_real_exports_give_their_known_answers_and_disturb_nothing(county, public_data, name, rows, answers):
    before = [model.objects.count() for model in (Deadline, Notice, StatusPeriod)]
    for added in (rows, 0):
        assert f": {added:,} added, 0 changed" in run("import_table", "responses", public_data / "cad" / f"{name}.csv")
        assert figures(county.get("performance/", **{"from": "2000-01-01T00:00Z"})["turnout"]) == answers
    assert [model.objects.count() for model in (Deadline, Notice, StatusPeriod)] == before


SPELLINGS = """
    2020-04-13 23:13:03|2020-04-13T23:13:03.000|2020/04/13 23:13:03|04/13/2020 11:13:03 PM|4/13/20 11:13:03pm
    13/04/2020 23:13:03|13.04.2020 23:13:03|13.04.2020 23.13.03|13-Apr-20 11:13:03 p.m.|Apr 13 2020 11:13:03PM
    Monday, April 13th, 2020 at 11:13:03 PM|2020 Apr 13 11:13:03 PM|Mon Apr 13 23:13:03 2020|23:13:03 04/13/2020
    2020-04-14T03:13:03Z|2020-04-14 04:13:03+01:00|2020-04-13T20:13:03-0700|2020-04-13 22:13:03 CDT|1586833983
    2020-04-14 03:13:03+00|1586833983000|43934.967395833|43934,967395833|20200413231303|04/13/2020 231303
    20200413T231303|2020-04-13 23:13:03.0000000 -04:00|13-APR-20 11.13.03.000000 PM|13APR2020:23:13:03
    13-APR-20 10.13.03.000000 PM -05:00|13APR20:23:13:03|2020-04-13-23.13.03.000000|04/13/2020 11:13:03 P
    2020-04-13 22:13:03 -0500 CDT|2020-04-13 23:13:03 ET|04/13/2020 8:13:03 PM PT|2020-04-13 19:13:03 AKDT
    Mon Apr 13 2020 22:13:03 GMT-0500 (Central Daylight Time)|Tue Apr 14 03:13:03 +0000 2020
"""


def test_each_way_of_writing_a_moment(db):
    for number, text in enumerate(each for line in SPELLINGS.split("\n") for each in line.strip().split("|") if each):
        take(f'{number},E1,,"{text}",,,')
        assert stored("dispatched")[-1:] == [MOMENT], text


@pytest.mark.parametrize(
    ("text", "moment"),
    [("12:05 AM", "13 00:05"), ("12:05 PM", "13 12:05"), ("9:05", "13 09:05"), ("24:00", "14 00:00")],
)
def test_noon_midnight_and_no_seconds(db, text, moment):
    take(f"1,E1,,04/13/2020 {text},,,")
    assert stored("dispatched") == [local(f"2020-04-{moment}").timestamp()]


def test_it_asks_only_where_day_and_month_cannot_be_told_apart(db, tmp_path):
    (file := tmp_path / "cad.csv").write_text(f"{HEADINGS}\n1,E1,,03/04/2020 10:00,,,\n")
    with pytest.raises(CommandError, match=r"03/04/2020.*month first.*day first.*--dates"):
        run("import_table", "responses", file)
    with pytest.raises(BadInput, match="cannot be read like"):
        take("1,E1,,13/04/2020 10:00,,,", "2,E1,,04/14/2020 10:00,,,")
    assert stored("dispatched") == []
    run("import_table", "responses", file, "--dates", "dmy")
    take("2,E1,,03/04/2020 10:00,,,", "3,E1,,03/14/2020 10:00,,,")
    assert stored("dispatched") == [local(f"2020-{day} 10:00").timestamp() for day in ("04-03", "03-04", "03-14")]


@pytest.mark.parametrize(
    ("times", "lengths"),
    [
        (("01:59:30", "01:00:10", "01:05:00"), [40, 330]),
        (("01:30:00", "01:30:40", "02:10:00"), [40, 2400]),
        (("00:59:50", "01:00:30", "01:06:00"), [40, 370]),
        (("01:30:05", "01:30:00", "01:35:05"), [-5, 300]),
    ],
)
def test_the_repeated_autumn_hour(db, times, lengths):
    take("1,E1,," + ",".join(f"2025-11-02 {each}" for each in times) + ",")
    ((dispatched, *later),) = stored("dispatched", "en_route", "on_scene")
    assert [each - dispatched for each in later] == lengths


def test_a_date_column_beside_times_that_pass_midnight(db):
    headings = "Run #;Alarm Date;Apparatus ID;Time Dispatched;Response Time;Time Enroute;Time On Scene;Nature"
    take("9;04/13/2020;E1;23:59:30;00:04:00;00:00:20;00:03:30;Fall", headings=headings)
    start = local("2020-04-13 23:59:30").timestamp()
    assert stored("incident", "call_type", "dispatched", "en_route", "on_scene") == [
        ("9", "Fall", start, start + 50, start + 240)
    ]


@pytest.mark.parametrize(
    "headings",
    [
        "Master_Incident_Number,Radio_Name,Problem,Time_Assigned,Time_Enroute,Time_ArrivedAtScene,Time_Call_Cleared",
        "INCIDENT_NO,UNIT_ID,INCIDENT_TYPE,DISPATCH_DATETIME,ENROUTE_DATETIME,ARRIVAL_DATETIME,CLEAR_DATETIME",
        "CAD Event #,Call Sign,Call Type,Unit Notified By Dispatch Date Time,Unit En Route Date Time,"
        "Unit Arrived On Scene Date Time,Unit Back In Service Date Time",
        "eventId,resourceName,eventType,dispatchedAt,respondingAt,arrivedAt,availableAt",
    ],
)
def test_other_agencies_headings_are_recognised_among_their_lookalikes(headings):
    others = ["Call Received Time", "First Unit Arrived", "Turnout Time", "Arrived Hospital Time", "Unit Type"]
    moment = "2020-04-13 10:00:00"
    row = ["1", "E1", "Fall", *[moment] * 4, moment, moment, "45", moment, "Engine"]
    assert recognise([*headings.split(","), *others], [row], {}) == (
        {name: at for at, name in enumerate(HEADINGS.split(","))},
        {},
    )


def test_a_column_in_doubt_is_asked_about_and_the_answer_is_remembered(db):
    headings = "Wagon,Dispatch Time,Dispatched Time"
    with pytest.raises(BadInput, match="recognised as unit"):
        take("E1,2020-04-13 10:00,2020-04-13 10:01", headings=headings)
    with pytest.raises(BadInput, match="Either “Dispatch Time” or “Dispatched Time”"):
        take("E1,2020-04-13 10:00,2020-04-13 10:01", headings=headings, columns={"unit": "wagon"})
    take(
        "E1,2020-04-13 10:00,2020-04-13 10:01",
        headings=headings,
        columns={"unit": "wagon", "dispatched": "Dispatch Time"},
    )
    take("E2,2020-04-14 10:00,2020-04-14 10:01", headings=headings)
    assert stored("unit") == ["E1", "E2"]


def test_flawed_rows_are_counted_listed_and_used_for_what_they_can_support(county):
    day = "2020-04-13 10:0"
    made = take(
        f"1,E1,X,{day}0,NA,{day}5,",
        f"2,,X,{day}0,{day}1,{day}4,",
        f"3,E3,X,{day}5,{day}7,{day}1,",
        f"4,E4,X,{day}5,{day}4,{day}9,#N/A",
        f"5,E5,X,NULL,{day}1,{day}4,",
        f"6,E6,Fall, with injury,{day}0,{day}1,{day}4,{day}9",
        f"7,E7,X,{day}0,soon,1900-01-01 00:00:00",
    )
    assert {words: rows for words, rows in made.flaws.items() if "cleared" not in words} == {
        "No dispatch time that can be read": [6],
        "More cells than headings, so it was not read": [7],
        "No unit": [3],
        "No time en route": [2],
        "Its time en route cannot be read": [8],
        "En route before it was dispatched": [5],
        "No time on scene": [8],
        "On scene before it was dispatched": [4],
    }
    answer = county.get("performance/")
    assert (figures(answer["turnout"]), figures(answer["first_arriving"], "count p90"), answer["undated"]) == (
        (2, 2, 120, 1),
        (3, 300),
        2,
    )


def test_a_later_export_completes_a_response_and_an_earlier_one_undoes_nothing(county):
    early, late = "1,E1,X,2020-04-13 10:00,,,", "1,E1,X,2020-04-13 10:00,2020-04-13 10:01,,"
    outcomes = [take(*rows) for rows in ([early, early], [late], [early])]
    assert [(made.added, made.changed, made.known) for made in outcomes] == [(1, 0, 1), (0, 1, 0), (0, 0, 1)]
    assert figures(county.get("performance/")["turnout"], "count missing") == (1, 0)
    county.api("psc_supervisor").delete(f"/api/v1/history/{outcomes[1].pk}/")
    assert figures(county.get("performance/")["turnout"], "count missing") == (0, 1)


def test_an_export_of_own_and_imported_responses_adds_nothing(county, watch):
    watch.station(100, "E1")
    watch.dispatch("OUTSID1").say("E1", "responding", crew=3)
    take("1,=E2,Fête,2020-04-13 10:00:07,2020-04-13 10:01,,")
    exported = run("export_table", "responses")
    made = take_bytes(exported.encode())
    assert (made.known, made.added, "'=E2,2020-04-13T10:00:07-04:00,1,Fête" in exported) == (2, 0, True)


def test_an_import_that_is_cut_off_counts_for_nothing(county, monkeypatch):
    take("1,E1,X,2020-04-13 10:00,2020-04-13 10:01,,")
    monkeypatch.setattr(services, "_finish", lambda *args: 1 / 0)
    with pytest.raises(ZeroDivisionError):
        take("2,E2,X,2020-04-13 10:00,2020-04-13 10:01,,")
    monkeypatch.undo()
    assert (county.get("performance/")["turnout"]["count"], take("2,E2,X,2020-04-13 10:00,,,").added) == (1, 1)


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1252"])
def test_a_long_file_reads_the_same_however_it_is_saved(db, encoding):
    rows = [f"{number}\tE1\tFall\t2020-04-13 23:13:03\t{'x' * 300}" for number in range(1000)]
    text = "\r\n".join(
        [
            "Monthly report",
            "",
            "incident\tunit\tcall_type\tdispatched\tnote",
            *rows,
            "0101\tE1\tFête\t2020-04-13 23:13:03\t",
        ]
    )
    assert take_bytes(text.encode(encoding)).added == 1001
    assert stored("incident", "call_type", "dispatched")[-1] == ("0101", "Fête", MOMENT)


def test_a_workbook_with_real_dates(db):
    with Workbook(file := io.BytesIO()) as book:
        sheet = book.add_worksheet()
        sheet.write_row(0, 0, ["Unit", "Dispatched"])
        sheet.write(1, 0, 72)
        sheet.write_datetime(
            1, 1, datetime.fromisoformat("2020-04-13 23:13:03"), book.add_format({"num_format": "m/d/yy h:mm"})
        )
    take_bytes(file.getvalue())
    assert stored("unit", "dispatched") == [("72", MOMENT)]


@pytest.mark.parametrize(
    ("content", "cause"),
    [(b"", "empty"), (b"%PDF-1.7", "not a spreadsheet"), (b"unit,dispatched\nE1,soon", "No row has a date")],
)
def test_what_is_no_history_is_refused(db, content, cause):
    with pytest.raises(BadInput, match=cause):
        take_bytes(content)


def test_the_page_previews_asks_and_imports_in_the_background(county):
    supervisor, file = county.browser("psc_supervisor"), io.BytesIO(b"Wagon,Toned\nE1,03/04/2020 10:00\n")
    file.name = "cad.csv"
    assert supervisor.get("/tables/responses/import/").url == "/history/"
    page = supervisor.post("/history/", {"file": file})
    fields = {name: page.context["form"][name].value() for name in ("ticket", "name", "column_dispatched")}
    for order, words in (("", "Say which"), ("dmy", "Dates are read day first")):
        url = supervisor.post("/history/", fields | {"column_unit": "Wagon", "dates": order, "do": "import"}).url
        assert "<progress" in supervisor.get(url).text
        jobs.run(Job.objects.latest("pk").pk)
        assert words in supervisor.get(url, follow=True).text
    assert stored("unit") == ["E1"]
