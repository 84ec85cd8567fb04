"""Who may use each route of scheduled events and the calendar."""

from tests.access.grid import EVERYONE, NOT_MEMBERS, PSC, PUBLIC, SUPERVISOR, Row, get, post
from tests.events.planner import FOUR, Planner
from tests.watch import Watch

OWNER, DUTY_CHIEF, ESC = {"command_officer"}, {"duty_chief"}, {"esc"}
PLANNERS = OWNER | DUTY_CHIEF | {"volunteer_chief", "battalion_chief", "other_chief"}
DECIDERS = OWNER | DUTY_CHIEF | ESC
RADIO = {"decided_by": "Director", "talk_group": "Event 1"}

PAGES = [
    *(get(path, EVERYONE) for path in "/events/ /calendar/month/ /calendar/subscribe/ /events/{running}/".split()),
    post("/calendar/subscribe/", EVERYONE, do="revoke"),
    get("/calendar/feed/{feed}.ics", PUBLIC),
    get("/calendar/sheet/", NOT_MEMBERS),
    *(post(path, PLANNERS) for path in "/events/new/ /events/bounds/ /events/{running}/copy/".split()),
    *(get(f"/events/{{draft}}/{path}", OWNER) for path in ("", "edit/", "201/", "201/pdf/", "iap/1/", "iap/1/1/202/")),
    *(post(f"/events/{{draft}}/{path}", OWNER) for path in ("edit/", "201/", "iap/", "iap/1/1/", "iap/1/1/202/")),
    post("/events/{draft}/", OWNER, do="submit"),
    get("/events/{asked}/", NOT_MEMBERS),
    post("/events/{asked}/", DUTY_CHIEF, do="deny", revision="2", note="No"),
    post("/events/{asked}/", DECIDERS, do="cancel", note="Rain"),
    post("/events/{asked}/", SUPERVISOR, do="radio-approve", **RADIO),
    get("/events/{planning}/iap/1/", DECIDERS),
    get("/events/{planning}/iap/1/pdf/", DECIDERS),
    post("/events/{planning}/iap/1/", DUTY_CHIEF, do="return"),
    *(get(f"/events/{{running}}/day/{path}", NOT_MEMBERS) for path in ("", "live/")),
    post("/events/{running}/day/button/", PSC, do="confirm::"),
    post("/events/{running}/day/button/", OWNER, do="release:PE801:"),
    *(post(f"/events/{{running}}/day/{name}/", OWNER) for name in ("start-call", "walk-up", "outside", "terminate")),
    get("/events/{running}/day/recall/", DUTY_CHIEF),
    get("/events/{running}/day/replace/", PSC),
]

CALLS = [
    *(get(path, EVERYONE) for path in "ics-forms/ events/ events/{running}/".split()),
    post("calendar/feed/", EVERYONE),
    Row("delete", "calendar/feed/", EVERYONE),
    post("events/", PLANNERS),
    post("events/{running}/copy/", PLANNERS),
    *(get(f"events/{{draft}}/{path}", OWNER) for path in ("", "cost/", "201/pdf/", "iap/1/pdf/")),
    Row("patch", "events/{asked}/", OWNER, {"name": "Other"}),
    Row("put", "events/{asked}/201/", OWNER, {"objectives": "x"}),
    post("events/{asked}/submit/", OWNER),
    *(post(f"events/{{asked}}/{word}/", DUTY_CHIEF) for word in ("approve", "deny")),
    post("events/{asked}/cancel/", DECIDERS),
    post("events/{asked}/radio/", OWNER, reason="Loud"),
    post("events/{asked}/radio/decision/", SUPERVISOR, approve=True, **RADIO),
    post("events/{planning}/duty-chief/", ESC, duty_chief="duty_chief"),
    post("events/{planning}/iap/", OWNER),
    get("events/{planning}/iap/1/", DECIDERS),
    Row("put", "events/{planning}/iap/1/", OWNER, {"periods": []}),
    Row("delete", "events/{planning}/iap/1/", OWNER),
    post("events/{planning}/iap/1/submit/", OWNER),
    *(post(f"events/{{planning}}/iap/1/{word}/", DUTY_CHIEF) for word in ("approve", "return")),
    post("events/{planning}/iap/1/acknowledge/", DECIDERS),
    get("events/{running}/day/", NOT_MEMBERS),
    post("events/{running}/commander/", OWNER | DUTY_CHIEF, commander="other_chief"),
    *(post(f"events/{{running}}/{word}/", PSC) for word in ("confirm", "replace")),
    *(post(f"events/{{running}}/{word}/", DUTY_CHIEF) for word in ("recall", "extend")),
    get("events/{running}/cost/", NOT_MEMBERS),
    post("events/{running}/start-call/", OWNER, duty_chief="Alder", supervisor="Birch"),
    post("events/{running}/walk-up/", OWNER, call_type="BLS1", address="Tent"),
    *(
        post(f"events/{{running}}/{word}/", OWNER, unit="PE801", call=1)
        for word in "release send stand-down outside-units finish terminate".split()
    ),
]


def scene(county):
    planner = Planner(Watch(county))
    draft, asked, planning = planner.draft(FOUR), planner.requested(), planner.supported()
    asked.post("radio", wants_talk_group=True, reason="Loud")
    draft.post("iap")
    planning.write_plan()
    planning.post("iap/1/submit")
    running = planner.approved("PE801", starts="2026-06-09 06:00", ends="2026-06-09 12:00")
    running.post("confirm", by="psc_dispatcher")
    feed = county.post("calendar/feed/", by="member")["url"].rsplit("/", 1)[1].removesuffix(".ics")
    return {"draft": draft.pk, "asked": asked.pk, "planning": planning.pk, "running": running.pk, "feed": feed}
