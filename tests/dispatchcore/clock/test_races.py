"""Threads with a connection each, on whichever database the suite is running against."""

from itertools import pairwise

from dispatchcore.clock.sweep import sweep
from dispatchcore.status.models import StaffingReport, StatusPeriod
from staffing.reports.models import Announcement
from tests.county import SIGNED, from_now, local
from tests.threads import at_once

EITHER = (200, 201, 409)


def test_sweeps_at_once_make_one_announcement(committed_county):
    committed_county.clock.move_to(local("2026-06-09 07:00"))
    at_once(*[sweep] * 4)
    assert Announcement.objects.count() == len(committed_county.inbox("psc_dispatcher")) == 1


def test_reports_and_status_changes_at_once_leave_one_unbroken_history(committed_county):
    county = committed_county
    county.api("psc_supervisor")
    acts = [lambda heads=heads: county.report("823", heads) for heads in (0, 6, 2, 9, 4)]
    at_once(*acts, lambda: county.set_status("TK823", "OOS", cause="apparatus"))
    assert county.unit("E823")["available"] == (StaffingReport.objects.first().qualified >= 3)
    assert county.statuses("TK823") == "OOS"
    periods = StatusPeriod.objects.filter(unit__designator="E823").order_by("pk")
    assert all(earlier.ends == later.starts for earlier, later in pairwise(periods))


def test_of_two_clashing_approvals_one_wins(committed_county):
    county = committed_county
    county.api("duty_chief")
    fields = {"station": "823", "units": ["E823"], "status": "UAT", "purpose": "Drill", **SIGNED}
    ids = [county.post("requests/", starts=from_now(), ends=from_now(hours=1), **fields)["id"] for _ in range(2)]
    at_once(*(lambda pk=pk: county.post(f"requests/{pk}/approve/", by="duty_chief", expect=EITHER) for pk in ids))
    assert county.get("requests/", state="approved")["count"] == 1


def test_a_request_sent_twice_at_once_is_done_once(committed_county):
    report = {"qualified": 2, "drivers": 1, "officers": 0, "emts": 1, "als": 0, **SIGNED}
    clients = [committed_county.api("station_officer") for _ in range(3)]
    key = {"Idempotency-Key": "one"}
    answers = at_once(
        *(lambda c=c: c.post("/api/v1/stations/823/staffing/", report, headers=key).json() for c in clients)
    )
    assert {answer["id"] for answer in answers} == {StaffingReport.objects.get().pk}
