"""A unit as a recommendation sees it, and whether it may fill a slot."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace

from dispatchcore.rules.crews import FreeCrew
from dispatchcore.rules.dispatch.patterns import Care, Pattern, Resource
from dispatchcore.rules.dispatch.travel import Travel
from dispatchcore.rules.units import Category

STAND_IN_CREW = 2
RESTRICTED = "on closest available restriction, and not the closest of its type (GO 06-29 §V.E)"


@dataclass(slots=True, eq=False)
class Candidate:
    designator: str
    station: int
    type: str
    category: Category
    travel: Travel
    opposite_travel: Travel
    crews: tuple[FreeCrew, ...] = ()
    why_not: str = ""  # why it has no crew to go with
    first_unit_only: bool = False
    cross_staffed: bool = False
    restricted: bool = False
    on_radio: bool = False
    on_service_call: bool = False
    on_this_call: bool = False
    covering: int | None = None  # the station that it runs from, after a transfer

    @property
    def als(self) -> bool:
        return any(crew.als for crew in self.crews)

    def going(self, opposite: bool) -> Travel:
        return self.opposite_travel if opposite else self.travel

    def serves_as(self, resource: Resource) -> bool:
        return self.type in resource.types and (resource.care is Care.ANY or self.als == (resource.care is Care.ALS))


class Field:
    """The county's units for one call. `families` are the types of §V.E's restriction: engine, truck and squad."""

    def __init__(self, units: Iterable[Candidate], pattern: Pattern, families: Sequence[Resource]) -> None:
        self.pattern, self.families = pattern, families
        self.units = list(units)
        self._by_type: dict[str, list[Candidate]] = defaultdict(list)
        self._ranked: dict[tuple[tuple[str, ...], bool], list[Candidate]] = {}
        # The first-unit-only crews that have a unit of the kind that goes first on this call.
        self._first = Category.TRANSPORT if pattern.ambulance_first else Category.SUPPRESSION
        self._spoken_for: set[int] = set()
        for unit in self.units:
            self._by_type[unit.type].append(unit)
            if unit.first_unit_only and unit.category is self._first and self.can_go(unit):
                self._spoken_for.add(unit.station)

    def without(self, withheld: Sequence[Candidate], why: str) -> "Field":
        units = [replace(unit, crews=(), why_not=why) if unit in withheld else unit for unit in self.units]
        return Field(units, self.pattern, self.families)

    def ranked(self, types: tuple[str, ...], opposite: bool = False) -> list[Candidate]:
        """Closest first. "Dedicated resources are preferred" decides only between equals (GO 03-11 §II.M.1)."""
        if (types, opposite) not in self._ranked:
            self._ranked[types, opposite] = sorted(
                (unit for code in types for unit in self._by_type[code]),
                key=lambda unit: (
                    unit.going(opposite).order,
                    unit.on_service_call,
                    unit.first_unit_only or unit.cross_staffed,
                    unit.going(opposite).miles or 0,
                    not unit.on_radio,
                    types.index(unit.type),
                    unit.designator,
                ),
            )
        return self._ranked[types, opposite]

    def can_go(self, unit: Candidate) -> bool:
        return bool(unit.crews) and (self.pattern.emergency or not unit.on_service_call)

    def closest(self, resource: Resource, opposite: bool = False) -> Candidate | None:
        ranked = self.ranked(resource.types, opposite)
        return next((unit for unit in ranked if self.can_go(unit) and unit.serves_as(resource)), None)

    def barred(self, unit: Candidate, resource: Resource, opposite: bool = False) -> str:
        """Why the unit may not fill this slot; empty if it may."""
        if not unit.crews:
            return unit.why_not
        if not self.can_go(unit):
            return "on a service call, and this call is of no higher priority (GO 03-11 §II.M.4)"
        if unit.type in resource.stand_ins:
            return "" if unit.crews[0].size >= STAND_IN_CREW else "has fewer than two aboard (GO 03-11 §II.M.3)"
        if not unit.serves_as(resource):
            return "has no ALS clinician" if resource.care is Care.ALS else "is kept for ALS calls (GO 03-11 §III.B.6)"
        if unit.restricted and not unit.on_this_call and not self._first_due(unit, resource, opposite):
            return RESTRICTED
        return ""

    def takes_another_unit(self, unit: Candidate) -> str:
        """A first-unit-only crew takes the ambulance on EMS calls and rescue locals, and else the suppression unit."""
        second_choice = unit.category in (Category.TRANSPORT, Category.SUPPRESSION) and unit.category is not self._first
        if unit.first_unit_only and second_choice and unit.station in self._spoken_for and not unit.on_this_call:
            first = "ambulance" if self.pattern.ambulance_first else "suppression unit"
            return f"first unit only, and its crew takes the {first} on this kind of call (GO 06-29 §II.C)"
        return ""

    def _first_due(self, unit: Candidate, resource: Resource, opposite: bool) -> bool:
        within = [family for family in self.families if set(family.types) <= set(resource.types)]
        return any(self.closest(kind, opposite) is unit for kind in (resource, *within))
