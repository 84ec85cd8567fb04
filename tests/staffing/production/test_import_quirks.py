"""What other agencies' exports do that could put a wrong figure in a report."""

import io

import pytest
from django.db import connection
from xlsxwriter import Workbook

from dispatchcore.rules.access import COMMAND_LINE
from dispatchcore.rules.refusals import BadInput
from dispatchcore.tables.moments import Moments
from staffing.production.history import reading, services
from staffing.production.history.columns import recognise
from staffing.production.models import PastResponse, ResponseDay
from staffing.production.performance import days, records
from tests.county import local
from tests.staffing.production.history import take, take_bytes

BESIDE_A_DATE = "Incident,Unit,Incident Date,Dispatch Time,Enroute Time,Arrive Time"


def responses():
    """Each one's dispatch, and its seconds to en route and on scene."""
    rows = PastResponse.objects.order_by("incident", "unit", "dispatched")
    return [(r.dispatched, *(at and at - r.dispatched for at in (r.en_route, r.on_scene))) for r in rows]


def april(moment):
    return local(f"2025-04-{moment}").timestamp()


def recognised(*headings):
    """The headings' times are a minute apart, in the order given."""
    places, doubts = recognise(list(headings), [[f"2025-04-13 10:0{n}:00" for n in range(len(headings))]], {})
    assert doubts == {}
    return {name: headings[place] for name, place in places.items()}


@pytest.mark.parametrize(
    ("name", "calls", "units"),
    [
        ("dispatched", "Dispatched", "Unit Dispatched"),
        ("dispatched", "Dispatch Time", "Unit Assigned Time"),
        ("dispatched", "Alarm Time", "Unit Dispatched CAD Time"),
        ("dispatched", "ALARM", "APP_DISP"),
        ("dispatched", "Incident Dispatch Notified Date Time", "Incident Unit Notified By Dispatch Date Time"),
        ("en_route", "Enroute", "Apparatus Responding"),
        ("on_scene", "On Scene", "Unit Arrived"),
    ],
)
def test_the_units_own_time_goes_before_the_calls(name, calls, units):
    assert recognised(calls, units)[name] == units


def test_a_units_column_that_is_empty_or_of_another_step_does_not_go_first():
    assert recognise(["Dispatched", "Unit Dispatched"], [["2025-04-13 10:00", ""]], {})[0]["dispatched"] == 0
    assert recognised("On Scene", "Unit Left Scene", "Unit Arrived (Hospital)")["on_scene"] == "On Scene"


@pytest.mark.parametrize(
    "headings",
    [
        ("Dispatched", "On Scene", "Depart Scene"),
        ("Dispatched", "Arrived", "Departed"),
        ("Dispatched", "Fire Out Time"),
        ("Response_Date", "Time_Assigned", "Time_ArrivedAtScene"),
    ],
)
def test_a_time_before_dispatch_or_after_arrival_is_not_guessed_to_be_en_route(headings):
    assert "en_route" not in recognised(*headings)


@pytest.mark.parametrize(
    "headings",
    [("EMS Unit Call Sign", "Response Incident Number"), ("Apparatus Resource ID", "Randomized Incident Number")],
)
def test_qualified_headings(headings):
    assert recognise(list(headings), [["M1", "7"]], {}) == ({"unit": 0, "incident": 1}, {})


def test_a_midnight_that_means_no_time_is_listed_and_a_true_one_is_measured(db):
    made = take(
        "1,E1,04/13/2025,19:00:07,00:00:00,00:00:00",
        "2,E1,04/13/2025,23:59:10,00:00:00,00:04:10",
        "3,E1,04/14/2025,00:00:00,10:01:00,10:05:00",
        "4,E1,04/15/2025,00:00:00,00:01:00,00:05:00",
        headings=BESIDE_A_DATE,
    )
    assert responses() == [
        (april("13 19:00:07"), None, None),
        (april("13 23:59:10"), 50, 300),
        (april("15 00:00"), 60, 300),
    ]
    assert made.flaws == {reading.NO_DISPATCH: [4], "No time en route": [2], "No time on scene": [2]}


