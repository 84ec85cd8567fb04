"""Writing, checking, approving and distributing an IAP (GO 06-32 §I.C.2, §I.D.1)."""

import io

import pytest
from pypdf import PdfReader

from dispatchcore.rules.access import Role
from tests.events.planner import FOUR, at

ROWS = [{"identifier": name} for name in FOUR.split()]
GROUP = {"group": "Medical", "report_to": "Gate", "report_at": "0930", "resources": ROWS}


def test_nothing_is_typed_twice(planner):
    event = planner.requested(FOUR)
    event.send("put", "201/", objectives="Keep lanes open", safety_officer="Alder", operations_chief="Birch")
    plan = event.write_plan(f202={}, f204=[GROUP | {"supervisor": "Cedar"}], f206={})
    (period,) = plan["document"]["periods"]
    assert (period["from"], period["to"]) == (["06/20/2026", "1000"], ["06/20/2026", "1800"])
    assert (period["203"]["commanders"], period["203"]["divisions"][0]["supervisor"]) == ("command_officer", "Cedar")
    assert (period["204"][0]["contacts"][0]["channel"], period["205"]["channels"][0]["assignment"]) == (
        "Tac 7",
        "Medical Group",
    )
    assert [row["service"] for row in period["206"]["transport"]] == ["A823 (ground)", "A850 (ground)"]
    assert (period["202"]["objectives"], period["204"][0]["operations_chief"], period["206"]["approved_by"]) == (
        "Keep lanes open",
        "Birch",
        "Alder",
    )


@pytest.mark.parametrize(
    ("forms", "problem"),
    [
        ({"f204": [GROUP | {"resources": ROWS[1:]}]}, "E823 is on no ICS-204."),
        (
            {"f204": [GROUP, GROUP | {"group": "Fire", "resources": [{"identifier": "e 823"}]}]},
            "E823 is on more than one ICS-204: Medical Group and Fire Group.",
        ),
        (
            {"f204": [GROUP | {"contacts": [{"channel": "Tac 9"}]}]},
            "Medical Group uses Tac 9, which is not on the ICS-205.",
        ),
        ({"f204": [GROUP | {"report_to": ""}]}, "Medical Group has no reporting place."),
        ({"f204": [GROUP | {"report_at": ""}]}, "Medical Group has no reporting time."),
        (
            {"f204": [GROUP | {"resources": [*ROWS, {"identifier": "PE801"}, {"identifier": "Police 4"}]}]},
            "Medical Group lists PE801, which is not one of the event's units.",
        ),
        ({"f202": {}}, "The ICS-202 has no objectives."),
        ({"f205": {}}, "The ICS-205 lists no channel."),
        ({"fends": at("2026-06-20 19:00")}, "Period 1 falls outside the event's own times."),
    ],
)
def test_the_check_names_each_fault_and_stops_submission(planner, forms, problem):
    event = planner.supported()
    assert event.write_plan(**forms)["problems"] == [problem]
    assert problem in event.post("iap/1/submit", expect=409)["detail"]


def test_the_check_notices_that_there_is_no_ic(planner):
    event = planner.supported(commander="battalion_chief")
    planner.county.user("battalion_chief").roles.all().delete()
    assert event.write_plan()["problems"] == ["The event has no IC: battalion_chief can no longer command one."]


@pytest.mark.parametrize(
    ("forms", "cause"),
    [
        ({"f202": {"objective": "x"}}, "no blank named"),
        ({"f202": {"objectives": "x" * 20_001}}, "20,000"),
        ({"f204": [GROUP | {"report_at": "2460"}]}, "a time like 0930"),
        ({"f204": "Medical"}, "a list"),
        ({"f207": {}}, "no form"),
        ({"fstarts": "Saturday"}, "ISO 8601"),
    ],
)
def test_a_bad_form_is_refused_whole(planner, forms, cause):
    event = planner.supported()
    before = event.write_plan()["periods"]
    with pytest.raises(AssertionError, match=cause):
        event.write_plan(**forms)
    assert event.get("iap/1/")["periods"] == before


def test_the_ic_submits_after_esc_and_only_the_assigned_duty_chief_decides(planner):
    planner.county.add_user("second", Role.DUTY_CHIEF)
    event = planner.requested(FOUR, commander="battalion_chief")
    event.write_plan()
    event.post("iap/1/submit", by="battalion_chief", expect=409)
    event.post("approve", by="esc", duty_chief="duty_chief")
    event.post("iap/1/submit", expect=403)
    assert event.post("iap/1/submit", by="battalion_chief")["late"] is False
    event.get("iap/1/", by="station_officer", expect=403)
    for name in ("second", "esc", "battalion_chief"):
        event.post("iap/1/approve", by=name, expect=403)
    event.post("iap/1/approve", by="duty_chief")
    assert (event.state(), planner.calendar()[0]["awaiting"]) == ("approved", "")
    assert event.get("iap/1/", by="member")["state"] == "approved"


@pytest.mark.parametrize(("moment", "late"), [("2026-06-16 10:00", False), ("2026-06-16 10:01", True)])
def test_a_late_plan_is_accepted_marked_and_its_approver_told(planner, moment, late):
    event = planner.supported()
    event.write_plan()
    planner.county.go_to(moment)
    assert event.post("iap/1/submit")["late"] is late
    assert planner.subjects("duty_chief")[-1] == f"Fair: IAP version 1 submitted{' late' * late}"


def test_a_returned_plan_is_kept_and_goes_on_as_a_new_draft(planner):
    event = planner.supported()
    event.write_plan()
    event.post("iap/1/submit")
    event.post("iap/1/return", by="duty_chief", expect=400)
    event.post("iap/1/return", by="duty_chief", note="Add a safety officer")
    assert [(each["number"], each["state"]) for each in event.get()["plans"]] == [(2, "draft"), (1, "returned")]


