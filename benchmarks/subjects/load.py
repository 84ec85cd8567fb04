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
    with (
        closing(Sample(days=365, calls_a_day=439)) as year,
        year.site(postgres=True) as aged,
        sample.site(postgres=True) as fresh,
    ):
        _run(aged, "benchmarks.decade", "records")
        sites = [(site, _start(site)) for site in (fresh, aged)]
        # In turn, so that a ratio is of two runs that met much the same noise.
        new, old = zip(*([_round(*each) for each in sites] for _ in range(ROUNDS)), strict=True)
    for label, rounds in (("New", new), ("Ten years", old)):
        for name, bar in BARS.items():
            yield Figure(f"{label}: {name}, p99", [each[name] for each in rounds], "ms", under=bar)
        yield Figure(f"{label}: polls answered", [each["polls"] for each in rounds], "/s", at_least=290)
    for name in BARS:
        ratios = [a[name] / b[name] for a, b in zip(old, new, strict=True)]
        yield Figure(f"Ten years over new: {name}", ratios, "x", under=1.5, places=2)


def _start(site: Site) -> int:
    """Returns the boards' port."""
    site.wait_for_health(200, site.worker(), site.beat(), site.boards(port := free_port()), site.gunicorn(None))
    return port


def _round(site: Site, boards_port: int) -> dict[str, float]:
    return dict(loads(_run(site, "benchmarks.crowd", str(site.port), str(boards_port), str(site.credentials))))


def _run(site: Site, *command: str) -> str:
    if (process := site.launch(*command)).wait(3600):
        raise RuntimeError(f"{command[0]} failed:\n{process.output}")
    return process.output