def test_a_date_alone_is_not_midnight(db):
    made = take(
        "1,E1,X,04/13/2025,04/13/2025 10:01:00,,",
        "2,E1,X,04/13/2025 22:00:00,04/14/2025,,",
        "3,E1,X,04/15/2025 00:00:00,,,",
    )
    assert responses() == [(april("13 22:00"), None, None), (april("15 00:00"), None, None)]
    assert made.flaws[reading.NO_DISPATCH] == [2]


def test_a_workbooks_midnight_is_kept_where_it_fits(db):
    with Workbook(file := io.BytesIO()) as book:
        sheet, style = book.add_worksheet(), book.add_format({"num_format": "m/d/yy h:mm"})
        sheet.write_row(0, 0, ["unit", "dispatched", "en_route"])
        for row, minutes in enumerate((1, 600), 1):
            sheet.write(row, 0, f"E{row}")
            sheet.write_row(row, 1, [45760, 45760 + minutes / 1440], style)
    take_bytes(file.getvalue())
    assert responses() == [(april("13 00:00"), 60, None)]


@pytest.mark.parametrize(
    ("times", "moments"),
    [
        (["41500,41600,42000", "5,105,505", "1507,1607,2007", "131500,131600,132000"], "04:15 00:00:05 00:15:07 13:15"),
        (["41500,41600,42000"], "04:15"),
        (["5,6,10", "905,906,910", "1905,1906,1910"], "00:05 09:05 19:05"),
    ],
)
def test_times_in_digits_with_no_leading_zeros(db, times, moments):
    take(*(f"{n},E1,04/13/2025,{each}" for n, each in enumerate(times)), headings=BESIDE_A_DATE)
    assert responses() == [(april(f"13 {moment}"), 60, 300) for moment in moments.split()]


def test_a_unit_dispatched_after_midnight_is_on_the_day_after_its_calls_date(db):
    rows = [
        "1,E1,04/13/2025,23:55:10,,",
        "1,E2,04/13/2025,00:02:10,00:03:00,",
        "2,E1,04/13/2025,06:00,,",
        "2,E2,04/13/2025,20:00,,",
    ]
    take(*rows, headings=BESIDE_A_DATE)
    take("3,E1,04/20/2025,23:59:30,00:00:10", headings="Incident,Unit,Call Date,Call Time,Dispatch Time")
    moments = ["13 23:55:10", "14 00:02:10", "13 06:00", "13 20:00", "21 00:00:10"]
    assert ([sent for sent, *_ in responses()], responses()[1][1]) == ([april(each) for each in moments], 50)


@pytest.mark.parametrize("padding", [0, 100_000])
@pytest.mark.parametrize(
    "addresses",
    [
        ('"JOES" BAR', "x", "y"),
        ('"JOES BAR', "x", "y"),
        ('"JOES BAR', "x", '6" main'),
        ('"JOES BAR', "x", 'main 6"'),
        ('"THE "BIG" BAR, REAR"', '"two\nlines"', '"a, b"'),
    ],
)
def test_stray_quotation_marks_cost_no_row(db, addresses, padding):
    rows = [f"{n},E1,{text},2025-04-13 1{n}:00,{'z' * padding}" for n, text in enumerate(addresses)]
    made = take(*rows, headings="incident,unit,address,dispatched,note")
    assert (made.rows, responses()) == (3, [(april(f"13 1{n}:00"), None, None) for n in range(3)])


def test_two_stray_marks_in_the_last_column_do_not_swallow_the_rows_between(db):
    rows = [f"E1,2025-04-13 1{n}:00,{text}" for n, text in enumerate(('"JOES BAR', "x", 'main 6"'))]
    assert take(*rows, headings="unit,dispatched,address").added == 3


