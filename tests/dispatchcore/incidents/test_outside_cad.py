"""A message repeated or out of order does no harm."""

from itertools import permutations

import pytest
from django.db import transaction

from dispatchcore.clock.models import Deadline
from dispatchcore.incidents.models import Incident
from dispatchcore.journal.models import Notice
from tests.county import from_now


@pytest.fixture
def pair(watch):
    watch.station(100, "E1 A1")
    watch.station(200, "E2 A2")
    watch.county.api("psc_dispatcher")
    return watch


def stamp(time):
    return f"2026-06-09T{time}-04:00"


def dispatch(watch, number, time, units=("E2",)):
    return watch.dispatch("OUTSID1", number=number, units=list(units), dispatched_at=stamp(time))


def tell(watch, number, state, time, unit="E2"):
    return watch.county.post("cad/messages/", number=number, unit=unit, state=state, at=stamp(time), crew=3)


def test_every_order_of_arrival_sent_twice_ends_the_same(pair):
    messages = [
        lambda: dispatch(pair, "F-1", "06:00:00"),
        lambda: tell(pair, "F-1", "responding", "06:00:40"),
        lambda: tell(pair, "F-1", "on_scene", "06:04:00"),
        lambda: tell(pair, "F-1", "cleared", "06:09:00"),
    ]
    pair.county.go_to("2026-06-09 06:10")
    for order in permutations(messages):
        with transaction.atomic():
            for send in (*order, *order):
                send()
                pair.county.wait(seconds=0)
            (call,) = pair.county.get("incidents/", number="F-1")["results"]
            (unit,) = call["units"]
            times = [unit[name] for name in ("responding_at", "on_scene_at", "cleared_at")]
            assert (unit["state"], times) == ("cleared", [stamp("06:00:40"), stamp("06:04:00"), stamp("06:09:00")])
            assert [failure for failure in pair.failures() if not failure["voided"]] == []
            assert (pair.county.unit("E2")["available"], bool(call["closed_at"])) == (True, True)
            transaction.set_rollback(True)


def test_a_known_number_gains_only_new_units(pair):
    dispatch(pair, "F-1", "06:00:00")
    call = dispatch(pair, "F-1", "06:00:00", units=["E2", "A1"])
    assert (call.states(), Incident.objects.count()) == ({"E2": "dispatched", "A1": "dispatched"}, 1)


@pytest.mark.parametrize("order", list(permutations(range(3))))
def test_a_units_next_call_may_overtake_its_last(pair, order):
    messages = [
        lambda: dispatch(pair, "F-1", "06:00:00"),
        lambda: tell(pair, "F-1", "cleared", "06:00:30"),
        lambda: dispatch(pair, "F-2", "06:00:50"),
    ]
    pair.county.go_to("2026-06-09 06:01")
    for index in order:
        messages[index]()
    states = {call["number"]: call["units"][0]["state"] for call in pair.county.get("incidents/")["results"]}
    assert (states, "F-2" in pair.county.unit("E2")["reason"]) == ({"F-1": "cleared", "F-2": "dispatched"}, True)


@pytest.mark.parametrize("order", [(0, 1), (1, 0)])
def test_so_may_its_crews_next_call_with_another_unit(watch, order):
    watch.station(100, "E1 TK1", 4)
    watch.county.go_to("2026-06-09 06:01")
    for number, time, unit in ([("F-1", "06:00:00", "E1"), ("F-2", "06:00:50", "TK1")][index] for index in order):
        dispatch(watch, number, time, [unit])
    assert (watch.county.unit("TK1")["on_call"], watch.county.unit("E1")["on_call"]) == (True, False)


@pytest.mark.parametrize("types", [("SERV1", "STRUCF4", "SERV1"), ("STRUCF4", "SERV1")])
def test_a_call_takes_the_greatest_type_that_the_cad_has_given_it(pair, types):
    for call_type in types:
        call = pair.dispatch(call_type, number="F-1", units=["E1"])
    assert (call.read()["call_type"], list(call.states()), pair.due("OUTSID1")) == ("STRUCF4", ["E1"], "E2")


