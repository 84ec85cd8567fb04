import pytest

from dispatchcore.department.models import Unit
from dispatchcore.department.services import roster
from dispatchcore.rules.access import COMMAND_LINE
from dispatchcore.rules.refusals import Conflict
from tests.county import SIGNED, from_now


@pytest.fixture(autouse=True)
def staffed(county):
    county.report("823", 6)
    county.clear_inboxes()


def ask(county, **changes):
    fields = {"station": "823", "units": ["E823"], "status": "UAT", "purpose": "Pump drill", "by": "station_officer"}
    return county.post(
        "requests/", **fields | {"starts": from_now(hours=2), "ends": from_now(hours=4)} | SIGNED | changes
    )


def decide(county, request, decision, by="duty_chief", **more):
    return county.post(f"requests/{request['id']}/{decision}/", by=by, **more)


@pytest.mark.parametrize("status", ["UAT", "UAD"])
def test_once_approved_it_is_on_the_calendar_and_starts_and_ends_by_itself(county, status):
    request = ask(county, status=status)
    assert county.inbox("duty_chief")[0].subject == f"{status} requested for E823"
    assert county.get("calendar/")["count"] == 0
    decide(county, request, "approve")
    assert [(e["title"], e["units"]) for e in county.get("calendar/")["results"]] == [("Pump drill", ["E823"])]
    county.go_to("2026-06-09 07:59:59")
    assert county.statuses("E823") == "AIQ"
    county.go_to("2026-06-09 08:00")
    assert county.statuses("E823") == status
    assert [county.unit(each)["available"] for each in ("TK823", "A823")] == [False, True]
    assert f"E823 {status}" in county.inbox("volunteer_chief")[-1].subject
    county.go_to("2026-06-09 10:00")
    assert county.unit("E823")["available"]
    assert county.get(f"requests/{request['id']}/")["state"] == "finished"


def test_where_the_crew_stays_its_other_units_can_go(county):
    decide(county, ask(county, starts=from_now(), takes_crew=False), "approve")
    assert (county.statuses("E823"), county.unit("TK823")["available"]) == ("UAT", True)


def test_undecided_it_changes_nothing_and_lapses(county):
    request = ask(county)
    county.wait(hours=3)
    assert county.statuses("E823") == "AIQ"
    county.wait(hours=1)
    assert county.inbox("station_officer")[-1].subject == "UAT lapsed for E823"
    decide(county, request, "approve", expect=409)


def test_a_denial_needs_a_reason_and_is_final(county):
    request = ask(county)
    decide(county, request, "deny", expect=400)
    decide(county, request, "deny", note="Short in the battalion")
    assert "Short in the battalion" in county.inbox("station_officer")[-1].body
    decide(county, request, "approve", expect=409)


def test_the_duty_chief_cancels_at_any_time(county):
    running = ask(county, starts=from_now(), ends=from_now(hours=1))
    coming = ask(county)
    for request in (running, coming):
        decide(county, request, "approve")
    county.wait(minutes=10)
    for request in (running, coming):
        decide(county, request, "cancel")
    assert (county.statuses("E823"), county.get("calendar/")["count"]) == ("AIQ", 0)
    county.wait(hours=3)
    assert county.statuses("E823") == "AIQ"


def test_its_end_does_not_clear_another_cause(county):
    request = ask(county, starts=from_now())
    decide(county, request, "approve")
    county.set_status("E823", "AIQ", expect=409)
    county.report("823", 2)
    assert county.statuses("E823") == "UAT"
    assert decide(county, request, "withdraw", by="station_officer")["state"] == "finished"
    assert county.statuses("E823") == "UAS"


def test_two_approvals_cannot_hold_one_unit_at_once(county):
    first, overlapping = ask(county), ask(county, status="UAD", starts=from_now(hours=3), ends=from_now(hours=5))
    following = ask(county, starts=from_now(hours=4), ends=from_now(hours=5))
    decide(county, first, "approve")
    decide(county, overlapping, "approve", expect=409)
    assert decide(county, following, "approve")["state"] == "approved"


