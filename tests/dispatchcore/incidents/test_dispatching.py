import pytest

from dispatchcore.department.models import Department, Unit
from dispatchcore.department.services import roster
from dispatchcore.incidents.models import Incident
from dispatchcore.rules.access import COMMAND_LINE
from dispatchcore.rules.refusals import Conflict
from tests.county import SIGNED, from_now


@pytest.fixture
def pair(watch):
    watch.station(100, "E1 TK1 A1")
    watch.station(200, "E2 A2")
    return watch


@pytest.fixture
def fireground(watch):
    """Enough for three alarms."""
    for number in range(1, 14):
        watch.station(100 + number, f"E{number} A{number} BO{number}")
    for number in range(21, 31):
        watch.station(100 + number, f"TK{number}")
    watch.station(300, "MD40 AU40 EMS40 SO40", als=1)
    watch.station(300, "REHAB41")
    return watch


def kinds(designators):
    prefixes = [name.rstrip("0123456789") for name in designators.split()]
    return {prefix: prefixes.count(prefix) for prefix in prefixes}


def test_while_a_crew_is_out_its_other_units_cannot_go_and_that_is_not_uas(pair):
    pair.county.clear_inboxes()
    pair.dispatch("OUTSID1")
    engine, truck = pair.county.unit("E1"), pair.county.unit("TK1")
    assert (engine["status"], engine["available"], engine["on_call"]) == ("AIQ", False, True)
    assert (truck["status"], truck["available"], truck["crew_out"]) == ("AIQ", False, True)
    assert (pair.due("BLS1"), pair.county.inbox("battalion_chief")) == ("A1", [])
    assert "Truck 1," not in pair.county.get("announcements/preview/", slot="0700")["text"]


def test_a_first_unit_only_crew_on_a_call_starts_no_restriction(watch):
    watch.station(100, "E1 A1", heads=3)
    watch.dispatch("OUTSID1")
    assert (watch.county.unit("A1")["available"], watch.county.unit("E1")["restricted"]) == (False, False)


def test_a_further_crew_is_for_the_next_call_and_not_the_one_dispatched(watch):
    watch.station(100, "E1 A1", heads=3)
    watch.station(200, "E2 A2")
    call = watch.dispatch("OUTSID1")
    watch.county.wait(seconds=10)
    watch.county.report("1", 5)
    assert (watch.county.unit("A1")["available"], watch.due("BLS1")) == (True, "A1")
    assert call.add(upgrade_to="OUTSID2") == "A2"


@pytest.mark.parametrize(
    "later", [{"qualified": 2}, {"qualified": 4, "officers": 0}, {"qualified": 4, "ties": ["TK1"]}]
)
def test_no_later_report_frees_the_people_who_are_out(pair, later):
    pair.dispatch("OUTSID1")
    pair.county.report("1", **later)
    assert not any(pair.county.unit(name)["available"] for name in ("E1", "TK1", "A1"))


def test_spare_people_who_ride_the_engine_are_not_left_for_the_brush_unit(watch):
    watch.station(100, "E1 A1 BR1", heads=6)
    call = watch.dispatch("OUTSID1")
    assert watch.county.unit("BR1")["available"]
    call.say("E1", "responding", crew=4)
    assert (watch.county.unit("BR1")["available"], watch.county.unit("A1")["available"]) == (False, True)


def test_an_alteration_needs_a_reason_and_becomes_a_remark(pair):
    assert list(pair.dispatch("OUTSID1", units=["E2"], expect=400)["fields"]) == ["reason"]
    call = pair.dispatch("OUTSID1", units=["E2"], reason="Road closed")
    assert call.remarks() == ["Altered: added E2, left out E1. Reason: Road closed"]


@pytest.mark.parametrize(("units", "cause"), [(["E823"], "UAS"), (["E1", "TK1"], "share a crew"), (["A2"], "on call")])
def test_the_server_refuses_what_cannot_go_whatever_it_is_sent(pair, units, cause):
    pair.dispatch("BLS1", units=["A2"], reason="Test")
    assert cause in pair.dispatch("OUTSID1", units=units, reason="Insisting", expect=409)["detail"]
    assert Incident.objects.count() == 1


