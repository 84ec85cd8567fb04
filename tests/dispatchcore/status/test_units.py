from itertools import pairwise

import pytest
from django.db import IntegrityError, transaction

from dispatchcore.department.models import Unit
from dispatchcore.department.services import roster
from dispatchcore.rules.access import COMMAND_LINE
from dispatchcore.status.models import StatusPeriod
from tests.county import local


@pytest.fixture(autouse=True)
def staffed(county):
    county.report("823", 6)
    county.clear_inboxes()


def edit(designator, **changes):
    unit = Unit.objects.get(designator=designator)
    for name, value in changes.items():
        setattr(unit, name, value)
    roster.save(actor=COMMAND_LINE, rows=[unit])


def test_oos_and_back_each_tell_both_chiefs_who_did_it(county):
    unit = county.set_status("E823", "OOS", cause="apparatus", note="air leak", by="station_officer")
    assert (unit["status"], unit["available"]) == ("OOS", False)
    assert county.unit("TK823")["available"]
    assert county.set_status("E823", "AIQ", by="station_officer")["available"]
    for chief in ("battalion_chief", "volunteer_chief"):
        lost, back = county.inbox(chief)
        assert (lost.subject, back.subject) == ("Station 823: E823 OOS", "Station 823: E823 back in service")
        assert "Alder (ID 1001)" in lost.body
        assert "air leak" in lost.body


@pytest.mark.parametrize(
    "bad", [{}, {"cause": "weather"}, {"cause": "staffing"}, {"cause": "apparatus", "last_name": ""}]
)
def test_oos_needs_a_cause_and_a_signature(county, bad):
    county.set_status("E823", "OOS", expect=400, **bad)
    assert county.statuses("E823") == "AIQ"


def test_clearing_one_cause_never_clears_another(county):
    county.set_status("E823", "OOS", cause="apparatus")
    county.report("823", 2)
    assert county.set_status("E823", "AIQ")["status"] == "UAS"
    county.set_status("E823", "OOS", cause="apparatus")
    county.set_status("E823", "OOS", cause="equipment")
    county.report("823", 6)
    assert county.set_status("E823", "AIQ", cause="equipment")["causes"] == ["apparatus"]


def test_nobody_can_declare_an_unstaffed_unit_available(county):
    county.report("823", 2)
    assert "staffing report" in county.set_status("E823", "AIQ", expect=409)["detail"]


@pytest.mark.parametrize("status", ["UAT", "UAD"])
def test_uat_and_uad_cannot_be_self_granted(county, status):
    assert "Duty Chief" in county.set_status("E823", status, by="station_officer", expect=409)["detail"]


def test_aor_tells_nobody_and_does_not_outlast_a_loss(county):
    assert county.set_status("E823", "AOR").items() >= {"status": "AOR", "available": True}.items()
    assert county.inbox("battalion_chief") == []
    county.report("823", 2)
    county.report("823", 6)
    assert county.statuses("E823") == "AIQ"


def test_a_unit_placed_uas_survives_no_change_and_returns_with_more_staffing(county):
    county.set_status("E823", "UAS")
    county.report("823", 6)
    county.report("823", 5, als=1)
    assert county.statuses("E823 TK823") == "UAS AIQ"
    county.report("823", 7, als=1)
    assert county.statuses("E823") == "AIQ"


def test_a_one_person_unit_is_outside_the_stations_count(county):
    assert county.statuses("BO881") == "UAS"
    county.set_status("BO881", "AOR", by="command_officer")
    county.report("823", 0)
    assert county.statuses("BO881") == "AOR"
    assert county.set_status("BO881", "UAS")["available"] is False
    county.set_status("E823", "AOR", by="command_officer", expect=403)


def test_a_stale_change_is_refused_and_a_repeat_does_nothing(county):
    seen = county.unit("E823")["version"]
    county.set_status("E823", "OOS", cause="apparatus", based_on=seen)
    county.set_status("E823", "OOS", cause="apparatus")
    county.set_status("E823", "AIQ", based_on=seen, expect=409)
    assert len(county.inbox("battalion_chief")) == 1


def test_history_is_unbroken_through_a_move_and_a_clock_that_steps_back(county):
    county.wait(minutes=10)
    county.report("823", 2)
    county.clock.move_to(local("2026-06-09 06:05"))
    county.report("823", 6)
    county.go_to("2026-06-09 06:20")
    edit("E823", station=county.station("801"))
    periods = list(StatusPeriod.objects.filter(unit__designator="E823").order_by("pk"))
    assert all(earlier.ends == later.starts for earlier, later in pairwise(periods))
    assert [(p.status, p.station.number) for p in periods[-3:]] == [("UAS", "823"), ("AIQ", "823"), ("UAS", "801")]


def test_the_past_can_be_read_back_and_a_retired_unit_stays_in_it(county):
    county.go_to("2026-06-09 06:30")
    edit("E823", on_roster=False)
    county.get("units/E823/", expect=404)
    county.set_status("E823", "AIQ", expect=409)
    then = county.get("units/", station="823", at="2026-06-09T06:15:00-04:00")["results"]
    assert {unit["designator"]: unit["status"] for unit in then}["E823"] == "AIQ"


def test_the_database_refuses_a_second_open_period(county):
    period = StatusPeriod.as_at().first()
    period.pk = None
    with pytest.raises(IntegrityError), transaction.atomic():
        period.save()
