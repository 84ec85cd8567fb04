"""From PSC's confirmation to termination (GO 06-32 §I.D)."""

import pytest

from tests.events.planner import ENDS, FOUR, STARTS, at


def test_confirmed_units_are_on_one_event_incident_uad_and_never_recommended(planner):
    event, county = planner.running(), planner.county
    incident = county.get(f"incidents/{event.get()['incident']}/")
    assert (incident["call_type"], sorted(unit["designator"] for unit in incident["units"])) == (
        "EVENT",
        ["A823", "E823"],
    )
    assert (county.statuses("E823 A823"), county.unit("TK823")["available"]) == ("UAD UAD", False)
    assert planner.watch.due("OUTSID1", box="0303") == "E850"
    planner.watch.dispatch("OUTSID1", box="0303", units=["E823"], reason="Closer", expect=409)
    county.wait(minutes=10)
    assert (planner.watch.failures(), county.unit("E823")["restricted"]) == ([], False)


def test_confirming_twice_adds_nothing_and_too_early_is_refused(planner):
    event = planner.approved()
    assert "wait until Sat 20 Jun, 0800" in event.post("confirm", by="psc_dispatcher", expect=409)["detail"]
    planner.county.go_to("2026-06-20 09:30")
    assert planner.subjects("psc_dispatcher")[-1] == "Fair: Confirm its units"
    event.post("start-call", duty_chief="Alder", supervisor="Birch")
    first, second = (event.post("confirm", by="psc_dispatcher") for _ in range(2))
    assert (first, planner.county.get("incidents/")["count"], bool(event.get()["called_at"])) == (second, 1, True)


def test_a_unit_that_is_oos_or_on_a_call_is_flagged_and_replaced(planner):
    event, county = planner.approved(), planner.county
    county.go_to(STARTS)
    county.set_status("E823", "OOS", cause="apparatus")
    call = planner.watch.dispatch("BLS1", box="0303")
    event.post("confirm", by="psc_dispatcher")
    units = event.units()
    assert (units["E823"]["flag"][:11], units["A823"]["flag"][:15]) == ("E823 is OOS", "A823 is on call")
    assert (call.states(), planner.subjects("command_officer")[-1]) == (
        {"A823": "dispatched"},
        "Fair: Flagged for replacement",
    )
    event.post("replace", by="psc_dispatcher", unit="E823", replacement="E850")
    call.post("close")
    event.post("confirm", by="psc_dispatcher")
    assert (county.statuses("E823 E850 A823"), planner.calendar()[0]["units"]) == ("OOS UAD UAD", ["A823", "E850"])


def test_a_replacement_must_be_free_and_not_booked(planner):
    event, county = planner.approved("E823"), planner.county
    planner.approved("E850", name="Parade", starts="2026-06-20 15:00")
    county.go_to(STARTS)
    county.set_status("E823", "OOS", cause="apparatus")
    county.report("801", 2)
    event.post("confirm", by="psc_dispatcher")
    for name in ("E850", "PE801"):
        event.post("replace", by="psc_dispatcher", unit="E823", replacement=name, expect=409)
    assert (list(event.units()), county.statuses("E850")) == (["E823"], "AIQ")


def test_two_units_cannot_both_come_on_one_crew_unless_one_has_its_own(planner):
    event = planner.running("E823 TK823")
    assert "the crew is out with E823" in event.units()["TK823"]["flag"]
    event.post("confirm", by="psc_dispatcher", unit="TK823", extra_crew=True)
    assert (planner.county.statuses("E823 TK823 A823"), planner.county.unit("A823")["available"]) == (
        "UAD UAD AIQ",
        True,
    )


def test_a_call_inside_goes_to_the_ic_who_sends_event_units(planner):
    event, watch = planner.running(), planner.watch
    call = watch.dispatch("BLS1", box="0202")
    assert (call.states(), planner.subjects("command_officer")[-1]) == ({}, "BLS1 inside Fair")
    event.post("send", call=call.pk, unit="A850", expect=409)
    event.post("send", call=call.pk, unit="A823")
    assert f"The Event IC sent A823, under {event.get()['number']}." in call.remarks(flagged=False)
    second = watch.dispatch("BLS1", box="0202", address="Gate 2")
    event.post("send", call=second.pk, unit="A823", expect=409)
    event.post("finish", call=call.pk)
    assert (event.units()["A823"]["call"], planner.county.statuses("A823")) == (None, "UAD")


@pytest.mark.parametrize(
    ("where", "routed"),
    [
        ({"box": "0303"}, False),
        ({"box": "0303", "latitude": 38.9, "longitude": -76.9}, True),
        ({"box": "0202", "latitude": 38.9, "longitude": -76.92}, False),
        ({"box": "0202", "circumstances": ["outside_event"]}, False),
        ({"box": "0101", "address": "Fairground"}, True),
    ],
)
def test_inside_is_judged_by_the_best_position_known(planner, where, routed):
    planner.running()
    assert planner.watch.dispatch("BLS1", **where).states() == ({} if routed else {"A850": "dispatched"})


