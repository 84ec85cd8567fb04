from datetime import UTC, date, datetime, time, timedelta
from itertools import combinations, combinations_with_replacement, pairwise, permutations
from zoneinfo import ZoneInfo

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from dispatchcore.rules.crews import staff
from dispatchcore.rules.people import Named, Person
from dispatchcore.rules.refusals import BadInput
from dispatchcore.rules.staffing import Terms
from dispatchcore.rules.units import Als, Apparatus, Category
from staffing.schedule.rules import seating
from staffing.schedule.rules.hours import limit_for
from staffing.schedule.rules.outlook import Setting, cure, outlook
from staffing.schedule.rules.rotations import Cycle, read_days
from staffing.schedule.rules.timeline import Kind, Span, lay

UNITS = (Apparatus("E1", Category.SUPPRESSION), Apparatus("A1", Category.TRANSPORT))
WITH_MEDIC = (*UNITS, Apparatus("MD1", Category.TRANSPORT, Als.REQUIRED))
WORDS = ["firefighter", "driver", "officer", "emt", "als"]
people = st.sets(st.sampled_from(WORDS), min_size=1).map(lambda words: Person.holding("", words))
FIRST = date(2026, 1, 5)


@given(
    st.sampled_from([("X---", 1), ("X--", 1), ("XX----", 2)]),
    st.sampled_from(["America/New_York", "Europe/London", "Australia/Lord_Howe"]),
    st.times().map(lambda each: time(each.hour, each.minute // 30 * 30)),
)
@settings(max_examples=30)
def test_the_platoons_cover_a_year_with_no_gap_or_overlap(rotation, zone, starts):
    days, apart = read_days(rotation[0]), rotation[1]
    cycles = [Cycle(days, FIRST + timedelta(days=n), starts, starts) for n in range(0, len(days), apart)]
    shifts = sorted(each for cycle in cycles for each in cycle.shifts(FIRST, date(2027, 1, 4), ZoneInfo(zone)))
    assert len(shifts) == 365
    assert all(one[1] == following[0] for one, following in pairwise(shifts))


@pytest.mark.parametrize("kelly", range(1, 8))
def test_a_kelly_day_every_seventh_shift_makes_a_48_hour_week(kelly):
    cycle = Cycle(read_days("X--"), FIRST, time(7), time(7), kelly_every=7)
    worked = [n for n in range(-21, 21) if cycle.works(FIRST + timedelta(days=n), kelly)]
    assert len(worked) * 24 == 48 * 6
    assert 3 * (kelly - 1) not in worked


def test_the_limits_are_those_of_the_federal_table():
    table = "53 61 68 76 83 91 98 106 114 121 129 136 144 151 159 167 174 182 189 197 204 212"
    assert [limit_for(days) for days in range(7, 29)] == list(map(int, table.split()))


def hour(n):
    return datetime(2026, 1, 1, tzinfo=UTC) + timedelta(hours=n)


@given(st.lists(st.tuples(st.integers(0, 60), st.integers(1, 30), st.integers(1, 3), st.sampled_from(list(Kind)[1:]))))
def test_nobody_is_in_two_places_or_at_work_while_off(changes):
    spans = [Span(hour(a), hour(a + n), station, kind, ref) for ref, (a, n, station, kind) in enumerate(changes)]
    on = lay([Span(hour(0), hour(24), 1, Kind.ROTATION), Span(hour(48), hour(72), 1, Kind.ROTATION)], spans).on
    assert all(one.starts < one.ends <= following.starts for one, following in pairwise(on))
    for off in (span for span in spans if span.kind in (Kind.LEAVE, Kind.SICK)):
        assert all(s.kind is Kind.CHECK_IN for s in on if s.starts < off.ends and s.ends > off.starts)


@given(st.lists(people, max_size=6), st.sampled_from([UNITS, WITH_MEDIC]))
@settings(max_examples=40)
def test_a_cure_works_and_neither_fewer_people_nor_less_of_them_would(present, units):
    pool, setting = tuple(person.qualifications for person in present), Setting(units, Terms())
    now = outlook(pool, setting)

    def cured(more):
        then = outlook((*pool, *more), setting)
        return not then.lost if now.lost else not then.short

    if now.short:
        found = cure(pool, setting, now).people
        assert cured(found)
        kinds = {Person.holding("", words).qualifications for n in (4, 5) for words in combinations(WORDS, n)}
        assert not any(map(cured, combinations_with_replacement(kinds, len(found) - 1)))
        for place, holds in enumerate(found):
            for less in {Person.holding("", holds - {q}).qualifications for q in holds} - {holds}:
                assert not cured([*found[:place], less, *found[place + 1 :]])


@given(st.lists(people, min_size=5, max_size=6), st.randoms(use_true_random=False))
@settings(max_examples=25)
def test_the_proposed_seating_is_the_cheapest_lawful_one(present, rng):
    present = [Person.holding("", {*each.qualifications, "firefighter"}) for each in present]
    staffing = staff(Named.of(present), WITH_MEDIC, Terms())
    seats = seating.seats_for(staffing, len(present))
    costs = {(place, seat.role): rng.randrange(9) for place in range(len(present)) for seat in seats}

    def total(chosen):
        try:
            seating.check(seats, present, chosen)
        except BadInput:
            return float("inf")
        return sum(costs[place, seat.role] for place, seat in zip(chosen, seats, strict=True))

    proposed = seating.propose(seats, present, lambda place, seat: costs[place, seat.role])
    if seats:
        seating.check(seats, present, proposed)
    if seats and not staffing.lineup.shared:
        assert total(proposed) == min(map(total, permutations(range(len(present)))))
