"""Paths, approval and bookings (GO 06-32 §I.C)."""

from datetime import UTC, datetime, timedelta

import pytest
from hypothesis import given
from hypothesis import strategies as st

from dispatchcore.clock.models import Deadline
from dispatchcore.rules.access import Role
from events import rules
from tests.county import SIGNED, ZONE
from tests.events.planner import ENDS, FOUR, STARTS, Planner, at
from tests.threads import at_once
from tests.watch import Watch


@pytest.mark.parametrize(
    ("count", "command", "path"),
    [
        (0, False, "notification"),
        (2, True, "notification"),
        (3, False, "notification"),
        (3, True, "iap"),
        (4, False, "iap"),
    ],
)
def test_the_path_follows_the_units_and_the_command(planner, count, command, path):
    event = planner.draft(" ".join(FOUR.split()[:count]), dedicated_command=command).get()
    due = "2026-06-16T10:00:00-04:00" if path == "iap" else None
    assert (event["state"], event["path"], event["iap_due"]) == ("draft", path, due)


def test_deadlines_keep_the_clock_time_across_a_clock_change(planner):
    event = planner.draft(FOUR, starts="2026-11-03 09:00", ends="2026-11-03 12:00").get()
    assert (event["iap_due"], event["radio_due"]) == ("2026-10-30T09:00:00-04:00", "2026-10-27T09:00:00-04:00")


@given(st.datetimes(datetime(2024, 1, 1), datetime(2030, 1, 1), timezones=st.just(UTC)), st.sampled_from([4, 7]))  # noqa: DTZ001
def test_a_deadline_is_whole_days_earlier_on_the_wall_clock(starts, days):
    due, wall = rules.days_before(starts, days, ZONE).astimezone(ZONE), starts.astimezone(ZONE)
    assert due.date() == wall.date() - timedelta(days=days)
    assert due.time() == wall.time() or (wall.hour, due.hour) == (2, 3)  # the hour that spring skips


def test_a_unit_named_twice_counts_once_and_a_draft_is_private(planner):
    event = planner.draft("E823 e823 A823 A823")
    assert (event.get()["units"], event.get()["path"]) == (["A823", "E823"], "notification")
    event.get(by="duty_chief", expect=403)
    assert planner.county.get("events/")["count"] == 0


@pytest.mark.parametrize(
    ("fields", "cause"),
    [
        ({"ends": "2026-06-20 09:00"}, "after the start"),
        ({"ends": "2026-08-20 09:00"}, "31 days"),
        ({"units": "E999"}, "E999 is not on the roster"),
        ({"extra_crews": ["E850"]}, "E850 is not one of"),
        ({"commander": "member"}, "no role that can command"),
    ],
)
def test_bad_input_names_its_cause_and_saves_nothing(planner, fields, cause):
    with pytest.raises(AssertionError, match=cause):
        planner.draft(**fields)
    assert planner.county.get("events/", by="command_officer")["count"] == 0


def test_a_request_needs_its_place_and_contact_and_a_start_to_come(planner):
    assert (
        planner.draft(location="", contact="").post("submit", expect=400)["detail"]
        == "The event needs a location and a contact."
    )
    assert "has passed" in planner.draft(starts="2026-06-09 05:00").post("submit", expect=400)["detail"]


def test_approval_lists_it_and_leaves_its_units_available(planner):
    event = planner.approved()
    (entry,) = planner.calendar()
    assert (entry["title"], entry["location"], entry["contact"], entry["units"]) == (
        "Fair",
        "Fairground",
        "555-0100",
        ["A823", "E823"],
    )
    planner.county.go_to("2026-06-20 10:30")
    assert (event.state(), planner.county.statuses("E823 A823")) == ("approved", "AIQ AIQ")
    assert planner.subjects("duty_chief")[0] == "Fair: Awaiting the Duty Chief's approval"
    assert "Fair: Approved by duty_chief" in planner.subjects("command_officer")


def test_only_that_days_duty_chief_or_designee_decides(planner):
    county = planner.county
    county.add_user("saturday", Role.DUTY_CHIEF)
    tour = {"starts": at("2026-06-20 07:00"), "ends": at("2026-06-21 07:00")}
    county.post("duty-chiefs/", chief="saturday", designee="other_chief", **tour)
    event = planner.requested()
    assert "saturday or other_chief" in event.post("approve", by="duty_chief", expect=403)["detail"]
    event.post("approve", by="esc", expect=403)
    assert event.post("approve", by="other_chief")["state"] == "approved"
    assert planner.subjects("duty_chief") == []


