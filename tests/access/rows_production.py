"""Who may use each route of unit hours, response times and CAD history."""

from dispatchcore.clock.models import Job
from tests.access.grid import ADMINS, NOT_MEMBERS, SUPERVISOR, Row, get, post
from tests.staffing.production.history import take

PAGES = [
    *(get(path, NOT_MEMBERS) for path in "/production/ /production/periods/ /performance/ /history/{made}/".split()),
    get("/production/monthly/?month=never", NOT_MEMBERS),
    get("/history/", ADMINS),
    post("/history/{made}/", ADMINS),
    get("/history/progress/{job}/", SUPERVISOR),
]

CALLS = [
    *(get(f"production/{path}", NOT_MEMBERS) for path in ("", "export/", "periods/", "monthly/")),
    *(get(path, NOT_MEMBERS) for path in "performance/ performance/export/ history/ history/{made}/".split()),
    Row("delete", "history/{made}/", ADMINS),
]


def scene(county):
    job = Job.objects.create(kind="history", given={}, user_id=county.user("psc_supervisor").pk)
    return {"made": take("1,E1,X,2026-06-01 10:00,,,").pk, "job": job.pk}
