"""A STRUCF4 recommendation through the API, in the sample county and in one ten times its size."""

import math
import time
from collections.abc import Iterator
from random import Random

from benchmarks.databases import on_each_database
from benchmarks.figures import Figure
from tests.harness.sample import Sample
from tests.harness.sites import Site

ROUNDS, REQUESTS, WARM_UP = 3, 300, 20
BOX_ALARM_UNITS = 10


def measure(sample: Sample) -> Iterator[Figure]:
    for database, site in on_each_database(sample):
        site.wait_for_health(503, site.gunicorn())  # no timers, so that the county holds still
        yield from _figures(site, f"{database}: sample county", prefixes=[""], bar=50)
        grower = site.launch("benchmarks.tenfold")
        if grower.wait():
            raise RuntimeError(f"The county did not grow:\n{grower.output}")
        yield from _figures(site, f"{database}: ten times the size", prefixes=["", *"123456789"], bar=150)


def _figures(site: Site, name: str, *, prefixes: list[str], bar: float) -> Iterator[Figure]:
    rng, api = Random(4), site.api("psc_dispatcher")

    def timed() -> float:
        box = f"{rng.choice(prefixes)}{rng.randint(1, 50):02}{rng.randint(1, 40):02}"
        start = time.perf_counter()
        found = api.get(f"recommendation/?call_type=STRUCF4&box={box}")
        elapsed = time.perf_counter() - start
        if len(found["units"]) < BOX_ALARM_UNITS:
            raise RuntimeError(f"Box {box} was not given a whole box alarm")
        return elapsed * 1000

    for _ in range(WARM_UP):
        timed()
    rounds = [sorted(timed() for _ in range(REQUESTS)) for _ in range(ROUNDS)]
    yield Figure(f"{name}, median", [times[REQUESTS // 2] for times in rounds], "ms", places=1)
    yield Figure(f"{name}, p99", [times[math.ceil(0.99 * REQUESTS) - 1] for times in rounds], "ms", under=bar, places=1)
