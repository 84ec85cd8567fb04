"""Coverage, and the factors of GO 03-11 §III.K.6.c."""

from datetime import timedelta

import pytest
from django.utils import timezone

from dispatchcore.coverage.models import Service
from dispatchcore.geography.models import Box
from dispatchcore.incidents.models import CallType, Incident
from tests.county import SIGNED, from_now


def shares(answer, *names):
    return [pytest.approx(answer[name]) for name in names]


def test_coverage_is_the_share_of_demand_within_the_limit_which_is_included(road):
    road.station(0, "E1", 50)
    road.station(2, "E2", 30)
    road.station(4.01, "E3", 20)
    road.lose("E1")
    road.lose("E3")
    answer = road.county.get("coverage/", service="engine")
    assert (answer["boxes"], answer["limit"]) == ({"1": 260, "2": 60, "3": 261}, 260)
    assert shares(answer, "covered", "normal") == [0.8, 1]


def test_a_new_listing_or_limit_shows_at_once(town):
    town.lose("E1")
    assert shares(town.advice(), "covered_before") == [0.3]
    town.watch.list_station("2", 200, Box.objects.get(number="1"))
    assert shares(town.advice(), "covered_before") == [1]
    Service.objects.filter(code="engine").update(limit=199)
    assert shares(town.advice(), "covered_before") == [0.3]


def test_with_no_listing_it_uses_the_straight_line_estimate(watch):
    watch.station(None, "E1", latitude=38.9, longitude=-76.9)
    watch.add_box("0202", latitude=38.9 + 1 / 69.094, longitude=-76.9)  # a mile north: 0.65 + 1.7 x 1.3 minutes
    assert watch.county.get("coverage/")["boxes"] == {"0101": None, "0202": 172}


def test_a_paramedic_ambulance_with_no_clinician_covers_bls_only(road):
    road.station(0, "PA1", 60, heads=2)
    road.station(10, "PA2", 40, heads=2, als=1)
    assert [road.county.get("coverage/", service=each)["covered"] for each in ("bls", "als")] == [1, pytest.approx(0.4)]
    assert road.moves(service="als") == [("PA2", "1")]


def test_enough_call_history_at_this_time_of_day_replaces_the_imported_demand(town, clock):
    def record(count, box, hours):
        made = Incident.objects.count()
        fields = {"call_type": CallType.objects.get(code="BLS1"), "box": Box.objects.get(number=box)}
        times = (timezone.now() - timedelta(days=1 + n % 30) + timedelta(hours=hours) for n in range(count))
        Incident.objects.bulk_create(
            Incident(number=made + n, dispatched_at=at, closed_at=at, **fields) for n, at in enumerate(times)
        )

    town.lose("E3")
    record(300, "3", hours=12)
    record(199, "3", hours=1)
    assert town.county.get("coverage/")["covered"] == pytest.approx(0.9)
    record(51, "1", hours=5)
    clock.shift(timedelta(minutes=10))
    assert town.county.get("coverage/")["covered"] == pytest.approx(51 / 250)
    record(1, "1", hours=24)  # today's count at once
    assert town.county.get("coverage/")["covered"] == pytest.approx(52 / 251)


def test_the_best_donor_is_not_the_nearest_since_its_own_gap_counts(town):
    assert town.moves() == []
    town.lose("E1")
    answer = town.advice()
    assert (town.moves(), shares(answer, "covered_before", "covered_after")) == ([("E3", "1")], [0.3, 0.9])
    assert answer["moves"][0]["reason"] == (
        "E3 at Station 1 brings 70.0% of demand (1 box) within the limit, and "
        "it leaves 10.0% uncovered around Station 3."
    )
    assert town.moves(max_moves=0) == []


def test_no_move_is_proposed_for_a_trivial_gain(road):
    road.station(0, "E1", 502)
    road.station(10, "E2", 498)
    road.lose("E1")
    assert road.moves() == []


def test_a_second_crew_is_preferred_to_a_nearer_station_that_would_be_left_empty(road):
    road.station(0, "E1", 50)
    road.station(10, "E2", 20)
    road.station(11, "E3", 20)
    road.lose("E1")
    assert road.moves() == [("E2", "1")]
    road.station(30, "E4 E4B A4", 10, heads=9)
    assert road.moves() == [("E2", "1")]  # its second engine has no crew of its own
    road.county.post(
        "commitments/", station="4", units=["E4", "E4B", "A4"], starts=from_now(), ends=from_now(hours=8), **SIGNED
    )
    assert (road.moves(), "keeps a second crew" in road.advice()["moves"][0]["reason"]) == ([("E4", "1")], True)


def test_a_specialty_crew_stays_home(town):
    town.station(30, "E4 HM4", 1)
    town.lose("E1")
    assert town.moves() == [("E3", "1")]
    assert town.advice()["kept_home"] == ["E4 stays: its crew is the only one for HM4 (§III.K.6.c.7)."]