def test_one_that_began_and_ended_during_an_outage_leaves_no_trace(county):
    decide(county, ask(county), "approve")
    county.wait(hours=6)
    assert "UAT" not in [period["status"] for period in county.get("units/E823/history/")["results"]]


def test_a_designee_decides_only_during_the_tour(county):
    first, second = ask(county), ask(county, units=["A823"])
    decide(county, first, "approve", by="other_chief", expect=403)
    tour = {"chief": "duty_chief", "designee": "other_chief", "starts": from_now(), "ends": from_now(hours=1)}
    county.post("duty-chiefs/", by="duty_chief", **tour)
    decide(county, first, "approve", by="other_chief")
    county.wait(hours=1)
    decide(county, second, "approve", by="other_chief", expect=403)


@pytest.mark.parametrize(
    ("bad", "field"),
    [
        ({"units": []}, "units"),
        ({"units": ["E850"]}, "units"),
        ({"starts": "2026-06-09T04:00:00-04:00"}, "starts"),
        ({"starts": "2026-06-09T08:00:00"}, "starts"),
        ({"ends": "2026-06-09T07:00:00-04:00"}, "ends"),
        ({"ends": "2027-06-09T07:00:00-04:00"}, "ends"),
        ({"status": "OOS"}, "status"),
    ],
)
def test_bad_requests(county, bad, field):
    assert list(ask(county, expect=400, **bad)["fields"]) == [field]


def test_from_the_pages(county):
    form = {"status": "UAD", "units": "E823", "takes_crew": "on", "purpose": "Parade <b>", **SIGNED}
    period = {"starts": "2026-06-09T06:00", "ends": "2026-06-09T09:00"}
    page = county.browser("station_officer").post("/stations/823/request/", form | period).url
    chief = county.browser("duty_chief")
    assert "loses <strong>E823 and TK823</strong>" in chief.get(page).text
    assert "Parade &lt;b&gt;" in chief.post(page, {"decision": "approve"}, follow=True).text
    assert county.statuses("E823") == "UAD"


def test_a_time_in_the_repeated_autumn_hour_is_not_guessed_at(county):
    form = {"status": "UAT", "units": "E823", "purpose": "Night drill", "starts": "2026-11-01T01:30", **SIGNED}
    response = county.browser("station_officer").post("/stations/823/request/", form | {"ends": "2026-11-01T04:00"})
    assert "happens twice" in response.text
    assert "Night drill" in response.text


@pytest.mark.parametrize("later", [{"qualified": 5, "ties": ["TK823"]}, {"qualified": 4, "officers": 0}])
def test_a_later_report_never_frees_the_crew_that_is_away(county, later):
    decide(county, ask(county, starts=from_now()), "approve")
    county.report("823", **later)
    assert (county.unit("TK823")["available"], county.unit("A823")["available"]) == (False, later["qualified"] == 5)


def test_one_crew_can_take_several_units_to_a_drill(county):
    decide(county, ask(county, starts=from_now(), units=["E823", "TK823", "BR823"]), "approve")
    assert county.unit("A823")["available"]


def test_units_whose_crew_is_away_are_announced(county):
    county.report("823", 3)
    decide(county, ask(county, starts=from_now(), status="UAD", units=["A823"]), "approve")
    assert "Engine 823, crew out." in county.get("announcements/preview/", slot="0700")["text"]
    whole_stations = county.get("announcements/preview/", slot="1500")["text"].split("\n\n")[1]
    assert "Station 823: Ambulance 823, unavailable on a detail; Engine 823 and Truck 823, crew out." in whole_stations


def test_a_unit_cannot_change_station_while_its_request_is_open(county):
    ask(county)
    unit = Unit.objects.get(designator="E823")
    unit.station = county.station("850")
    with pytest.raises(Conflict, match="request is open"):
        roster.save(actor=COMMAND_LINE, rows=[unit])
