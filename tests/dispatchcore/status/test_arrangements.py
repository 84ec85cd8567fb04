import pytest

from tests.county import SIGNED, from_now


def crews(county, number="850"):
    kinds = [crew["kind"] for crew in county.get(f"stations/{number}/")["crews"]]
    return kinds.count("suppression"), kinds.count("ems")


def commit(county, **changes):
    fields = {"station": "850", "units": ["E850", "E850B", "A850"], "starts": from_now(), "ends": from_now(hours=6)}
    return county.post("commitments/", **fields | SIGNED | changes)


def allow(county, **changes):
    fields = {"station": "850", "starts": from_now(), "ends": from_now(hours=6), "by": "esc"}
    grounds = {"grounds": "Roadworks", "decided_by": "Fire Chief", "suppression_crews": 2, "ems_crews": 1}
    return county.post("exceptions/", **fields | grounds | changes)


@pytest.mark.parametrize(("heads", "committed"), [(9, (2, 1)), (10, (2, 2))])
def test_a_commitment_forms_a_second_suppression_crew_and_lapses(county, heads, committed):
    county.report("850", heads, als=1)
    assert crews(county) == (1, 2)
    commit(county)
    assert crews(county) == committed
    county.wait(hours=6)
    assert crews(county) == (1, 2)


@pytest.mark.parametrize("short", [{"qualified": 8}, {"qualified": 9, "officers": 1}, {"qualified": 9, "drivers": 2}])
def test_one_that_the_staffing_cannot_keep_is_refused_whole(county, short):
    county.report("850", **short)
    commit(county, expect=409)
    assert county.get("commitments/")["count"] == 0


@pytest.mark.parametrize(
    "units",
    [
        ["E850", "E850B"],
        ["E850", "E850B", "MD850"],
        ["E850", "A850"],
        ["E850", "E823", "A850"],
        ["E850", "E850", "A850"],
    ],
)
def test_it_names_two_suppression_units_and_a_bls_transport_unit(county, units):
    county.report("850", 10, als=1)
    assert list(commit(county, units=units, expect=400)["fields"]) == ["units"]


def test_the_second_crew_goes_when_the_people_do(county):
    county.report("850", 9)
    commit(county)
    county.report("850", 8)
    assert crews(county) == (1, 1)


def test_a_later_commitment_starts_by_itself_and_can_be_ended_early(county):
    made = commit(county, starts=from_now(hours=2))
    commit(county, starts=from_now(hours=3), expect=409)
    county.report("850", 9)
    assert crews(county)[0] == 1
    county.wait(hours=2)
    assert crews(county)[0] == 2
    county.post(f"commitments/{made['id']}/end/", by="other_chief", expect=403)
    county.post(f"commitments/{made['id']}/end/", by="battalion_chief")
    assert crews(county)[0] == 1


def test_an_exception_goes_beyond_the_table_but_never_below_a_lawful_crew(county):
    allow(county)
    assert county.report("850", 8)["model"] == "multiple"
    assert county.report("850", 7)["model"] == "dedicated"
    county.report("850", 8)
    county.wait(hours=6)
    assert crews(county) == (1, 1)


def test_psc_dedicates_a_secondary_unit_that_has_people_for_it(county):
    fields = {"unit": "HM850", "requested_by": "Alder", "starts": from_now(), "ends": from_now(hours=6)}
    county.report("850", 7, specialties=["hazmat"])
    county.post("dedications/", expect=409, **fields)
    county.report("850", 8, specialties=["hazmat"])
    county.post("dedications/", expect=400, **fields | {"unit": "E850"})
    county.post("dedications/", **fields)
    assert county.unit("HM850").items() >= {"available": True, "cross_staffed": False}.items()
