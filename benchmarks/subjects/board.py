"""The board's poll beside an empty signed-in view, on two gunicorn workers."""

import re
import time
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from itertools import cycle

from benchmarks import load
from benchmarks.databases import on_each_database
from benchmarks.figures import Figure
from tests.harness.sample import Sample
from tests.harness.sites import Site

ROUNDS = 7
SECONDS = 1
SETTLE = 0.5  # until then, a worker may send its last render
VIEWER = "psc_dispatcher"
STALE = "/board/live/?version=stale"

_staffing = cycle((2, 5))


def measure(sample: Sample) -> Iterator[Figure]:
    for database, site in on_each_database(sample):
        site.env["DJANGO_SETTINGS_MODULE"] = "benchmarks.settings"
        site.wait_for_health(503, site.gunicorn())  # no timers, so that nothing else changes the board
        _round(site)  # warms both workers
        empty, unchanged, changed, one_write, five_writes = zip(*(_round(site) for _ in range(ROUNDS)), strict=True)
        yield Figure(f"{database}: empty signed-in view", empty, "/s")
        for name, rates, bar in (
            ("unchanged poll", unchanged, 0.7),
            ("changed board", changed, 0.3),
            ("changed board, 1 report a second", one_write, None),
            ("changed board, 5 reports a second", five_writes, None),
        ):
            ratios = [rate / base for rate, base in zip(rates, empty, strict=True)]
            yield Figure(f"{database}: {name}", ratios, "x", at_least=bar, places=2)
        yield Figure(f"{database}: first poll after a change", [_first_poll(site) for _ in range(20)], "ms")


def _round(site: Site) -> tuple[float, ...]:
    """Each kind in turn, so that a ratio is of two runs that met much the same noise."""
    time.sleep(SETTLE)
    current = re.findall(r"/board/live/\?version=[\w-]+", site.get(STALE, role=VIEWER).text)[0]
    unchanged, empty, changed = _rate(site, current, 204), _rate(site, "/empty/"), _rate(site, STALE)
    return empty, unchanged, changed, _rate_with_writes(site, 1), _rate_with_writes(site, 5)


def _rate(site: Site, path: str, status: int = 200) -> float:
    return load.rate(site.port, path, session=site.session(VIEWER), status=status, seconds=SECONDS)


def _rate_with_writes(site: Site, each_second: int) -> float:
    with ThreadPoolExecutor(1) as pool:
        start, polling = time.monotonic(), pool.submit(_rate, site, STALE)
        for number in range(each_second * SECONDS):
            time.sleep(max(0, start + number / each_second - time.monotonic()))
            _change(site)
        return polling.result()


def _change(site: Site) -> None:
    site.api("station_officer").report("823", next(_staffing))


def _first_poll(site: Site) -> float:
    """The one that has to render."""
    _change(site)
    time.sleep(SETTLE)
    start = time.perf_counter()
    answer = site.get(STALE, role=VIEWER)
    if answer.status != 200:
        raise RuntimeError(f"The board answered {answer.status}")
    return (time.perf_counter() - start) * 1000
