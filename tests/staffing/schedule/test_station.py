"""The report, the doubt and the seats."""

from collections import Counter

import pytest

from staffing.schedule.models import Doubt

RIDING = "stations/823/riding/"


def doubted(county):
    county.wait(seconds=1)
    return "In doubt since" in county.browser("member").get("/board/").content.decode()


def tap(county):
    officer = county.browser("station_officer")
    (summary,) = officer.get("/").context["summaries"]
    sent = {"seen": summary.scheduled.seen, "based_on": summary.check.period.report_id or 0}
    return lambda: officer.post("/stations/823/as-scheduled/", sent, follow=True).content.decode()


@pytest.fixture
def house(house, county):
    house.crew()
    county.report("823", 0, by="station_officer")
    county.go_to("2026-06-10 06:55")
    return house


def test_the_morning_report_is_one_tap(house, county):
    assert county.browser("station_officer").get("/stations/823/report/").context["preview"].qualified == 5
    assert "5 qualified: dedicated" in tap(county)()
    assert county.statuses("E823 A823") == "AIQ AIQ"
    county.go_to("2026-06-10 07:30")
    assert not county.get("stations/823/scheduled/")["news"]
    assert not doubted(county)


def test_a_tap_on_names_that_have_changed_is_refused(house, county):
    press = tap(county)
    house.add("sick", "2", "10 07:00", "11 07:00")
    assert "The schedule changed" in press()
    assert county.statuses("A823") == "UAS"


def test_an_officers_correction_is_not_undone_by_the_schedule(house, county):
    house.name("1 2 3")
    assert county.browser("station_officer").get("/stations/823/report/").context["preview"].qualified == 3


def test_a_volunteer_counts_from_checking_in_until_checking_out(house, county):
    house.hire("7", kind="volunteer")
    house.add("commitment", "7", "10 07:00", "10 19:00", by="m7")
    assert county.get("stations/823/scheduled/")["awaited"] == ["7"]
    assert county.post("schedule/check-in/", "m7")["ends"] == "2026-06-10T19:00:00-04:00"
    county.post("schedule/check-in/", "m7", station="801", expect=409)
    assert "6 qualified" in tap(county)()
    county.go_to("2026-06-10 12:00")
    county.post("schedule/check-out/", "m7")
    assert doubted(county)
    assert [each["qualified"] for each in house.periods()] == [6, 5]


@pytest.mark.parametrize("by_name", [True, False])
def test_day_work_that_ends_with_no_report_raises_a_doubt_once(house, county, by_name):
    house.roster("4 5", "10 07:00", "10 15:00")
    house.name("1 2 3 4 5") if by_name else county.report("823", 5)
    county.go_to("2026-06-10 14:58")
    assert not doubted(county)
    county.go_to("2026-06-10 15:00")
    county.wait(minutes=20)
    assert doubted(county)
    assert Doubt.objects.get().text == "By the schedule, 2 of those reported at Wed 10 Jun, 0655 have left"
    for role in ("station_officer", "battalion_chief"):
        assert [each.subject for each in county.inbox(role)].count("Station 823: report who is on duty") == 1
    assert county.unit("A823")["staffing"] == "dedicated"
    county.report("823", 3)
    assert not doubted(county)


@pytest.mark.parametrize(("reported", "doubt"), [(3, False), (5, True)])
def test_counts_given_just_before_1500_are_doubted_only_if_the_schedule_falls_short(house, county, reported, doubt):
    house.roster("4 5", "10 07:00", "10 15:00")
    county.go_to("2026-06-10 14:50")
    county.report(
        "823", reported, drivers=reported - 2 - (reported > 3), officers=1, emts=reported - 1 - (reported > 3)
    )
    county.go_to("2026-06-10 15:00")
    assert doubted(county) == doubt


def test_a_sick_call_between_the_report_and_the_shift_raises_a_doubt(house, county):
    house.name("1 2 3 4 5")
    county.wait(minutes=2)
    house.add("sick", "2", "10 07:00", "11 07:00", by="m2")
    county.go_to("2026-06-10 07:00")
    assert doubted(county)


def test_the_proposal_staffs_both_units_and_riding_apart_needs_direction(house, county):
    county.get(RIDING, expect=409)
    house.name("1 2 3 4 5")
    found = county.get(RIDING)
    assert [(each["seat"], each["member"]) for each in found["seats"]] == [
        *[("Driver", "2"), ("Officer", "1"), ("Firefighter", "3")],
        *[("Driver", "4"), ("EMT", "5")],
    ]
    assert "Member4 and Member5 would ride away" in county.post(RIDING, members=list("21345"), expect=409)["detail"]
    county.post(RIDING, members=list("21345"), directed_by="3", expect=400)
    assert county.post(RIDING, members=list("21345"), directed_by="1")["saved"]
    assert "Member1 (1) directed" in county.get("journal/")["results"][0]["text"]
    county.post(RIDING, members=list("21345"), directed_by="1", version=found["version"], expect=409)


@pytest.mark.parametrize(
    ("seats", "cause"), [("41325", "needs Firefighter"), ("21325", "two seats"), ("213", "5 seats")]
)
def test_a_seating_that_would_not_staff_the_units_is_refused(house, county, seats, cause):
    house.name("1 2 3 4 5")
    assert cause in county.post(RIDING, members=list(seats), directed_by="1", expect=400)["detail"]


def test_equals_each_get_every_seat_in_five_days(house, county):
    for number in "VWXYZ":
        house.hire(number, kind="volunteer")
    turns = Counter()
    for _ in range(5):
        house.name("V W X Y Z")
        seats = county.post(RIDING, members=[each["member"] for each in county.get(RIDING)["seats"]])["seats"]
        turns.update((each["member"], each["units"], each["seat"]) for each in seats)
        county.wait(days=1)
    assert len(turns) == 25


@pytest.mark.parametrize("by_name", [True, False])
def test_a_shift_that_an_import_takes_away_is_doubted_until_a_report(house, county, by_name):
    house.name("1 2 3 4 5") if by_name else county.report("823", 5)
    county.go_to("2026-06-10 10:00")
    house.roster("2", "10 07:00", "11 07:00", station="850")
    assert doubted(county)
    assert county.get("stations/823/scheduled/")["news"]
    county.go_to("2026-06-25 10:00")
    assert doubted(county)
