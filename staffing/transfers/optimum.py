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
    if not (most and problem.donors):
        return Answer([])
    targets = np.flatnonzero((problem.present == 0) & np.any([donor.may_go for donor in problem.donors], axis=0))
    if not len(targets):
        return Answer([])
    model = _Model(problem, np.arange(len(problem.donors)), targets, most, pooled=True)
    relaxed = model.relaxed()
    first = model.rounded(relaxed)
    moves, proven = model.narrowed(relaxed, first, pooled=True).solve()
    moves = max(moves, first, key=problem.worth)
    if not moves:
        return Answer([], proven)
    tidier, also_proven = model.narrowed(relaxed, moves, pooled=False).solve(as_good_as=moves)
    as_good = also_proven and problem.worth(tidier) >= problem.worth(moves) - 1e-7
    return Answer(tidier if as_good else moves, proven and also_proven)


class _Model:
    """Its variables, in order: each donor goes; each target is filled; each pair is used; each group is covered.

    Where driving does not count, donors that may go to the same stations are `pooled`, and share their pairs.
    """

    def __init__(self, problem: Problem, places: Array, targets: Array, most: int, *, pooled: bool) -> None:
        from scipy import sparse  # here, so that start-up stays quick

        self.problem, self.places, self.targets, self.most = problem, places, targets, most
        self.donors = [problem.donors[place] for place in places]
        homes = np.array([donor.station for donor in self.donors])
        self.may_go = np.array([donor.may_go[targets] for donor in self.donors])
        self.drives = np.minimum(np.array([donor.drives[targets] for donor in self.donors]), LONGEST_DRIVE)
        pools, pool_of = _alike(self.may_go) if pooled else (self.may_go, np.arange(len(places)))
        groups, weights, self.settled = _groups(problem, homes, targets, most)
        pair_pool, pair_target = np.nonzero(pools)
        later = np.flatnonzero(homes[1:] == homes[:-1]) + 1
        d, t, p, g = len(places), len(targets), len(pair_pool), len(weights)

        def sums(rows: Array, count: int) -> Any:
            """A row for each of `count` things, which adds up the variables that belong to it."""
            return sparse.csr_array((np.ones(len(rows)), (rows, np.arange(len(rows)))), (count, len(rows)))

        def blocks(*rows: list[Any]) -> Any:
            return sparse.bmat([*rows, [sparse.csr_array((0, width)) for width in (d, t, p, g)]], format="csr")

        self.equal = blocks(
            [-sums(pool_of, len(pools)), None, sums(pair_pool, len(pools)), None],
            [None, -sparse.eye(t), sums(pair_target, t), None],
        )
        reaches = sparse.csc_array(groups, dtype=float)
        self.at_most = blocks(
            [sparse.csr_array(np.ones((1, d))), None, None, None],
            [(sums(later, d) - sums(later - 1, d)).T, None, None, None],  # a station's units go in turn
            [reaches[:, homes], -reaches[:, targets], None, sparse.eye(g)],  # covered only if a unit stays or comes
        )
        self.limits = np.concatenate([[most], np.zeros(len(later)), groups @ problem.present])
        self.whole = np.concatenate([np.ones(d + t), np.zeros(p + g)])
        self.worth = _PARTS * np.concatenate([np.full(d, -problem.least_gain), np.zeros(t + p), weights])

    def relaxed(self) -> Any:
        """With units that may be split: a ceiling on the worth, and what each further choice must cost against it."""
        from scipy.optimize import linprog

        return linprog(-self.worth, self.at_most, self.limits, self.equal, np.zeros(self.equal.shape[0]), bounds=(0, 1))

    def rounded(self, relaxed: Any) -> list[tuple[int, int]]:
        """Its answer is nearly always whole, and so the best. If not, no moves will do as a first answer."""
        chosen = relaxed.x[self.whole > 0]
        return self._paired(relaxed.x) if np.allclose(chosen, chosen.round(), atol=1e-7) else []

    def narrowed(self, relaxed: Any, known: list[tuple[int, int]], *, pooled: bool) -> "_Model":
        """Without the donors and targets that cannot be in a set of moves as good as the known one."""
        costly = relaxed.lower.marginals > -relaxed.fun - self._floor(known) + 1
        donors, targets = np.split(~costly, np.cumsum(self.may_go.shape))[:2]
        for place in range(1, len(donors)):
            donors[place] &= donors[place - 1] or self.donors[place - 1].station != self.donors[place].station
        # A model needs one of each, and one too many does no harm.
        donors[0], targets[0] = donors[0] or not donors.any(), targets[0] or not targets.any()
        return _Model(self.problem, self.places[donors], self.targets[targets], self.most, pooled=pooled)

    def solve(self, as_good_as: list[tuple[int, int]] | None = None) -> tuple[list[tuple[int, int]], bool]:
        """For the most worth; or, among sets as good as one that has it, for the least trouble."""
        from scipy.optimize import Bounds, LinearConstraint, milp

        rows = [LinearConstraint(self.equal, 0, 0), LinearConstraint(self.at_most, -np.inf, self.limits)]
        rows += [LinearConstraint(self.worth, self._floor(as_good_as), np.inf)] if as_good_as else []
        costs, options = (
            self._trouble() if as_good_as else -self.worth,
            {"mip_rel_gap": 0, "time_limit": SECONDS_ALLOWED},
        )
        result = milp(costs, constraints=rows, integrality=self.whole, bounds=Bounds(0, 1), options=options)
        return [] if result.x is None else self._paired(result.x), result.success

    def _floor(self, moves: list[tuple[int, int]]) -> float:
        return (self.problem.worth(moves) - self.settled) * _PARTS - _SAME

    def _trouble(self) -> Array:
        reluctance = np.array([donor.reluctance for donor in self.donors])
        step = self.most * self.drives.max() + 1
        each_donor = step * (self.most * reluctance.max() + 1 + reluctance)
        costs = np.concatenate([each_donor, np.zeros(len(self.targets)), self.drives[self.may_go]])
        return np.pad(costs, (0, len(self.worth) - len(costs)))

    def _paired(self, values: Array) -> list[tuple[int, int]]:
        """Pairs need not be whole numbers in the model, since a whole pairing as short always exists."""
        from scipy.optimize import linear_sum_assignment

        going, filled = (np.flatnonzero(part > 0.5) for part in np.split(values, np.cumsum(self.may_go.shape))[:2])
        among = np.ix_(going, filled)
        pairs = zip(*linear_sum_assignment(np.where(self.may_go[among], self.drives[among], np.inf)), strict=True)
        return [(int(self.places[going[row]]), int(self.targets[filled[column]])) for row, column in pairs]


def _alike(rows: Array) -> tuple[Array, Array]:
    """The distinct rows of a table of yes and no, and which of them each row is."""
    packed = np.ascontiguousarray(np.packbits(rows, axis=1))
    _, first, kind = np.unique(packed.view(f"V{packed.shape[1]}").ravel(), return_index=True, return_inverse=True)
    return rows[first], kind


def _groups(problem: Problem, homes: Array, targets: Array, most: int) -> tuple[Array, Array, float]:
    """Boxes that the same stations reach count as one. Also the demand that stays covered whatever is moved."""
    stations = len(problem.present)
    staffed = problem.present > 0
    stays = problem.present > np.bincount(homes, minlength=stations)
    settled = problem.reach[stays].any(axis=0) | (problem.present[staffed] @ problem.reach[staffed] > most)
    in_play = staffed & ~stays
    in_play[targets] = True
    at_stake = ~settled & problem.reach[in_play].any(axis=0)
    groups, group_of = _alike((problem.reach[:, at_stake] & in_play[:, None]).T)
    return groups, np.bincount(group_of, problem.demand[at_stake]), float(problem.demand[settled].sum())
