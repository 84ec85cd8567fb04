"""The people on duty, as counts or by name, and whether they can fill a set of seats."""

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from typing import Self

from dispatchcore.rules.matching import match
from dispatchcore.rules.refusals import BadInput
from dispatchcore.rules.wording import Labelled, counted

MOST_ON_DUTY = 99


class Qualification(Labelled):
    FIREFIGHTER = "firefighter", "Firefighter"
    DRIVER = "driver", "Driver"
    OFFICER = "officer", "Officer"
    EMT = "emt", "EMT"
    ALS = "als", "ALS clinician"
    PROBATIONARY = "probationary", "Probationary"
    HAZMAT = "hazmat", "Hazmat"
    TECHNICAL_RESCUE = "technical_rescue", "Technical rescue"
    BOAT = "boat", "Boat"


Q = Qualification
Seat = frozenset[Qualification]
SPECIALTIES = (Q.HAZMAT, Q.TECHNICAL_RESCUE, Q.BOAT)
RESTS_ON = {Q.ALS: Q.EMT, Q.OFFICER: Q.FIREFIGHTER}
_OPERATIONAL = frozenset({Q.FIREFIGHTER, Q.DRIVER, Q.OFFICER, Q.EMT, Q.ALS})


@dataclass(frozen=True)
class Seats:
    """What one crew needs."""

    each: tuple[Seat, ...]
    among: frozenset[Qualification] = frozenset()  # held by someone in those seats
    aboard: frozenset[Qualification] = frozenset()  # held by someone in those seats, or by a further firefighter


@dataclass(frozen=True)
class Person:
    name: str
    qualifications: frozenset[Qualification]

    @classmethod
    def holding(cls, name: str, words: Iterable[str]) -> Self:
        held = {Qualification(word) for word in words}
        return cls(name, frozenset(held | {base for word, base in RESTS_ON.items() if word in held}))

    @property
    def counts(self) -> bool:
        """Probationary members and observers never count (GO 06-29 §VI.B)."""
        return Q.PROBATIONARY not in self.qualifications and bool(self.qualifications & _OPERATIONAL)


@dataclass(frozen=True)
class Seating:
    """Who rides on each crew, by their place in the pool. Counts have places too, but no names."""

    crews: tuple[tuple[int, ...], ...]


@dataclass(frozen=True)
class Counts:
    """A report of counts alone. Qualifications overlap as favourably as the counts allow."""

    qualified: int
    drivers: int = 0
    officers: int = 0
    emts: int = 0
    als: int = 0
    specialties: frozenset[Qualification] = frozenset()

    def check(self) -> None:
        if not 0 <= self.qualified <= MOST_ON_DUTY:
            raise BadInput(f"The number qualified must be from 0 to {MOST_ON_DUTY}.", field="qualified")
        for field, noun in (("drivers", "drivers"), ("officers", "officers"), ("emts", "EMTs")):
            if not 0 <= getattr(self, field) <= self.qualified:
                raise BadInput(f"There cannot be more {noun} than the {self.qualified} qualified.", field=field)
        if not 0 <= self.als <= self.emts:
            raise BadInput("ALS clinicians count as EMTs too, so there cannot be more of them than EMTs.", field="als")

    def in_words(self) -> str:
        parts = [counted(self.drivers, "driver"), counted(self.officers, "officer"), counted(self.emts, "EMT")]
        parts += [f"{self.als} ALS", *(q.label.lower() for q in SPECIALTIES if q in self.specialties)]
        return f"{self.qualified} qualified ({', '.join(parts)})"

    def adds_to(self, earlier: "Counts") -> bool:
        return self != earlier and all(self.have(q) >= earlier.have(q) for q in Qualification)

    @property
    def totals(self) -> "Counts":
        return self

    def have(self, qualification: Qualification) -> int:
        numbers = {
            Q.FIREFIGHTER: self.qualified,
            Q.DRIVER: self.drivers,
            Q.OFFICER: self.officers,
            Q.EMT: self.emts,
            Q.ALS: self.als,
        }
        # A tick vouches for one person, so for one crew.
        return numbers.get(qualification, int(qualification in self.specialties))

    def seat(self, crews: Sequence[Seats]) -> Seating | None:
        wanted = Counter(q for crew in crews for held in (*crew.each, crew.among | crew.aboard) for q in held)
        if sum(len(crew.each) for crew in crews) > self.qualified or any(n > self.have(q) for q, n in wanted.items()):
            return None
        places = iter(range(self.qualified))
        return Seating(tuple(tuple(next(places) for _ in crew.each) for crew in crews))

    def is_firefighter(self, place: int) -> bool:
        return True

    def name(self, place: int) -> str:
        return ""

    def less_a_driver(self) -> Iterator[tuple[Person, "Counts"]]:
        if self.drivers:
            left = self.qualified - 1
            officers, emts, als = (min(count, left) for count in (self.officers, self.emts, self.als))
            rest = Counts(left, self.drivers - 1, officers, emts, als, self.specialties)
            yield Person.holding("", (Q.FIREFIGHTER, Q.DRIVER)), rest

    def plus(self, people: Sequence[Person]) -> "Counts":
        more = Named(tuple(people)).totals
        return replace(
            self,
            qualified=self.qualified + more.qualified,
            drivers=self.drivers + more.drivers,
            officers=self.officers + more.officers,
            emts=self.emts + more.emts,
            als=self.als + more.als,
            specialties=self.specialties | more.specialties,
        )


