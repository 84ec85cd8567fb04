"""The closest lawful set, on the county as it stands."""

import pytest

from tests.county import from_now


def test_the_only_squad_is_kept_for_the_squads_slot(watch):
    watch.station(100, "RE1")
    watch.station(200, "E2")
    assert [(u["designator"], u["fills"]) for u in watch.recommend("RESCUE2")["units"]] == [
        ("E2", "Engine"),
        ("RE1", "Rescue squad"),
    ]


def test_the_only_trucks_crew_is_kept_for_the_truck(watch):
    watch.station(100, "E1 TK1")
    watch.station(200, "E2")
    assert watch.due("STRUCF1") == "E2 TK1"
    assert watch.why("STRUCF1", "E1").startswith("its crew goes with TK1")


def test_the_first_due_engine_is_not_given_up_for_a_closer_truck(watch):
    watch.station(100, "E1 TK1")
    watch.station(400, "E2")
    watch.station(500, "TK3")
    assert watch.due("STRUCF1") == "E1 TK3"


def test_a_station_provides_its_specialty_first(watch):
    watch.station(100, "E1 WR1")
    watch.station(200, "E2 WR2")
    assert watch.due("WATER2") == "E2 WR1"
    assert "specialty service first" in watch.why("WATER2", "E1")


def test_two_suppression_units_go_from_one_station_only_under_a_commitment(watch):
    watch.station(100, "E1 E1B A1", heads=9)
    watch.station(200, "E2")
    assert watch.due("GASLK3") == "E1 E2"
    fields = {"station": "1", "units": ["E1", "E1B", "A1"], "last_name": "Alder", "id_number": "1"}
    watch.county.post("commitments/", starts=from_now(), ends=from_now(hours=1), **fields)
    assert watch.due("GASLK3") == "E1 E1B"


@pytest.mark.parametrize(("call_type", "due"), [("BLS+", "A1 E2"), ("RESCUE1", "E2 A1"), ("OUTSID2", "E1 A2")])
def test_a_first_unit_only_crew_takes_the_ambulance_on_ems_and_rescue_locals(watch, call_type, due):
    watch.station(100, "E1 A1", heads=4)
    watch.station(200, "E2 A2")
    assert watch.due(call_type) == due


def test_dedicated_is_preferred_only_between_equals(watch):
    watch.station(100, "E1 A1", heads=3)
    watch.station(100, "E2 A2")
    assert watch.due("OUTSID1") == "E2"
    watch.list_station("2", 101)
    assert watch.due("OUTSID1") == "E1"


def test_a_restricted_unit_is_first_due_or_not_at_all(watch):
    for seconds, number in ((100, 1), (200, 2), (300, 3)):
        watch.station(seconds, f"E{number} A{number}")
    for number in ("1", "2"):
        watch.county.report(number, 0)
        watch.county.report(number, 6)
    assert watch.due("GASLK3") == "E1 E3"
    assert "closest available restriction" in watch.why("GASLK3", "E2")
    refusal = watch.dispatch("GASLK3", units=["E1", "E2"], reason="Closer", expect=409)
    assert "restriction" in refusal["detail"]
    assert watch.dispatch("OUTSID1").add(resource="engine") == "E3"


def test_an_unavailable_unit_is_passed_over_with_its_reason_and_an_empty_slot_is_shown(watch):
    watch.station(100, "E1")
    watch.county.set_status("E1", "OOS", cause="apparatus", note="flat tire")
    assert (watch.recommend("OUTSID1")["unfilled"], "flat tire" in watch.why("OUTSID1", "E1")) == (["Engine"], True)


def test_a_unit_on_a_service_call_stays_available_for_an_emergency(watch):
    watch.station(100, "E1 TK1")
    watch.station(200, "E2")
    service = watch.dispatch("SERV1")
    assert (watch.due("SERV1"), watch.due("OUTSID1")) == ("E2", "E1")
    fire = watch.dispatch("OUTSID1")
    assert (service.states(), fire.states()) == ({"E1": "diverted"}, {"E1": "dispatched"})
    assert watch.due("OUTSID1") == "E2"
    watch.county.post(f"unfilled/{service.read()['unfilled'][0]['id']}/fill/")
    assert service.states()["E2"] == "dispatched"


def test_with_no_listing_the_time_is_an_estimate_from_the_straight_line(watch):
    watch.add_box("0202", latitude=38.0, longitude=-77.0)
    watch.station(None, "E1", latitude=38.0 + 1 / 69.094, longitude=-77.0)
    (unit,) = watch.recommend("OUTSID1", box="0202")["units"]
    assert (unit["basis"], unit["miles"]) == ("estimate", 1.3)
    assert unit["seconds"] == pytest.approx(60 * (0.65 + 1.7 * 1.3), abs=0.1)


def test_the_listing_outranks_an_estimate(watch):
    box = watch.add_box("0202", latitude=38.0, longitude=-77.0)
    watch.station(None, "E1", latitude=38.001, longitude=-77.0)
    watch.station(None, "E2", latitude=38.2, longitude=-77.0)
    watch.list_station("2", 600, box)
    assert watch.due("GASLK3", box="0202") == "E2 E1"


def test_a_unit_on_the_radio_runs_from_a_position_under_two_minutes_old(watch):
    box = watch.add_box("0202", latitude=38.0, longitude=-77.0)
    for number, seconds in (("1", 100), ("2", 600)):
        watch.station(None, f"E{number}")
        watch.list_station(number, seconds, box)
    watch.county.post("units/E2/position/", latitude=38.0, longitude=-77.0)
    assert watch.due("OUTSID1", box="0202") == "E1"
    watch.county.set_status("E2", "AOR")
    assert watch.county.post(
        "positions/", positions=[{"unit": "E2", "latitude": 39, "longitude": -77, "at": from_now(seconds=-5)}]
    ) == {"accepted": 0}
    watch.county.wait(seconds=119)
    assert watch.due("OUTSID1", box="0202") == "E2"
    watch.county.wait(seconds=1)
    assert watch.due("OUTSID1", box="0202") == "E1"


def test_the_minute_rules_measure_only_a_unit_that_would_be_sent(watch):
    watch.station(60, "PE10 A10", 3, als=1)
    watch.station(200, "E11", 3)
    watch.station(1500, "MD12", 2, als=1)
    assert (watch.recommend("ALS0")["call_type"], watch.due("ALS0")) == ("NMR", "A10 E11")


@pytest.mark.parametrize(
    ("units", "call_type", "due"), [("PA10 E10", "ALS+", {"MD12", "E10"}), ("E10 A10", "BLS+", {"A13", "E10"})]
)
def test_a_first_unit_only_crew_takes_the_countys_only_engine(watch, units, call_type, due):
    watch.station(60, units, 3, als=1)
    watch.station(300, "MD12", 2, als=1)
    watch.station(400, "A13", 2)
    assert set(watch.due(call_type).split()) == due
