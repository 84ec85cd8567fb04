"""A transfer from prompt to return (GO 03-11 §III.K.6)."""

import pytest

from dispatchcore.department.models import Unit
from dispatchcore.department.services import roster
from dispatchcore.rules.access import COMMAND_LINE
from dispatchcore.rules.refusals import Conflict
from tests.staffing.transfers.conftest import Road
from tests.threads import at_once
from tests.watch import Watch


def test_it_runs_from_the_station_that_it_covers_until_it_is_sent_home(town):
    county, watch = town.county, town.watch
    town.lose("E1")
    transfer = town.send("E3", "1")
    assert "Engine 3, proceed for a transfer to Station 1" in watch.said("read_out")[0]
    assert (town.moves(), watch.due("OUTSID1", box="1")) == ([], "E2")
    town.say(transfer, "responding", crew=3)
    town.say(transfer, "on_scene")
    unit = county.unit("E3")
    assert (town.read(transfer)["state"], unit["available"], unit["covering"]) == ("covering", True, "1")
    assert (watch.due("OUTSID1", box="1"), watch.due("OUTSID1", box="3")) == ("E3", "E2")
    call = watch.dispatch("OUTSID1", box="1")
    assert "Engine 3 is at Station 1" in str(call.script())
    call.post("close")
    assert county.unit("E3")["covering"] == "1"
    county.post(f"transfers/{transfer['id']}/return/")
    assert (county.unit("E3")["covering"], watch.due("OUTSID1", box="3")) == (None, "E3")


def test_the_board_shows_it_at_the_station_that_it_covers(town):
    town.lose("E1")
    town.cover("E3", "1")
    board = town.county.browser("member").get("/board/").context["board"]
    houses = {house.period.station.number: house for _, houses in board.battalions for house in houses}
    assert ([str(each.unit) for each in houses["1"].guests], houses["1"].bare, houses["3"].bare) == (
        ["E3"],
        False,
        True,
    )


@pytest.mark.parametrize(("heads", "aboard", "left"), [(3, 3, []), (5, 3, ["A4"]), (5, 4, []), (7, 4, ["A4"])])
def test_the_crew_that_went_is_not_available_at_home(town, heads, aboard, left):
    town.station(30, "E4 TK4 A4", 1, heads=heads)
    town.cover("E4", "1", crew=aboard)
    town.watch.dispatch("OUTSID1", box="1", units=["E4"], reason="Test").post("close")
    assert [name for name in ("E4", "TK4", "A4") if town.county.unit(name)["available"]] == ["E4", *left]


def test_it_is_timed_and_a_failure_is_an_ftr_with_no_unit_sent_in_its_place(town):
    county, transfer = town.county, town.send("E3", "1")
    county.wait(seconds=60)
    assert town.watch.said("check") == ["Communications to Engine 3, are you responding?"]
    county.wait(seconds=60)
    assert ([each["unit"] for each in town.watch.failures()], town.read(transfer)["state"]) == (["E3"], "failed")
    assert (county.statuses("E3"), county.unit("E2")["on_call"]) == ("UAS", False)
    assert town.told("psc_supervisor") == ["Transfer of E3 to Station 1 has not been made"]
    town.say(transfer, "responding", crew=3)
    assert town.read(transfer)["state"] == "dispatched"


def test_baltimore_allows_ten_minutes(town):
    town.watch.follow_baltimore()
    transfer = town.send("E3", "1")
    town.county.wait(seconds=600)
    assert town.say(transfer, "responding", crew=3)["late"] is False


def test_a_refusal_is_a_refused_call_and_goes_to_the_duty_chief_at_once(town):
    county = town.county
    town.lose("E1")
    transfer = town.send("E3", "1")
    county.post(f"transfers/{transfer['id']}/refuse/", by="psc_dispatcher", expect=400)
    county.post(f"transfers/{transfer['id']}/refuse/", by="psc_dispatcher", note="The officer declined")
    notice = county.inbox("duty_chief")[-1]
    assert (notice.subject, notice.urgent) == ("Transfer of E3 to Station 1 refused", True)
    assert county.get(f"incidents/{transfer['incident']}/")["units"][0]["state"] == "refused"
    town.say(transfer, "on_scene")
    county.wait(minutes=5)
    assert (town.watch.failures(), county.unit("E3")["covering"], town.moves()) == ([], None, [("E2", "1")])