@dataclass(frozen=True)
class Named:
    """A report by name: each seat must be filled by a different person who holds what it needs."""

    people: tuple[Person, ...]

    @classmethod
    def of(cls, everyone: Iterable[Person]) -> Self:
        # The least qualified are seated first, which leaves the most useful people spare.
        return cls(tuple(sorted((p for p in everyone if p.counts), key=lambda p: (len(p.qualifications), p.name))))

    @property
    def totals(self) -> Counts:
        specialties = frozenset(q for q in SPECIALTIES if self.have(q))
        drivers, officers, emts, als = (self.have(q) for q in (Q.DRIVER, Q.OFFICER, Q.EMT, Q.ALS))
        return Counts(len(self.people), drivers, officers, emts, als, specialties)

    def have(self, qualification: Qualification) -> int:
        return sum(qualification in person.qualifications for person in self.people)

    def seat(self, crews: Sequence[Seats]) -> Seating | None:
        shared = [(i, q, q in crew.aboard) for i, crew in enumerate(crews) for q in sorted(crew.among | crew.aboard)]
        shared.sort(key=lambda need: self.have(need[1]))  # the rarest first, so that a dead end shows early
        if any(count > self.have(q) for q, count in Counter(q for _, q, _ in shared).items()):
            return None
        return self._search([crew.each for crew in crews], shared)

    def _search(self, crews: list[tuple[Seat, ...]], shared: list[tuple[int, Qualification, bool]]) -> Seating | None:
        """Try each need that a crew shares on each of its seats in turn."""
        seating = self._fill(crews)
        if seating is None or not shared:
            return seating
        (index, qualification, may_add), *rest = shared
        seats = crews[index]
        trials = [(*seats[:i], seat | {qualification}, *seats[i + 1 :]) for i, seat in enumerate(seats)]
        if may_add:
            trials.append((*seats, frozenset({Q.FIREFIGHTER, qualification})))
        for trial in trials:
            if found := self._search([*crews[:index], trial, *crews[index + 1 :]], rest):
                return found
        return None

    def _fill(self, crews: list[tuple[Seat, ...]]) -> Seating | None:
        seats = [seat for crew in crews for seat in crew]
        taken = match([[i for i, p in enumerate(self.people) if seat <= p.qualifications] for seat in seats])
        if len(taken) < len(seats):
            return None
        places = iter(sorted(taken, key=taken.__getitem__))
        return Seating(tuple(tuple(next(places) for _ in crew) for crew in crews))

    def is_firefighter(self, place: int) -> bool:
        return Q.FIREFIGHTER in self.people[place].qualifications

    def name(self, place: int) -> str:
        return self.people[place].name

    def less_a_driver(self) -> Iterator[tuple[Person, "Named"]]:
        tried: set[frozenset[Qualification]] = set()
        for i, person in enumerate(self.people):
            if Q.DRIVER in person.qualifications and person.qualifications not in tried:
                tried.add(person.qualifications)
                yield person, Named(self.people[:i] + self.people[i + 1 :])

    def plus(self, people: Sequence[Person]) -> "Named":
        return Named((*self.people, *people))


Pool = Counts | Named
