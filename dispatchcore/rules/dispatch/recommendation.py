"""Works through a pattern's lines, and says who goes, what is wanting, and why each closer unit stays."""

from collections import Counter
from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass, replace

from dispatchcore.rules.dispatch.candidates import Candidate, Field
from dispatchcore.rules.dispatch.patterns import Care, Line, Resource, Test
from dispatchcore.rules.dispatch.selection import Seat, Want, choose, shortlist
from dispatchcore.rules.units import SUPPORTED, Category
from dispatchcore.rules.wording import listed

MOST_PASSED_OVER = 12
_LOOKS_BACK = (Test.FEWER, Test.FEWER_PEOPLE, Test.LAST_IS)
ALONE = "has one aboard, so it goes only in support of another unit (GO 03-11 §II.D)"


@dataclass(frozen=True)
class PassedOver:
    unit: Candidate
    line: Line
    why: str


@dataclass(frozen=True)
class Selection:
    seats: list[Seat]  # like units in due order; those already on the call are left out
    unfilled: list[Line]  # one for each slot
    passed_over: list[PassedOver]


def is_over(field: Field, resource: Resource, seconds: int) -> bool:
    """Strictly greater, or there is no such unit at all. An unknown time is not taken to be long."""
    able = (unit for unit in field.ranked(resource.types) if field.can_go(unit) and unit.serves_as(resource))
    closest = next((unit for unit in able if not field.takes_another_unit(unit)), None)
    return closest is None or (closest.travel.seconds or 0) > seconds


def select(field: Field, *, reuse: Collection[str] = (), only: Collection[str] | None = None) -> Selection:
    """`reuse` are units on the call that may fill slots, as in an upgrade. `only` is a dispatcher's choice."""
    usual = _fullest(field, reuse, only)
    if field.pattern.stand_in_allowed and len(usual.seats) + len(usual.unfilled) == 1:
        # A tertiary unit goes in place of a primary one only where it can handle the call alone (§II.M.3).
        alone = _Run(field, reuse, only, stand_ins=True).select()
        if len(alone.seats) == 1 and not alone.unfilled:
            return alone
    return usual


def _fullest(field: Field, reuse: Collection[str], only: Collection[str] | None) -> Selection:
    """Where an empty slot wants a crew that has gone elsewhere, try the ways of giving it that crew."""
    best = _Run(field, reuse, only).select()
    rivals = list(_rivals(field, best))
    last_resort = only is None and any(field.takes_another_unit(seat.unit) for seat in best.seats)
    if not rivals and not last_resort:
        return best
    # A last resort that is chosen with the rest can be closer than one that is added after them.
    together = _Run(field, reuse, only, either_unit=True).select()
    tries = [together, best] if last_resort else [best, together]
    if any(line.test in _LOOKS_BACK for line in field.pattern.lines):
        # Such lines are filled after those above them, which cannot have allowed for them.
        for seated, wanted in rivals:
            if seated is not wanted and not seated.on_this_call:
                why = f"its crew goes with {wanted.designator}, so that no slot is left empty"
                tried = _Run(field.without([seated], why), reuse, only).select()
                tries += [tried] if any(seat.unit is wanted for seat in tried.seats) else []
    return min(tries, key=lambda each: len(each.unfilled))


def _rivals(field: Field, selection: Selection) -> Iterator[tuple[Candidate, Candidate]]:
    """Each unit that is going, with a unit that its crew could take to an empty slot."""
    for resource in dict.fromkeys(line.resource for line in selection.unfilled):
        elsewhere = {(s.unit.station, s.crew.key): s.unit for s in selection.seats if s.line.resource != resource}
        for unit in field.ranked(resource.types):
            seated = [elsewhere[key] for crew in unit.crews if (key := (unit.station, crew.key)) in elsewhere]
            if seated and not field.barred(unit, resource):
                yield from ((each, unit) for each in seated)