def test_a_unit_on_its_way_can_be_taken_for_an_emergency(town):
    transfer = town.send("E3", "1")
    town.say(transfer, "responding", crew=3)
    assert town.watch.dispatch("OUTSID1", box="3").states() == {"E3": "dispatched"}
    call = town.county.get(f"incidents/{transfer['incident']}/")
    assert (town.read(transfer)["state"], call["unfilled"], bool(call["closed_at"])) == ("diverted", [], True)


@pytest.mark.parametrize("path", ["transfers/{id}/cancel/", "incidents/{incident}/close/"])
def test_cancelling_it_from_either_end_frees_the_unit(town, path):
    transfer = town.send("E3", "1")
    town.county.post(f"incidents/{transfer['incident']}/additions/", units=["E2"], expect=409)
    town.county.post(path.format(**transfer))
    assert (town.read(transfer)["state"], town.county.unit("E3")["available"]) == ("cancelled", True)


@pytest.mark.parametrize("change", ["home unit back", "donor on a call", "worth less"])
def test_a_stale_recommendation_is_refused(town, change):
    town.station(1, "E4", 0)
    town.lose("E1")
    town.lose("E4")
    gain = town.advice()["gain"]
    if change == "donor on a call":
        town.watch.dispatch("OUTSID1", box="3")
    else:
        town.county.set_status("E1" if change == "home unit back" else "E4", "AIQ")
    assert "gone stale" in town.send("E3", "1", gain=gain, expect=409)["detail"]
    assert town.county.get("transfers/")["count"] == 0


def test_it_needs_the_consultation_and_several_moves_go_together_or_not_at_all(town):
    town.station(30, "E4 E4B", 1)
    town.send("E3", "1", consulted="", expect=400)
    town.send("E3", "3", expect=400)
    moves = [{"unit": unit, "to_station": "1"} for unit in ("E3", "E4", "E4B")]
    assert "shares its crew" in town.county.post("transfers/", moves=moves, consulted="Alder", expect=409)["detail"]
    trial = town.county.post("transfers/try/", moves=moves[:1])
    assert (trial["gain"], town.county.get("transfers/")["count"]) == (pytest.approx(-10 / 101), 0)


def test_two_supervisors_cannot_move_one_unit_twice(committed_county):
    road = Road(Watch(committed_county))
    for mile in (1, 2, 3):
        road.station(10 * mile, f"E{mile}", 10)
    answers = at_once(*(lambda to=to: road.send("E3", to, expect=(201, 409)) for to in "12"))
    assert (sum("detail" in answer for answer in answers), committed_county.get("transfers/")["count"]) == (1, 1)


def test_the_duty_chief_directs_it_and_the_battalion_chief_carries_it_out_at_1500(town):
    county = town.county
    transfer = town.send("E3", "1", "transfers/direct/", by="duty_chief", at_1500=True)
    assert (transfer["due_at"], county.unit("E3")["available"]) == ("2026-06-09T15:00:00-04:00", True)
    county.go_to("2026-06-09 15:00")
    assert town.told("battalion_chief")[-1] == "Transfer of E3 to Station 1 is due"
    assert "E3 to Station 1" in county.browser("battalion_chief").get("/checks/").text
    county.post(f"transfers/{transfer['id']}/carry-out/", by="other_chief", expect=403)
    assert county.post(f"transfers/{transfer['id']}/carry-out/", by="battalion_chief")["state"] == "dispatched"
    county.post(f"transfers/{transfer['id']}/carry-out/", by="battalion_chief", expect=409)


def test_a_direction_is_checked_again_when_carried_out_and_lapses_with_the_day(town):
    transfer = town.send("E3", "1", "transfers/direct/", by="duty_chief", at_1500=True)
    town.lose("E3")
    town.county.post(f"transfers/{transfer['id']}/carry-out/", expect=409)
    town.county.go_to("2026-06-10 07:00")
    assert town.read(transfer)["state"] == "lapsed"


