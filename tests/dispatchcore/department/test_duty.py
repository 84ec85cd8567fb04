from dispatchcore.rules.access import Role
from tests.county import from_now


def tour(county, chief, hours=8, **more):
    return county.post("duty-chiefs/", chief=chief, starts=from_now(), ends=from_now(hours=hours), **more)


def test_the_later_tour_holds_and_the_earlier_resumes(county):
    county.add_user("relief", Role.DUTY_CHIEF)
    tour(county, "duty_chief")
    tour(county, "relief", hours=2)
    assert [each["chief"] for each in county.get("duty-chiefs/")["results"]] == ["relief"]
    county.wait(hours=2)
    assert [each["chief"] for each in county.get("duty-chiefs/")["results"]] == ["duty_chief"]


def test_a_restriction_goes_to_the_career_and_volunteer_chiefs_on_duty(county):
    for name in ("volunteer_duty", "off_duty"):
        county.add_user(name, Role.DUTY_CHIEF)
    tour(county, "duty_chief")
    tour(county, "volunteer_duty", side="volunteer")
    county.report("823", 0)
    assert [len(county.inbox(name)) for name in ("duty_chief", "volunteer_duty", "off_duty")] == [1, 1, 0]


def test_only_a_duty_chief_takes_a_tour_and_names_only_their_own_designee(county):
    county.add_user("relief", Role.DUTY_CHIEF)
    tour(county, "member", expect=400)
    path = f"duty-chiefs/{tour(county, 'duty_chief')['id']}/designee/"
    county.post(path, by="relief", designee="esc", expect=403)
    county.browser("duty_chief").post(f"/duty/{path.split('/')[1]}/designee/", {"designee": county.user("esc").pk})
    assert county.get("duty-chiefs/")["results"][0]["designee"] == "esc"


def test_the_condition_is_on_every_screen(county):
    county.post("condition/", level=2, expect=400)
    supervisor = county.browser("psc_supervisor")
    supervisor.post("/condition/", {"level": 3, "reason": "Radio system down"})
    for path in (
        "/",
        "/board/",
        "/board/live/",
        "/strip/",
        "/stations/823/report/",
        "/admin/",
        "/admin/department/unit/",
        "/admin/department/unit/add/",
        "/api/",
        "/nowhere/",
    ):
        assert "Operating Condition 3: Radio system down" in supervisor.get(path).text, path
    assert county.inbox("other_chief")[0].subject == "PSC is in Operating Condition 3"
