"""Who may use each route of the tax grid. The challenge is Station 823's, against 801, and is signed."""

import tempfile
from pathlib import Path

from dispatchcore.geography.models import Rebuild
from tests.access.grid import ADMINS, EVERYONE, NOT_MEMBERS, SUPERVISOR, Row, get, post
from tests.dispatchcore.geography.maps import Map
from tests.dispatchcore.geography.test_studies import Case

CHIEFS, ESC = {"volunteer_chief", "battalion_chief"}, {"esc"}
MEMO = {"mileage_point": "x", "grounds": "x"}
STEPS = {"sign": CHIEFS, "withdraw": CHIEFS, "study": ESC, "decide": ESC, "set-aside": ESC, "apply": SUPERVISOR}

PAGES = [
    *(get(path, NOT_MEMBERS) for path in "/boxes/ /close-boxes/ /boxes/0101/ /boxes/0101/worksheet/823/".split()),
    *(get(f"/challenges/{path}", NOT_MEMBERS) for path in ("", "{challenge}/", "{challenge}/worksheets/823/")),
    get("/challenges/{challenge}/pdf/", NOT_MEMBERS),
    get("/boxes/0101/challenge/", CHIEFS | {"other_chief"}),
    post("/challenges/{challenge}/", ESC, do="Confirm the need for a study", revision=3),
    *(get(f"/roads/{path}", ADMINS) for path in ("", "jobs/{job}/", "rebuilds/{rebuild}/")),
    *(post(f"/roads/{path}", ADMINS, way=1) for path in ("", "start/", "rebuilds/{rebuild}/")),
]

CALLS = [
    *(get(path, NOT_MEMBERS) for path in "boxes/0101/history/ boxes/0101/route/823/ roads/ roads/marks/".split()),
    *(get(path, NOT_MEMBERS) for path in "time-studies/candidates/ challenges/ challenges/{challenge}/".split()),
    get("challenges/{challenge}/pdf/", NOT_MEMBERS),
    *(get(path, ADMINS) for path in ("roads/rebuilds/", "roads/jobs/{job}/")),
    *(post(f"roads/{path}", ADMINS) for path in ("", "marks/", "rebuilds/", "rebuilds/{rebuild}/publish/")),
    post("time-studies/calculate/", EVERYONE),
    post("challenges/", CHIEFS, box="0101", company="823", against=["801"], **MEMO),
    post("challenges/{challenge}/memo/", CHIEFS, **MEMO),
    *(post(f"challenges/{{challenge}}/{step}/", allowed) for step, allowed in STEPS.items()),
    Row("put", "challenges/{challenge}/worksheets/823/", CHIEFS | ESC, {"segments": []}),
]


def scene(county):
    with tempfile.TemporaryDirectory() as folder:
        case = Case(Map(county, Path(folder)))
    case.submit()
    job = county.post("roads/rebuilds/", expect=202)["id"]
    return {"challenge": case.pk, "job": job, "rebuild": Rebuild.objects.get().pk}
