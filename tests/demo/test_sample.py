from collections import Counter
from datetime import timedelta

import pytest

from demo.generate import generate, holds_real_data
from demo.life import stir
from demo.traffic import run_calls
from dispatchcore.clock.desk import pulse
from dispatchcore.clock.sweep import failing, sweep
from dispatchcore.department.models import Battalion, Member, Station, Unit
from dispatchcore.geography.models import Box
from dispatchcore.incidents.models import Failure, Incident
from dispatchcore.rules.access import Role
from dispatchcore.rules.refusals import Conflict
from dispatchcore.status.models import StatusPeriod
from events.models import Event
from staffing.production.hours.report import Production, Scope
from tests.county import local

ATTACHMENT_A = (
    "MAB830 BT847 BT856 BT857 FB858 AB847 AB856 BD815 BD815B AU816 MCU800 FI815 F812 HC816 HSC841 HSC845 REHAB800 "
    "TN823 TN840 TN836 TR806 TS814 TS847 WR847 WR849 WR856 WR857 WS825 WS846 WS844"
)


# The second is just as a report window opens, on the night that the clocks go back.
@pytest.mark.parametrize(("moment", "days"), [("2026-06-09 10:00", 7), ("2026-11-01 05:00", 1)])
def test_the_sample_county(db, clock, client, settings, moment, days):
    clock.move_to(local(moment))
    generate(days=days)
    week = Production(Scope(), local(moment) - timedelta(days=days), local(moment)).whole
    assert (week["potential"], week["utilized"] > 0, week["staffing"] > 0) == (250 * 24 * days, True, True)
    assert [model.objects.count() for model in (Battalion, Station, Unit, Member)] == [7, 45, 250, 1500]
    assert Box.objects.count() == 2000
    assert Incident.objects.filter(closed_at=None).count() >= 3
    assert Failure.objects.filter(reviewed_at=None, station__battalion__stations__number="823").exists()
    assert set(ATTACHMENT_A.split()) <= set(Unit.objects.values_list("designator", flat=True))
    statuses = Counter(StatusPeriod.as_at().values_list("status", flat=True))
    assert set(statuses) == {"AIQ", "AOR", "OOS", "UAS", "UAT", "UAD"}
    assert statuses["AIQ"] > 150
    stages = dict(Event.objects.values_list("name", "state"))
    assert [stages[name] for name in ("Main Street parade", "Lakeside fireworks", "Stadium football game")] == [
        "requested",
        "planning",
        "running",
    ]

    assert client.post("/sample/sign-in/", {"role": "administrator"}).status_code == 404
    settings.ONE_CLICK_SIGN_IN = True
    for role in Role:
        page = client.post("/sample/sign-in/", {"role": role.value}, follow=True).text
        assert f"{role.label} (sample)" in page
        assert "all of its data is generated" in page

    version, periods = pulse().version, StatusPeriod.objects.count()
    stir.set(local(moment))
    run_calls.set(local(moment))
    sweep()
    assert (pulse().version != version, StatusPeriod.objects.count() > periods, failing().count()) == (True, True, 0)


def test_a_real_department_gets_neither_the_sample_nor_one_click_sign_in(county, client, settings):
    settings.ONE_CLICK_SIGN_IN = True
    assert holds_real_data()
    with pytest.raises(Conflict):
        generate()
    assert client.post("/sample/sign-in/", {"role": "administrator"}).status_code == 404
