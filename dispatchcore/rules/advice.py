"""What would gain a station one more unit."""

from collections.abc import Collection, Iterator, Sequence
from itertools import combinations

from dispatchcore.rules.crews import CrewKind, Staffing, staff
from dispatchcore.rules.people import Person, Q, Qualification
from dispatchcore.rules.units import Als, Apparatus, Category
from dispatchcore.rules.wording import listed

_NOUNS = {
    Q.DRIVER: "driver",
    Q.OFFICER: "officer",
    Q.EMT: "EMT",
    Q.ALS: "ALS clinician",
    Q.HAZMAT: "hazmat technician",
    Q.TECHNICAL_RESCUE: "rescue technician",
    Q.BOAT: "boat operator",
}
_MOST_SHOWN = 3


def advice(staffing: Staffing, units: Sequence[Apparatus], *, ignore: Collection[Apparatus] = ()) -> list[str]:
    """The smallest additions that gain something: "One more EMT staffs A823". `ignore` are lost whoever comes."""
    worth_staffing = [unit for unit in units if unit not in ignore]
    offered: set[str] = set()
    sentences: list[tuple[int, str]] = []
    for heads in (1, 2, 3):
        for wanted in _wish_lists(units, heads):
            better = staff(staffing.pool.plus(_newcomers(heads, wanted)), units, staffing.terms)
            actions = []
            for rank, verb, designators, tail in _gains(staffing, better, worth_staffing):
                fresh = [designator for designator in designators if f"{verb} {designator}" not in offered]
                offered.update(f"{verb} {designator}" for designator in designators)
                # More than one person is worth asking for only to gain a primary unit or a crew.
                if fresh and (heads == 1 or rank < 2):
                    actions.append((rank, f"{verb}{'s' if heads == 1 else ''} {listed(fresh)}{tail}"))
            sentences += [(rank, f"{_asking(heads, wanted)} {action}") for rank, action in actions[:1]]
        if any(rank < 2 for rank, _ in sentences):
            break
    return [sentence for _, sentence in sorted(sentences, key=lambda found: found[0])[:_MOST_SHOWN]]


def _wish_lists(units: Sequence[Apparatus], heads: int) -> Iterator[tuple[Qualification, ...]]:
    for size in range(4):
        yield from combinations((Q.DRIVER, Q.OFFICER, Q.EMT), size)
    if heads == 1:
        if any(unit.als is not Als.NEVER for unit in units):
            yield (Q.ALS,)
        yield from dict.fromkeys((unit.specialty,) for unit in units if unit.specialty)


def _newcomers(heads: int, wanted: tuple[Qualification, ...]) -> list[Person]:
    """The driver comes alone where there are heads enough, since no other seat can be the driver's too."""
    held: list[set[Qualification]] = [{Q.FIREFIGHTER} for _ in range(heads)]
    for qualification in wanted:
        held[0 if qualification is Q.DRIVER else -1].add(qualification)
    return [Person.holding("", qualifications) for qualifications in held]


def _asking(heads: int, wanted: tuple[Qualification, ...]) -> str:
    nouns = [_NOUNS[qualification] for qualification in wanted]
    if heads == 1:
        return f"One more {'/'.join(nouns) or 'firefighter'}"
    including = f", with {listed(('an ' if noun[0] in 'oEA' else 'a ') + noun for noun in nouns)}," if nouns else ""
    return f"{'Two' if heads == 2 else 'Three'} more{including}"


def _gains(now: Staffing, then: Staffing, units: Sequence[Apparatus]) -> Iterator[tuple[int, str, list[str], str]]:
    """What improves, the most valuable first: a rank, a verb, the units, and the end of the sentence."""

    def staffed(*categories: Category) -> list[str]:
        return [u.designator for u in units if u.category in categories and then.crews_for(u) and not now.crews_for(u)]

    def primary_crews(staffing: Staffing) -> set[str]:
        return {crew.key for crew in staffing.crews if crew.kind in (CrewKind.SUPPRESSION, CrewKind.EMS)}

    def at_als(staffing: Staffing, unit: Apparatus) -> bool:
        return any(crew.als for crew in staffing.crews_for(unit))

    def short(staffing: Staffing, unit: Apparatus) -> bool:
        return all(crew.size < unit.unit_staffing for crew in staffing.crews_for(unit))

    running = [unit for unit in units if now.crews_for(unit) and then.crews_for(unit)]
    yield 0, "staff", staffed(Category.TRANSPORT, Category.SUPPRESSION), ""
    if len(primary_crews(then)) > len(primary_crews(now)) > 0:
        if now.lineup.shared:
            yield (
                1,
                "give",
                [u.designator for u in running if u.category is Category.TRANSPORT][:1],
                " a dedicated crew",
            )
        else:
            yield 1, "make", ["a further dedicated crew"], ""
    yield 2, "staff", staffed(Category.SECONDARY), ""
    yield (
        3,
        "raise",
        [u.designator for u in running if u.als is Als.CAPABLE and at_als(then, u) > at_als(now, u)],
        " to ALS",
    )
    yield 4, "bring", [u.designator for u in running if short(now, u) and not short(then, u)], " up to unit staffing"
    yield 5, "staff", staffed(Category.TERTIARY), ""
