from dispatchcore.department.models import Unit
from dispatchcore.department.services import roster
from dispatchcore.rules.access import COMMAND_LINE


def restricted(county, designators):
    return [county.unit(designator)["restricted"] for designator in designators.split()]


def test_it_starts_with_the_ambulance_going_uas_and_stays_until_lifted(county):
    county.report("823", 1)
    assert "still has no crew" in county.post("stations/823/lift/", by="battalion_chief", expect=409)["detail"]
    county.report("823", 6)
    assert county.unit("E823")["available"]
    assert restricted(county, "E823 TK823 A823") == [True, True, False]
    county.post("stations/823/lift/", by="battalion_chief")
    assert restricted(county, "E823 TK823") == [False, False]
    county.post("stations/823/lift/", by="battalion_chief", expect=409)


def test_only_that_battalions_chief_lifts_it(county):
    county.report("823", 1)
    county.report("823", 6)
    for other in ("other_chief", "duty_chief", "psc_supervisor", "station_officer", "administrator"):
        county.post("stations/823/lift/", by=other, expect=403)
    assert county.get("restrictions/", by="other_chief")["count"] == 0
    assert county.get("restrictions/", by="battalion_chief", open=True)["count"] == 1


def test_the_duty_chief_lifts_it_for_a_station_in_no_battalion(county):
    county.add_station("899", "E899 A899")
    county.report("899", 0)
    county.report("899", 5)
    county.post("stations/899/lift/", by="battalion_chief", expect=403)
    county.post("stations/899/lift/", by="duty_chief")
    assert restricted(county, "E899") == [False]


def test_the_duty_chief_is_told_in_the_same_one_notice(county):
    county.report("823", 6)
    county.clear_inboxes()
    county.report("823", 0)
    assert county.inbox("duty_chief") == county.inbox("battalion_chief")
    (notice,) = county.inbox("duty_chief")
    assert "closest available restriction" in notice.subject


def test_oos_does_not_start_it(county):
    county.report("823", 6)
    county.set_status("A823", "OOS", cause="equipment")
    assert restricted(county, "E823") == [False]


def test_a_medic_unit_is_not_a_bls_transport_unit(county):
    county.report("850", 5)
    assert (county.statuses("MD850"), restricted(county, "E850")) == ("UAS", [False])
    county.report("850", 5, als=1, ties=["MD850"])
    assert (county.statuses("MD850 A850"), restricted(county, "E850")) == ("AIQ UAS", [True])


def test_a_station_with_no_ambulance_is_not_restricted(county):
    county.report("823", 0)
    ambulance = Unit.objects.get(designator="A823")
    ambulance.on_roster = False
    roster.save(actor=COMMAND_LINE, rows=[ambulance])
    assert restricted(county, "E823") == [False]
