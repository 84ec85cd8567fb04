"""Faults in real processes, while calls and reports keep arriving. `Drill.check` holds the same facts after each."""

import re
from contextlib import ExitStack
from pathlib import Path
from tempfile import TemporaryDirectory

import pytest

from tests.county import SIGNED
from tests.harness import servers, stores
from tests.harness.processes import wait_for
from tests.services.drill import Drill
from tests.services.mail import mail_server

STOPPED = "Timers have stopped"


def announced(site):
    found = site.api("psc_dispatcher").get("announcements/?day=2026-06-09")["results"]
    return {each["slot"]: each["state"] for each in found}


def mail_drill(site, smtp, drill):
    api = site.api("station_officer")
    smtp.mood = "refuse"
    api.post("units/E823/status/", status="OOS", cause="apparatus", **SIGNED)
    wait_for("a refusal", lambda: smtp.refused)
    assert site.get("/health/").json()["undelivered_notices"] > 0

    smtp.mood = "hang"
    site.clock.advance(seconds=20)
    wait_for("the mailer to hang", lambda: smtp.held)
    site.clock.move_to("2026-06-09 07:00")
    wait_for("the announcement", lambda: announced(site))
    assert (smtp.held, announced(site)) == (1, {"0700": "on_time"})

    smtp.mood = "take"
    wait_for("the announcement to be mailed", lambda: smtp.to("psc_dispatcher", "0700 announcement"))
    for chief in ("battalion_chief", "volunteer_chief"):  # GO 06-29 §V.B.1
        assert "Alder" in wait_for("the loss to be mailed", lambda chief=chief: smtp.to(chief, "E823"))[0].get_content()
    drill.check()


def test_the_embedded_server_is_killed_in_a_write_and_in_a_sweep_and_stays_down_across_1500(on_sqlite):
    site = on_sqlite
    with mail_server(site) as smtp, Drill(site) as drill:
        site.start()
        mail_drill(site, smtp, drill)

        site.hold_next("request", "staffing").kill()
        site.start()
        drill.check()

        drill.kill_in_a_sweep()
        site.clock.move_to("2026-06-09 15:20")
        site.start()
        drill.check()
        assert announced(site) == {"0700": "on_time", "1500": "late"}


@pytest.fixture
def own_servers(sample, on_sqlite):
    """The sample county, moved to a PostgreSQL and a Redis that may be stopped."""
    with ExitStack() as cleanup:
        folder = Path(cleanup.enter_context(TemporaryDirectory(prefix="watchdesk-servers-")))
        try:
            database, broker = servers.Postgres(folder), servers.Redis(folder)
        except stores.Missing as missing:
            pytest.skip(str(missing))
        for server in (database, broker):
            cleanup.callback(server.crash)
            server.start()
        sample.restore_to(database.url)
        on_sqlite.env |= {"DATABASE_URL": database.url, "REDIS_URL": broker.url, "WATCHDESK_LOG": "info"}
        yield on_sqlite, database, broker


def test_each_part_of_a_deployment_fails_in_turn(own_servers):
    site, database, broker = own_servers
    with mail_server(site) as smtp, Drill(site) as drill:
        workers, beats = [site.worker(), site.worker()], [site.beat(), site.beat()]
        site.wait_for_health(200, site.gunicorn(), site.worker("mail"), *workers, *beats)
        wait_for("both beats to prompt", lambda: all("Sending due task sweep" in beat.output for beat in beats))
        wait_for("both workers to sweep", lambda: all(re.search(r"sweep\S+ succeeded", w.output) for w in workers))
        mail_drill(site, smtp, drill)
        assert "Traceback" not in site.output

        drill.kill_in_a_sweep()
        beats[0].kill()
        drill.check()

        site.hold_next("request", "staffing").kill()
        site.gunicorn()
        drill.check()

        broker.flush()
        drill.check()
        broker.crash()
        drill.let_a_unit_fail()
        drill.keeps_writing()
        wait_for("the board to say so", lambda: STOPPED in site.get("/board/", role="member").text)
        health = site.get("/health/")
        assert (health.status, health.json()["database"], health.json()["sweep_lag_seconds"] > 0) == (503, True, True)
        broker.start()
        drill.check()
        assert STOPPED not in site.get("/board/", role="member").text

        database.crash()
        assert site.get("/health/").json() == {"database": False, "sweep": False}
        database.start()
        drill.check()

        site.kill()
        site.clock.move_to("2026-06-09 15:20")
        site.start()
        drill.check()
        assert announced(site) == {"0700": "on_time", "1500": "late"}

    assert re.search(r"POST /api/v1/incidents/ by account \d+: 201", site.output)
    assert site.api("psc_supervisor").token not in site.output