def test_rows_of_one_response_count_once_and_complete_each_other(db):
    day = "2025-04-13 10:0"
    rows = [f"1,E1,X,{day}0,{day}1,,", f"1,e 1,X,{day}0,{day}2,{day}5,", *[f"2,,X,{day}0,,,"] * 2]
    made = take(*rows)
    assert (made.added, made.known, made.unread, made.flaws[reading.REPEATED]) == (3, 1, 0, [3])
    assert (responses()[0], take(*rows).added) == ((april("13 10:00"), 60, 300), 0)


def test_a_file_imported_again_in_another_zone_adds_nothing_until_the_first_is_withdrawn(db):
    row = "1,E1,X,2025-04-13 10:00:07,2025-04-13 10:01:00,,"
    first, second = take(row), take(row, time_zone="America/Chicago")
    assert (second.added, second.known, "another time zone" in second.notes[-1]) == (0, 1, True)
    services.withdraw(actor=COMMAND_LINE, made=first)
    assert take(row, time_zone="America/Chicago").added == 1


def test_a_unit_sent_to_one_call_again_an_hour_later_is_no_change_of_zone(db):
    take("1,E1,X,2025-04-13 10:00,,,")
    assert take("1,E1,X,2025-04-13 10:00,,,", "1,E1,X,2025-04-13 11:00,,,").added == 1


@pytest.mark.parametrize(
    ("mark", "hour"), [(" (UTC)", 14), (" (GMT)", 14), ("_utc", 14), (" (UTC-5)", 9), (" (PT)", 7)]
)
def test_a_zone_in_a_heading_is_used(db, mark, hour):
    take(f"E1,2025-04-13 {hour}:00,2025-04-13 {hour}:01", headings=f"Unit,Dispatch Time{mark},Enroute Time{mark}")
    assert responses() == [(april("13 10:00"), 60, None)]


def test_a_regions_zone_follows_the_season(db):
    take("1,E1,X,2025-01-13 09:00 CT,,,", "2,E1,X,2025-07-13 09:00 CT,,,")
    assert [sent for sent, *_ in responses()] == [local(f"2025-{month}-13 10:00").timestamp() for month in ("01", "07")]


def test_a_date_and_a_time_seen_before_read_as_they_would_afresh():
    heads = ["04/13/2025", "2025-04-14", "13-APR-25", "Apr", "0000-00-00", "x"]
    tails = ["10:00", "10:00:00 PM", "10.00.00 PM", "10:00 -0500", "10:00 2025", "2313", "25:00"]
    seasoned = Moments()
    for cell in [f"{head} {tail}" for head in heads for tail in tails] * 2:
        fresh = Moments()
        (place, *time), (known, *same) = fresh.parts(cell), seasoned.parts(cell)
        assert (time, place < 0 or fresh.dates[place]) == (same, known < 0 or seasoned.dates[known]), cell


def test_a_file_with_only_dates_for_its_dispatches_is_refused(db):
    with pytest.raises(BadInput, match="No row has a date and time"):
        take("1,E1,X,04/13/2025,04/13/2025 10:01:00,,")


def test_days_are_packed_without_the_lock_and_one_that_changes_meanwhile_is_not_kept(county, monkeypatch):
    take("1,E1,X,2025-04-13 10:00,2025-04-13 10:01,,")
    day, depth, between = int(april("13 10:00") // records.DAY), len(connection.atomic_blocks), records.between
    days.changed([day])

    def read_and_change(since, until):
        monkeypatch.undo()
        assert (len(connection.atomic_blocks), len(days.load(since, until).rows)) == (depth, 1)
        days.changed([day])
        return between(since, until)

    monkeypatch.setattr(records, "between", read_and_change)
    assert (days.pack_some(), ResponseDay.objects.get(day=day).packed) == (True, None)
    assert (days.pack_some(), days.pack_some()) == (True, False)
