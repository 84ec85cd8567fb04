"""The conditions within the patterns of GO 03-11 §III."""

import pytest

from dispatchcore.incidents.lookups import call_type_for
from dispatchcore.incidents.models import Determinant, HazmatSign


@pytest.mark.parametrize(("seconds", "due"), [(480, "MD2"), (481, "MD2 E1")])
def test_als0_adds_a_first_responder_over_eight_minutes(watch, seconds, due):
    watch.station(100, "E1 A1")
    watch.station(seconds, "MD2", als=1)
    assert watch.due("ALS0") == due


@pytest.mark.parametrize(
    ("seconds", "due", "goes_as"),
    [(900, "MD2 E1", "ALS1"), (901, "MD2 E1 A1", "ALS1"), (1200, "MD2 E1 A1", "ALS1"), (1201, "A1 E1", "NMR")],
)
def test_als1_adds_an_ambulance_over_fifteen_minutes_and_is_nmr_over_twenty(watch, seconds, due, goes_as):
    watch.station(100, "E1 A1")
    watch.station(seconds, "MD2", als=1)
    found = watch.recommend("ALS1")
    assert (watch.due("ALS1"), found["call_type"], found["dispatched_as"]) == (due, goes_as, "Medic Local")
    assert found["announce"] == (["No Medic Unit Available"] if goes_as == "NMR" else [])


def test_als2_is_exempt_from_nmr(watch):
    watch.station(100, "E1 A1")
    watch.station(1500, "MD2", als=1)
    assert [watch.recommend(code)["call_type"] for code in ("ALS0", "ALS+", "ALS2")] == ["NMR", "NMR", "ALS2"]
    assert watch.due("ALS2").split()[0] == "MD2"
    assert "ALS resource" in watch.recommend("ALS2")["unfilled"]


@pytest.mark.parametrize("engine", ["PE1", "E1P"])
@pytest.mark.parametrize("call_type", ["ALS0", "ALS1", "ALS+"])
def test_a_paramedic_engine_fills_both_roles_and_brings_a_transport_unit(watch, engine, call_type):
    watch.station(100, engine, als=1)
    watch.station(200, "E2 A2")
    watch.station(300, "MD3", als=1)
    assert watch.due(call_type) == f"{engine} A2"


def test_a_paramedic_unit_with_no_clinician_is_not_an_als_resource(watch):
    watch.station(100, "PE1 PA1")
    watch.station(300, "MD3", als=1)
    assert watch.due("ALS1") == "MD3 PE1"
    assert watch.why("ALS1", "PA1") == "has no ALS clinician"


def test_als2_adds_als_suppression_when_the_closest_primary_is_an_ambulance(watch):
    watch.station(100, "A1")
    watch.station(200, "MD2", als=1)
    watch.station(250, "E3")
    watch.station(300, "PE4", als=1)
    assert watch.due("ALS2") == "MD2 A1 PE4"


@pytest.mark.parametrize(("heads", "due"), [(6, "PA1 PE1"), (5, "PA1 PE1 E2")])
def test_als2_needs_six_people(watch, heads, due):
    watch.station(100, "PE1 PA1", heads=heads, als=2)
    watch.station(200, "E2")
    assert watch.due("ALS2") == due


@pytest.mark.parametrize(("seconds", "due"), [(900, "A2"), (901, "PA1")])
def test_bls0_keeps_als_units_back_up_to_fifteen_minutes(watch, seconds, due):
    watch.station(100, "PA1", als=1)
    watch.station(seconds, "A2")
    assert watch.due("BLS0") == due


@pytest.mark.parametrize(
    ("ambulance", "engine", "due"), [(480, 100, "A1"), (481, 100, "A1 E2"), (481, 481, "A1"), (481, 500, "A1")]
)
def test_bls1_adds_a_first_responder_over_eight_minutes_only_if_closer(watch, ambulance, engine, due):
    watch.station(ambulance, "A1")
    watch.station(engine, "E2")
    assert (watch.due("BLS1"), watch.recommend("BLS1")["unfilled"]) == (due, [])


def test_an_alarm_that_a_truck_is_closest_to_gets_an_engine_too(watch):
    watch.station(100, "TK1")
    watch.station(200, "E2")
    assert (watch.due("INVEST1"), watch.due("INVEST2")) == ("TK1", "TK1 E2")