def test_before_and_after_the_period_a_call_inside_is_dispatched_as_usual(planner):
    event = planner.approved()
    planner.county.go_to("2026-06-20 09:00")
    event.post("confirm", by="psc_dispatcher")
    assert planner.watch.due("BLS1", box="0202") == "A850"
    planner.county.go_to(ENDS)
    assert planner.watch.due("BLS1", box="0202") == "A850"


def test_psc_is_prompted_if_the_ic_sends_nobody(planner):
    event, watch = planner.running(), planner.watch
    call = watch.dispatch("ALS1", box="0202")
    planner.county.wait(seconds=60)
    assert watch.said("outside_units") == [
        "The Event IC has nobody on the call at 12 Elm Street. Raise them, or send outside units."
    ]
    event.post("send", call=call.pk, unit="A823")
    assert watch.said("outside_units") == []


def test_outside_units_come_through_psc_are_told_the_talk_group_and_the_ic_releases_them(planner):
    event, watch = planner.running(FOUR), planner.watch
    call = watch.dispatch("OUTSID1", box="0202")
    event.post("outside-units", call=call.pk, note="Gate 2")
    assert watch.said("outside_units") == ["Fair Command asks for outside units at 12 Elm Street. Gate 2"]
    assert (call.add(upgrade_to="OUTSID1"), "on Tac 7" in str(call.script())) == ("PE801", True)
    call.say("PE801", "on_scene", by="other_officer")
    call.say("PE801", "cleared", by="other_officer", expect=409)
    event.post("release", unit="PE801")
    assert planner.county.unit("PE801")["available"]


def test_only_the_ic_releases_and_the_duty_chief_recalls_with_a_reason(planner):
    event, county = planner.running(), planner.county
    incident = event.get()["incident"]
    county.post(f"incidents/{incident}/units/E823/", state="cleared", expect=409)
    county.post(f"incidents/{incident}/close/", expect=409)
    county.set_status("E823", "AIQ", expect=409)
    event.post("release", by="duty_chief", unit="E823", expect=403)
    event.post("recall", by="duty_chief", unit="E823", expect=400)
    event.post("recall", by="duty_chief", unit="E823", note="Second alarm")
    assert planner.subjects("command_officer")[-1] == "Fair: E823 recalled by duty_chief"
    event.post("release", unit="A823")
    event.post("confirm", by="psc_dispatcher")
    assert county.statuses("E823 A823") == "AIQ AIQ"


def test_termination_waits_for_every_unit_and_returns_each_to_its_true_status(planner):
    event, county = planner.running(FOUR), planner.county
    county.set_status("E823", "OOS", cause="equipment")
    county.report("850", 0)
    (call,) = event.post("walk-up", call_type="BLS1", address="Tent")["calls"]
    event.post("send", call=call["id"], unit="E823", expect=409)
    event.post("send", call=call["id"], unit="A823")
    assert "Tent" in event.post("terminate", accounted=FOUR.split(), expect=409)["detail"]
    event.post("finish", call=call["id"])
    assert "Not accounted for: A850" in event.post("terminate", accounted=FOUR.split()[:3], expect=409)["detail"]
    assert county.statuses("A823") == "UAD"
    event.post("terminate", accounted=FOUR.split())
    assert county.statuses(FOUR) == "OOS AIQ UAS UAS"
    assert [planner.subjects(name)[-1] for name in ("psc_supervisor", "duty_chief")] == ["Fair: Terminated"] * 2
    assert planner.watch.due("OUTSID1", box="0202") == "PE801"


def test_an_event_left_open_raises_a_notice_and_keeps_its_units(planner):
    event = planner.running()
    planner.county.go_to(ENDS)
    for name in ("command_officer", "psc_supervisor", "duty_chief"):
        assert planner.subjects(name)[-1] == "Fair: Still open past its end"
    event.post("cancel", expect=409)
    assert planner.county.statuses("E823") == "UAD"


def test_the_duty_chief_can_hand_command_to_another(planner):
    event = planner.running()
    event.post("commander", by="duty_chief", commander="battalion_chief")
    event.post("release", unit="E823", expect=403)
    planner.watch.dispatch("BLS1", box="0202")
    assert planner.subjects("battalion_chief")[-1] == "BLS1 inside Fair"


