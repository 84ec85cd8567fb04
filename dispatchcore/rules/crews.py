"""From a lineup to crews: who rides, and which of the station's units each crew can take."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

from dispatchcore.rules.people import Pool, Qualification, Seats
from dispatchcore.rules.staffing import Lineup, Model, Terms, lineup_for, suppression_seats, transport_seats
from dispatchcore.rules.units import Als, Apparatus, Category
from dispatchcore.rules.wording import Labelled


class CrewKind(Labelled):
    SUPPRESSION = "suppression", "Suppression crew"
    EMS = "ems", "EMS crew"
    SPECIALTY = "specialty", "Specialty crew"
    SUPPORT = "support", "Support crew"


@dataclass(frozen=True)
class Crew:
    """A first-unit-only crew appears twice under one key: as it rides the engine, and as it rides the ambulance."""

    key: str
    kind: CrewKind
    reach: tuple[Apparatus, ...]  # what it may take, before its qualifications are considered
    officer: bool = False
    als: bool = False
    specialties: frozenset[Qualification] = frozenset()
    size: int = 0
    spare: int = 0  # how many of those are beyond its seats, and could take a tertiary unit instead
    riders: tuple[str, ...] = ()

    @property
    def seats(self) -> Seats:
        if self.kind is CrewKind.EMS:
            return transport_seats(als=self.als)
        return suppression_seats(officer=self.officer, als=self.als, specialties=self.specialties)

    def can_take(self, unit: Apparatus) -> bool:
        has_clinician = self.als or unit.als is not Als.REQUIRED
        return unit in self.reach and has_clinician and (not unit.specialty or unit.specialty in self.specialties)

    @property
    def units(self) -> tuple[Apparatus, ...]:
        return tuple(unit for unit in self.reach if self.can_take(unit))


class FreeCrew(NamedTuple):
    key: str  # the same for every unit of the station that this crew could take
    size: int
    als: bool  # whether this unit, with this crew, is an ALS resource


@dataclass(frozen=True)
class Staffing:
    pool: Pool
    terms: Terms
    lineup: Lineup
    crews: tuple[Crew, ...]

    @property
    def model(self) -> Model:
        return self.lineup.model

    def crews_for(self, unit: Apparatus) -> list[Crew]:
        return [crew for crew in self.crews if crew.can_take(unit)]


def staff(pool: Pool, units: Sequence[Apparatus], terms: Terms) -> Staffing:
    lineup = lineup_for(pool, terms)
    seater = _Seater(pool, lineup.shared)
    crews = _primary_crews(lineup, units, terms)
    crews = seater.qualify(crews)
    if not lineup.shared and lineup.suppression:
        crews = _with_dedicated_units(seater, crews, units, terms)
    crews = [crew for crew in crews if crew.units]
    tertiary = tuple(unit for unit in units if unit.category is Category.TERTIARY)
    return Staffing(pool, terms, lineup, seater.fill(crews, tertiary if lineup.crews else ()))


def _primary_crews(lineup: Lineup, units: Sequence[Apparatus], terms: Terms) -> list[Crew]:
    """§IV's columns count crews, not vehicles: an untied crew can take any one unit of its kind."""
    fire = [unit for unit in units if unit.category in (Category.SUPPRESSION, Category.SECONDARY)]
    transport = [unit for unit in units if unit.category is Category.TRANSPORT]
    committed = [unit for unit in fire if unit.designator in terms.committed]
    crews = []
    for kind, letter, count, choices in (
        (CrewKind.SUPPRESSION, "S", lineup.suppression, fire),
        (CrewKind.EMS, "E", lineup.ems, transport),
    ):
        tied = [unit for tie in terms.ties for unit in choices if unit.designator == tie]
        for index in range(min(count, len(choices))):
            second_by_commitment = kind is CrewKind.SUPPRESSION and index == 1 and committed
            reach = tied[index : index + 1] or (committed if second_by_commitment else choices)
            key = "F1" if lineup.shared else f"{letter}{index + 1}"
            crews.append(Crew(key, kind, tuple(reach), officer=kind is CrewKind.SUPPRESSION and terms.officer_required))
    return crews


def _with_dedicated_units(seater: "_Seater", crews: list[Crew], units: Sequence[Apparatus], terms: Terms) -> list[Crew]:
    """A dedicated secondary unit gets a full crew of its own, or else stays cross-staffed (GO 03-11 §I.D.2)."""
    for number, unit in enumerate((unit for unit in units if unit.designator in terms.dedicated), start=1):
        specialties = frozenset({unit.specialty} if unit.specialty else ())
        own = Crew(f"D{number}", CrewKind.SPECIALTY, (unit,), officer=terms.officer_required, specialties=specialties)
        trial = [*(_without(crew, unit) for crew in crews), own]
        if seater.fits(trial):
            crews = seater.qualify(trial)
    return crews