def test_the_second_dispatcher_is_told_why_and_offered_the_next(pair):
    first = pair.dispatch("OUTSID1", units=["E1"])
    refusal = pair.dispatch("OUTSID1", units=["E1"], expect=409)["detail"]
    assert refusal == f"E1 cannot be sent: on call {first.read()['number']}. The next is E2."


def test_closing_a_call_returns_each_unit_to_its_true_status(pair):
    call = pair.dispatch("OUTSID2")
    call.say("E1", "on_scene")
    pair.county.set_status("A1", "OOS", cause="equipment")
    call.post("close")
    assert call.states() == {"E1": "cleared", "A1": "cancelled"}
    assert [pair.county.unit(name)["available"] for name in ("E1", "TK1", "A1")] == [True, True, False]
    pair.county.wait(minutes=5)
    assert pair.failures() == []


def test_a_call_closes_when_its_last_unit_clears(pair):
    call = pair.dispatch("OUTSID1")
    for state in ("responding", "on_scene", "cleared"):
        assert call.read()["closed_at"] is None
        call.say("E1", state, crew=3)
    assert call.read()["closed_at"]


@pytest.mark.parametrize(("crew", "cause"), [(1, "driver-only"), (2, "minimum staffing is 3")])
def test_an_engine_cannot_respond_below_minimum_staffing(pair, crew, cause):
    call = pair.dispatch("OUTSID1")
    assert cause in call.say("E1", "responding", crew=crew, expect=409)["detail"]
    assert call.states() == {"E1": "dispatched"}


def test_a_chief_or_a_supporting_tertiary_unit_may_go_with_one(watch):
    watch.station(100, "E1 A1 BR1 BO1")
    call = watch.dispatch("OUTSID3", units=["E1", "BR1", "BO1"], reason="Wind")
    assert [call.say(name, "responding", crew=1)["state"] for name in ("BR1", "BO1")] == ["responding"] * 2


def test_the_script_follows_the_sop_for_a_fire(watch):
    Department.objects.update(talk_groups="12 13")
    watch.station(100, "E1 BO1", staffing="volunteer")
    watch.station(200, "TK2")
    watch.county.set_status("E1", "AOR")
    call = watch.dispatch("STRUCF2", nature="a basement fire", cross_streets="Oak Lane and Ash Road", details="Side C")
    assert call.script() == [
        ["say", "Dispatch to Engine 1, stand by to copy."],
        ["do", "Alert-2 tone: one 3-second warble"],
        ["say", "Alert Street Alarm 0101, 12 Elm Street."],
        ["do", "Transmit: station tones and printouts"],
        [
            "say",
            "Street Alarm 0101.\nBattalion Chief 1, Engine 1, Truck 2, respond for a basement fire.\n"
            "12 Elm Street, between Oak Lane and Ash Road.\nSide C.\nAll units respond on Talkgroup 12.\nTime 06:00.",
        ],
        ["do", "Sound the fire tone of Station 1 too"],
    ]


def test_the_script_for_an_ems_only_call_has_no_alert_and_says_proceed(pair):
    assert pair.dispatch("BLS0", nature="a fall").script() == [
        ["do", "Transmit: station tones and printouts"],
        ["say", "Ambulance 1, proceed.\nBox 0101.\nFor a fall.\n12 Elm Street.\nTime 06:00."],
    ]


def test_once_all_are_en_route_it_is_announced_and_the_chief_hears_who_is_understaffed(watch):
    watch.station(100, "E1 BO1")
    watch.station(200, "TK2")
    call = watch.dispatch("STRUCF2")
    for name, crew in (("E1", 3), ("TK2", 3)):
        call.say(name, "responding", crew=crew)
    assert watch.said() == []
    call.say("BO1", "responding", crew=1)
    assert watch.said() == [
        "Communications to Battalion Chief 1, all of your resources are en route, Truck 2 is understaffed with 3.",
        "All units on Street Alarm 0101 are responding, 06:00.",
    ]
    assert any(text.startswith("Short response: TK2") for text in call.remarks())


