"""The solver against a search of every set of moves."""

from itertools import combinations, product

import numpy as np
import pytest

from staffing.transfers import together
from staffing.transfers.optimum import Donor, Problem, best_moves


def random_problem(rng):
    stations, boxes = rng.integers(4, 9), rng.integers(6, 20)
    present = rng.choice([0, 0, 0, 1, 1, 2, 3], stations)
    demand = rng.integers(0, 4, boxes) + np.eye(boxes)[0]  # small whole numbers, so that ties are common
    drives = rng.integers(1, 900, (stations, stations)).astype(float)
    donors = [
        Donor(station, drives[station], rng.random(stations) < 0.85, int(rng.integers(0, 3)))
        for station in range(stations)
        for _ in range(present[station] - (rng.random() < 0.2))
    ]
    reach = rng.random((stations, boxes)) < rng.uniform(0.1, 0.35)
    return Problem(reach, demand / demand.sum(), present, donors, rng.choice([0.005, 0.1]))


def rank(problem, moves):
    """Worked out afresh, with none of the code under test. Less is better."""
    left = list(problem.present)
    for donor, station in moves:
        left[problem.donors[donor].station] -= 1
        left[station] += 1
    covered = [
        any(count and problem.reach[at, box] for at, count in enumerate(left)) for box in range(len(problem.demand))
    ]
    worth = sum(problem.demand[covered]) - problem.least_gain * len(moves)
    going = [(problem.donors[donor], station) for donor, station in moves]
    return -round(worth, 9), len(moves), sum(d.reluctance for d, _ in going), sum(d.drives[to] for d, to in going)


def lawful(problem, moves):
    donors, going = problem.donors, [donor for donor, _ in moves]
    in_turn = all(d == 0 or donors[d - 1].station != donors[d].station or d - 1 in going for d in going)
    return in_turn and all(donors[donor].may_go[to] and not problem.present[to] for donor, to in moves)


def every_set(problem, most):
    empty = np.flatnonzero(problem.present == 0)
    for count in range(most + 1):
        for donors in combinations(range(len(problem.donors)), count):
            sets = (list(zip(donors, stations, strict=True)) for stations in product(empty, repeat=count))
            yield from (moves for moves in sets if lawful(problem, moves))


@pytest.mark.parametrize("most", [1, 2, 3])
def test_the_answer_equals_an_exhaustive_search(most):
    rng, sizes = np.random.default_rng(most), set()
    for case in range(100):
        problem = random_problem(rng)
        answer = best_moves(problem, most)
        assert (answer.proven, lawful(problem, answer.moves)) == (True, True), case
        assert rank(problem, answer.moves) == min(rank(problem, moves) for moves in every_set(problem, most)), case
        sizes.add(len(answer.moves))
    assert sizes == set(range(most + 1))


@pytest.mark.parametrize("searches", [0, together.MOST_SEARCHES])
def test_donors_that_may_not_go_together_never_do_and_the_rest_is_still_the_best(monkeypatch, searches):
    monkeypatch.setattr(together, "MOST_SEARCHES", searches)
    rng, clashed = np.random.default_rng(7), 0
    for case in range(100):
        problem = random_problem(rng)
        pairs = [pair for pair in combinations(range(len(problem.donors)), 2) if rng.random() < 0.5]

        def clash_in(moves, pairs=pairs, problem=problem):
            found = next((pair for pair in pairs if set(pair) <= {donor for donor, _ in moves}), ())
            return [(donor, problem.present >= 0) for donor in found]

        answer = together.best_together(problem, 3, clash_in)
        clashes = bool(clash_in(best_moves(problem, 3).moves))
        clashed += clashes
        assert (lawful(problem, answer.moves), clash_in(answer.moves)) == (True, []), case
        assert answer.proven == (bool(searches) or not clashes), case
        if searches:
            best = min(rank(problem, moves) for moves in every_set(problem, 3) if not clash_in(moves))
            assert rank(problem, answer.moves) == best, case
    assert clashed > 5
