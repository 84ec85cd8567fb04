"""Saving a staffing report through HTTP. Each takes an engine off the board or puts it back, and tells the chiefs."""

import re
import time
from collections.abc import Callable, Iterator
from functools import partial
from urllib.parse import urlencode

from benchmarks.databases import on_each_database
from benchmarks.figures import Figure
from tests.harness.client import request
from tests.harness.sample import Sample
from tests.harness.sites import Site

WARM_UP, REPORTS = 4, 60
OFFICER, FORM = "station_officer", "/stations/823/report/"
CSRF = "b" * 32  # Django asks only that the cookie and the field agree


def measure(sample: Sample) -> Iterator[Figure]:
    for database, site in on_each_database(sample):
        if database == "SQLite":
            site.start_embedded()
        else:
            site.wait_for_health(503, site.gunicorn())  # no timers, so that it needs no Redis
        for name, prepare in (("the form", _by_form), ("the API", _by_api)):
            times = [_timed(site, prepare, 5 if number % 2 else 2) for number in range(WARM_UP + REPORTS)]
            yield Figure(f"{database}: report saved by {name}", times[WARM_UP:], "ms", under=50, places=1)


def _timed(site: Site, prepare: Callable[[Site, int], Callable[[], object]], qualified: int) -> float:
    save = prepare(site, qualified)
    start = time.perf_counter()
    save()
    elapsed = time.perf_counter() - start
    if site.api(OFFICER).get("units/E823/")["available"] != (qualified == 5):
        raise RuntimeError(f"A report of {qualified} did not change E823")
    return elapsed * 1000


def _by_api(site: Site, qualified: int) -> Callable[[], object]:
    return partial(site.api(OFFICER).report, "823", qualified)


def _by_form(site: Site, qualified: int) -> Callable[[], object]:
    fields = dict(re.findall(r'name="(once|based_on)" value="(\w+)"', site.get(FORM, role=OFFICER).text))
    fields |= dict.fromkeys(("qualified", "drivers", "officers", "emts"), qualified)
    fields |= {"mode": "counts", "als": 0, "last_name": "Alder", "id_number": "1001", "csrfmiddlewaretoken": CSRF}
    headers = {
        "Content-Type": "application/x-www-form-urlencoded",
        "Cookie": f"sessionid={site.session(OFFICER)}; csrftoken={CSRF}",
    }
    return partial(request, site.port, FORM, body=urlencode(fields), headers=headers)
