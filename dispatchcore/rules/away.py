"""Which of a station's crews have left with a unit. A report counts them, so they must be taken off again."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

from dispatchcore.rules.crews import Crew, CrewKind
from dispatchcore.rules.matching import match
from dispatchcore.rules.units import Als, Apparatus, Category


@dataclass(frozen=True)
class Outing:
    unit: Apparatus
    on_call: bool
    aboard: int | None = None


@dataclass(frozen=True)
class Away:
    taken: dict[str, Apparatus]  # by crew key
    spare_gone: int = 0  # people left over from the primary crews who have left too

    def left_for(self, unit: Apparatus, crews: Sequence[Crew]) -> list[Crew]:
        """The crew that the unit has left with, or else those still free to take it."""
        if own := [crew for crew in crews if self.taken.get(crew.key) == unit]:
            return own
        return [self._thinned(crew) for crew in crews if crew.key not in self.taken]

    def units_holding(self, crews: Sequence[Crew]) -> list[str]:
        return list(dict.fromkeys(self.taken[crew.key].designator for crew in crews))

    def _thinned(self, crew: Crew) -> Crew:
        spare = crew.size if crew.kind is CrewKind.SUPPORT else crew.spare
        return replace(crew, size=crew.size - min(spare, self.spare_gone))


def crews_away(outings: Sequence[Outing], crews: Sequence[Crew], on_duty: int) -> Away:
    outings = sorted(
        (each for each in outings if each.unit.category is not Category.COMMAND), key=lambda o: not o.on_call
    )
    keys = list(dict.fromkeys(crew.key for crew in crews))

    def likeliest(unit: Apparatus) -> list[int]:
        # An ALS unit leaves with its clinician. Otherwise the crew with the fewest other uses goes.
        able = [crew for crew in crews if crew.can_take(unit)]
        return [keys.index(c.key) for c in sorted(able, key=lambda c: (c.als == (unit.als is Als.NEVER), len(c.units)))]

    left = {keys[key]: outings[index] for key, index in match([likeliest(each.unit) for each in outings]).items()}
    for outing in outings:
        if outing not in left.values() and (stand_in := _gone_anyway(outing, crews, left)):
            left[stand_in.key] = outing

    extras = {key: _spare_aboard(outing, key, crews) for key, outing in left.items()}
    taken, spare_gone = {key: outing.unit for key, outing in left.items()}, sum(extras.values())
    for key in _broken_up(crews, left, spare_gone, on_duty):
        taken[key] = left[max(extras, key=extras.__getitem__)].unit
    return Away(taken, spare_gone)


def _broken_up(crews: Sequence[Crew], left: dict[str, Outing], spare_gone: int, on_duty: int) -> list[str]:
    """A unit that leaves with more than its own crew takes them from those left over, and then from other crews."""
    support = [crew for crew in crews if crew.kind is CrewKind.SUPPORT]
    broken = [crew.key for crew in support if crew.key not in left and spare_gone >= crew.size]
    seats = {crew.key: _seats(crew.key, crews) for crew in crews if crew not in support}
    short = sum(seats.values()) + spare_gone - on_duty
    for key in reversed(seats):
        if short > 0 and key not in left:
            broken.append(key)
            short -= seats[key]
    return broken


def _seats(key: str, crews: Sequence[Crew]) -> int:
    return max(crew.size - crew.spare for crew in crews if crew.key == key)


def _gone_anyway(outing: Outing, crews: Sequence[Crew], left: dict[str, Outing]) -> Crew | None:
    """A later report may leave a unit that is out with no lawful crew. Its people are gone all the same."""
    kinds = {Category.TRANSPORT: CrewKind.EMS, Category.TERTIARY: CrewKind.SUPPORT}
    kind = kinds.get(outing.unit.category, CrewKind.SUPPRESSION)
    away = [crew for crew in crews if crew.key in left and not left[crew.key].on_call]
    if not outing.on_call and any(crew.kind is kind or outing.unit.category is Category.TERTIARY for crew in away):
        return None  # one crew can take several units to a drill
    return min((crew for crew in crews if crew.key not in left), key=lambda crew: crew.kind is not kind, default=None)


def _spare_aboard(outing: Outing, key: str, crews: Sequence[Crew]) -> int:
    """Until a unit gives its count, it is taken to have left with its unit staffing."""
    crew = max((crew for crew in crews if crew.key == key), key=lambda crew: crew.size - crew.spare)
    if crew.kind is CrewKind.SUPPORT:
        return outing.aboard or crew.size
    return max(0, (outing.aboard or min(outing.unit.unit_staffing, crew.size)) - _seats(key, crews))
