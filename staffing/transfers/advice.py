"""The recommended moves, and what any move would do."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import datetime

import numpy as np

from dispatchcore.coverage.models import Service
from dispatchcore.coverage.picture import Picture
from dispatchcore.rules.refusals import Conflict
from dispatchcore.rules.wording import listed
from staffing.transfers.factors import Factors, Leaving
from staffing.transfers.optimum import Donor, Problem, best_moves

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
    factors, least = Factors(county, service, now), service.least_gain / 100
    if not most or not (factors.gains > least).any():
        return Advice(service, [], county, county)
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
    answer = best_moves(Problem(factors.reach, county.demand, factors.present, donors, least), most)
    moves = [_move(factors, free[donor], grid.stations[row][0]) for donor, row in answer.moves]
    moves.sort(key=lambda move: -move.gain)
    wanted = answer.moves[0][1] if answer.moves else int(factors.gains.argmax())
    going = {move.unit for move in moves}
    kept = [
        f"{each.post.designator} stays: {why[0]}."
        for each in every
        if each.post.designator not in going and (why := each.objections(wanted))
    ]
    return Advice(service, moves, county, county.after((move.unit, move.to) for move in moves), kept, answer.proven)


def weigh(county: Picture, service: Service, now: datetime, wanted: Sequence[tuple[str, int]]) -> Advice:
    """Moves that a person has chosen, each a lawful unit and a station."""
    factors, moves, after = Factors(county, service, now), [], county
    for designator, to in wanted:
        post = after.post(designator)
        if post is None or not post.crews:
            raise Conflict(f"{designator} shares its crew with another unit that is moving.", field="unit")
        moves.append(
            _move(factors, factors.leaving(post, [each for each in after.posts if each.home == post.home]), to)
        )
        after = after.after([(designator, to)])
    return Advice(service, moves, county, after)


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