@pytest.mark.parametrize("units", ["E823", FOUR])
def test_nobody_approves_their_own_request(planner, units):
    planner.county.user("duty_chief").roles.create(role=Role.ESC)
    event = planner.requested(units, by="duty_chief")
    assert event.post("approve", expect=403)["detail"] == "Nobody approves their own request."


def test_a_denial_is_in_writing_and_reaches_the_requester(planner):
    event = planner.requested()
    event.post("deny", by="duty_chief", expect=400)
    event.post("deny", by="duty_chief", note="No spare engine")
    assert (event.state(), planner.calendar()) == ("denied", [])
    assert "No spare engine" in planner.county.inbox("command_officer")[-1].body


def test_esc_decides_the_ics_201_and_assigns_a_duty_chief(planner):
    event = planner.requested(FOUR)
    event.post("approve", by="duty_chief", expect=403)
    event.post("approve", by="esc", expect=400)
    event.post("approve", by="esc", duty_chief="battalion_chief", expect=400)
    answer = event.post("approve", by="esc", duty_chief="duty_chief")
    assert (answer["state"], planner.calendar()[0]["awaiting"]) == ("planning", "Awaiting its IAP")


def test_an_approval_from_a_stale_page_is_refused(planner):
    event = planner.requested()
    seen = event.get()["revision"]
    event.change(units=["E823", "E850"])
    event.post("approve", by="duty_chief", revision=seen, expect=409)


def test_the_cost_names_clashes_and_stations_left_bare(planner):
    county = planner.county
    planner.approved("A850", name="Funeral")
    planner.requested("E823", name="Parade")
    drill = {"station": "801", "status": "UAT", "purpose": "Drill", "starts": at(STARTS), "ends": at(ENDS), **SIGNED}
    county.post("requests/", units=["PE801"], **drill)
    cost = planner.requested("E823 E850 A850 PE801").get("cost/", by="esc")
    clashes = {each["what"]: (each["units"], each["booked"]) for each in cost["clashes"]}
    assert clashes == {"Funeral": (["A850"], True), "Parade": (["E823"], False), "UAT for Drill": (["PE801"], False)}
    assert {each["station"]: (each["keeps"], each["bare"]) for each in cost["stations"]} == {
        "801": (["PA801"], False),
        "823": (["A823"], False),  # TK823 shares the engine's crew
        "850": ([], True),
    }


def test_an_extra_crew_leaves_the_stations_own_crew_at_home(planner):
    (station,) = planner.requested("E823", extra_crews=["E823"]).get("cost/")["stations"]
    assert (station["loses"], station["keeps"]) == (["E823"], ["TK823", "A823"])
    assert "takes no crew that is on duty" in planner.county.inbox("duty_chief")[0].body


def test_a_unit_is_never_held_twice_by_events_or_training(planner):
    county = planner.county
    planner.approved("E823")
    clash = planner.requested("A823 E823", starts="2026-06-20 17:59", ends="2026-06-20 20:00")
    assert "E823: already booked for Fair" in clash.post("approve", by="duty_chief", expect=409)["detail"]
    drill = county.post(
        "requests/",
        station="823",
        units=["E823"],
        status="UAT",
        purpose="x",
        starts=at(STARTS),
        ends=at(ENDS),
        **SIGNED,
    )
    county.post(f"requests/{drill['id']}/approve/", by="duty_chief", expect=409)
    assert planner.approved("E823", starts=ENDS, ends="2026-06-20 20:00").state() == "approved"


def test_of_two_approvals_at_the_same_instant_one_gets_the_unit(committed_county):
    planner = Planner(Watch(committed_county))
    first, second = planner.requested("E823"), planner.requested(FOUR)
    for name in ("duty_chief", "esc"):
        committed_county.api(name)
    answers = at_once(
        lambda: first.post("approve", by="duty_chief", expect=(200, 409)),
        lambda: second.post("approve", by="esc", duty_chief="duty_chief", expect=(200, 409)),
    )
    assert (sum("detail" in answer for answer in answers), len(planner.calendar())) == (1, 1)


def test_rescheduling_moves_the_booking_and_needs_approval_again(planner):
    event = planner.approved()
    event.change(contact="555-0199")
    assert (event.state(), planner.calendar()[0]["contact"]) == ("approved", "555-0199")
    event.change(starts=at("2026-06-27 10:00"), ends=at("2026-06-27 18:00"))
    (entry,) = planner.calendar()
    assert (event.state(), entry["starts"], bool(entry["awaiting"])) == ("requested", "2026-06-27T10:00:00-04:00", True)
    assert planner.approved(name="Parade").state() == "approved"
    event.change(starts=at(STARTS), ends=at(ENDS), expect=409)
    assert event.get()["starts"] == "2026-06-27T10:00:00-04:00"


