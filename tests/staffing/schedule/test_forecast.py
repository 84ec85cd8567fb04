from tests.county import SIGNED
from tests.events.planner import Planner
from tests.staffing.schedule.house import at


def test_the_model_follows_the_people_hour_by_hour(house):
    house.crew()
    house.add("leave", "5", "10 15:00", "11 07:00")
    house.add("leave", "1", "10 22:00", "11 07:00")
    assert house.outlook("10 06:00", "11 08:00") == [
        ("10 06:00", 0, "unavailable"),
        ("10 07:00", 5, "dedicated"),
        ("10 15:00", 4, "first_unit_only"),
        ("10 22:00", 3, "ems_only"),
        ("11 07:00", 0, "unavailable"),
    ]


def test_the_cheapest_cure_is_named(house):
    house.crew()
    house.add("sick", "2", "10 15:00", "10 22:00")
    house.add("sick", "5", "10 22:00", "11 07:00")
    _, short, shared = house.periods()
    assert (short["lost"], short["cure"]) == (["E823", "TK823"], "One driver keeps E823 and TK823")
    # An EMT is not needed: a firefighter frees member 3 for the ambulance.
    assert (shared["lost"], shared["cure"]) == ([], "One firefighter gives A823 a dedicated crew")


def test_probationary_members_and_lapsed_qualifications_do_not_count(house):
    house.crew()
    house.hire("6", "firefighter driver probationary")
    house.roster("6", "10 07:00", "11 07:00")
    house.change("4", expires={"driver": "2026-06-10"})
    assert house.outlook() == [("10 07:00", 5, "dedicated"), ("11 00:00", 4, "first_unit_only")]


def test_a_unit_loses_its_crew_at_the_midnight_that_a_qualification_lapses(house, county):
    house.crew()
    house.change("1", expires={"officer": "2026-06-09"})
    house.name("1 2 3 4 5")
    county.go_to("2026-06-09 23:59")
    assert county.statuses("E823") == "AIQ"
    county.go_to("2026-06-10 00:00")
    assert county.statuses("E823 A823") == "UAS AIQ"
    assert "Officer has lapsed" in county.inbox("m1")[-1].subject


def test_bookings_take_their_units_and_the_crews_that_go_with_them(house, county):
    house.crew()
    for hour, takes_crew in (("10", True), ("14", False)):
        period = {"starts": at(f"10 {hour}:00"), "ends": at(f"10 {hour}:30"), "takes_crew": takes_crew}
        asked = county.post(
            "requests/", station="823", units=["E823"], status="UAT", purpose="Drill", **period, **SIGNED
        )
        county.post(f"requests/{asked['id']}/approve/", "duty_chief")
    assert [each["units"] for each in house.periods()][1:4:2] == [["A823"], ["TK823", "A823"]]


def test_an_event_is_in_the_forecast(house, watch):
    house.crew("20 07:00", "21 07:00")
    Planner(watch).approved("A823")
    assert [each["away"] for each in house.periods("20 07:00", "21 07:00")] == [[], ["A823"], []]


def test_the_schedule_never_makes_a_unit_available(house, county):
    house.crew()
    county.go_to("2026-06-10 08:00")
    assert county.statuses("E823 A823") == "UAS UAS"


def test_a_bad_period_or_station_is_refused(county):
    for query in ({"to": at("08 07:00")}, {"to": at("2027-01-01 07:00")}, {"station": "9"}, {"from": "2026-06-10"}):
        county.get("forecast/", expect=400, **query)
    county.get("forecast/", "other_officer", expect=403, station="823")
