import pytest

from dispatchcore.department.models import Department
from dispatchcore.department.services import roster
from dispatchcore.department.services.settings import save_settings
from dispatchcore.rules.access import COMMAND_LINE
from dispatchcore.status.models import StaffingReport, StatusPeriod
from tests.county import SIGNED


@pytest.mark.parametrize(
    ("qualified", "model", "ambulance", "engine"),
    [
        (0, "unavailable", "none", "none"),
        (1, "unavailable", "none", "none"),
        (2, "ems_only", "dedicated", "none"),
        (3, "first_unit_only", "first_unit_only", "first_unit_only"),
        (4, "first_unit_only", "first_unit_only", "first_unit_only"),
        (5, "dedicated", "dedicated", "dedicated"),
        (8, "dedicated", "dedicated", "dedicated"),
        (9, "multiple", "dedicated", "dedicated"),
    ],
)
def test_the_table_of_section_iv(county, qualified, model, ambulance, engine):
    assert county.report("823", qualified, by="station_officer")["model"] == model
    for designator, staffing in (("A823", ambulance), ("E823", engine)):
        unit = county.unit(designator)
        assert (unit["staffing"], unit["available"]) == (staffing, staffing != "none")
        assert unit["status"] == ("UAS" if staffing == "none" else "AIQ")


def test_a_station_that_has_never_reported_is_uas_and_not_restricted(county):
    unit = county.unit("E823")
    assert (unit["status"], unit["available"], unit["restricted"]) == ("UAS", False, False)


def test_the_reason_names_the_shortfall_and_its_section(county):
    county.report("823", 4, emts=0)
    assert county.unit("A823")["reason"] == "A823 is UAS: no EMT on duty (GO 06-29 §V.B)"


@pytest.mark.parametrize(
    ("bad", "field"),
    [
        ({"drivers": 6}, "drivers"),
        ({"emts": 1, "als": 2}, "als"),
        ({"officers": -1}, "officers"),
        ({"emts": "many"}, "emts"),
        ({"emts": 2.5}, "emts"),
        ({"last_name": " "}, "last_name"),
        ({"id_number": ""}, "id_number"),
        ({"ties": ["E850"]}, "ties"),
        ({"ties": ["BR823"]}, "ties"),
        ({"specialties": ["juggling"]}, "specialties"),
    ],
)
def test_bad_input_names_its_field_and_saves_nothing(county, bad, field):
    assert list(county.report("823", 5, expect=400, **bad)["fields"]) == [field]
    assert not StaffingReport.objects.exists()


def test_a_missing_count_is_not_taken_for_zero(county):
    refusal = county.post("stations/823/staffing/", expect=400, qualified=5, drivers=2, emts=2, als=0, **SIGNED)
    assert list(refusal["fields"]) == ["officers"]


def test_one_report_is_one_notice_to_the_stations_own_chiefs(county):
    county.report("823", 6)
    county.clear_inboxes()
    county.report("823", 2)
    for chief in ("battalion_chief", "volunteer_chief"):
        (notice,) = county.inbox(chief)
        assert notice.subject == "Station 823: E823, TK823 and BR823 UAS"
        assert "Alder (ID 1001)" in notice.body
    assert county.inbox("other_chief") == county.inbox("duty_chief") == []


def test_the_same_again_tells_nobody_and_opens_no_period(county):
    county.report("823", 6)
    county.clear_inboxes()
    periods = StatusPeriod.objects.count()
    county.report("823", 6)
    assert (county.inbox("battalion_chief"), StatusPeriod.objects.count()) == ([], periods)


def test_a_station_with_no_battalion_tells_the_duty_chief(county):
    county.add_station("899", "E899")
    county.report("899", 3)
    assert [notice.subject for notice in county.inbox("duty_chief")] == ["Station 899: E899 back in service"]


def test_a_stale_report_is_refused(county):
    first = county.report("823", 6)
    county.report("823", 2, based_on=first["id"])
    county.report("823", 6, based_on=first["id"], expect=409)
    assert county.statuses("E823") == "UAS"


def test_a_tied_crew_takes_no_other_unit(county):
    county.report("823", 5, ties=["TK823"])
    assert county.statuses("E823 TK823 A823") == "UAS AIQ AIQ"
    assert "tied to TK823" in county.unit("E823")["reason"]


def test_a_secondary_unit_needs_its_specialty_ticked(county):
    county.report("850", 5)
    assert county.statuses("HM850") == "UAS"
    county.report("850", 5, specialties=["hazmat"])
    assert county.unit("HM850").items() >= {"status": "AIQ", "cross_staffed": True}.items()


def test_the_officer_setting_applies_at_once(county):
    county.report("823", 5, officers=0)
    assert county.statuses("E823") == "UAS"
    settings = Department.objects.get()
    settings.officer_required = False
    save_settings(actor=COMMAND_LINE, settings=settings)
    assert county.statuses("E823") == "AIQ"
    assert "no officer" in county.unit("E823")["reason"]


@pytest.fixture
def crew(county):
    held = ["firefighter driver", "officer", "firefighter emt", "firefighter driver emt probationary", ""]
    return [county.add_member(str(number), words) for number, words in enumerate(held, start=1)]


def by_name(county, station, members, **more):
    return county.post(f"stations/{station}/staffing/", members=[each.id_number for each in members], **SIGNED | more)


def test_by_name_probationary_members_and_observers_never_count(county, crew):
    assert by_name(county, "823", crew).items() >= {"qualified": 3, "model": "first_unit_only"}.items()


def test_one_person_named_three_times_is_one_person(county, crew):
    assert by_name(county, "823", [crew[0]] * 3)["qualified"] == 1


def test_a_withdrawn_qualification_stops_counting_at_once(county, crew):
    by_name(county, "823", crew)
    crew[2].qualifications = ["firefighter"]
    roster.save(actor=COMMAND_LINE, rows=[crew[2]])
    assert county.statuses("E823 A823") == "UAS UAS"


def test_nobody_counts_at_two_stations(county, crew):
    by_name(county, "823", crew)
    by_name(county, "850", [crew[1]])
    assert county.statuses("E823 A823") == "UAS AIQ"
    assert "no longer count at Station 823" in county.inbox("station_officer")[-1].body


def test_the_preview_saves_nothing_and_says_what_would_gain_a_unit(county):
    counts = {"qualified": 2, "drivers": 1, "officers": 0, "emts": 0, "als": 0}
    preview = county.post("stations/823/staffing/preview/", **counts)
    assert preview["model"] == "unavailable"
    assert preview["advice"][0] == "One more EMT staffs A823"
    assert "closest available restriction" in preview["warnings"][0]
    assert not StaffingReport.objects.exists()
