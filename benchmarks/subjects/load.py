"""The deployed processes under 300 open boards, 10 writes a second and 1,000 timers, with a new and an old database."""

import os
from collections.abc import Iterator
from contextlib import closing
from json import loads

from benchmarks.figures import Figure
from tests.harness.processes import free_port
from tests.harness.sample import Sample
from tests.harness.sites import Site

ROUNDS = 3
BARS = {"a write": 250, "a change reaching every board": 2000, "a timer firing": 1500}


def measure(sample: Sample) -> Iterator[Figure]:
    if not (os.environ.get("TEST_POSTGRES_URL") and os.environ.get("TEST_REDIS_URL")):
        print("  Not measured: it needs TEST_POSTGRES_URL and TEST_REDIS_URL.")
        return
    with sample.site(postgres=True) as site:
        new = _rounds(site)
    for name, bar in BARS.items():
        yield Figure(f"{name.capitalize()}, p99", new[name], "ms", under=bar)
    yield Figure("Polls answered", new["polls"], "/s", at_least=290)
    with closing(Sample(days=365, calls_a_day=439)) as year, year.site(postgres=True) as site:
        _run(site, "benchmarks.decade", "records")
        old = _rounds(site)
    for name, bar in BARS.items():
        yield Figure(f"Ten years: {name}, p99", old[name], "ms", under=bar)
        ratios = [a / b for a, b in zip(sorted(old[name]), sorted(new[name]), strict=True)]
        yield Figure(f"Ten years: {name}, over new", ratios, "x", under=1.5, places=2)


def _rounds(site: Site) -> dict[str, list[float]]:
    site.wait_for_health(200, site.worker(), site.beat(), site.boards(port := free_port()), site.gunicorn(None))
    rounds = [
        loads(_run(site, "benchmarks.crowd", str(site.port), str(port), str(site.credentials))) for _ in range(ROUNDS)
    ]
    return {name: [each[name] for each in rounds] for name in rounds[0]}


def _run(site: Site, *command: str) -> str:
    if (process := site.launch(*command)).wait(3600):
        raise RuntimeError(f"{command[0]} failed:\n{process.output}")
    return process.output
