"""The best move-ups where some, each allowed alone, may not be made together. It branches on each clash found."""

from collections.abc import Callable, Sequence
from dataclasses import replace

from staffing.transfers.optimum import LONGEST_DRIVE, Answer, Array, Problem, best_moves

Moves = Sequence[tuple[int, int]]
# Donors, each with some stations. No set may send every one of them to one of its stations.
Clash = list[tuple[int, Array]]
MOST_SEARCHES = 60


def best_together(problem: Problem, most: int, clash_in: Callable[[Moves], Clash]) -> Answer:
    """A branch is never better than what it came from, so the first set with no clash is the best of them."""
    branches, seen, proven = [(best_moves(problem, most), problem)], set[bytes](), True
    while True:
        branches.sort(key=lambda branch: _rank(problem, branch[0].moves))
        answer, within = branches.pop(0)
        proven &= answer.proven
        if not (clash := clash_in(answer.moves)):
            return Answer(answer.moves, proven and all(other.proven for other, _ in branches))
        if len(seen) >= MOST_SEARCHES:
            trimmed = [_trimmed(problem, each.moves, clash_in) for each in (answer, *(other for other, _ in branches))]
            return Answer(min(trimmed, key=lambda moves: _rank(problem, moves)), proven=False)
        for place, barred in clash:
            donors = list(within.donors)
            donors[place] = replace(donors[place], may_go=donors[place].may_go & ~barred)
            if (key := b"".join(donor.may_go.tobytes() for donor in donors)) not in seen:
                seen.add(key)
                narrower = replace(within, donors=donors)
                branches.append((best_moves(narrower, most), narrower))


def _rank(problem: Problem, moves: Moves) -> tuple[float, int, int, float]:
    going = [(problem.donors[place], station) for place, station in moves]
    driving = sum(min(donor.drives[station], LONGEST_DRIVE) for donor, station in going)
    return -round(problem.worth(moves), 9), len(moves), sum(donor.reluctance for donor, _ in going), driving


def _trimmed(problem: Problem, moves: Moves, clash_in: Callable[[Moves], Clash]) -> list[tuple[int, int]]:
    """From the end, since a station's units go in turn."""
    beginnings = (sorted(moves)[:count] for count in range(len(moves) + 1))
    return max((each for each in beginnings if not clash_in(each)), key=problem.worth)