def test_the_routine_announcements(pair):
    call = pair.dispatch("STRUCF1")
    call.post("updates", unit="E2", text="nothing evident")
    call.post("hold", keep=["E2"], why="a pot of food")
    pair.county.post("stations/1/attended/")
    assert sorted(pair.said("announce")) == [
        "On Local Alarm 0101, Engine 2 reporting nothing evident, 06:00.",
        "On Local Alarm 0101, holding Engine 2 with a pot of food, 06:00.",
        "Station 1 attended, 06:00.",
    ]
    assert call.states() == {"E2": "on_scene", "TK1": "cancelled"}


def test_notifications_become_prompts_and_reach_the_duty_chief(pair):
    pair.county.clear_inboxes()
    pair.dispatch("BARI")
    assert pair.said("notify") == ["Duty Chief", "Special Operations Commander", "TEMS 800"]
    assert [notice.subject for notice in pair.county.inbox("duty_chief")] == ["BARI at 12 Elm Street"]


def test_an_upgrade_adds_only_the_balance(fireground):
    call = fireground.dispatch("STRUCF2")
    assert kinds(call.add(upgrade_to="STRUCF4")) == {"E": 2, "TK": 1, "A": 1, "BO": 1}
    assert call.add(upgrade_to="STRUCF4") == ""
    assert "acknowledgement" in fireground.said("ask")[0]


def test_visible_fire_sends_the_working_fire_dispatch_once(fireground):
    call = fireground.dispatch("STRUCF4")
    before = set(call.states())
    for _ in range(2):
        call.post("updates", unit="E1", text="fire showing", fire_visible=True)
    assert kinds(" ".join(set(call.states()) - before)) == {"E": 1, "TK": 1, "MD": 1, "EMS": 1, "REHAB": 1, "SO": 1}
    call.post("additions", task_force="WFD", expect=409)


def test_only_the_incident_commander_is_prompted_for_the_working_fire_dispatch(fireground):
    call = fireground.dispatch("STRUCF4")
    call.post("command", kind="tactical", commander="Engine 1")
    assert (fireground.said("working_fire"), "water supply" in fireground.said("ask")[0]) == ([], True)
    call.post("updates", text="laying from the hydrant", water_supply=True)
    call.post("command", commander="Battalion Chief 1")
    assert len(fireground.said("working_fire")) == 1
    assert [text.split(":")[0] for text in fireground.said("ask")] == ["Give command the staffing"]


def test_a_further_alarm_repeats_the_box_and_adds_the_air_unit(fireground):
    call = fireground.dispatch("STRUCF4")
    assert kinds(call.add(alarm=2)) == {"E": 4, "TK": 3, "A": 1, "BO": 2, "AU": 1}
    call.post("additions", alarm=2, expect=409)


def test_a_high_rise_fills_out_its_second_alarm_and_then_has_ordinary_boxes(fireground):
    call = fireground.dispatch("STRUCF6")
    assert kinds(call.add(alarm=2)) == {"E": 3, "TK": 2, "AU": 1}
    assert kinds(call.add(alarm=3)) == {"E": 4, "TK": 3, "A": 1, "BO": 2}


def test_a_high_rise_working_fire_has_already_filled_out_the_second_alarm(fireground):
    call = fireground.dispatch("STRUCF6")
    assert kinds(call.add(task_force="WFD")).items() >= {"E": 4, "TK": 3}.items()
    assert call.add(alarm=2) == "AU40"


def test_a_unit_may_ask_to_respond_until_command_is_established(fireground):
    call = fireground.dispatch("STRUCF4")
    assert (
        "engine, truck or search" in call.post("requests-to-respond", unit="A9", location="Here", expect=409)["detail"]
    )
    bid = call.post("requests-to-respond", unit="E9", location="Elm and Oak")
    fireground.county.post(f"requests-to-respond/{bid['id']}/", approve=True, by="other_chief", expect=403)
    fireground.county.post(f"requests-to-respond/{bid['id']}/", approve=True, by="battalion_chief")
    assert (call.states()["E9"], call.states()["E4"]) == ("dispatched", "cancelled")
    assert (
        "running order is now Engine 9, Engine 1, Engine 2, Engine 3. Engine 4, go in service"
        in fireground.said("announce")[0]
    )
    call.post("command", commander="Battalion Chief 1")
    assert "§II.K.3" in call.post("requests-to-respond", unit="E10", location="Here", expect=409)["detail"]


