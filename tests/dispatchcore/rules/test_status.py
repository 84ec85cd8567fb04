from itertools import combinations

import pytest

from dispatchcore.rules.advice import advice
from dispatchcore.rules.crews import staff
from dispatchcore.rules.people import Counts, Named, Person, Q
from dispatchcore.rules.shortfalls import why_model
from dispatchcore.rules.staffing import Terms
from dispatchcore.rules.status import Cause, Loss, UnitFacts, restriction_cause_stands, standings
from dispatchcore.rules.units import Als, Apparatus, Category, als_of, spoken_name
from tests.dispatchcore.rules.test_seating import AMBULANCE, BRUSH, ENGINE, HAZMAT, MEDIC, SECOND_AMBULANCE, TRUCK

PARAMEDIC_AMBULANCE = Apparatus("PA1", Category.TRANSPORT, Als.CAPABLE)
PARAMEDIC_ENGINE = Apparatus("PE1", Category.SUPPRESSION, Als.CAPABLE)
AWAY = Loss(Cause.TRAINING, "drill", takes_crew=True)


def run(pool, units, terms=None, **losses):
    facts = [UnitFacts(unit, tuple(losses.get(unit.designator, ()))) for unit in units]
    return standings(facts, staff(pool, units, terms or Terms()))


def available(result):
    return {designator for designator, standing in result.items() if standing.available}


def test_five_people_with_one_driver_are_first_unit_only():
    staffing = staff(Counts(5, 1, 1, 5), [ENGINE, AMBULANCE], Terms())
    assert staffing.model == "first_unit_only"
    assert why_model(staffing) == "5 qualified, but only one driver on duty (GO 06-29 §II.C)"


def test_the_model_describes_the_people_whatever_the_units():
    assert staff(Counts(6, 2, 1, 2), [AMBULANCE], Terms()).model == "dedicated"
    assert staff(Counts(2, 1, 0, 1), [ENGINE], Terms()).model == "ems_only"


def test_a_unit_shows_the_first_of_its_causes():
    order = [
        (Cause.APPARATUS, "OOS"),
        (Cause.FAILURE, "UAS"),
        (Cause.DETAIL, "UAD"),
        (Cause.TRAINING, "UAT"),
        (Cause.STAFFING, "UAS"),
    ]
    for (first, shown), (second, _) in combinations(order, 2):
        standing = run(Counts(3, 1, 1, 1), [ENGINE], E1=[Loss(second, ""), Loss(first, "")])["E1"]
        assert (standing.status, standing.causes) == (shown, (first, second))


@pytest.mark.parametrize(("heads", "understaffed"), [(5, True), (6, False)])
def test_a_truck_with_three_responds_marked_understaffed(heads, understaffed):
    result = run(Counts(heads, 2, 1, 2), [ENGINE, TRUCK, AMBULANCE])
    assert (result["TK1"].available, result["TK1"].understaffed, result["E1"].understaffed) == (
        True,
        understaffed,
        False,
    )


def test_with_no_clinician_a_medic_is_uas_and_the_others_serve_at_bls():
    result = run(Counts(5, 2, 1, 2), [PARAMEDIC_ENGINE, PARAMEDIC_AMBULANCE, MEDIC])
    assert available(result) == {"PE1", "PA1"}
    assert not any(standing.als for standing in result.values())


@pytest.mark.parametrize(
    ("transport", "clinicians", "at_als"), [(MEDIC, 1, {"MD1"}), (AMBULANCE, 1, {"PE1"}), (MEDIC, 2, {"MD1", "PE1"})]
)
def test_one_clinician_makes_one_dedicated_crew_als(transport, clinicians, at_als):
    result = run(Counts(5, 2, 1, 2, clinicians), [PARAMEDIC_ENGINE, transport])
    assert {designator for designator, standing in result.items() if standing.als} == at_als