@pytest.mark.parametrize(("other", "service"), [("A4", "BLS transport"), ("TK4", "Special services")])
def test_a_crew_is_not_taken_from_a_service_that_would_lose_more(road, other, service):
    road.station(0, "E1", 10)
    road.station(10, "E2", 45)
    road.station(11, f"E4 {other}", 45)
    road.county.report("2", 3, ties=["E2"])
    road.lose("E1")
    assert road.moves() == [("E2", "1")]
    assert road.advice()["kept_home"] == [f"E4 stays: {service} would lose 90.0 points (§III.K.6.c.2-4)."]


def test_the_next_alarms_units_move_only_toward_a_working_fire(road):
    for number in range(1, 11):
        road.station(number / 10, f"E{number}", 1)
    road.station(30, "E30", 90)
    road.lose("E30")
    call = road.watch.dispatch("STRUCF4", box="10")
    assert road.moves() == [("E6", "30")]
    call.add(task_force="WFD")
    assert road.moves() == [("E1", "30")]  # E5 to E2 are the second alarm


@pytest.mark.parametrize("how", ["restricted", "oos", "call", "event", "booked"])
def test_a_unit_that_is_not_free_is_never_moved(town, how):
    county = town.county
    town.station(30, "E4 A4", 1, heads=5)
    town.lose("E1")
    assert town.moves() == [("E4", "1")]
    if how == "restricted":
        county.set_status("A4", "UAS")
    elif how == "oos":
        town.lose("E4")
    elif how == "call":
        town.watch.dispatch("SERV1", box="4")
    else:
        when = {"starts": from_now(hours=1), "ends": from_now(hours=4), "location": "x", "contact": "x"}
        pk = county.post("events/", by="command_officer", name="Fair", units=["E4"], **when)["id"]
        steps = [("submit", "command_officer"), ("approve", "duty_chief"), ("confirm", "psc_dispatcher")]
        for step, by in steps[: 3 if how == "event" else 2]:
            county.post(f"events/{pk}/{step}/", by=by)
    assert town.moves() == [("E3", "1")]
    town.send("E4", "1", expect=201 if how == "booked" else 409)


def test_approvals_show_the_coverage_that_they_cost(town):
    county, when = town.county, {"starts": from_now(days=1), "ends": from_now(days=1, hours=2)}
    town.watch.dispatch("SERV1", box="1")  # it will be over by then
    drill = county.post("requests/", station="2", units=["E2"], status="UAT", purpose="Drill", **when, **SIGNED)["id"]
    assert shares(county.get(f"requests/{drill}/cost/")["coverage"][0], "before", "after") == [1, 0.8]
    assert "-20.0" in county.browser("duty_chief").get(f"/requests/{drill}/").text
    county.post(f"requests/{drill}/approve/", by="duty_chief")
    fair = county.post("events/", by="command_officer", name="Fair", units=["E3"], **when)["id"]
    assert shares(county.get(f"events/{fair}/cost/", by="command_officer")["coverage"][0], "before", "after") == [
        0.8,
        0.7,
    ]
    assert "-10.0" in county.browser("command_officer").get(f"/events/{fair}/").text


@pytest.mark.parametrize("query", [{"service": "boat"}, {"max_moves": -1}, {"max_moves": 11}, {"max_moves": "x"}])
def test_a_bad_question_is_refused(county, query):
    county.get("transfers/recommendation/", expect=400, **query)


def test_an_empty_department_has_no_coverage_and_no_moves(county):
    assert county.get("transfers/recommendation/")["moves"] == []
    viewer = county.browser("psc_supervisor")
    assert ("Coverage needs boxes" in viewer.get("/coverage/").text, viewer.get("/coverage/cells/").json()) == (
        True,
        [],
    )


def test_two_crews_that_could_each_be_spared_are_not_both_taken_from_another_service(road):
    road.station(0, "E1", 6)
    road.station(40, "E9", 4)
    road.station(20, "E2 A2", 30)
    road.station(20.5, "E4 A4", 30)
    road.station(21, "E5 HM5", 30)
    road.lose("E1")
    road.lose("E9")
    assert road.moves() == [("E2", "1")]
    both = [{"unit": "E2", "to_station": "1"}, {"unit": "E4", "to_station": "9"}]
    assert road.county.post("transfers/try/", moves=both)["moves"][1]["objections"] == [
        "BLS transport would lose 90.0 points with E2 gone too (§III.K.6.c.2-4)"
    ]
    road.county.post("transfers/", moves=both, consulted="Alder", gain=0.1, expect=409)
    road.station(22, "E6 A6", 0)
    assert (len(road.moves()), road.advice()["gain"]) == (2, pytest.approx(0.1))