def _without(crew: Crew, unit: Apparatus) -> Crew:
    reach = tuple(other for other in crew.reach if other != unit)
    still_used = {other.specialty for other in reach}
    return replace(crew, reach=reach, specialties=frozenset(q for q in crew.specialties if q in still_used))


@dataclass(frozen=True)
class _Seater:
    pool: Pool
    shared: bool

    def fits(self, crews: Sequence[Crew]) -> bool:
        return self._places(crews) is not None

    def _places(self, crews: Sequence[Crew]) -> list[tuple[int, ...]] | None:
        groups = [[crew] for crew in crews] if self.shared else [list(crews)]
        places: list[tuple[int, ...]] = []
        for group in groups:
            seating = self.pool.seat([crew.seats for crew in group])
            if seating is None:
                return None
            places += seating.crews
        return places

    def qualify(self, crews: list[Crew]) -> list[Crew]:
        """Place scarce qualifications where they do most: first to gain a unit, then an officer, then ALS care."""
        crews = list(crews)

        def grant(index: int, better: Crew) -> None:
            if better != crews[index] and self.fits([*crews[:index], better, *crews[index + 1 :]]):
                crews[index] = better

        def clinicians(level: Als, kinds: tuple[CrewKind, ...]) -> None:
            for index, crew in enumerate(crews):
                served = sum(other.als and other.reach == crew.reach for other in crews)
                wanting = sum(unit.als in (level, Als.REQUIRED) for unit in crew.reach)
                if crew.kind in kinds and served < wanting:
                    grant(index, replace(crew, als=True))

        clinicians(Als.REQUIRED, tuple(CrewKind))
        for index in range(len(crews)):
            if crews[index].kind is not CrewKind.EMS:
                for specialty in dict.fromkeys(unit.specialty for unit in crews[index].reach if unit.specialty):
                    grant(index, replace(crews[index], specialties=crews[index].specialties | {specialty}))
        for index, crew in enumerate(crews):
            if crew.kind is not CrewKind.EMS:
                grant(index, replace(crew, officer=True))
        clinicians(Als.CAPABLE, (CrewKind.EMS,))
        clinicians(Als.CAPABLE, (CrewKind.SUPPRESSION,))
        return crews

    def fill(self, crews: list[Crew], tertiary: tuple[Apparatus, ...]) -> tuple[Crew, ...]:
        """Name the riders. People left over fill out suppression crews, and may take a tertiary unit."""
        spare_drivers = self.pool.less_a_driver() if tertiary else ()
        driver, pool = next(
            ((p, rest) for p, rest in spare_drivers if replace(self, pool=rest).fits(crews)), (None, self.pool)
        )
        places = replace(self, pool=pool)._places(crews) or []
        riders = [[pool.name(place) for place in crew] for crew in places]

        def firefighters_beside(seated: Sequence[tuple[int, ...]]) -> list[str]:
            names = [pool.name(place) for place in _others(pool, seated) if pool.is_firefighter(place)]
            return names + ([driver.name] if driver and Qualification.FIREFIGHTER in driver.qualifications else [])

        fire = [index for index, crew in enumerate(crews) if crew.kind is CrewKind.SUPPRESSION]
        if fire:
            for name in firefighters_beside([places[fire[0]]] if self.shared else places):
                neediest = max(fire, key=lambda i: max(u.unit_staffing for u in crews[i].units) - len(riders[i]))
                riders[neediest].append(name)

        filled = [
            replace(_riding(crew, names), spare=len(names) - len(seats))
            for crew, names, seats in zip(crews, riders, places, strict=True)
        ]
        if driver:
            left_over = [driver.name, *(pool.name(place) for place in _others(pool, places))]
            filled.append(_riding(Crew("T1", CrewKind.SUPPORT, tertiary), left_over))
        return tuple(filled)


def _others(pool: Pool, seated: Sequence[tuple[int, ...]]) -> list[int]:
    taken = {place for crew in seated for place in crew}
    return [place for place in range(pool.totals.qualified) if place not in taken]


def _riding(crew: Crew, names: list[str]) -> Crew:
    return replace(crew, size=len(names), riders=tuple(name for name in names if name))