def test_each_period_has_its_own_units_and_talk_group(planner):
    event, county = planner.supported(ends="2026-06-21 18:00"), planner.county
    (period,) = event.write_plan()["periods"]
    group = period["204"][0]
    first = period | {"ends": at(ENDS), "204": [group | {"resources": group["resources"][:2]}]}
    second = period | {"starts": at("2026-06-21 10:00"), "205": {"channels": [{"name": "Tac 8"}]}}
    event.send("put", "iap/1/", periods=[second, first])
    event.post("iap/1/submit")
    event.post("iap/1/approve", by="duty_chief")
    county.go_to(STARTS)
    event.post("confirm", by="psc_dispatcher")
    assert county.statuses(FOUR) == "AIQ UAD AIQ UAD"
    event.post("release", unit="A823")
    county.go_to("2026-06-20 23:00")
    assert planner.watch.due("BLS1", box="0202") == "A823"
    county.go_to("2026-06-21 10:00")
    incident = county.get(f"incidents/{event.post('confirm', by='psc_dispatcher')['incident']}/")
    assert (county.statuses(FOUR), incident["talk_group"]) == ("UAD UAD UAD UAD", "Tac 8")


def test_a_cads_upgrade_of_a_call_inside_goes_to_the_ic_again(planner):
    planner.running()
    planner.watch.dispatch("BLS1", box="0202", number="C1")
    call = planner.watch.dispatch("ALS1", box="0202", number="C1")
    assert (call.read()["call_type"], call.states(), planner.subjects("command_officer")[-1]) == (
        "ALS1",
        {},
        "ALS1 inside Fair",
    )


@pytest.mark.parametrize("how", ["breaks down", "outside unit released"])
def test_psc_and_the_ic_hear_whenever_a_call_is_left_with_nobody(planner, how):
    event, county = planner.running(), planner.county
    call = planner.watch.dispatch("BLS1", box="0202")
    if how == "breaks down":
        event.post("send", call=call.pk, unit="A823")
    else:
        call.say(call.add(upgrade_to="BLS1"), "responding", crew=2)
        assert planner.subjects("command_officer")[-1] == "Outside units are coming into Fair"
    county.wait(seconds=90)
    assert planner.watch.said("outside_units") == []
    county.set_status("A823", "OOS", cause="apparatus") if how == "breaks down" else event.post("release", unit="A850")
    county.wait(seconds=60)
    assert len(planner.watch.said("outside_units")) == 1
    assert planner.subjects("command_officer")[-1] == "Nobody is on the call at 12 Elm Street"


def test_psc_is_told_at_once_when_the_event_has_no_unit_to_send(planner):
    planner.running("E823").post("release", unit="E823")
    assert "has no unit free" in str(planner.watch.recommend("ALS1", box="0202")["advice"])
    planner.watch.dispatch("ALS1", box="0202")
    assert planner.watch.said("outside_units") == [
        "Fair has no unit free for the call at 12 Elm Street. Send outside units."
    ]


def test_with_no_bounds_the_dispatcher_judges(planner):
    planner.running(bounds=None)
    assert planner.watch.due("BLS1", box="0202") == "A850"
    assert planner.watch.dispatch("BLS1", box="0202", circumstances=["in_event"]).states() == {}


def test_only_the_duty_chief_extends_it_and_calls_inside_follow(planner):
    event = planner.running(FOUR)
    event.change(ends=at("2026-06-20 22:00"), expect=409)
    event.post("extend", by="duty_chief", ends=at("2026-06-20 22:00"))
    planner.county.go_to("2026-06-20 21:00")
    assert (
        planner.watch.due("BLS1", box="0202"),
        "Fair: Still open past its end" in planner.subjects("duty_chief"),
    ) == ("", False)
    planner.county.go_to("2026-06-20 22:00")
    assert planner.subjects("duty_chief")[-1] == "Fair: Still open past its end"


def test_a_booking_that_is_over_does_not_bar_a_replacement(planner):
    planner.approved("E850", name="Early", ends="2026-06-20 11:00")
    event = planner.running("E823")
    planner.county.go_to("2026-06-20 14:00")
    event.post("release", unit="E823")
    assert event.post("replace", by="psc_dispatcher", unit="E823", replacement="E850")["units"][0]["present"]


def test_back_to_back_periods_keep_their_units_and_change_channel_on_the_minute(planner):
    event, county = planner.supported(), planner.county
    (period,) = event.write_plan()["periods"]
    channels = [{"name": "Main 1"}, {"name": "Tac 8", "function": "Command"}]
    noon = at("2026-06-20 14:00")
    event.send(
        "put", "iap/1/", periods=[period | {"ends": noon}, period | {"starts": noon, "205": {"channels": channels}}]
    )
    event.post("iap/1/submit")
    event.post("iap/1/approve", by="duty_chief")
    county.go_to(STARTS)
    incident = event.post("confirm", by="psc_dispatcher")["incident"]
    county.clear_inboxes()
    for moment, channel in (("13:31", "Tac 7"), ("14:00", "Tac 8")):
        county.go_to(f"2026-06-20 {moment}")
        assert (county.get(f"incidents/{incident}/")["talk_group"], planner.subjects("psc_dispatcher")) == (channel, [])