def test_return_is_suggested_once_when_the_home_unit_is_back(town):
    county = town.county
    town.lose("E1")
    town.cover("E3", "1")
    county.wait(minutes=30)
    assert town.told("psc_supervisor", "can end") == []
    for status in ({"status": "AIQ"}, {"status": "OOS", "cause": "equipment"}, {"status": "AIQ"}):
        county.set_status("E1", **status)
        county.wait(seconds=5)
    assert town.told("psc_supervisor", "can end") == ["Transfer of E3 to Station 1 can end"]
    assert "E1 is available again at Station 1" in county.browser("psc_supervisor").get("/coverage/").text


def test_a_unit_is_not_sent_straight_back_out(town):
    town.lose("E1")
    town.county.post(f"transfers/{town.cover('E3', '1')['id']}/return/")
    assert town.moves() == [("E2", "1")]
    town.county.wait(minutes=30)
    assert town.moves() == [("E3", "1")]


def prompts(road):
    return [
        notice.body for notice in road.county.inbox("psc_supervisor") if notice.subject == "Transfers are recommended"
    ]


def test_a_working_fire_prompts_once(road):
    road.station(0, "E1", 90)
    for number in range(2, 11):
        road.station(10 + number, f"E{number}", 1)
    call = road.watch.dispatch("STRUCF4", box="1")
    road.county.wait(seconds=5)
    assert prompts(road) == []
    call.add(task_force="WFD")
    for unit in call.states():
        call.say(unit, "on_scene", crew=3)
    for _ in range(4):
        road.county.wait(minutes=20)
    (prompt,) = prompts(road)
    assert prompt.startswith("Working fire at 12 Elm Street. Engines: ")
    road.county.api("psc_supervisor").post("/api/v1/transfers/prompts/", {"service": "engine"})
    assert road.county.get("transfers/prompts/")["count"] == 0


def test_a_gap_prompts_only_once_it_has_lasted_and_again_only_if_it_deepens(town):
    county = town.county
    town.lose("E2")
    county.wait(seconds=5)
    county.wait(minutes=9)
    assert prompts(town) == []
    for _ in range(3):
        county.wait(minutes=40)
    assert prompts(town) == ["A lasting gap. Engines: 20.0 points below normal. Move E3 to 2."]
    town.lose("E1")
    county.wait(seconds=5)
    assert len(prompts(town)) == 2
    for name in ("E1", "E2"):
        county.set_status(name, "AIQ")
    county.wait(seconds=5)
    assert county.get("transfers/prompts/")["count"] == 0


def test_a_transferred_unit_cannot_be_retired(town):
    town.cover("E3", "1")
    unit = Unit.objects.get(designator="E3")
    unit.on_roster = False
    with pytest.raises(Conflict, match="End it first"):
        roster.save(actor=COMMAND_LINE, rows=[unit])


def test_the_log_is_exported_with_its_text_as_text(town):
    town.send("E3", "1", note="=1+1")
    heading, row = town.county.api("duty_chief").get("/api/v1/transfers/export/?unit=e3").text.splitlines()
    assert (heading.split(",")[2:5], ",E3,3,1,engine,dispatched," in row, "'=1+1" in row) == (
        ["unit", "from_station", "to_station"],
        True,
        True,
    )


def test_those_who_went_stay_away_though_fewer_ride_a_call(town):
    town.station(30, "E4 TK4 A4", 1, heads=5)
    town.cover("E4", "1", crew=4)
    town.watch.dispatch("OUTSID1", box="1", units=["E4"], reason="Test").say("E4", "responding", crew=3)
    assert town.county.unit("A4")["available"] is False  # one of the five is at home


def test_a_unit_that_clears_without_arriving_is_reported_and_its_refusal_can_be_recorded(town):
    county, transfer = town.county, town.send("E3", "1")
    town.say(transfer, "responding", crew=3)
    town.say(transfer, "cleared", by="psc_dispatcher")
    notice = county.inbox("psc_supervisor")[-1]
    assert (notice.subject, notice.urgent) == ("Transfer of E3 to Station 1 has not been made", True)
    assert town.read(transfer)["outcome"] == "It cleared before it reached Station 1."
    assert "It refused" in county.browser("psc_supervisor").get(f"/transfers/{transfer['id']}/").text
    assert county.post(f"transfers/{transfer['id']}/refuse/", note="It drove home")["state"] == "refused"
    assert town.told("duty_chief")[-1] == "Transfer of E3 to Station 1 refused"


