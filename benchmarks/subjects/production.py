"""Reports on a county's year, the import of one, and the same reports with ten years stored."""

import re
import time
from collections.abc import Iterator
from contextlib import closing
from datetime import UTC, datetime, timedelta
from pathlib import Path
from random import Random
from statistics import median

from benchmarks.databases import on_each_database
from benchmarks.figures import Figure
from tests.harness.sample import Sample
from tests.harness.sites import Site

CALLS, RESPONSES, ROUNDS = 160_000, 400_000, 5


def measure(sample: Sample) -> Iterator[Figure]:
    today = datetime.now(UTC).date()
    own = f"first={today - timedelta(days=365)}&last={today}"
    imported = f"first={today - timedelta(days=735)}&last={today - timedelta(days=370)}"
    pages = {
        "unit hours by station": f"/production/?{own}",
        "unit hours by unit": f"/production/?{own}&type=all&by=unit",
        "one unit, with its timeline": f"/production/?{own}&unit=E823",
        "the periods behind a figure": f"/production/periods/?{own}&figure=equipment&station=823",
        "response times, own": f"/performance/?{own}",
        "response times, imported": f"/performance/?{imported}&by=unit",
        "the monthly PDF": f"/production/monthly/?month={today - timedelta(days=40)}",
    }
    with closing(Sample(days=365, calls_a_day=CALLS // 365 + 1)) as year:
        for database, site in on_each_database(year):
            site.start()
            yield from _import(site, database, datetime.now(UTC) - timedelta(days=735))
            one = {name: _timed(site, path) for name, path in pages.items()}
            yield from (Figure(f"{database}: {name}", times, "ms", under=1000) for name, times in one.items())
            site.kill()
            if (grower := site.launch("benchmarks.decade")).wait(3600):
                raise RuntimeError(f"The history did not grow:\n{grower.output}")
            site.start()
            ratios = [median(_timed(site, path)) / median(one[name]) for name, path in pages.items()]
            yield Figure(f"{database}: ten years over one, the worst report", [max(ratios)], "x", under=2, places=2)


def _timed(site: Site, path: str) -> list[float]:
    times = []
    for _ in range(ROUNDS + 1):
        start = time.perf_counter()
        if (status := site.get(path, role="esc").status) != 200:
            raise RuntimeError(f"{path} answered {status}")
        times.append(1000 * (time.perf_counter() - start))
    return times[1:]


def _import(site: Site, database: str, since: datetime) -> Iterator[Figure]:
    _write_export(file := site.cwd / "cad.csv", since)
    api, start, writes, stopped = site.api("psc_supervisor"), time.perf_counter(), list[float](), 0
    importer, megabytes = site.watchdesk("import_table", "responses", str(file)), 0.0
    while importer.running:
        megabytes = max(megabytes, _peak_megabytes(importer.pid))
        began = time.perf_counter()
        api.report("823", 5 + len(writes) % 2)
        writes.append(1000 * (time.perf_counter() - began))
        stopped += site.get("/health/").status != 200
        time.sleep(0.25)
    elapsed = time.perf_counter() - start
    if f"{RESPONSES:,} added" not in importer.output:
        raise RuntimeError(f"The import fell short:\n{importer.output}")
    yield Figure(f"{database}: importing {file.stat().st_size // 2**20} MB", [elapsed], "s", under=60, places=1)
    yield Figure(f"{database}: its peak memory", [megabytes], "MB", under=500)
    yield Figure(f"{database}: the slowest staffing report meanwhile", [max(writes)], "ms", under=1000)
    yield Figure(f"{database}: times that the timers had stopped", [stopped], under=1)


def _peak_megabytes(pid: int) -> float:
    """On Linux only."""
    status = Path(f"/proc/{pid}/status")
    found = re.search(r"VmHWM:\s+(\d+)", status.read_text() if status.exists() else "")
    return int(found[1]) / 1024 if found else 0


def _write_export(path: Path, since: datetime) -> None:
    """Month first with AM and PM, among twenty columns that are not wanted."""
    rng, filler = Random(6), ",".join(["Generated"] * 20)
    with path.open("w") as file:
        others = ",".join(f"Field {number}" for number in range(20))
        file.write(
            f"Incident Number,Unit ID,Call Type,Dispatch DtTm,Response DtTm,On Scene DtTm,Available DtTm,{others}\n"
        )
        for call in range(CALLS):
            at, kind = (
                since + timedelta(days=365) * call / CALLS,
                rng.choice(["BLS1", "ALS1", "ALS2", "STRUCF4", "Other"]),
            )
            for station in rng.sample(range(801, 860), 2 + call % 2):
                turnout = rng.randint(15, 120)
                offsets = (0, turnout, turnout + rng.randint(90, 600), rng.randint(900, 4000))
                times = ",".join(f"{at + timedelta(seconds=each):%m/%d/%Y %I:%M:%S %p}" for each in offsets)
                file.write(f"{call + 1},{rng.choice('EA')}{station},{kind},{times},{filler}\n")