def test_a_crew_switches_to_a_like_unit_and_its_clock_runs_on(watch):
    watch.station(100, "E1 E1B TK1")
    call = watch.dispatch("OUTSID1")
    call.post("units/E1/switch", to="TK1", expect=409)
    watch.county.wait(seconds=100)
    call.post("units/E1/switch", to="E1B")
    assert (call.states(), watch.county.unit("E1")["crew_out"]) == ({"E1B": "dispatched", "E1": "switched"}, True)
    watch.county.wait(seconds=20)
    assert [failure["unit"] for failure in watch.failures()] == ["E1B"]


def test_a_crew_on_the_radio_returns_for_the_unit_that_is_due(pair):
    pair.county.set_status("TK1", "AOR")
    call = pair.dispatch("OUTSID1")
    assert call.post("units/E1/return", crew=4)["state"] == "responding"
    assert pair.said("ask") == ["Truck 1, respond back to the station for Engine 1."]


def test_mutual_aid_fills_a_slot_and_no_unit_leaves_unasked_while_a_call_waits(pair):
    waiting = pair.dispatch("HAZSER")
    leaving = {"box": None, "units": ["E2"], "unit_asked": True}
    assert "§II.O" in pair.dispatch("MUTAID", expect=409, **leaving)["detail"]
    pair.county.post(f"unfilled/{waiting.read()['unfilled'][0]['id']}/dismiss/", mutual_aid="Next county's Hazmat 7")
    assert "Hazmat 7" in waiting.remarks(flagged=False)[-1]
    assert pair.dispatch("MUTAID", **leaving).states() == {"E2": "dispatched"}


def test_a_unit_cannot_be_retired_while_it_is_on_a_call(pair):
    pair.dispatch("OUTSID1")
    unit = Unit.objects.get(designator="E1")
    unit.on_roster = False
    with pytest.raises(Conflict, match="is on call"):
        roster.save(actor=COMMAND_LINE, rows=[unit])


def test_training_that_begins_during_a_call_shows_when_the_call_is_over(pair):
    call = pair.dispatch("OUTSID1")
    call.say("E1", "responding")
    fields = {"station": "1", "units": ["E1"], "status": "UAT", "purpose": "Drill", "ends": from_now(hours=1), **SIGNED}
    pair.county.post(
        f"requests/{pair.county.post('requests/', starts=from_now(), **fields)['id']}/approve/", by="duty_chief"
    )
    assert pair.county.unit("A1")["available"]
    call.say("E1", "cleared")
    assert pair.county.statuses("E1") == "UAT"


def test_visible_fire_makes_a_street_alarm_a_box_before_the_working_fire_dispatch(fireground):
    call = fireground.dispatch("STRUCF3")
    call.post("updates", unit="E1", text="fire showing", fire_visible=True)
    assert (call.read()["call_type"], call.read()["working_fire"]) == ("STRUCF4", True)
    assert kinds(" ".join(call.states()))["E"] == 4 + 1
    assert set(call.states().values()) == {"dispatched", "on_scene"}


def test_a_working_fire_that_turns_out_to_be_a_high_rise_still_fills_out_its_second_alarm(fireground):
    call = fireground.dispatch("STRUCF4")
    call.add(task_force="WFD")
    call.add(upgrade_to="STRUCF6")
    assert kinds(call.add(alarm=2)) == {"E": 3, "TK": 2, "AU": 1}


def test_the_dispatcher_is_prompted_to_pass_on_news_short_crews_and_cancellations(fireground):
    call = fireground.dispatch("STRUCF4")
    call.post("remarks", text="Caller says a child is inside")
    call.post("command", kind="tactical", commander="Engine 1")
    call.say(truck := next(name for name in call.states() if name.startswith("TK")), "responding", crew=3)
    call.say("E2", "cancelled")
    said = " ".join(fireground.said())
    for words in ("special service: Caller says", f"Truck {truck[2:]} is understaffed with 3", "Engine 2 cancelled"):
        assert words in said
    call.post("close")
    assert f"Truck {truck[2:]}" in fireground.said("announce")[-1]
