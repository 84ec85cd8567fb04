"""The staffing rule against a brute-force seating of people, written from GO 06-29 §II.C and §IV."""

from functools import cache
from itertools import combinations, permutations, product

from hypothesis import given, settings
from hypothesis import strategies as st

from dispatchcore.rules.crews import CrewKind, staff
from dispatchcore.rules.people import Counts, Named, Person, Q
from dispatchcore.rules.staffing import Terms
from dispatchcore.rules.status import UnitFacts, standings
from dispatchcore.rules.units import Als, Apparatus, Category

ENGINE = Apparatus("E1", Category.SUPPRESSION, unit_staffing=3)
TRUCK = Apparatus("TK1", Category.SUPPRESSION, unit_staffing=4)
AMBULANCE = Apparatus("A1", Category.TRANSPORT, unit_staffing=2)
SECOND_AMBULANCE = Apparatus("A1B", Category.TRANSPORT, unit_staffing=2)
MEDIC = Apparatus("MD1", Category.TRANSPORT, Als.REQUIRED, unit_staffing=2)
HAZMAT = Apparatus("HM1", Category.SECONDARY, specialty=Q.HAZMAT)
BRUSH = Apparatus("BR1", Category.TERTIARY)
STATION = [ENGINE, TRUCK, AMBULANCE, SECOND_AMBULANCE, MEDIC, HAZMAT, BRUSH]


def is_suppression_crew(crew, officer_required):
    return any(
        "driver" in driver and ("officer" in officer or not officer_required) and any("emt" in each for each in three)
        for three in permutations([each for each in crew if "firefighter" in each], 3)
        for driver, officer, _ in [three]
    )


def is_transport_crew(crew, clinician="emt"):
    return any("driver" in driver and clinician in attendant for driver, attendant in permutations(crew, 2))


@cache
def can_seat(people, suppression, ems, officer_required):
    """Try every way of picking each crew from those not yet seated."""
    if not suppression and not ems:
        return True
    for places in combinations(range(len(people)), 3 if suppression else 2):
        crew = [people[place] for place in places]
        if is_suppression_crew(crew, officer_required) if suppression else is_transport_crew(crew):
            rest = tuple(each for place, each in enumerate(people) if place not in places)
            if can_seat(rest, max(suppression - 1, 0), ems if suppression else ems - 1, officer_required):
                return True
    return False


def table(heads, seats, committed):
    """§IV, row by row: the model, and how many suppression and EMS crews can be out at once."""
    if heads >= 9:
        for crews in [(2, 2), (2, 1)] * committed + [(1, 2)]:
            if seats(*crews):
                return "multiple", crews
    if heads >= 5 and seats(1, 1):
        return "dedicated", (1, 1)
    if heads >= 3 and seats(1, 0):
        return "first_unit_only", (1, int(seats(0, 1)))
    if heads >= 9 and seats(0, 2):
        return "ems_only", (0, 2)
    return ("ems_only", (0, 1)) if heads >= 2 and seats(0, 1) else ("unavailable", (0, 0))


def terms_for(officer_required, committed):
    return Terms(officer_required=officer_required, committed=("E1", "TK1", "A1") if committed else ())


def agrees(staffing, expected):
    model, (suppression, ems) = expected
    result = standings([UnitFacts(unit) for unit in STATION], staffing)
    assert staffing.model == model
    assert sum(crew.kind is CrewKind.SUPPRESSION for crew in staffing.crews) == suppression
    assert sum(crew.kind is CrewKind.EMS for crew in staffing.crews) == ems
    assert result["E1"].available == result["TK1"].available == bool(suppression)
    assert result["A1"].available == bool(ems)
    return result


