"""Who may use each route of dispatch."""

from dispatchcore.incidents.models import Incident
from tests.access.grid import ADMINS, EVERYONE, LEADERS, NOT_MEMBERS, PSC, READERS_OF_823, SUPERVISOR, Row, get, post
from tests.watch import Watch

PLANNERS = PSC | {"duty_chief", "esc", "administrator"}
ANSWERERS = PSC | LEADERS
ANY_ANSWERER = ANSWERERS | {"other_officer", "other_chief"}
CHIEF, DUTY_CHIEF = {"battalion_chief"}, {"duty_chief"}
HERE = {"latitude": 38.9, "longitude": -76.9}

PAGES = [
    *(get(path, PSC) for path in "/dispatch/ /dispatch/live/ /calls/{call}/add/ /backup/ /backup/pack/".split()),
    *(post(f"/dispatch/{path}", PSC) for path in ("", "recommend/", "hazmat/", "fire-danger/", "shorthand/")),
    post("/dispatch/attended/", PSC, station="823"),
    post("/calls/{call}/add/recommend/", PSC),
    post("/backup/", PSC),
    *(
        get(path, NOT_MEMBERS)
        for path in "/calls/ /calls/own/live/ /calls/{call}/ /calls/{call}/live/ /failures/".split()
    ),
    get("/calls/printouts/{transmission}/", NOT_MEMBERS),
    post("/calls/{call}/", PSC, task="remark"),
    post("/calls/{call}/", ANY_ANSWERER, task="bid"),
    post("/calls/button/", ANSWERERS, do="responding:{response}:3"),
    post("/calls/button/", PSC | CHIEF, do="deny:{bid}"),
    *(post("/calls/button/", PSC, do=f"{verb}:{{response}}") for verb in ("cancelled", "return")),
    *(post("/calls/button/", PSC, do=f"{verb}:{{gap}}") for verb in ("fill", "dismiss")),
    *(post("/calls/button/", PSC, do=f"{verb}:{{call}}") for verb in ("close", "working_fire")),
    post("/calls/button/", PSC, do="extra:{response}"),
    post("/calls/button/", PSC, do="done:{prompt}"),
    get("/failures/{failure}/", READERS_OF_823),
    post("/failures/{failure}/", CHIEF, cause="slow"),
    post("/failures/{failure}/", SUPERVISOR, reason="In error"),
    post("/units/A823/release/", DUTY_CHIEF),
    get("/patterns/", PLANNERS),
    get("/patterns/ALS+/", PLANNERS),
]

CALLS = [
    *(get(path, EVERYONE) for path in "boxes/ boxes/0101/listing/ call-types/ fire-danger/".split()),
    *(
        get(path, PLANNERS)
        for path in "recommendation/ hazards/ hazmat-signs/ incidents/{call}/recommendation/".split()
    ),
    *(
        get(path, NOT_MEMBERS)
        for path in "incidents/ incidents/{call}/ failures/ failures/export/ failures/repeats/".split()
    ),
    post("hazmat-level/", PLANNERS),
    post("hazards/", ADMINS),
    Row("put", "hazards/{hazard}/", ADMINS),
    post("positions/", ANSWERERS, positions=[{"unit": "E823", **HERE}]),
    post("units/E823/position/", ANSWERERS, **HERE),
    post("units/A823/release/", DUTY_CHIEF),
    *(
        post(path, PSC)
        for path in "fire-danger/ incidents/ incidents/backfill/ cad/messages/ stations/823/attended/".split()
    ),
    *(post(f"incidents/{{call}}/{path}/", PSC) for path in "additions remarks updates command hold close".split()),
    post("incidents/{call}/units/E823/", ANSWERERS, state="responding"),
    post("incidents/{call}/units/BO881/", ANSWERERS | DUTY_CHIEF | {"command_officer"}, state="responding"),
    *(post(f"incidents/{{call}}/units/E823/{path}/", PSC) for path in ("switch", "return", "extra")),
    post("incidents/{call}/requests-to-respond/", ANSWERERS, unit="TK823", location="Here"),
    post("requests-to-respond/{bid}/", PSC | CHIEF, approve=False),
    *(post(f"unfilled/{{gap}}/{path}/", PSC) for path in ("fill", "dismiss")),
    get("prompts/", PSC),
    post("prompts/{prompt}/done/", PSC),
    get("failures/{failure}/", READERS_OF_823),
    post("failures/{failure}/review/", CHIEF, cause="slow", corrective_action="Drill"),
    post("failures/{failure}/void/", SUPERVISOR),
]


def scene(county):
    """A823 has failed and is held, and E823 is on a call with BO881."""
    watch = Watch(county)
    watch.list_station("823", 100)
    county.report("823", 6)
    county.set_status("BO881", "AIQ")
    watch.dispatch("BLS1", units=["A823"])
    county.wait(seconds=120)
    call = watch.dispatch("GASLK3")
    county.report("850", 6)
    incident = Incident.objects.get(pk=call.pk)
    return {
        "call": call.pk,
        "response": incident.responses.get(unit__designator="E823").pk,
        "transmission": incident.transmissions.get().pk,
        "gap": call.read()["unfilled"][0]["id"],
        "bid": call.post("requests-to-respond", unit="E850", location="Here")["id"],
        "prompt": watch.prompts()[0]["id"],
        "failure": watch.failures()[0]["id"],
        "hazard": county.post("hazards/", address="1 Elm Street", warning="Dog")["id"],
    }
