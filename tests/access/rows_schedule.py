"""Who may use each route of the schedule. The account `member` is member 2, on duty at 823."""

from dispatchcore.department.models import Member, User
from tests.access.grid import ADMINS, EVERYONE, LEADERS, NOT_MEMBERS, PUBLIC, READERS_OF_823, REPORTERS, Row, get, post
from tests.staffing.schedule.house import House, at

SCHEDULERS = LEADERS | ADMINS | {"duty_chief"}
ANYWHERE = SCHEDULERS | {"other_officer", "other_chief"}
AND_SELF = SCHEDULERS | {"member"}
CHIEFS = {"volunteer_chief", "battalion_chief", "duty_chief"}
TRADE_STEPS = {"accept": set(), "decline": set(), "withdraw": AND_SELF}
TRADE_STEPS |= dict.fromkeys(("approve", "deny", "cancel"), SCHEDULERS)
PERIOD = {"starts": at("12 07:00"), "ends": at("12 15:00")}

PAGES = [
    *(get(path, EVERYONE) for path in ("/schedule/", "/schedule/subscribe/")),
    get("/schedule/feed/{feed}.ics", PUBLIC),
    *(get(path, AND_SELF) for path in ("/members/2/", "/trades/{trade}/")),
    post(
        "/members/2/",
        SCHEDULERS,
        do="Overtime",
        station="{station}",
        starts="2026-06-12T07:00",
        ends="2026-06-12T15:00",
    ),
    post("/members/2/door/", AND_SELF, do="in"),
    post("/schedule/periods/{leave}/end/", SCHEDULERS),
    *(post("/trades/{trade}/", allowed, do=step) for step, allowed in TRADE_STEPS.items()),
    get("/vacancies/{vacancy}/", SCHEDULERS),
    post("/vacancies/{vacancy}/", CHIEFS, do="accept:8"),
    get("/hours/", ANYWHERE),
    get("/stations/823/schedule/", SCHEDULERS),
    get("/stations/823/riding/", REPORTERS),
    post("/stations/823/as-scheduled/", REPORTERS),
    get("/forecast/", NOT_MEMBERS),
    get("/forecast/823/", READERS_OF_823),
    get("/forecast/823/offer/", CHIEFS),
]

CALLS = [
    get("forecast/?station=823", READERS_OF_823),
    get("schedule/?member=2", AND_SELF),
    get("schedule/?station=823", SCHEDULERS),
    post("schedule/periods/", AND_SELF, member="2", kind="sick", **PERIOD),
    post("schedule/periods/", SCHEDULERS, member="2", kind="detail", station="801", **PERIOD),
    post("schedule/periods/{leave}/end/", SCHEDULERS),
    *(post(f"schedule/check-{way}/", AND_SELF, member="2") for way in ("in", "out")),
    *(get(path, EVERYONE) for path in ("schedule/rotations/", "trades/", "vacancies/")),
    post("schedule/placements/", SCHEDULERS, member="2", rotation="Day work", since="2026-07-01"),
    get("schedule/hours/", ANYWHERE),
    *(Row(method, "schedule/feed/", EVERYONE) for method in ("post", "delete")),
    post("roster/", ADMINS),
    *(get(f"stations/823/{path}/", REPORTERS) for path in ("scheduled", "riding")),
    post("stations/823/riding/", REPORTERS),
    post("trades/", AND_SELF, member="2", taker="8", **PERIOD),
    *(post(f"trades/{{trade}}/{step}/", allowed) for step, allowed in TRADE_STEPS.items()),
    post("vacancies/", CHIEFS, station="823", **PERIOD),
    *(post(f"vacancies/{{vacancy}}/{step}/", CHIEFS, member="8") for step in ("accept", "decline", "withdraw")),
]


def scene(county):
    house = House(county)
    house.crew()
    house.hire("8")
    made = {
        "trade": house.trade("2", "8")["id"],
        "leave": house.add("leave", "2", "20 07:00", "21 07:00")["periods"][0]["id"],
        "vacancy": house.offer("officer", "10 07:00", "10 15:00")["id"],
        "feed": county.post("schedule/feed/", "m1")["url"].rpartition("/")[2].removesuffix(".ics"),
        "station": county.station("823").pk,
    }
    User.objects.filter(username="m2").update(member=None)
    User.objects.filter(username="member").update(member=Member.objects.get(id_number="2"))
    return made
