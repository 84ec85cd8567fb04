import re
from unittest import mock

from dispatchcore.status.models import StaffingReport
from staffing.reports.views import board as board_views
from tests.county import SIGNED

FORM = {"mode": "counts", "qualified": 5, "drivers": 2, "officers": 1, "emts": 2, "als": 0, "based_on": 0, **SIGNED}
REPORT = "/stations/823/report/"


def chip(page, designator):
    return re.search(rf"<b>{designator}</b> <span>([^<]*)", page.text)[1]


def test_the_form_arrives_filled_in_and_no_change_repeats_it(county):
    officer = county.browser("station_officer")
    officer.post(REPORT, FORM | {"ties": "E823"})
    form = officer.get(REPORT).context["form"]
    assert [form[name].value() for name in ("qualified", "drivers", "ties", "last_name")] == [5, 2, ["E823"], "Alder"]
    officer.post("/stations/823/no-change/", {"based_on": form["based_on"].value()})
    again, first = StaffingReport.objects.all()
    assert (again.counts, again.ties, again.id_number) == (first.counts, ["E823"], "1001")


def test_no_change_from_a_stale_page_does_not_confirm_someone_elses_figures(county):
    seen = county.report("823", 6, by="station_officer")["id"]
    county.report("823", 2)
    page = county.browser("station_officer").post("/stations/823/no-change/", {"based_on": seen}, follow=True)
    assert ("after you opened this page" in page.text, StaffingReport.objects.count()) == (True, 2)


def test_a_double_click_reports_once(county):
    officer = county.browser("station_officer")
    assert [officer.post(REPORT, FORM | {"once": "abc"}).status_code for _ in range(2)] == [302, 302]
    assert StaffingReport.objects.count() == 1


def test_a_stale_form_keeps_what_was_typed_and_can_be_sent_again(county):
    county.report("823", 2)
    officer = county.browser("station_officer")
    page = officer.post(REPORT, FORM | {"note": "Two came in"})
    assert ("Alder reported 2 qualified" in page.text, "Two came in" in page.text) == (True, True)
    officer.post(REPORT, FORM | {"based_on": page.context["form"]["based_on"].value()})
    assert county.statuses("E823") == "AIQ"


def test_by_name_with_a_visitor(county):
    own = [county.add_member("1", "firefighter driver").pk, county.add_member("2", "officer").pk]
    county.add_member("3", "firefighter als", station="801")
    officer, form = county.browser("station_officer"), FORM | {"mode": "names", "members": own, "qualified": ""}
    assert "No member has the ID number 4" in officer.post(REPORT, form | {"visitors": "3, 4"}).text
    officer.post(REPORT, form | {"visitors": "3"})
    assert county.statuses("E823 A823") == "AIQ AIQ"
    assert [ticked for _, ticked in officer.get(REPORT).context["form"].roll] == [True] * 3


def test_the_preview_names_a_problem_or_what_is_lost(county):
    county.report("823", 5)
    officer = county.browser("station_officer")
    assert "more drivers than the 1 qualified" in officer.post(f"{REPORT}preview/", FORM | {"qualified": 1}).text
    assert "Loses E823 and TK823" in officer.post(f"{REPORT}preview/", FORM | {"qualified": 2}).text


def test_a_unit_goes_oos_and_back_from_its_page_and_a_double_click_is_harmless(county):
    county.report("823", 5)
    officer = county.browser("station_officer")
    for change, status in (("OOS:equipment", "OOS"), ("AIQ:equipment", "AIQ")):
        form = {"change": change, "based_on": county.unit("E823")["version"], "once": change, **SIGNED}
        assert [officer.post("/units/E823/", form).status_code for _ in range(2)] == [302, 302]
        assert county.statuses("E823") == status


def test_a_poll_is_empty_until_something_changes_and_is_rendered_once_for_all(county):
    viewer, other = county.browser("member"), county.browser("esc")
    live = re.search(r'hx-get="(/board/live/[^"]+)"', viewer.get("/board/").text)[1]
    assert (viewer.get(live).status_code, viewer.get(live).content) == (204, b"")
    county.report("823", 5)
    with mock.patch.object(board_views, "board", wraps=board_views.board) as built:
        answers = [viewer.get(live), other.get(live)]
    assert (built.call_count, answers[0].content == answers[1].content) == (1, True)
    assert (chip(answers[0], "E823"), chip(answers[0], "TK823")) == ("AIQ", "AIQ 3/4")


def test_a_poll_hears_that_the_sweep_has_stopped(county):
    county.wait(seconds=1)
    viewer = county.browser("member")
    page = viewer.get("/board/")
    assert "Timers have stopped" not in page.text
    county.clock.shift(11)
    assert "Timers have stopped" in viewer.get(re.search(r'hx-get="(/board/live/[^"]+)"', page.text)[1]).text


def test_the_board_as_it_stood(county):
    county.report("823", 5)
    county.go_to("2026-06-09 08:00")
    county.report("823", 0)
    county.add_station("899", "E899")
    viewer = county.browser("member")
    past = viewer.get("/board/?at=2026-06-09T07:59")
    assert (chip(past, "E823"), chip(viewer.get("/board/?at=2026-06-09T08:00"), "E823")) == ("AIQ", "UAS")
    assert not any(text in past.text for text in ("E899", "/board/live/", 'tag bad">Restricted'))
    assert "has not come yet" in viewer.get("/board/?at=2026-06-09T09:00").text


def test_the_board_counts_crews_and_not_vehicles(county):
    county.report("823", 5)
    board = county.browser("member").get("/board/").context["board"]
    assert (board.suppression_crews, board.transport_crews) == (1, 1)
