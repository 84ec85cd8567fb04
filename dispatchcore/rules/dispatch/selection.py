"""The closest lawful set: each unit in one slot, and each crew on one unit.

Best means, in this order: the most slots filled; the fewest first-unit-only crews on their other unit; specialty and
earlier lines filled first; the most use of units already on the call; the closest specialty units (GO 03-11 §I.H); the
closest first-due unit; the least travel time in all.
"""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass

from dispatchcore.rules.crews import FreeCrew
from dispatchcore.rules.dispatch.candidates import Candidate
from dispatchcore.rules.dispatch.flow import Network
from dispatchcore.rules.dispatch.patterns import Care, Line

_TIER = 10**13


@dataclass(frozen=True)
class Want:
    line: Line
    options: tuple[Candidate, ...]  # those that may fill it, closest first
    gone: frozenset[tuple[int, str]] = frozenset()  # crews that earlier lines have taken, by station and key
    last_resorts: tuple[Candidate, ...] = ()  # those that may fill it only where a slot would stay empty


@dataclass(frozen=True)
class Seat:
    line: Line
    unit: Candidate
    crew: FreeCrew


def shortlist(ranked: Iterable[Candidate], slots: int) -> tuple[Candidate, ...]:
    """Each other slot uses up at most one station, so the closest `slots` stations always hold the best choice."""
    stations: set[int] = set()
    kept = []
    for unit in ranked:
        if unit.station not in stations and len(stations) == slots:
            break
        stations.add(unit.station)
        kept.append(unit)
    return tuple(kept)


def choose(wants: Sequence[Want], *, first_due: bool = True) -> list[Seat]:
    """`first_due` is whether the call's first-due unit is among these."""
    lead = next((want for want in wants if not want.line.resource.specialty), None) if first_due else None
    slots = []
    for want in wants:
        slots += [(want, want is lead and number == 0) for number in range(want.line.count)]
    return _best(slots, als_only=frozenset(), not_als=frozenset())[1]


def _best(
    slots: list[tuple[Want, bool]], als_only: frozenset[Candidate], not_als: frozenset[Candidate]
) -> tuple[int, list[Seat]]:
    """A flow cannot say "this unit, but only with that crew". Where it pairs them wrongly, try both ways out."""
    cost, seats = _solve(slots, als_only, not_als)
    wrong = next((seat.unit for seat in seats if seat.line.resource.care is Care.ALS and not seat.crew.als), None)
    if wrong is None:
        return cost, seats
    ways = (_best(slots, als_only | {wrong}, not_als), _best(slots, als_only, not_als | {wrong}))
    return min(ways, key=lambda way: way[0])


def _solve(
    slots: list[tuple[Want, bool]], als_only: frozenset[Candidate], not_als: frozenset[Candidate]
) -> tuple[int, list[Seat]]:
    network, fills = Network(), []
    groups = list({(id(want), lead): (want, lead) for want, lead in slots}.items())
    for place, (node, (want, lead)) in enumerate(groups):
        line, earliness = want.line, len(groups) - place
        importance = earliness + len(groups) * line.resource.specialty
        network.link(node, "out", line.count, _TIER**8 + importance * _TIER**6)
        for rank, unit in enumerate(want.options + want.last_resorts):
            if not (unit in not_als and line.resource.care is Care.ALS):
                cost = _cost(line, unit, lead=lead, earliness=earliness, rank=rank)
                cost += _TIER**7 * (rank >= len(want.options))
                fills.append((line, unit, network.link(node, unit, cost=cost)))

    rides, gone = {}, {crew for want, _ in slots for crew in want.gone}
    for unit in dict.fromkeys(unit for _, unit, _ in fills):
        network.link(unit, (unit, "crewed"))
        crews = [
            crew for crew in unit.crews if (crew.als or unit not in als_only) and (unit.station, crew.key) not in gone
        ]
        links = [network.link((unit, "crewed"), (unit.station, crew.key), cost=not crew.als) for crew in crews]
        rides[unit] = list(zip(crews, links, strict=True))
    for crew_node in dict.fromkeys((unit.station, crew.key) for unit, pairs in rides.items() for crew, _ in pairs):
        network.link(crew_node, "out")

    total = sum(network.send((id(want), lead), "out") for want, lead in slots)
    return total, [
        Seat(line, unit, next(crew for crew, link in rides[unit] if link.flow))
        for line, unit, fill in fills
        if fill.flow
    ]


def _cost(line: Line, unit: Candidate, *, lead: bool, earliness: int, rank: int) -> int:
    time = round(10 * unit.going(line.opposite).order)
    # Of sets that are equal in all, earlier lines get the closer units, and then the ranking decides.
    tiers = (not unit.on_this_call, line.resource.specialty * time, lead * time, time, earliness * time, 2 * rank)
    cost = 0
    for value in tiers:
        cost = cost * _TIER + value
    return cost
