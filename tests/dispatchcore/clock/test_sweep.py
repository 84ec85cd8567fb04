from datetime import timedelta

import pytest
from django.utils import timezone

from dispatchcore.clock.deadlines import TIMERS, Timer
from dispatchcore.clock.desk import pulse
from dispatchcore.clock.models import Deadline
from dispatchcore.clock.sweep import sweep
from dispatchcore.department.models import Battalion
from tests.county import local


@pytest.fixture
def adds_battalion(monkeypatch, county):
    def handler(deadline, now):
        Battalion.objects.create(number=deadline.subject)
        if deadline.subject == "faulty" and deadline.attempts < 1:
            raise RuntimeError("first try")

    monkeypatch.setitem(TIMERS, "test", Timer("test", handler, 0))
    return TIMERS["test"]


def made(*numbers):
    return Battalion.objects.filter(number__in=numbers).count()


def test_a_deadline_fires_once_at_its_time_even_in_the_repeated_hour(county, adds_battalion):
    second_pass = local("2026-11-01 01:30", fold=1)
    adds_battalion.set(second_pass, "x")
    county.clock.move_to(local("2026-11-01 01:30"))
    county.restart_timers()
    adds_battalion.set(second_pass, "x")
    county.wait(minutes=59)
    assert made("x") == 0
    county.wait(minutes=1)
    adds_battalion.set(second_pass, "x")
    county.wait(minutes=1)
    assert made("x") == 1


def test_a_failing_row_is_rolled_back_and_retried_and_holds_up_nothing(county, adds_battalion):
    adds_battalion.set(timezone.now() - timedelta(seconds=1), "faulty")
    adds_battalion.set(timezone.now(), "sound")
    sweep()
    assert (made("faulty"), made("sound")) == (0, 1)
    assert "first try" in Deadline.objects.get(subject="faulty").error
    assert "A timer keeps failing" in county.browser("member").get("/").text
    county.wait(seconds=2)
    assert made("faulty") == 1


def test_an_idle_sweep_leaves_the_version_alone_and_health_follows_it(county, client):
    version = pulse().version
    assert client.get("/health/").status_code == 503
    sweep()
    assert (client.get("/health/").status_code, pulse().version) == (200, version)
    county.clock.shift(11)
    assert client.get("/health/").status_code == 503
