"""The county's 14-day forecast, with its cures, through the API and as a page."""

import time
from collections.abc import Iterator
from statistics import median

from benchmarks.databases import on_each_database
from benchmarks.figures import Figure
from tests.harness.sample import Sample
from tests.harness.sites import Site

RUNS = 5


def measure(sample: Sample) -> Iterator[Figure]:
    for database, site in on_each_database(sample):
        site.wait_for_health(503, site.gunicorn())  # no timers, so that the county holds still
        small = _times(site, "/api/v1/forecast/")
        yield Figure(f"{database}: 1,500 members, the API", small, "ms", under=1000)
        yield Figure(f"{database}: 1,500 members, the page", _times(site, "/forecast/"), "ms", under=1000)
        if (grower := site.launch("benchmarks.tenfold", "members")).wait(600):
            raise RuntimeError(f"The county did not grow:\n{grower.output}")
        large = _times(site, "/api/v1/forecast/")
        yield Figure(
            f"{database}: 15,000 members, over 1,500", [median(large) / median(small)], "x", under=10, places=1
        )


def _times(site: Site, path: str) -> list[float]:
    times = []
    for _ in range(RUNS + 1):
        start = time.perf_counter()
        if (status := site.get(path, role="duty_chief").status) != 200:
            raise RuntimeError(f"{path} answered {status}")
        times.append(1000 * (time.perf_counter() - start))
    return times[1:]
