"""What some people would staff, by the same rules as a report, and the cheapest cure for what they would not."""

from collections import Counter
from collections.abc import Callable, Iterable
from dataclasses import dataclass, replace

from dispatchcore.rules.crews import staff
from dispatchcore.rules.people import Named, Person, Q, Qualification
from dispatchcore.rules.staffing import Model, Terms
from dispatchcore.rules.status import Cause, Loss, UnitFacts, standings
from dispatchcore.rules.units import PRIMARY, Apparatus, Category
from dispatchcore.rules.wording import listed

Holds = frozenset[Qualification]
MOST_IN_A_CURE = 5  # a dedicated station, from nobody

# The scarcest first, which is the order in which a cure tries to do without them.
NOUNS = {Q.ALS: "ALS clinician", Q.OFFICER: "officer", Q.DRIVER: "driver", Q.EMT: "EMT", Q.FIREFIGHTER: "firefighter"}
_NUMBERS = "no one two three four five".split()


@dataclass(frozen=True)
class Setting:
    """Everything but the people."""

    units: tuple[Apparatus, ...]
    terms: Terms
    booked: tuple[tuple[str, bool], ...] = ()  # with whether the crew goes too


@dataclass(frozen=True)
class Outlook:
    qualified: int
    model: Model
    staffed: tuple[str, ...]
    lost: tuple[str, ...]  # primary units with no crew
    away: tuple[str, ...]  # booked, or sharing a crew with one that is
    sharing: tuple[str, ...]  # transport units that have no crew of their own

    @property
    def short(self) -> bool:
        return bool(self.lost or self.sharing)


@dataclass(frozen=True)
class Cure:
    people: tuple[Holds, ...]
    gain: str

    @property
    def who(self) -> str:
        kinds = Counter(map(seat_name, self.people))
        return listed(f"{_NUMBERS[count]} {name}{'s' * (count > 1)}" for name, count in kinds.items())


def seat_name(holds: Iterable[str]) -> str:
    held = set(holds)
    named = [q for q in NOUNS if q in held and not (q is Q.EMT and Q.ALS in held)]
    return "/".join(NOUNS[q] for q in named if q is not Q.FIREFIGHTER or len(named) == 1) or "qualified member"


def outlook(people: Iterable[Holds], setting: Setting) -> Outlook:
    staffing = staff(Named.of(Person("", holds) for holds in people), setting.units, setting.terms)
    booked = dict(setting.booked)
    lost = [
        unit.designator
        for unit in setting.units
        if unit.category in PRIMARY and booked.get(unit.designator, True) and not staffing.crews_for(unit)
    ]
    crewed = [unit for unit in setting.units if staffing.crews_for(unit)]
    if booked:
        losses = {name: (Loss(Cause.DETAIL, "booked", with_crew),) for name, with_crew in booked.items()}
        found = standings([UnitFacts(unit, losses.get(unit.designator, ())) for unit in setting.units], staffing)
        away = [name for name, each in found.items() if (name in booked or each.crew_out) and name not in lost]
    else:
        away = []
    shared = staffing.lineup.shared and any(unit.category is Category.SUPPRESSION for unit in crewed)
    return Outlook(
        qualified=staffing.pool.totals.qualified,
        model=staffing.model,
        staffed=tuple(unit.designator for unit in crewed if unit.designator not in away),
        lost=tuple(lost),
        away=tuple(away),
        sharing=tuple(unit.designator for unit in crewed if shared and unit.category is Category.TRANSPORT),
    )


def cure(people: tuple[Holds, ...], setting: Setting, now: Outlook) -> Cure | None:
    """The fewest people who keep every lost unit, or else end first-unit-only staffing, asking nothing needless."""
    bare = replace(setting, units=tuple(unit for unit in setting.units if unit.category in PRIMARY))
    bare = replace(bare, booked=tuple(each for each in setting.booked if not each[1]))

    def cures(more: list[Holds]) -> bool:
        then = outlook((*people, *more), bare)
        return not then.lost if now.lost else not then.short

    for heads in range(1, MOST_IN_A_CURE + 1):
        if cures(more := [frozenset(NOUNS)] * heads):
            gain = f"keep{'s' * (heads == 1)} {listed(now.lost)}"
            dedicated = f"give{'s' * (heads == 1)} {listed(now.sharing[:1])} a dedicated crew"
            return Cure(_pared(more, cures), gain if now.lost else dedicated)
    return None


def _pared(more: list[Holds], cures: Callable[[list[Holds]], bool]) -> tuple[Holds, ...]:
    for qualification in NOUNS:
        # Whoever is asked for most is relieved first, which spreads what is needed over them all.
        for place in sorted(range(len(more)), key=lambda each: (-len(more[each]), -each)):
            fewer = Person.holding("", more[place] - {qualification})
            if fewer.counts and fewer.qualifications != more[place]:
                trial = [*more[:place], fewer.qualifications, *more[place + 1 :]]
                more = trial if cures(trial) else more
    return tuple(more)
