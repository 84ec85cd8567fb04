"""Move-ups: the coverage that they win back, and how long a recommendation takes."""

import csv
import time
from collections.abc import Iterator
from pathlib import Path

import numpy as np

from benchmarks.databases import on_each_database
from benchmarks.figures import Figure
from dispatchcore.rules.dispatch.travel import estimated
from staffing.transfers.optimum import Donor, Problem, best_moves
from tests.harness.client import Api
from tests.harness.sample import Sample
from tests.harness.sites import Site

REAL = Path(__file__).resolve().parents[3] / "shared" / "data" / "county"
FIRES, BUSY, AT_THE_FIRE, NEXT_ALARM, MOVES = 300, 4, 5, 4, 3
LIMIT, LEAST_GAIN = 260, 0.005
SERVICES = ("engine", "special", "bls", "als")
Places = list[tuple[float, float]]


def measure(sample: Sample) -> Iterator[Figure]:
    for database, site in on_each_database(sample):
        site.wait_for_health(503, site.gunicorn())  # no timers, so that the county holds still
        api = site.api("psc_supervisor")
        if database == "SQLite":
            yield from _won_back(*(_real() if REAL.is_dir() else _generated(api)))
        yield from _timed(site, f"{database}: sample county", bar=250)
        grower = site.launch("benchmarks.tenfold")
        if grower.wait():
            raise RuntimeError(f"The county did not grow:\n{grower.output}")
        yield from _timed(site, f"{database}: ten times the size", bar=3000)


def _real() -> tuple[str, Places, Places, list[float]]:
    with (REAL / "stations.csv").open() as stations, (REAL / "block_groups.csv").open() as groups:
        homes = [(float(row["latitude"]), float(row["longitude"])) for row in csv.DictReader(stations)]
        rows = list(csv.DictReader(groups))
    places = [(float(row["LATITUDE"]), float(row["LONGITUDE"])) for row in rows]
    return "Real county", homes, places, [float(row["POPULATION"]) for row in rows]


def _generated(api: Api) -> tuple[str, Places, Places, list[float]]:
    stations = api.get("stations/")["results"]
    boxes = [box for page in (1, 2) for box in api.get(f"boxes/?page_size=1000&page={page}")["results"]]
    homes, places = ([(each["latitude"], each["longitude"]) for each in rows] for rows in (stations, boxes))
    return "Sample county", homes, places, [box["demand"] for box in boxes]


def _won_back(name: str, homes: Places, places: Places, people: list[float]) -> Iterator[Figure]:
    """One engine a station. Some are busy anywhere, and the closest of the rest are at a fire, placed by demand."""
    seconds, drives = (np.array([[estimated(a, b).seconds for b in ends] for a in homes]) for ends in (places, homes))
    demand, rng, shares, times = np.array(people) / sum(people), np.random.default_rng(311), [], []
    for _ in range(FIRES):
        present = np.ones(len(homes), dtype=int)
        present[rng.choice(len(homes), BUSY, replace=False)] = 0
        to_the_fire = seconds[:, rng.choice(len(places), p=demand)]
        due = [int(station) for station in np.argsort(to_the_fire) if present[station]]
        emptied, staffed = due[:AT_THE_FIRE], due[AT_THE_FIRE:]
        present[emptied] = 0
        donors = [
            Donor(station, drives[station], (to_the_fire <= to_the_fire[station]) | (place >= NEXT_ALARM))
            for place, station in enumerate(staffed)
        ]
        problem, start = Problem(seconds <= LIMIT, demand, present, donors, LEAST_GAIN), time.perf_counter()
        best = best_moves(problem, MOVES).moves
        times.append(1000 * (time.perf_counter() - start))
        shares.append([problem.share(moves) for moves in ([], _usual(problem, emptied), best)])
    unmoved, usual, optimum = np.mean(shares, axis=0)
    for label, share in (("with no moves", unmoved), ("by the usual rule", usual), ("at the optimum", optimum)):
        yield Figure(f"{name}: uncovered {label}", [100 * (1 - share)], "%", places=1)
    yield Figure(
        f"{name}: won back, over the usual rule", [(optimum - unmoved) / (usual - unmoved)], "x", at_least=2.5, places=2
    )
    yield Figure(f"{name}: solving", times[1:], "ms", places=1)


def _usual(problem: Problem, emptied: list[int]) -> list[tuple[int, int]]:
    """Each station that the fire emptied, the nearest to it first, is filled from its nearest neighbour."""
    free, moves = list(range(len(problem.donors))), []
    for station in emptied[:MOVES]:
        moves.append((min(free, key=lambda place: problem.donors[place].drives[station]), station))
        free.remove(moves[-1][0])
    return moves


def _timed(site: Site, name: str, *, bar: float) -> Iterator[Figure]:
    api, moves = site.api("psc_supervisor"), list[int]()

    def timed(service: str) -> float:
        start = time.perf_counter()
        found = api.get(f"transfers/recommendation/?service={service}&max_moves={MOVES}")
        elapsed = time.perf_counter() - start
        if not found["proven"]:
            raise RuntimeError(f"The {service} moves were not proven the best")
        moves.append(len(found["moves"]))
        return elapsed * 1000

    yield Figure(f"{name}, first after a change", [timed("engine")], "ms")
    times = []
    for box in ("2006", "1030", "4020"):
        fire = api.post("incidents/", call_type="STRUCF4", box=box, address="1 Alder Road")["id"]
        api.post(f"incidents/{fire}/additions/", task_force="WFD")
        times += [timed(service) for service in SERVICES * 3]
        api.post(f"incidents/{fire}/close/")
    yield Figure(f"{name}, in a working fire", times, "ms", under=bar)
    yield Figure(f"{name}, the most moves in one", [max(moves)], at_least=MOVES)
