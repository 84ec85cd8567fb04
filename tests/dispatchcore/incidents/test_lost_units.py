"""A call keeps what its pattern asks for when a unit fails, breaks down or is swapped."""

import pytest

from tests.county import from_now


def unfilled(call):
    return [gap["fills"] for gap in call.read()["unfilled"]]


class TestAUnitWithTwoRoles:
    @pytest.fixture
    def medics(self, watch):
        watch.station(60, "PA10", 2, als=1)
        watch.station(100, "E11", 3)
        watch.station(200, "PE12", 3, als=1)
        watch.station(250, "A13", 2)
        call = watch.dispatch("ALS1")
        call.say("E11", "responding")
        return call

    def test_a_paramedic_engine_in_place_of_an_ambulance_brings_a_transport_unit(self, watch, medics):
        watch.county.wait(seconds=120)
        assert medics.states() == {"PA10": "failed", "E11": "responding", "PE12": "dispatched", "A13": "dispatched"}

    def test_so_does_one_sent_early(self, watch, medics):
        medics.post("units/PA10/extra")
        medics.say("PE12", "responding")
        watch.county.wait(seconds=120)
        assert (medics.states()["A13"], unfilled(medics)) == ("dispatched", [])

    def test_with_no_other_medic_the_transport_unit_still_goes(self, watch, medics):
        watch.county.set_status("PE12", "OOS", cause="apparatus")
        watch.county.wait(seconds=120)
        assert (medics.states()["A13"], unfilled(medics)) == ("dispatched", ["ALS resource"])

    def test_a_crew_that_switches_to_its_truck_leaves_the_engine_wanting(self, watch):
        watch.station(60, "E10 TK10", 4)
        call = watch.dispatch("INVEST2")
        call.post("units/E10/switch", to="TK10")
        assert unfilled(call) == ["Engine"]


def test_on_bls0_a_paramedic_ambulance_replaces_the_last_basic_one(watch):
    watch.station(60, "A10", 2)
    watch.station(100, "PA11", 2, als=1)
    call = watch.dispatch("BLS0")
    watch.county.wait(seconds=120)
    assert call.states() == {"A10": "failed", "PA11": "dispatched"}


def test_a_unit_that_no_pattern_names_fails_and_is_replaced_by_its_own_type(watch):
    for seconds, units in ((60, "E10"), (100, "BT11"), (200, "BT12")):
        watch.station(seconds, units, 4)
    call = watch.dispatch("OUTSID1")
    call.say("E10", "responding")
    call.add(units=["BT11"])
    watch.county.wait(seconds=120)
    assert call.states() == {"E10": "responding", "BT11": "failed", "BT12": "dispatched"}
    watch.county.wait(seconds=120)
    assert unfilled(call) == ["Boat"]


@pytest.fixture
def engines(watch):
    for seconds, units in ((60, "E10 TK10"), (200, "E11"), (300, "E12")):
        watch.station(seconds, units, 4, staffing="career")
    return watch


class TestOutOfServiceOnTheWay:
    @pytest.fixture
    def call(self, engines):
        call = engines.dispatch("OUTSID1")
        engines.county.set_status("E10", "OOS", cause="apparatus")
        return call

    def test_its_slot_is_offered_until_it_is_back(self, engines, call):
        assert (unfilled(call), call.remarks()) == (["Engine"], ["E10 went out of service before it arrived."])
        engines.county.set_status("E10", "AIQ")
        assert unfilled(call) == []

    def test_an_upgrade_does_not_count_it(self, call):
        assert call.add(upgrade_to="OUTSID2") == "E11"

    @pytest.mark.parametrize("replaced_at_once", [True, False])
    def test_it_is_replaced_once(self, engines, call, replaced_at_once):
        if replaced_at_once:
            call.add(units=["E11"])
            call.say("E11", "responding")
        engines.county.wait(seconds=120)
        assert (set(call.states()), unfilled(call)) == ({"E10", "E11"}, [])


def test_a_unit_cannot_turn_out_late_while_it_is_due_elsewhere(engines):
    engines.follow_baltimore()
    first = engines.dispatch("OUTSID1")
    engines.county.wait(seconds=120)
    second = engines.dispatch("OUTSID1")
    assert "Take it off that call" in first.say("E10", "responding", expect=409)["detail"]
    second.say("E10", "cancelled")
    assert (first.say("E10", "responding")["state"], engines.county.unit("E10")["available"]) == ("responding", False)


def test_an_upgrade_to_an_emergency_says_so_and_shortens_the_limit(engines):
    engines.follow_baltimore()
    call = engines.dispatch("SERV1")
    engines.county.wait(seconds=100)
    call.add(upgrade_to="OUTSID1")
    assert engines.said("ask") == ["Engine 10: Local Alarm 0101 is now an emergency. Respond."]
    assert call.read()["units"][0]["late_at"] == "2026-06-09T06:03:10-04:00"
    call.post("additions", upgrade_to="WFD", expect=400)


class TestAfterAFailure:
    @pytest.fixture
    def call(self, engines):
        call = engines.dispatch("OUTSID1")
        engines.county.wait(seconds=125)
        return call

    def test_a_void_asks_about_the_replacement_and_lets_the_unit_be_sent(self, engines, call):
        engines.county.post(f"failures/{engines.failures()[0]['id']}/void/", reason="The pager was ours")
        assert [each["unit"] for each in engines.prompts("replacement")] == ["E11"]
        call.add(units=["E10"])
        assert engines.county.unit("E10")["on_call"]

    def test_so_does_a_cancellation_stamped_in_time(self, engines, call):
        call.say("E10", "cancelled", at=from_now(seconds=-100))
        assert [each["unit"] for each in engines.prompts("replacement")] == ["E11"]

    def test_the_failed_unit_cannot_be_the_one_held(self, call):
        call.post("hold", keep=["E10"], expect=409)
        assert call.states()["E11"] == "dispatched"


def test_an_extra_that_is_on_scene_is_not_cancelled_unasked(engines):
    call = engines.dispatch("OUTSID1")
    call.post("units/E10/extra")
    call.say("E11", "on_scene")
    call.say("E10", "responding")
    assert (call.states()["E11"], len(engines.prompts("replacement"))) == ("on_scene", 1)


@pytest.mark.parametrize(("heads", "aboard", "left"), [(5, 3, True), (5, 4, False), (6, 4, True), (6, 5, False)])
def test_a_unit_that_leaves_with_more_than_its_crew_takes_them_from_the_ambulance(watch, heads, aboard, left):
    watch.station(60, "E10 A10", heads)
    watch.dispatch("OUTSID1").say("E10", "responding", crew=aboard)
    ambulance = watch.county.unit("A10")
    assert (ambulance["available"], ambulance["status"]) == (left, "AIQ")
