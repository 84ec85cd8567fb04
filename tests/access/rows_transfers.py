"""Who may use each route of coverage and transfers."""

from tests.access.grid import EVERYONE, NOT_MEMBERS, PSC, READERS_OF_823, SUPERVISOR, get, post
from tests.county import SIGNED, from_now
from tests.staffing.transfers.conftest import Road
from tests.watch import Watch

DUTY_CHIEF = {"duty_chief"}
ENDERS, CARRIERS = SUPERVISOR | DUTY_CHIEF, SUPERVISOR | {"battalion_chief"}
STEPS = {"carry-out": CARRIERS, "refuse": PSC, "cancel": ENDERS, "return": ENDERS}

PAGES = [
    *(get(path, NOT_MEMBERS) for path in "/coverage/ /coverage/live/ /transfers/ /transfers/{transfer}/".split()),
    get("/coverage/cells/", EVERYONE),
    get("/coverage/try/?unit=E2&to=1", NOT_MEMBERS),
    post("/coverage/try/?unit=E2&to=1", ENDERS),
    post("/coverage/button/", SUPERVISOR, do="dismiss:engine"),
    *(post("/coverage/button/", STEPS[step], do=f"{step}:{{transfer}}") for step in ("return", "carry-out")),
    *(post("/transfers/{transfer}/", allowed, do=step) for step, allowed in STEPS.items()),
]

CALLS = [
    *(get(f"transfers/{path}", NOT_MEMBERS) for path in ("", "recommendation/", "prompts/", "export/", "{transfer}/")),
    get("coverage/", NOT_MEMBERS),
    get("requests/{request}/cost/", READERS_OF_823),
    post("transfers/try/", NOT_MEMBERS),
    post("transfers/", SUPERVISOR),
    post("transfers/prompts/", SUPERVISOR),
    post("transfers/direct/", DUTY_CHIEF),
    *(post(f"transfers/{{transfer}}/{step}/", allowed) for step, allowed in STEPS.items()),
]


def scene(county):
    road = Road(Watch(county))
    for mile in (1, 2, 3):
        road.station(mile, f"E{mile}", 10)
    drill = {"station": "823", "units": ["E823"], "status": "UAT", "purpose": "Drill", **SIGNED}
    return {
        "transfer": road.send("E3", "1", "transfers/direct/", by="duty_chief")["id"],
        "request": county.post("requests/", starts=from_now(days=1), ends=from_now(days=2), **drill)["id"],
    }