class _Run:
    def __init__(
        self,
        field: Field,
        reuse: Collection[str],
        only: Collection[str] | None,
        *,
        stand_ins: bool = False,
        either_unit: bool = False,
    ) -> None:
        self.field, self.reuse, self.only = field, reuse, only
        self.stand_ins, self.either_unit = stand_ins, either_unit
        self.lines: list[Line] = []
        self.waiting: list[Line] = []
        self.seats: list[Seat] = []
        self.already = [unit for unit in field.units if unit.on_this_call]

    def select(self) -> Selection:
        for line in self.field.pattern.lines:
            if line.test in _LOOKS_BACK:
                self._settle()
            if self._applies(line):
                self._add(line)
        self._settle()
        self._last_resort()
        new = [seat for seat in self.seats if not seat.unit.on_this_call]
        alone = [seat.unit for seat in new if seat.unit.category is Category.TERTIARY and seat.crew.size < 2]
        if alone and not any(unit.category in SUPPORTED for unit in (*self.already, *(seat.unit for seat in new))):
            return self._without(alone)
        groups = list(dict.fromkeys(line.resource for line in self.lines))
        new.sort(key=lambda seat: (groups.index(seat.line.resource), self._rank(seat)))
        return Selection(new, self._unfilled(), self._passed_over())

    def _without(self, alone: list[Candidate]) -> Selection:
        field = self.field.without(alone, ALONE)
        return _Run(field, self.reuse, self.only, stand_ins=self.stand_ins, either_unit=self.either_unit).select()

    def _applies(self, line: Line) -> bool:
        sent = {seat.unit: seat.crew for seat in self.seats} | {unit: unit.crews[0] for unit in self.already}
        if line.test is Test.FEWER_PEOPLE:
            return sum(crew.size for crew in sent.values()) < line.number
        if line.test is None or line.test is Test.NO_FARTHER or line.of is None:
            return True
        if line.test is Test.FEWER:
            of = line.of
            return (
                sum(unit.serves_as(of) and (crew.als or of.care is not Care.ALS) for unit, crew in sent.items())
                < line.number
            )
        if line.test is Test.LAST_IS:
            return any(seat.line is self.lines[-1] and seat.unit.serves_as(line.of) for seat in self.seats)
        return is_over(self.field, line.of, line.number) != (line.test is Test.WITHIN)

    def _add(self, line: Line) -> None:
        line = replace(line)  # lines are told apart by identity, and a pattern may hold two that are equal
        self.lines.append(line)
        self.waiting.append(line)

    def _settle(self) -> None:
        """Fill the waiting lines together, so that none strands another."""
        while self.waiting:
            wants = [self._want(line, self.waiting, either_unit=self.either_unit) for line in self.waiting]
            seats = choose(wants, first_due=not self.seats)
            needless = next((line for line in self.waiting if self._needless(line, seats)), None)
            if needless is None:
                self.seats, self.waiting = self.seats + seats, []
            else:
                self.lines = [line for line in self.lines if line is not needless]
                self.waiting = [line for line in self.waiting if line is not needless]

    def _needless(self, line: Line, seats: Sequence[Seat]) -> bool:
        """For lines that hold only if their unit turns out to be close enough."""
        if line.test not in (Test.OVER_AND_CLOSER, Test.NO_FARTHER) or line.of is None:
            return False
        own = [seat.unit.travel.order for seat in seats if seat.line is line]
        others = [*self.already, *(seat.unit for seat in (*self.seats, *seats) if seat.line is not line)]
        rival = min((unit.travel.order for unit in others if unit.serves_as(line.of)), default=None)
        if rival is None:
            return False
        return not own or (min(own) >= rival if line.test is Test.OVER_AND_CLOSER else min(own) > rival)

    def _last_resort(self) -> None:
        """Rather than leave a slot empty, a first-unit-only crew that is not going takes its other unit."""
        for line in self._unfilled():
            slot = replace(line, count=1)
            seats = choose([self._want(slot, [slot], either_unit=True)])
            self.seats += [replace(seat, line=line) for seat in seats]

    def _want(self, line: Line, together: Sequence[Line], *, either_unit: bool) -> Want:
        seated = {seat.unit for seat in self.seats}
        gone = {(seat.unit.station, seat.crew.key) for seat in self.seats}

        def may_fill(unit: Candidate) -> bool:
            invited = (
                unit.designator in self.reuse
                if unit.on_this_call
                else self.only is None or unit.designator in self.only
            )
            if not invited or unit in seated or self.field.barred(unit, line.resource, line.opposite):
                return False
            crews = [crew for crew in unit.crews if (unit.station, crew.key) not in gone]
            return any(crew.als or line.resource.care is not Care.ALS for crew in crews)

        def closest(*, other_unit: bool) -> tuple[Candidate, ...]:
            able = (unit for unit in ranked if not unit.on_this_call and may_fill(unit))
            kept = (u for u in able if other_unit == bool(self.only is None and self.field.takes_another_unit(u)))
            return shortlist(kept, sum(each.count for each in together))

        ranked = self._ranked(line)
        on_call = tuple(unit for unit in ranked if unit.on_this_call and may_fill(unit)) if self.already else ()
        last_resorts = closest(other_unit=True) if either_unit else ()
        return Want(line, on_call + closest(other_unit=False), frozenset(gone), last_resorts)

    def _ranked(self, line: Line) -> list[Candidate]:
        return self.field.ranked(
            line.resource.types + (line.resource.stand_ins if self.stand_ins else ()), line.opposite
        )

    def _rank(self, seat: Seat) -> tuple[bool, int]:
        return seat.line.opposite, self._ranked(seat.line).index(seat.unit)

    def _unfilled(self) -> list[Line]:
        filled = Counter(id(seat.line) for seat in self.seats)
        return [line for line in self.lines for _ in range(line.count - filled[id(line)])]

    def _passed_over(self) -> list[PassedOver]:
        going = {seat.unit for seat in self.seats}
        wanting = {id(line) for line in self._unfilled()}
        found: dict[Candidate, PassedOver] = {}
        for line in self.lines:
            times = [
                s.unit.going(line.opposite).order for s in self.seats if s.line is line and not s.unit.on_this_call
            ]
            farthest = float("inf") if id(line) in wanting else max(times, default=0)
            closer: list[Candidate] = []
            for unit in self._ranked(line):
                if unit.going(line.opposite).order >= farthest or (
                    id(line) in wanting and len(closer) == MOST_PASSED_OVER
                ):
                    break
                if unit not in going and not unit.on_this_call:
                    closer.append(unit)
            for unit in closer:
                if unit not in found and (why := self._why(unit, line)):
                    found[unit] = PassedOver(unit, line, why)
        return list(found.values())

    def _why(self, unit: Candidate, line: Line) -> str:
        if why := self.field.barred(unit, line.resource, line.opposite):
            return why
        keys = {crew.key for crew in unit.crews if crew.als or line.resource.care is not Care.ALS}
        mates = [seat for seat in self.seats if seat.unit.station == unit.station and seat.crew.key in keys]
        if mates:
            rule = "specialty service first, GO 03-11 §I.H" if mates[0].line.resource.specialty else "GO 06-29 §IV"
            return f"its crew goes with {listed(seat.unit.designator for seat in mates)} ({rule})"
        return self.field.takes_another_unit(unit)
