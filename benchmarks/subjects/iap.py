"""Printing an Incident Action Plan of twenty pages, with forty units and a long objective."""

import time
from collections.abc import Iterator
from io import BytesIO

from pypdf import PdfReader

from benchmarks.figures import Figure
from events.ics.pdf import Stamp, render
from tests.events.sample_plan import fair
from tests.harness.sample import Sample

RUNS, PAGES = 7, 20


def measure(sample: Sample) -> Iterator[Figure]:
    first, *later = [_seconds(run) for run in range(1 + RUNS)]
    yield Figure(f"{PAGES}-page IAP, the first of a process", [first], "s", under=1, places=2)
    yield Figure(f"{PAGES}-page IAP", later, "s", under=1, places=2)


def _seconds(run: int) -> float:
    # Typst remembers what it has laid out, so no two plans are the same.
    objectives = f"Keep fire lane {run} open at all times. " * 85
    plan = fair(units=40, periods=2, lists=4, objectives=objectives, name=f"County Fair, day {run}")
    start = time.perf_counter()
    pdf = render(plan, Stamp(version=run))
    elapsed = time.perf_counter() - start
    if (pages := len(PdfReader(BytesIO(pdf)).pages)) != PAGES:
        raise RuntimeError(f"The plan has {pages} pages, not {PAGES}")
    return elapsed
