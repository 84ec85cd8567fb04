"""Threads with a connection each, on whichever database the suite is running against."""

from datetime import timedelta

import pytest
from django.utils import timezone

from dispatchcore.clock.sweep import sweep
from dispatchcore.incidents.models import Failure, UnitResponse
from tests.threads import at_once
from tests.watch import Watch


@pytest.fixture
def pair(committed_county):
    watch = Watch(committed_county)
    watch.station(100, "E1")
    watch.station(200, "E2")
    committed_county.api("psc_dispatcher")
    return watch


def test_when_two_dispatchers_take_one_unit_one_wins_and_the_other_is_offered_the_next(pair):
    answers = at_once(*[lambda: pair.dispatch("OUTSID1", units=["E1"], expect=(201, 409))] * 2)
    (refusal,) = (answer for answer in answers if isinstance(answer, dict))
    assert (refusal["detail"].endswith("The next is E2."), UnitResponse.objects.count()) == (True, 1)


def test_two_recommendations_at_once_send_different_units(pair):
    calls = at_once(*[lambda: pair.dispatch("OUTSID1")] * 2)
    assert sorted(name for call in calls for name in call.states()) == ["E1", "E2"]


def test_two_sweeps_at_once_yield_one_failure_and_one_replacement(pair):
    call = pair.dispatch("OUTSID1")
    pair.county.clock.shift(120)
    at_once(sweep, sweep, sweep)
    assert (Failure.objects.count(), call.states()) == (1, {"E2": "dispatched", "E1": "failed"})


@pytest.mark.parametrize("offset", [-0.001, 0, 0.001])
def test_a_response_that_races_its_deadline_is_never_both_timely_and_a_failure(pair, offset):
    for _ in range(4):
        call = pair.dispatch("OUTSID1", units=["E1"])
        stamp = timezone.now() + timedelta(seconds=120 + offset)
        pair.county.clock.shift(121)
        at_once(sweep, lambda call=call, stamp=stamp: call.say("E1", "responding", at=stamp.isoformat()))
        standing = Failure.objects.filter(response__incident=call.pk, voided_at=None).count()
        assert (standing, call.states()["E1"]) == (int(offset > 0), "responding")
        call.post("close")
        pair.county.post("units/E1/release/", by="duty_chief", expect=200 if standing else 409)
