import pytest
from icalendar import Calendar

from dispatchcore.rules.access import COMMAND_LINE
from staffing.schedule.models import Rotation
from staffing.schedule.services.rotations import save_rotation
from tests.county import local
from tests.staffing.schedule.house import at

# The shipped rotations begin on Monday 5 January 2026, so 10 June is day 156 of each.


@pytest.mark.parametrize(
    ("rotation", "platoon", "more", "days"),
    [
        ("24/72", "A", {}, "10 14 18"),
        ("24/72", "D", {}, "09 13 17"),
        ("48/96", "B", {}, "12 13 18 19"),
        ("24/48 with Kelly days", "A", {"kelly": 5}, "10 16 19"),
        ("Day work", "", {}, "09 10 11 12 15 16 17 18 19"),
    ],
)
def test_each_rotation_gives_its_days(house, rotation, platoon, more, days):
    house.hire("1")
    house.place("1", rotation, platoon, **more)
    shifts = house.duty("1", "09 07:00")
    assert [starts for starts, _, _ in shifts] == [f"{day} 07:00" for day in days.split()]
    assert {ends[3:] for _, ends, _ in shifts} == {"15:00" if rotation == "Day work" else "07:00"}


@pytest.mark.parametrize(
    ("since", "until", "hours"), [("03-06", "03-10", [24, 23, 24, 24]), ("10-30", "11-03", [24, 25, 24, 24])]
)
def test_the_clock_changes_make_shifts_of_23_and_25_hours(house, since, until, hours):
    period = f"2026-{since} 07:00", f"2026-{until} 07:00"
    for platoon in "ABCD":
        house.hire(platoon)
        house.place(platoon, "24/72", platoon)
    shifts = sorted((line["starts"], line["hours"]) for each in "ABCD" for line in house.lines(each, *period))
    assert [length for _, length in shifts] == hours
    assert [each["qualified"] for each in house.periods(*period)] == [1]


def test_a_changed_rotation_begins_tomorrow_and_keeps_the_past(house):
    house.hire("1")
    house.place("1", "24/72", "A")
    rotation = Rotation.objects.get(name="24/72")
    rotation.days, rotation.platoons = "X----", "A 0"
    save_rotation(actor=COMMAND_LINE, rotation=rotation)
    assert [starts[:2] for starts, _, _ in house.duty("1", "01 07:00")] == ["02", "06", "09", "14", "19"]


def test_a_platoon_that_the_rotation_lacks_is_refused(house):
    house.hire("1")
    assert "has platoons A, B and C" in house.place("1", "48/96", "D", expect=400)["detail"]
    assert "from 1 to 7" in house.place("1", "24/48 with Kelly days", "A", expect=400)["detail"]


def test_the_admin_puts_whole_platoons_on_a_rotation(house, county):
    house.hire("1", platoon="a")
    house.hire("2", platoon="A", kind="volunteer")
    chosen = {"action": "place_platoons", "_selected_action": Rotation.objects.get(name="24/72").pk}
    county.browser("psc_supervisor").post("/admin/schedule/rotation/", chosen)
    assert (len(house.duty("1")), house.duty("2")) == (3, [])


def test_leave_details_and_overtime_move_a_member(house):
    house.hire("1")
    house.place("1", "24/72", "A")
    house.add("leave", "1", "10 07:00", "10 15:00")
    assert "§III.B" in house.add("detail", "1", "14 15:00", "15 07:00", station="801", expect=400)["detail"]
    house.add("detail", "1", "14 15:00", "15 07:00", station="801", directed_by="Lt. Alder")
    house.add("overtime", "1", "16 07:00", "16 19:00")
    assert house.duty("1", until="17 07:00") == [
        ("10 15:00", "11 07:00", "823"),
        ("14 07:00", "14 15:00", "823"),
        ("14 15:00", "15 07:00", "801"),
        ("16 07:00", "16 19:00", "823"),
    ]


def test_nobody_is_put_in_two_places_and_a_long_run_warns(house):
    house.hire("1")
    house.place("1", "24/72", "A")
    refused = house.add("overtime", "1", "10 20:00", "11 09:00", by="other_officer", station="801", expect=409)
    assert "already on duty at Station 823" in refused["detail"]
    assert house.add("overtime", "1", "11 07:00", "11 19:00")["warnings"] == []
    assert "37 consecutive hours" in house.add("overtime", "1", "11 19:00", "11 20:00")["warnings"][0]


def test_a_member_calls_in_sick_but_grants_themself_nothing(house, county):
    house.crew()
    for kind in ("leave", "overtime"):
        house.add(kind, "1", "12 07:00", "13 07:00", by="m1", expect=403)
    house.add("sick", "2", "10 07:00", "11 07:00", by="m1", expect=403)
    house.add("sick", "1", "10 07:00", "11 07:00", by="m1")
    assert county.inbox("battalion_chief")[-1].urgent
    assert "sick" not in str(county.get("journal/")).lower()


def test_a_weekly_commitment_keeps_its_clock_time_and_can_be_stopped(house, county):
    house.hire("7", kind="volunteer")
    made = house.add("commitment", "7", "2026-10-20 18:00", "2026-10-21 06:00", by="m7", weekly_until="2026-11-10")
    period = "2026-10-19 07:00", "2026-11-30 07:00"
    assert [starts for starts, _, _ in house.duty("7", *period)] == ["20 18:00", "27 18:00", "03 18:00", "10 18:00"]
    county.post(f"schedule/periods/{made['periods'][2]['id']}/end/", "m7", later_too=True)
    assert len(house.duty("7", *period)) == 2


def test_hours_follow_the_work_period_and_traded_hours_stay(house, county):
    for number, platoon in (("1", "A"), ("2", "C")):
        house.hire(number)
        house.place(number, "24/72", platoon)
    house.trade("1", "2", steps="accept approve")
    house.add("overtime", "1", "12 07:00", "14 07:00")
    house.add("sick", "2", "16 07:00", "17 07:00")
    one, two = (house.hours()[number] for number in "12")
    assert one["period_starts"] == "2026-05-24T07:00:00-04:00"
    assert [one[key] for key in ("hours", "limit", "over_limit", "traded_away")] == [168 + 48, 212, 4, 24]
    assert [two[key] for key in ("hours", "worked_for_others", "absent")] == [168 - 24, 24, 24]
    export = county.browser("station_officer").get("/hours/?format=csv").content.decode()
    assert "1,Member1,,823,2026-05-24T07:00:00-04:00,2026-06-21T07:00:00-04:00,216.0,212,4.0" in export


def test_the_feed_is_private_and_holds_the_shifts(house, county, client):
    house.crew()
    link = county.post("schedule/feed/", "m1")["url"]
    (event,) = Calendar.from_ical(client.get(link).content).walk("VEVENT")
    assert (event["dtstart"].dt, event["summary"]) == (local("2026-06-10 07:00"), "Rostered shift at Station 823")
    assert client.get(link.replace("/schedule/", "/calendar/")).status_code == 404
    county.api("m1").delete("/api/v1/schedule/feed/")
    assert client.get(link).status_code == 404
    county.get("schedule/", "m2", member="1", expect=403, **{"from": at("10 07:00")})