def test_further_units_move_an_approved_event_to_the_iap_path(planner):
    answer = planner.approved().change(units=FOUR.split())
    assert (answer["path"], answer["state"]) == ("iap", "requested")
    assert planner.subjects("esc") == ["Fair: Changed, and awaiting approval"]


def test_cancelling_clears_the_booking_and_every_deadline(planner):
    event = planner.supported(wants_radio=True)
    event.post("cancel", by="duty_chief", expect=400)
    event.post("cancel")
    assert (planner.calendar(), Deadline.objects.filter(kind__startswith="event").count()) == ([], 0)
    assert planner.subjects("station_officer")[-1] == "Fair: Cancelled by command_officer"


def chased(planner, name):
    return [subject for subject in planner.subjects(name) if "due" in subject]


def test_the_iap_is_chased_before_its_deadline_and_escalated_after(planner):
    planner.supported()
    for moment in ("2026-06-13 10:00", "2026-06-15 10:00", "2026-06-16 09:59"):
        planner.county.go_to(moment)
    assert (chased(planner, "command_officer"), chased(planner, "esc")) == (
        ["Fair: The IAP is due Tue 16 Jun, 1000"] * 2,
        [],
    )
    planner.county.go_to("2026-06-16 10:00")
    assert chased(planner, "esc") == chased(planner, "duty_chief") == ["Fair: The IAP is overdue"]


def test_rescheduling_moves_the_deadlines_and_submitting_ends_the_chase(planner):
    event = planner.supported()
    event.change(starts=at("2026-06-27 10:00"), ends=at("2026-06-27 18:00"))
    planner.county.go_to("2026-06-20 10:00")
    assert chased(planner, "command_officer") == ["Fair: The IAP is due Tue 23 Jun, 1000"]
    event.write_plan()
    event.post("iap/1/submit")
    planner.county.go_to("2026-06-24 10:00")
    assert len(chased(planner, "command_officer")) == 1


def test_a_radio_request_is_chased_accepted_late_and_decided_through_psc(planner):
    event = planner.approved(wants_radio=True)
    for moment in ("2026-06-10 10:00", "2026-06-12 10:00", "2026-06-13 10:01"):
        planner.county.go_to(moment)
    assert (len(chased(planner, "command_officer")), len(chased(planner, "psc_supervisor"))) == (3, 1)
    assert event.post("radio", wants_talk_group=True, reason="Loud")["radio_requests"][0]["late"]
    assert planner.subjects("psc_supervisor")[-1] == "Fair: Late request for a dedicated talk group"
    decision = {"by": "psc_supervisor", "decided_by": "The Director"}
    event.post("radio/decision", approve=False, expect=400, **decision)
    (request,) = event.post("radio/decision", approve=True, talk_group="Event 1", **decision)["radio_requests"]
    assert (request["state"], request["decided_by"], request["talk_group"]) == ("approved", "The Director", "Event 1")
    other = planner.approved("E850", name="Parade")
    other.post("radio", wants_talk_group=True, reason="Loud")
    assert (
        "assigned to Fair"
        in other.post("radio/decision", approve=True, talk_group="event 1", expect=409, **decision)["detail"]
    )


def test_an_undecided_request_is_raised_and_then_lapses(planner):
    event = planner.requested()
    planner.county.go_to("2026-06-19 10:00")
    assert planner.subjects("duty_chief")[-1] == "Fair: Starts in a day, and is not approved"
    planner.county.go_to(ENDS)
    assert event.state() == "lapsed"


@pytest.mark.parametrize("change", [{"location": "Elsewhere"}, {"bounds": None}])
def test_a_new_place_needs_approval_again(planner, change):
    assert planner.approved().change(**change)["state"] == "requested"
    assert planner.planned("E850 A850 PE801 PA801").change(**change)["state"] == "planning"


def test_moving_it_inside_the_deadline_escalates_at_once(planner):
    planner.supported().change(starts=at("2026-06-11 10:00"), ends=at("2026-06-11 18:00"))
    planner.county.wait(seconds=1)
    assert chased(planner, "esc") == ["Fair: The IAP is overdue"]


def test_it_cannot_move_onto_a_day_when_its_talk_group_is_taken(planner):
    events = [planner.approved(), planner.approved("E850", starts="2026-06-27 10:00", ends="2026-06-27 18:00")]
    for event in events:
        event.post("radio", wants_talk_group=True, reason="Loud")
        event.post("radio/decision", by="psc_supervisor", approve=True, decided_by="x", talk_group="Event 1")
    assert "Event 1 is assigned" in events[1].change(starts=at(STARTS), ends=at(ENDS), expect=409)["detail"]
