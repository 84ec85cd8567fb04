"""`build_listings` for the sample's 45 stations and 2,000 boxes over 200,000 road nodes, beside a bare Dijkstra."""

import os
import time
from collections.abc import Iterator
from itertools import pairwise
from pathlib import Path
from random import Random

import numpy as np
from scipy.sparse import csr_array
from scipy.sparse.csgraph import dijkstra

from benchmarks.figures import Figure
from tests.harness.sample import Sample
from tests.harness.sites import Site

SIDE, BLOCK, STATIONS, RUNS = 448, 8, 45, 3
SOUTH, NORTH, WEST, EAST = 38.76, 39.04, -77.00, -76.78  # the sample county's bounds


def measure(sample: Sample) -> Iterator[Figure]:
    rng, runs = Random(3), []
    points = [
        (
            SOUTH + (NORTH - SOUTH) * (row + rng.random() / 2) / SIDE,
            WEST + (EAST - WEST) * (column + rng.random() / 2) / SIDE,
        )
        for row in range(SIDE)
        for column in range(SIDE)
    ]
    grid = np.arange(SIDE * SIDE).reshape(SIDE, SIDE)
    lines = [*grid.tolist(), *grid.T.tolist()]
    for _ in range(RUNS):
        with sample.site() as site:
            _write(file := site.cwd / "grid.osm", points, lines)
            runs.append((_run(site, "import_roads", str(file))[0], *_run(site, "build_listings"), _bare(points, lines)))
    imports, builds, peaks, bare = zip(*runs, strict=True)
    yield Figure(f"Importing {len(points):,} nodes from XML", imports, "s", places=1)
    yield Figure("Building and publishing the listings", builds, "s", under=15, places=1)
    yield Figure("Its peak memory", peaks, "MB", under=1000)
    yield Figure("Bare Dijkstra from 45 nodes", bare, "s", places=1)


def _write(file: Path, points: list[tuple[float, float]], lines: list[list[int]]) -> None:
    rows = [f'<node id="{n}" lat="{lat:.7f}" lon="{lon:.7f}"/>' for n, (lat, lon) in enumerate(points, 1)]
    for number, line in enumerate(lines):
        highway = "residential" if number % BLOCK else "secondary"
        for start in range(0, SIDE, BLOCK):
            refs = "".join(f'<nd ref="{node + 1}"/>' for node in line[start : start + BLOCK + 1])
            rows.append(f'<way id="{len(rows)}">{refs}<tag k="highway" v="{highway}"/></way>')
    file.write_text("\n".join(['<osm version="0.6">', *rows, "</osm>"]))


def _run(site: Site, *command: str) -> tuple[float, float]:
    """Seconds from the start of the process to its end, and its peak megabytes."""
    start, process = time.perf_counter(), site.watchdesk(*command)
    _, status, usage = os.wait4(process.pid, 0)
    if status or "cannot be reached" in process.output:
        raise RuntimeError(f"{command[0]} fell short:\n{process.output}")
    process.wait()
    return time.perf_counter() - start, usage.ru_maxrss / 1024


def _bare(points: list[tuple[float, float]], lines: list[list[int]]) -> float:
    a, b = np.array([pair for line in lines for pair in pairwise(line)]).T
    lengths = np.hypot(*(np.array(points)[a] - np.array(points)[b]).T)
    graph = csr_array((np.tile(lengths, 2), (np.concatenate([a, b]), np.concatenate([b, a]))))
    start = time.perf_counter()
    dijkstra(graph, indices=Random(4).sample(range(len(points)), STATIONS))
    return time.perf_counter() - start
