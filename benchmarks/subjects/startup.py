"""From typing `watchdesk demo` on an empty folder until /health/ answers 200."""

import time
from collections.abc import Iterator

from benchmarks.figures import Figure
from tests.harness.sample import Sample
from tests.harness.sites import empty_site

RUNS = 3


def measure(sample: Sample) -> Iterator[Figure]:
    yield Figure("demo comes up", [_seconds() for _ in range(RUNS)], "s", under=30, places=1)


def _seconds() -> float:
    with empty_site() as site:
        start = time.perf_counter()
        site.start_embedded("demo")
        return time.perf_counter() - start