def test_an_approved_plan_is_frozen_and_a_new_version_shows_what_differs(planner):
    event = planner.planned()
    first = event.get("iap/1/")
    event.send("put", "iap/1/", periods=first["periods"], expect=409)
    second = event.write_plan(f202={"objectives": "Be ready\nStay dry"})
    where = "Period 1, ICS-202 Incident Objectives, 3. Objective(s)"
    assert (second["number"], second["changes"]) == (2, [{"where": where, "removed": [], "added": ["Stay dry"]}])
    event.post("iap/2/submit")
    assert event.get("iap/1/")["state"] == "approved"
    event.post("iap/2/approve", by="duty_chief")
    assert (event.get("iap/1/")["state"], event.get("iap/1/")["document"]) == ("superseded", first["document"])


def test_a_change_of_the_event_withdraws_a_submitted_plan(planner):
    event = planner.supported()
    event.write_plan()
    event.post("iap/1/submit")
    event.change(units=[*FOUR.split(), "PE801"])
    event.post("iap/1/approve", by="duty_chief", expect=409)
    assert (event.get("iap/2/")["problems"], event.get("iap/2/")["changes"][0]["added"]) == ([], ["PE801"])


def test_rescheduling_carries_the_periods_along_and_needs_a_new_approval(planner):
    event = planner.planned()
    event.change(starts=at("2026-06-21 12:00"), ends=at("2026-06-21 22:00"))
    (period,) = event.get("iap/2/")["document"]["periods"]
    assert (period["from"], period["to"], period["204"][0]["report_at"]) == (
        ["06/21/2026", "1200"],
        ["06/21/2026", "2200"],
        "1130",
    )
    planner.county.go_to("2026-06-21 12:00")
    event.post("confirm", by="psc_dispatcher", expect=409)
    event.send("delete", "iap/2/", expect=409)


def test_it_goes_to_psc_the_surrounding_chiefs_and_the_assigned_officers(planner):
    event = planner.planned()
    event.post("iap/1/acknowledge", by="other_chief", expect=409)  # Station 801 is 20 miles off
    copies = event.post("iap/1/acknowledge", by="station_officer")["distribution"]
    waiting = "battalion_chief command_officer psc_dispatcher psc_supervisor volunteer_chief".split()
    assert {each["to"]: each["acknowledged"] for each in copies} == dict.fromkeys(waiting, False) | {
        "station_officer": True
    }


def test_a_chief_with_no_unit_in_it_is_told_if_it_is_next_door(planner):
    beside_801 = {"type": "Polygon", "coordinates": [[[-76.9, 39.18], [-76.89, 39.18], [-76.89, 39.19]]]}
    assert "other_chief" in [each["to"] for each in planner.planned(bounds=beside_801).get("iap/1/")["distribution"]]


def test_last_years_event_is_copied_with_its_forms(planner):
    event = planner.planned()
    planner.county.go_to("2027-05-01 09:00")
    copy = event.post("copy", by="battalion_chief")
    assert (copy["state"], copy["starts"], copy["commander"]) == (
        "draft",
        "2027-06-19T10:00:00-04:00",
        "battalion_chief",
    )
    plan = planner.county.get(f"events/{copy['id']}/iap/1/", by="battalion_chief")
    (period,) = plan["document"]["periods"]
    assert (plan["problems"], period["from"], period["202"]["objectives"]) == ([], ["06/19/2027", "1000"], "Be ready")


def test_the_pdf_is_marked_a_draft_until_it_is_approved(planner):
    def text(path):
        content = planner.county.api("command_officer").get(f"/api/v1/events/{event.pk}/{path}/pdf/").content
        return " ".join(page.extract_text() for page in PdfReader(io.BytesIO(content)).pages)

    event = planner.supported()
    event.write_plan()
    event.post("iap/1/submit")
    assert "DRAFT" in text("iap/1")
    event.post("iap/1/approve", by="duty_chief")
    approved = text("iap/1")
    assert ("DRAFT" in approved, "Approved by duty_chief" in approved, "A crowd" in text("201")) == (False, True, True)


def test_pscs_talk_group_leaves_a_submitted_plan_with_the_duty_chief_and_holds_on_the_day(planner):
    event = planner.supported()
    event.post("radio", wants_talk_group=True, reason="Loud")
    event.write_plan()
    event.post("iap/1/submit")
    event.post("radio/decision", by="psc_supervisor", approve=True, decided_by="x", talk_group="Event 1")
    event.post("iap/1/approve", by="duty_chief")
    planner.county.go_to("2026-06-20 10:00")
    incident = event.post("confirm", by="psc_dispatcher")["incident"]
    assert planner.county.get(f"incidents/{incident}/")["talk_group"] == "Event 1"


def test_a_returned_versions_words_do_not_show_on_the_approved_one(planner):
    event = planner.supported()
    for number, (words, decision) in enumerate((("Rejected idea", "return"), ("Be ready", "approve")), start=1):
        event.write_plan(f202={"objectives": words})
        event.post(f"iap/{number}/submit")
        event.post(f"iap/{number}/{decision}", by="duty_chief", note="x")
    assert "Rejected idea" not in str(event.get("iap/2/", by="member"))


def test_a_plan_left_over_on_the_notification_path_cannot_be_submitted(planner):
    event = planner.draft(FOUR)
    event.write_plan()
    event.change(units=["E823"])
    event.post("submit")
    event.post("approve", by="duty_chief")
    event.post("iap/1/submit", expect=409)
