"""On small random counties, the recommendation agrees with an exhaustive search."""

from random import Random

from hypothesis import example, given, settings
from hypothesis import strategies as st

from dispatchcore.rules.crews import staff
from dispatchcore.rules.dispatch.candidates import Candidate, Field
from dispatchcore.rules.dispatch.patterns import Care, Line, Pattern, Resource
from dispatchcore.rules.dispatch.recommendation import select
from dispatchcore.rules.dispatch.travel import listed
from dispatchcore.rules.people import Counts, Q
from dispatchcore.rules.staffing import Terms
from dispatchcore.rules.status import Cause, Loss, UnitFacts, standings
from dispatchcore.rules.units import Als, Apparatus, Category

ENGINE = Resource("engine", "Engine", ("E", "PE", "ET", "RE"))
TRUCK = Resource("truck", "Truck", ("TK",))
SQUAD = Resource("squad", "Squad", ("SQ", "RE"))
FAMILIES = [ENGINE, TRUCK, SQUAD]
RESOURCES = [
    *FAMILIES,
    Resource("special", "Special service", ("TK", "SQ", "RE")),
    Resource("bls", "BLS transport", ("A", "PA")),
    Resource("als", "ALS resource", ("PA", "MD", "PE"), Care.ALS),
    Resource("als_transport", "ALS transport", ("MD", "PA"), Care.ALS),
    Resource("tanker", "Tanker", ("TN", "ET"), specialty=True),
    Resource("hazmat", "Hazmat", ("HM",), specialty=True),
]
TYPES = {
    **dict.fromkeys(("E", "ET", "RE", "TK", "SQ"), (Category.SUPPRESSION, Als.NEVER)),
    "PE": (Category.SUPPRESSION, Als.CAPABLE),
    "A": (Category.TRANSPORT, Als.NEVER),
    "PA": (Category.TRANSPORT, Als.CAPABLE),
    "MD": (Category.TRANSPORT, Als.REQUIRED),
    "TN": (Category.SECONDARY, Als.NEVER),
    "HM": (Category.SECONDARY, Als.NEVER),
}


def random_county(rng):
    """Real staffing rules decide the crews, so they are shared as they are in life."""
    units = []
    for station, seconds in enumerate(rng.sample(range(60, 900), rng.randint(1, 5))):
        codes = {f"{code}{station}": code for code in rng.sample(list(TYPES), rng.randint(1, 5))}
        apparatus = [Apparatus(name, *TYPES[code]) for name, code in codes.items()]
        heads = rng.choice([0, 2, 3, 4, 5, 6, 9, 10, 10])
        counts = Counts(heads, heads, heads, heads, min(heads, rng.randint(0, 2)), frozenset({Q.HAZMAT}))
        staffing = staff(counts, apparatus, Terms(committed=tuple(codes) if rng.random() < 0.5 else ()))
        broken = (Loss(Cause.APPARATUS, ""),)
        result = standings([UnitFacts(each, broken if rng.random() < 0.1 else ()) for each in apparatus], staffing)
        restricted, trip = rng.random() < 0.2, listed(seconds / 100, seconds)
        for each in apparatus:
            standing = result[each.designator]
            unit = Candidate(each.designator, station, codes[each.designator], each.category, trip, trip)
            unit.crews, unit.why_not = standing.ready if standing.available else (), standing.reason
            unit.first_unit_only = standing.staffing == "first_unit_only"
            unit.restricted = restricted and each.category is Category.SUPPRESSION
            units.append(unit)
    return units


def fits(unit, crew, resource):
    return unit.type in resource.types and (crew.als or resource.care is not Care.ALS)


def lawful(unit, crew, resource, field, *, by_preference):
    """The rulings, spelled out afresh."""
    if not fits(unit, crew, resource):
        return False
    if unit.restricted:
        kinds = [resource, *(family for family in FAMILIES if set(family.types) <= set(resource.types))]
        # Equal units of one station are told apart by the product's ranking, which only breaks ties.
        firsts = [next((u for u in field.ranked(k.types) if any(fits(u, c, k) for c in u.crews)), None) for k in kinds]
        if unit not in firsts:
            return False
    first = Category.TRANSPORT if field.pattern.ambulance_first else Category.SUPPRESSION
    has_first = any(u.station == unit.station and u.category is first and u.crews for u in field.units)
    return not (
        by_preference and unit.first_unit_only and has_first and unit.category not in (first, Category.SECONDARY)
    )


def every_set(slots, field, chosen=()):
    if len(chosen) == len(slots):
        yield chosen
        return
    yield from every_set(slots, field, (*chosen, None))
    used = [pick for pick in chosen if pick]
    for unit in field.units:
        for crew in unit.crews:
            taken = any(other is unit or (other.station, its.key) == (unit.station, crew.key) for other, its in used)
            if not taken and lawful(unit, crew, slots[len(chosen)].resource, field, by_preference=False):
                yield from every_set(slots, field, (*chosen, (unit, crew)))


def merit(slots, picks, field):
    """Lower is better, in the order that the product's manual gives."""
    by_importance = sorted(range(len(slots)), key=lambda index: not slots[index].resource.specialty)
    filled = [(pick, slot) for pick, slot in zip(picks, slots, strict=True) if pick]
    times = [pick[0].travel.seconds if pick else 0 for pick in picks]
    lead = next((index for index, slot in enumerate(slots) if not slot.resource.specialty), None)
    return (
        picks.count(None),
        sum(not lawful(*pick, slot.resource, field, by_preference=True) for pick, slot in filled),
        [picks[index] is None for index in by_importance],
        sum(time for time, slot in zip(times, slots, strict=True) if slot.resource.specialty),
        0 if lead is None else times[lead],
        sum(times),
    )


@settings(max_examples=1500)
@given(st.integers(0, 2**32))
@example(115017)  # a last resort, and a slot that nothing can fill
def test_it_agrees_with_an_exhaustive_search(seed):
    rng = Random(seed)
    lines = tuple(Line(resource, rng.choice([1, 1, 2])) for resource in rng.sample(RESOURCES, rng.randint(1, 3)))
    field = Field(random_county(rng), Pattern(lines, ambulance_first=rng.random() < 0.5), FAMILIES)
    slots = [line for line in lines for _ in range(line.count)]

    selection = select(field)

    assert len({seat.unit for seat in selection.seats}) == len(selection.seats)
    assert len({(seat.unit.station, seat.crew.key) for seat in selection.seats}) == len(selection.seats)
    assert len(selection.seats) + len(selection.unfilled) == len(slots)
    assert all(lawful(seat.unit, seat.crew, seat.line.resource, field, by_preference=False) for seat in selection.seats)

    seats, picks = selection.seats, []
    for line in lines:
        own = [(seat.unit, seat.crew) for seat in seats if seat.line.resource == line.resource]
        assert [unit.travel.seconds for unit, _ in own] == sorted(unit.travel.seconds for unit, _ in own)
        picks += own + [None] * (line.count - len(own))
    assert merit(slots, picks, field) == min(merit(slots, each, field) for each in every_set(slots, field))

    # Every closer unit that stays has a reason.
    explained = {each.unit for each in selection.passed_over} | {seat.unit for seat in selection.seats}
    for seat in seats:
        closer = [
            u for u in field.units if u.type in seat.line.resource.types and u.travel.seconds < seat.unit.travel.seconds
        ]
        assert set(closer) <= explained