@pytest.mark.parametrize(
    ("report", "staffed"),
    [(Counts(5, 5, 1, 5), False), (Counts(7, 2, 1, 7), False), (Counts(7, 3, 1, 7), True), (Counts(1, 1, 1, 1), False)],
)
def test_a_tertiary_unit_uses_only_people_left_over(report, staffed):
    assert run(report, [ENGINE, AMBULANCE, BRUSH])["BR1"].available == staffed


def test_the_only_driver_cannot_also_be_the_ambulances_emt():
    people = [Person.holding("a", ["firefighter", "driver", "emt"]), Person.holding("b", ["officer"])]
    result = run(Named.of([*people, Person.holding("c", ["firefighter"])]), [ENGINE, AMBULANCE])
    assert available(result) == {"E1"}
    assert restriction_cause_stands([ENGINE, AMBULANCE], result)


def test_a_crew_at_training_takes_the_units_that_share_it_and_that_is_not_uas():
    units = [ENGINE, TRUCK, AMBULANCE]
    assert available(run(Counts(5, 2, 1, 2), units, E1=[AWAY])) == {"A1"}
    result = run(Counts(4, 2, 1, 2), units, E1=[AWAY])
    assert (result["A1"].status, result["A1"].available, result["A1"].crew_out) == ("AIQ", False, True)
    assert not restriction_cause_stands(units, result)


def test_a_second_crew_covers_while_the_first_is_away():
    units = [ENGINE, AMBULANCE, SECOND_AMBULANCE]
    assert "A1B" not in available(run(Counts(8, 3, 1, 3), units, A1=[AWAY]))
    assert "A1B" in available(run(Counts(9, 3, 1, 3), units, A1=[AWAY]))


def test_the_clinician_leaves_with_an_als_unit_and_stays_when_a_bls_unit_goes():
    units, report = [ENGINE, AMBULANCE, PARAMEDIC_AMBULANCE, MEDIC], Counts(9, 3, 1, 3, 1)
    assert "MD1" not in available(run(report, units, PA1=[AWAY]))
    assert "MD1" in available(run(report, units, A1=[AWAY]))


def test_a_dedicated_secondary_unit_needs_a_crew_of_its_own():
    units, terms, hazmat = [ENGINE, AMBULANCE, HAZMAT], Terms(dedicated=("HM1",)), frozenset({Q.HAZMAT})
    assert run(Counts(7, 3, 2, 3, 0, hazmat), units, terms)["HM1"].cross_staffed
    assert available(run(Counts(8, 3, 2, 3, 0, hazmat), units, terms, E1=[AWAY])) == {"A1", "HM1"}


@pytest.mark.parametrize(
    ("report", "first"),
    [
        (Counts(1, 1, 0, 0), "One more EMT staffs A1"),
        (Counts(1, 0, 0, 1), "One more driver staffs A1"),
        (Counts(2, 1, 0, 1), "One more officer staffs E1"),
        (Counts(2, 1, 1, 1), "One more firefighter staffs E1"),
        (Counts(4, 1, 1, 2), "One more driver gives A1 a dedicated crew"),
        (Counts(5, 2, 1, 2), "One more ALS clinician staffs MD1"),
        (Counts(0), "Two more, with a driver and an EMT, staff A1"),
    ],
)
def test_advice_names_the_least_that_gains_a_unit(report, first):
    units = [ENGINE, AMBULANCE, *([MEDIC] if "MD1" in first else [])]
    assert advice(staff(report, units, Terms()), units)[0] == first


def test_designators_are_spoken_and_a_p_suffix_means_als():
    assert [spoken_name(each, "Engine") for each in ("E823", "E850B", "E806P")] == [
        "Engine 823",
        "Engine 850B",
        "Engine 806P",
    ]
    assert als_of("TK826P", Category.SUPPRESSION, Als.NEVER) is Als.CAPABLE
    assert als_of("E850B", Category.SUPPRESSION, Als.NEVER) is Als.NEVER
