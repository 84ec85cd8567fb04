"""The recommended moves, and what any move would do."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from datetime import datetime
from functools import partial

import numpy as np

from dispatchcore.coverage.models import Service
from dispatchcore.coverage.picture import Picture
from dispatchcore.rules.refusals import Conflict
from dispatchcore.rules.wording import listed
from staffing.transfers.factors import SAME, Factors, Leaving
from staffing.transfers.models import Transfer
from staffing.transfers.optimum import Donor, Problem
from staffing.transfers.together import Clash, Moves, best_together

USUAL_MOVES, MOST_MOVES = 3, 10


@dataclass(frozen=True)
class Move:
    unit: str
    from_station: str
    to_station: str
    to: int
    seconds: float | None  # of driving
    gain: float  # by itself
    reason: str
    objections: list[str]

    @property
    def key(self) -> str:
        return f"{self.unit}:{self.to_station}"

    @property
    def points(self) -> float:
        return round(100 * self.gain, 1)


@dataclass(frozen=True, eq=False)
class Advice:
    service: Service
    moves: list[Move]
    before: Picture
    after: Picture
    kept_home: Sequence[str] = ()
    proven: bool = True
    directed: Sequence[str] = ()  # transfers that are due, and so are counted as made

    @property
    def covered_before(self) -> float:
        return self.before.share(self.service)

    @property
    def covered_after(self) -> float:
        return self.after.share(self.service)

    @property
    def gain(self) -> float:
        return self.covered_after - self.covered_before


def recommend(county: Picture, service: Service, now: datetime, most: int = USUAL_MOVES) -> Advice:
    county, directed = _with_directed(county, now)
    factors, least = Factors(county, service, now), service.least_gain / 100
    if not most or not (factors.gains > least).any():
        return Advice(service, [], county, county, directed=directed)
    grid, every = county.grid, list(factors.each_leaving())
    free = [each for each in every if not each.held]
    anywhere = np.zeros(len(grid.stations), dtype=bool)
    donors = [
        Donor(
            grid.row_of[each.post.home],
            grid.drives_from(each.post.home),
            ~np.any([anywhere, *(barred for barred, _ in each.limits)], axis=0),
            each.reluctance,
        )
        for each in free
    ]
    problem = Problem(factors.reach, county.demand, factors.present, donors, least)
    answer = best_together(problem, most, partial(_clash, factors, [each.post.designator for each in free]))
    moves = [_move(factors, free[donor], grid.stations[row][0]) for donor, row in answer.moves]
    moves.sort(key=lambda move: -move.gain)
    wanted = answer.moves[0][1] if answer.moves else int(factors.gains.argmax())
    going = {move.unit for move in moves}
    kept = [
        f"{each.post.designator} stays: {why[0]}."
        for each in every
        if each.post.designator not in going and (why := each.objections(wanted))
    ]
    after = county.after((move.unit, move.to) for move in moves)
    return Advice(service, moves, county, after, kept, answer.proven, directed)


def weigh(
    county: Picture, service: Service, now: datetime, wanted: Sequence[tuple[str, int]], carrying_out: int = 0
) -> Advice:
    """Moves that a person has chosen, each a lawful unit and a station."""
    county, directed = (county, []) if carrying_out else _with_directed(county, now, [name for name, _ in wanted])
    factors, moves, after = Factors(county, service, now, carrying_out), [], county
    rows = [(name, county.grid.row_of[to]) for name, to in wanted]
    for (designator, to), row in zip(wanted, rows, strict=True):
        post = after.post(designator)
        if post is None or not post.crews:
            raise Conflict(f"{designator} shares its crew with another unit that is moving.", field="unit")
        move = _move(factors, factors.leaving(post, [each for each in after.posts if each.home == post.home]), to)
        if not move.objections and (why := factors.objection_beside(row, [each for each in rows if each != row])):
            move = replace(move, objections=[why])
        moves.append(move)
        after = after.after([(designator, to)])
    return Advice(service, moves, county, after, directed=directed)


def _with_directed(county: Picture, now: datetime, chosen: Sequence[str] = ()) -> tuple[Picture, list[str]]:
    """So that a gap is not filled twice. One that cannot go, or whose crew is chosen for another move, fills none."""
    due, counted = Transfer.objects.filter(state=Transfer.State.DIRECTED, due_at__lte=now), []
    for name, to in due.order_by("pk").values_list("unit__designator", "to_station"):
        post, after = county.post(name), county.after([(name, to)])
        if post and post.crews and not post.restricted and all(p.crews for p in after.posts if p.designator in chosen):
            county = after
            counted.append(f"{name} is counted at Station {county.grid.number(to)}, to which it has been directed.")
    return county, counted


def _clash(factors: Factors, names: Sequence[str], moves: Moves) -> Clash:
    """A move that costs another service too much beside the rest, with the fewest of the rest that make it so."""

    def objected(move: tuple[int, int], others: Moves) -> bool:
        return bool(factors.objection_beside((names[move[0]], move[1]), [(names[d], row) for d, row in others]))

    rows = np.arange(len(factors.gains))
    for move in moves:
        others = [each for each in moves if each != move]
        if not objected(move, others):
            continue
        for other in list(others):
            if objected(move, fewer := [each for each in others if each != other]):
                others = fewer
        loss, _ = factors.loss_beside(names[move[0]], [names[donor] for donor, _ in others])
        if (too_little := factors.gains < loss - SAME)[move[1]]:  # wherever the others go
            return [(move[0], too_little), *((donor, rows >= 0) for donor, _ in others)]
        return [(donor, rows == row) for donor, row in (move, *others)]
    return []


def _move(factors: Factors, leaving: Leaving, to: int) -> Move:
    county, service, post = factors.county, factors.service, leaving.post
    grid, before = county.grid, county.covered(service)
    after = county.after([(post.designator, to)]).covered(service)
    won, lost = after & ~before, before & ~after
    home, there, drive = grid.number(post.home), grid.number(to), float(grid.drives_from(post.home)[grid.row_of[to]])
    if leaving.second_crew:
        behind = f"Station {home} keeps a second crew"
    elif lost.any():
        share = 100 * county.demand[lost].sum()
        behind = f"it leaves {f'{share:.1f}' if share >= 0.05 else 'under 0.1'}% uncovered around Station {home}"
    else:
        behind = f"other units cover the ground of Station {home}"
    mates = listed(each.designator for each in leaving.stands_down)
    boxes = f"{won.sum()} {'box' if won.sum() == 1 else 'boxes'}"
    reason = (
        f"{post.designator} at Station {there} brings {100 * county.demand[won].sum():.1f}% of demand ({boxes}) "
        f"within the limit, and {behind}{f'; {mates} will have no crew' if mates else ''}."
    )
    gain = float(county.demand[won].sum() - county.demand[lost].sum())
    objections = leaving.objections(grid.row_of[to])
    return Move(post.designator, home, there, to, None if np.isinf(drive) else round(drive), gain, reason, objections)