@pytest.mark.parametrize(("technical", "squad_goes"), [(100, False), (200, True), (300, True)])
def test_the_squad_goes_to_a_collapse_unless_technical_rescue_is_closer(watch, technical, squad_goes):
    watch.station(200, "SQ1")
    watch.station(technical, "TS2")
    assert ("SQ1" in watch.due("COLAP2"), "Rescue squad" in watch.recommend("COLAP2")["unfilled"]) == (
        squad_goes,
        False,
    )


def test_the_opposite_direction_is_run_from_its_own_box(watch):
    other = watch.add_box("0102")
    for number, here, there in (("1", 100, 900), ("2", 200, 800), ("3", 700, 100)):
        watch.station(here, f"E{number}")
        watch.list_station(number, there, other)
    assert watch.due("INVEST3", circumstances="highway") == "E1 E2"
    found = watch.recommend("INVEST3", circumstances="highway", opposite_box="0102")["units"][1]
    assert (found["designator"], found["seconds"], found["task"]) == ("E3", 100, "From the opposite direction")


def test_the_bridge_lists_virginias_share_as_mutual_aid(watch):
    (inner,) = watch.recommend("RESCUE5", circumstances="inner_loop")["mutual_aid"]
    assert "one engine and one ALS transport unit" in inner
    watch.recommend("RESCUE5", circumstances="inner_loop,outer_loop", expect=400)


def test_a_mini_pumper_with_two_goes_in_place_of_an_engine_only_on_a_call_it_can_handle_alone(watch):
    watch.station(100, "A1 MP1", heads=4)
    watch.station(300, "E2")
    assert [watch.due(code) for code in ("OUTSID1", "SERV1", "OUTSID2", "INVEST2")] == ["MP1", "MP1", "E2 A1", "E2"]
    assert "MP1" not in watch.due("ALS2")
    watch.county.report("1", 3)
    assert watch.due("OUTSID1") == "E2"


def test_a_brush_unit_with_one_goes_only_in_support(watch):
    watch.station(100, "A1 BR1", heads=3)
    assert watch.due("OUTSID3") == ""
    watch.station(200, "E2")
    assert watch.due("OUTSID3") == "E2 BR1"


def test_a_determinant_takes_its_most_exact_mapping(watch):
    for code, call_type in (("6", "BLS1"), ("6-D", "ALS1"), ("6-D-2", "ALS2")):
        Determinant.objects.create(code=code, call_type=call_type_for(call_type))
    found = [call_type_for(code).code for code in ("6-a-1", "06D01", "6 D 2", "6-D-2-A", "136-E-1")]
    assert found == ["BLS1", "ALS1", "ALS2", "ALS2", "ACTIVEA1"]
    assert "determinant 7-D-1" in watch.recommend("7D1", expect=400)["detail"]


@pytest.mark.parametrize(
    ("query", "hint"), [({"box": "101"}, "Did you mean 0101?"), ({"call_type": "COLAPI"}, "COLAP2")]
)
def test_a_near_miss_is_named_and_not_guessed_at(watch, query, hint):
    assert (
        hint
        in watch.county.get("recommendation/", expect=400, **{"call_type": "BLS1", "box": "0101"} | query)["detail"]
    )


def test_a_plus_that_the_query_string_lost_is_understood(watch):
    answer = watch.county.api("psc_dispatcher").get("/api/v1/recommendation/?call_type=BLS+&box=0101")
    assert answer.json()["call_type"] == "BLS+"


def test_where_attachment_b_and_the_text_differ_the_higher_is_suggested_and_both_are_shown(watch):
    sign = HazmatSign.objects.get(description__startswith="Abandoned")
    found = watch.county.post("hazmat-level/", signs=[sign.pk])
    assert found["call_type"] == "HAZINV"
    assert "HAZSER by Attachment B; HAZINV by the order's text" in found["readings"][0]


def test_the_hazard_file_reaches_the_script_and_the_hazmat_level(watch):
    watch.station(100, "E1")
    watch.county.post("hazards/", address="12 Elm Street", warning="Chlorine store", hazmat=True)
    assert watch.recommend("HAZINV", address="112 Elm St")["hazards"] == []
    assert "HAZBOX" in watch.recommend("HAZINV", address="12 ELM ST., rear")["advice"][0]
    assert watch.county.post("hazmat-level/", signs=[], address="12 elm st")["call_type"] == "HAZBOX"
    assert "Hazard file: Chlorine store." in watch.dispatch("OUTSID1").script()[-1][1]