def test_one_that_a_chief_cancels_raises_no_alarm_and_cannot_be_refused(town):
    county, transfer = town.county, town.send("E3", "1")
    county.post(f"transfers/{transfer['id']}/cancel/", by="duty_chief")
    assert (town.told("psc_supervisor"), bool(county.get(f"incidents/{transfer['incident']}/")["closed_at"])) == (
        [],
        True,
    )
    county.post(f"transfers/{transfer['id']}/refuse/", note="No", expect=409)


def test_a_move_shown_as_a_loss_is_stale_only_if_the_loss_has_grown(town):
    town.station(30, "E4", 0)
    town.lose("E4")
    assert "-20.0 points, not -10.0" in town.send("E2", "4", gain=-0.1, expect=409)["detail"]
    assert town.send("E2", "4", gain=-0.2)["state"] == "dispatched"


def test_a_unit_sent_home_during_a_call_goes_when_clear(town):
    transfer = town.cover("E3", "1")
    town.watch.dispatch("OUTSID1", box="1", units=["E3"], reason="Test").say("E3", "responding", crew=3)
    town.county.post(f"transfers/{transfer['id']}/return/")
    assert "Engine 3, when clear, return to Station 3." in town.watch.said("ask")


@pytest.mark.parametrize("out", ["E4", "A4"])
def test_a_unit_whose_crew_is_on_a_call_can_be_directed_for_1500_but_not_for_now(town, out):
    town.station(30, "E4 A4", 0)
    town.lose("E1")
    town.watch.dispatch("OUTSID1", box="4", units=[out], reason="Test")
    town.send("E4", "1", "transfers/direct/", by="duty_chief", expect=409)
    chief = town.county.browser("duty_chief")
    assert "E4" in chief.get("/coverage/").context["units"]
    assert "You can still direct it for 1500" in chief.get("/coverage/try/?unit=E4&to=1").text
    transfer = town.send("E4", "1", "transfers/direct/", by="duty_chief", at_1500=True)
    assert transfer["covered_after"] - transfer["covered_before"] == pytest.approx(0.7)


def test_a_gap_is_not_filled_again_while_a_directed_transfer_to_it_is_due_and_can_go(town):
    town.lose("E1")
    town.send("E3", "1", "transfers/direct/", by="duty_chief", at_1500=True)
    assert town.moves() == [("E2", "1")]
    town.county.go_to("2026-06-09 15:00")
    assert (town.moves(), town.county.get("coverage/")["covered"]) == ([], pytest.approx(0.3))
    assert "gone stale" in town.send("E2", "1", gain=0.5, expect=409)["detail"]
    town.lose("E3")
    assert town.moves() == [("E2", "1")]


@pytest.mark.parametrize("home_unit_back", [False, True])
def test_a_direction_is_weighed_again_when_it_is_carried_out(town, home_unit_back):
    county, warning = town.county, "It now loses 10.0 points of coverage."
    town.lose("E1")
    transfer = town.send("E3", "1", "transfers/direct/", by="duty_chief", at_1500=True, gain=0.6)
    if home_unit_back:
        county.set_status("E1", "AIQ")
    county.go_to("2026-06-09 15:00")
    (due,) = [notice.body for notice in county.inbox("battalion_chief") if notice.subject.endswith("is due")]
    pages = [
        county.browser("battalion_chief").get(path)
        for path in ("/checks/", "/coverage/", f"/transfers/{transfer['id']}/")
    ]
    assert {warning in text for text in (due, *(page.text for page in pages))} == {home_unit_back}
    made = county.post(f"transfers/{transfer['id']}/carry-out/", by="battalion_chief")
    assert f"brings {0 if home_unit_back else 70}.0% of demand" in made["reason"]
    assert (not made["recommended"], bool(town.told("duty_chief", "another look"))) == (home_unit_back,) * 2