@st.composite
def rosters(draw):
    """Each qualification is common at some stations and scarce at others."""
    odds = {"firefighter": draw(st.sampled_from([6, 10]))}
    odds |= {word: draw(st.sampled_from([2, 4, 8])) for word in ("driver", "officer", "emt")}
    odds |= {"als": 1, "hazmat": 2, "probationary": 1}
    rng = draw(st.randoms(use_true_random=True))
    words = [[word for word, tenths in odds.items() if rng.randrange(10) < tenths] for _ in range(rng.randrange(13))]
    return [Person.holding(f"p{number}", held) for number, held in enumerate(words)]


@settings(max_examples=600)
@given(rosters(), st.booleans(), st.booleans())
def test_named_people(roster, officer_required, committed):
    operational = {"firefighter", "driver", "officer", "emt"}
    held = {
        p.name: p.qualifications
        for p in roster
        if p.qualifications & operational and "probationary" not in p.qualifications
    }
    people = tuple(sorted(held.values(), key=sorted))
    staffing = staff(Named.of(roster), STATION, terms_for(officer_required, committed))

    result = agrees(staffing, table(len(people), lambda s, e: can_seat(people, s, e, officer_required), committed))

    # Every unit that is available has a lawful crew, by name.
    for unit in (unit for unit in STATION if result[unit.designator].available):
        for crew in staffing.crews_for(unit):
            riders = [held[name] for name in crew.riders]
            if unit.category is Category.TRANSPORT:
                assert is_transport_crew(riders, "als" if unit is MEDIC else "emt")
            elif unit is BRUSH:
                assert any("driver" in each for each in riders)
            else:
                assert is_suppression_crew(riders, officer_required)
                assert unit is not HAZMAT or any("hazmat" in each for each in riders)

    # Nobody sits in two dedicated crews, and the brush unit's driver can be spared from all of them.
    primary = [crew for crew in staffing.crews if crew.kind is not CrewKind.SUPPORT]
    assert all(a.key == b.key or not set(a.riders) & set(b.riders) for a, b in combinations(primary, 2))
    if result["BR1"].available:
        away = staffing.crews_for(BRUSH)[0].riders
        rest = tuple(quals for name, quals in held.items() if name not in away)
        lineup = staffing.lineup
        wanted = [(1, 0), (0, lineup.ems)] if lineup.shared else [(lineup.suppression, lineup.ems)]
        assert all(can_seat(rest, *crews, officer_required) for crews in wanted)

    # With one crew, the medic unit is missed only if no driver and ALS clinician can be found.
    if staffing.lineup.crews == 1:
        assert result["MD1"].available == is_transport_crew(people, "als")


def every_overlap(heads, drivers, officers, emts):
    """Every roster that a report of counts could stand for."""
    for both in range(max(0, drivers + officers - heads), min(drivers, officers) + 1):
        sizes = (both, drivers - both, officers - both, heads - drivers - officers + both)
        kinds = ({"driver", "officer"}, {"driver"}, {"officer"}, set())
        for shares in product(*(range(size + 1) for size in sizes)):
            if sum(shares) == emts:
                yield tuple(
                    frozenset({"firefighter", *kind, *(["emt"] if place < share else [])})
                    for kind, size, share in zip(kinds, sizes, shares, strict=True)
                    for place in range(size)
                )


@st.composite
def counts(draw):
    heads = draw(st.integers(0, 11))
    drivers, officers, emts = (draw(st.integers(0, min(heads, 5))) for _ in range(3))
    return Counts(heads, drivers, officers, emts, draw(st.integers(0, min(emts, 2))))


@settings(max_examples=400)
@given(counts(), st.booleans(), st.booleans())
def test_counts_overlap_as_favourably_as_they_can(report, officer_required, committed):
    overlaps = list(every_overlap(report.qualified, report.drivers, report.officers, report.emts))

    def seats(suppression, ems):
        return any(can_seat(people, suppression, ems, officer_required) for people in overlaps)

    staffing = staff(report, STATION, terms_for(officer_required, committed))
    result = agrees(staffing, table(report.qualified, seats, committed))
    assert result["MD1"].available == (result["A1"].available and report.als > 0)
    assert not result["HM1"].available