def test_word_that_comes_backwards_after_the_timer_voids_the_failure_and_closes_the_call(pair):
    call = dispatch(pair, "F-1", "06:00:00")
    pair.county.wait(minutes=15)
    for state, time in (("cleared", "06:13:00"), ("on_scene", "06:05:00"), ("responding", "06:00:30")):
        tell(pair, "F-1", state, time)
    assert (pair.failures()[0]["voided"], call.read()["unfilled"], bool(call.read()["closed_at"])) == (True, [], True)


def test_a_cad_cannot_take_one_of_our_numbers(pair):
    pair.dispatch("OUTSID1", number="W26-00002", units=["E1"], expect=400)
    assert not Incident.objects.exists()


def test_a_cad_that_names_its_units_is_offered_the_replacement(pair):
    call = dispatch(pair, "F-1", "06:00:00")
    pair.county.wait(seconds=120)
    assert (call.states(), len(call.read()["unfilled"])) == ({"E2": "failed"}, 1)
    assert dispatch(pair, "F-1", "06:02:00", units=["E1"]).read()["unfilled"] == []


def test_by_the_plain_calls_too_a_state_never_goes_backwards(pair):
    call = pair.dispatch("OUTSID2")
    for state, shown in (
        ("on_scene", "on_scene"),
        ("responding", "on_scene"),
        ("cleared", "cleared"),
        ("responding", "cleared"),
    ):
        assert call.say("E1", state, crew=3)["state"] == shown
    assert pair.county.unit("E1")["available"]
    call.say("A1", "responding", at=from_now(hours=1), expect=400)
    call.say("E2", "responding", expect=404)


class TestBackfill:
    def enter(self, watch, *units, **more):
        fields = {"call_type": "OUTSID2", "box": "0101", "address": "3 Oak Lane", "dispatched_at": stamp("03:00:00")}
        return watch.county.post("incidents/backfill/", units=list(units), **fields | more)

    def test_it_keeps_true_times_and_sets_off_no_timer_or_notice(self, pair):
        before = Deadline.objects.count(), Notice.objects.count()
        call = self.enter(
            pair,
            {"unit": "E1", "responding_at": stamp("03:01:30"), "cleared_at": stamp("03:30:00"), "crew": 3},
            {"unit": "A1", "failed": True},
        )
        assert (Deadline.objects.count(), Notice.objects.count()) == before
        assert (call["closed_at"], [unit["late"] for unit in call["units"]]) == (stamp("03:30:00"), [True, False])
        assert pair.failures()[0].items() >= {"unit": "A1", "held": False, "failed_at": stamp("03:02:00")}.items()
        assert all(pair.county.unit(name)["available"] for name in ("E1", "A1"))
        self.enter(pair, expect=409)

    def test_a_unit_that_has_not_cleared_is_put_on_the_call(self, pair):
        self.enter(pair, {"unit": "E1"})
        pair.county.wait(minutes=10)
        assert (pair.county.unit("E1")["on_call"], pair.failures()) == (True, [])

    def test_times_out_of_order_save_nothing(self, pair):
        self.enter(pair, {"unit": "E1", "on_scene_at": stamp("03:10:00"), "cleared_at": stamp("03:05:00")}, expect=400)
        assert not Incident.objects.exists()

    @pytest.mark.parametrize(
        ("day", "time", "cleared", "expected"),
        [
            ("2026-06-08", "2358", "00:20", "2026-06-09T00:20:00-04:00"),
            ("2025-11-02", "0150 EDT", "0110 est", "2025-11-02T01:10:00-05:00"),
            ("2025-11-02", "0150", "0210", "Write 0150 EDT or 0150 EST"),
            ("2026-06-08", "2358", "2350", "out of order"),
        ],
    )
    def test_the_page_reads_times_as_they_are_written(self, pair, day, time, cleared, expected):
        form = {"call_type": "outsid1", "box": "0101", "day": day, "time": time, "address": "3 Oak Lane"}
        rows = {"form-TOTAL_FORMS": 2, "form-INITIAL_FORMS": 0, "form-0-unit": "e1", "form-0-cleared_at": cleared}
        page = pair.county.browser("psc_dispatcher").post("/backup/", form | rows)
        assert expected in (
            page.text if page.status_code == 400 else pair.county.get("incidents/")["results"][0]["closed_at"]
        )
