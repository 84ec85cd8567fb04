"""The best move-ups, as a mixed-integer programme. Stations and boxes are only rows and columns here."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

Array = NDArray[Any]
_PARTS = 1e6  # demand is counted in millionths, which keeps the solver's tolerances far below any real difference
_SAME = 1e-3
LONGEST_DRIVE = 4 * 3600.0
SECONDS_ALLOWED = 10


@dataclass(frozen=True, eq=False)
class Donor:
    """A unit that may move. Those of one station are listed in the order in which they would go."""

    station: int
    drives: Array  # seconds to each station
    may_go: Array  # to each station
    reluctance: int = 0


@dataclass(frozen=True, eq=False)
class Problem:
    reach: Array  # for each station and box: whether it is within the limit
    demand: Array  # shares of 1
    present: Array  # how many units could go at once from each station
    donors: Sequence[Donor]
    least_gain: float

    def share(self, moves: Sequence[tuple[int, int]]) -> float:
        present = self.present.copy()
        for donor, station in moves:
            present[self.donors[donor].station] -= 1
            present[station] += 1
        return float(self.demand[self.reach[present > 0].any(axis=0)].sum())

    def worth(self, moves: Sequence[tuple[int, int]]) -> float:
        """Each move must pay for itself, so none is made for a trivial gain."""
        return self.share(moves) - self.least_gain * len(moves)


@dataclass(frozen=True)
class Answer:
    moves: list[tuple[int, int]]  # a donor's place, and a station
    proven: bool = True  # unless the solver ran out of time


def best_moves(problem: Problem, most: int) -> Answer:
    """The most worth; then the fewest moves, the least reluctance, and the least driving."""
    if not (most and problem.donors and len(targets := _promising(problem, most))):
        return Answer([])
    model = _Model(problem, targets, most)
    moves, proven = model.solve(-model.worth)
    if not moves:
        return Answer([], proven)
    floor = (problem.worth(moves) - model.settled) * _PARTS - _SAME
    tidier, also_proven = model.solve(model.trouble, floor)
    as_good = also_proven and problem.worth(tidier) >= problem.worth(moves) - 1e-7
    return Answer(tidier if as_good else moves, proven and also_proven)


def _promising(problem: Problem, most: int) -> Array:
    """The empty stations, less those that cannot be in any set of moves as good as a greedy one."""
    empty = np.flatnonzero((problem.present == 0) & np.any([donor.may_go for donor in problem.donors], axis=0))
    open_ground = ~problem.reach[problem.present > 0].any(axis=0)
    net = problem.reach[empty][:, open_ground] @ problem.demand[open_ground] - problem.least_gain
    if not len(empty) or net.max() <= 0:
        return empty[:0]
    best = np.sort(np.maximum(net, 0))[::-1][:most]
    # At the very most, a set wins each of its stations' open ground in full, and loses nothing.
    ceiling = net + np.where(net >= best[-1], best.sum() - np.maximum(net, 0), best[: most - 1].sum())
    greedy = problem.worth(_greedy(problem, empty[np.argsort(-net)[: 2 * most]], most)) - problem.worth([])
    return np.asarray(empty[ceiling >= greedy - 1e-9])


def _greedy(problem: Problem, targets: Array, most: int) -> list[tuple[int, int]]:
    """Only a floor for the bound, so it tries only the first unit of each station that has another."""
    firsts = {donor.station: place for place, donor in reversed(list(enumerate(problem.donors)))}
    spare = [place for station, place in firsts.items() if problem.present[station] > 1]
    moves: list[tuple[int, int]] = []
    for target in targets:
        donor = next((place for place in spare if problem.donors[place].may_go[target]), None)
        if donor is not None and len(moves) < most and problem.worth([*moves, (donor, target)]) > problem.worth(moves):
            moves.append((donor, target))
            spare.remove(donor)
    return moves


class _Model:
    """Its variables, in order: each donor goes; each target is filled; each pair is used; each group is covered."""

    def __init__(self, problem: Problem, targets: Array, most: int) -> None:
        from scipy import sparse  # here, so that start-up stays quick

        donors = problem.donors
        homes = np.array([donor.station for donor in donors])
        self.targets, self.may_go = targets, np.array([donor.may_go[targets] for donor in donors])
        self.drives = np.minimum(np.array([donor.drives[targets] for donor in donors]), LONGEST_DRIVE)
        groups, weights, self.settled = _groups(problem, homes, targets, most)
        pair_donor, pair_target = np.nonzero(self.may_go)
        pairs, ones = np.arange(len(pair_donor)), np.ones(len(pair_donor))
        d, t, p, g = len(donors), len(targets), len(pairs), len(weights)
        follows = [(place, place - 1) for place in range(1, d) if homes[place] == homes[place - 1]]
        turns = sparse.lil_array((len(follows), d))
        for row, (later, earlier) in enumerate(follows):
            turns[row, later], turns[row, earlier] = 1, -1

        self.rows = sparse.bmat(
            [
                [-sparse.eye(d), None, sparse.coo_array((ones, (pair_donor, pairs)), (d, p)), None],
                [None, -sparse.eye(t), sparse.coo_array((ones, (pair_target, pairs)), (t, p)), None],
                [sparse.coo_array(np.ones((1, d))), None, None, None],
                [turns, None, None, None],
                # A group is covered only if a unit stays within reach of it, or one comes.
                [
                    sparse.csr_array(groups[:, homes], dtype=float),
                    -sparse.csr_array(groups[:, targets], dtype=float),
                    None,
                    sparse.eye(g),
                ],
            ],
            format="csr",
        )
        self.upper = np.concatenate([np.zeros(d + t), [most], np.zeros(len(follows)), groups @ problem.present])
        self.lower = np.concatenate([np.zeros(d + t), np.full(1 + len(follows) + g, -np.inf)])
        self.whole = np.concatenate([np.ones(d + t), np.zeros(p + g)])
        self.worth = _PARTS * np.concatenate([np.full(d, -problem.least_gain), np.zeros(t + p), weights])
        reluctance = np.array([donor.reluctance for donor in donors])
        step = most * self.drives.max() + 1
        per_move = step * (most * reluctance.max() + 1)
        self.trouble = np.concatenate(
            [per_move + step * reluctance, np.zeros(t), self.drives[self.may_go], np.zeros(g)]
        )

    def solve(self, costs: Array, floor: float | None = None) -> tuple[list[tuple[int, int]], bool]:
        from scipy.optimize import Bounds, LinearConstraint, linear_sum_assignment, milp

        limits = [LinearConstraint(self.rows, self.lower, self.upper)]
        limits += [] if floor is None else [LinearConstraint(self.worth, floor, np.inf)]
        options = {"mip_rel_gap": 0, "time_limit": SECONDS_ALLOWED}
        result = milp(costs, constraints=limits, integrality=self.whole, bounds=Bounds(0, 1), options=options)
        if result.x is None:
            return [], False
        going, filled = (np.flatnonzero(part > 0.5) for part in np.split(result.x, np.cumsum(self.may_go.shape))[:2])
        # Pairs need not be whole numbers in the model, since a whole pairing as short always exists. This finds it.
        among = np.ix_(going, filled)
        rows, columns = linear_sum_assignment(np.where(self.may_go[among], self.drives[among], np.inf))
        return [
            (int(going[r]), int(self.targets[filled[c]])) for r, c in zip(rows, columns, strict=True)
        ], result.success


def _groups(problem: Problem, homes: Array, targets: Array, most: int) -> tuple[Array, Array, float]:
    """Boxes that the same stations reach count as one. Also the demand that stays covered whatever is moved."""
    stations = len(problem.present)
    staffed = problem.present > 0
    stays = problem.present > np.bincount(homes, minlength=stations)
    settled = problem.reach[stays].any(axis=0) | (problem.present[staffed] @ problem.reach[staffed] > most)
    in_play = staffed & ~stays
    in_play[targets] = True
    at_stake = ~settled & problem.reach[in_play].any(axis=0)
    packed = np.ascontiguousarray(np.packbits(problem.reach[:, at_stake] & in_play[:, None], axis=0).T)
    patterns, group_of = np.unique(packed.view(f"V{packed.shape[1]}").ravel(), return_inverse=True)
    groups = np.unpackbits(patterns.view(np.uint8).reshape(len(patterns), -1), axis=1, count=stations)
    return groups, np.bincount(group_of, problem.demand[at_stake]), float(problem.demand[settled].sum())
