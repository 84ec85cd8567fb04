"""The sweep, as real beats and workers run it."""

import re

from tests.harness.processes import wait_for


def announced(site):
    """Today's announcements: slot, state and text."""
    return site.api("psc_dispatcher").get("announcements/?day=2026-06-09")["results"]


def told(site, slot):
    """How many times PSC has been told of today's announcement, and how many times the journal has it."""
    api = site.api("psc_dispatcher")
    notices = [each for each in api.get("notices/?unread=true")["results"] if f"{slot} announcement" in each["subject"]]
    lines = [each for each in api.get("journal/")["results"] if f"{slot} announcement of Tue 9 Jun" in each["text"]]
    return len(notices), len(lines)


def sweep_again(site):
    """The heartbeat is stale after such a jump, until a sweep has run to its end."""
    site.clock.advance(seconds=11)
    site.wait_for_health(200)


def test_health_is_200_only_while_the_sweep_runs(on_postgres):
    site = on_postgres
    site.wait_for_health(503, site.gunicorn(), worker := site.worker())
    assert site.get("/health/").json() == {"database": True, "sweep": False}

    site.wait_for_health(200, site.beat(), worker)
    assert site.get("/health/").json() == {"database": True, "sweep": True}

    assert worker.stop() == 0
    site.clock.advance(seconds=11)
    assert site.get("/health/").status == 503


def test_a_restart_across_a_slot_makes_its_announcement_once_and_late(site):
    site.start()
    assert announced(site) == []
    site.kill()

    site.clock.move_to("2026-06-09 07:20")
    site.start()
    (made,) = announced(site)
    assert (made["slot"], made["state"]) == ("0700", "late")
    assert "This report is late, and gives status as of 0720." in made["text"]

    sweep_again(site)
    assert announced(site) == [made]
    assert told(site, "0700") == (1, 1)


def test_two_beats_and_two_workers_make_one_announcement(on_postgres):
    site = on_postgres
    workers, beats = [site.worker(), site.worker()], [site.beat(), site.beat()]
    site.wait_for_health(200, site.gunicorn(), *workers, *beats)
    wait_for("both beats to prompt", lambda: all("Sending due task sweep" in beat.output for beat in beats))
    wait_for("both workers to sweep", lambda: all(re.search(r"sweep\S+ succeeded", each.output) for each in workers))

    # The jump makes both beats prompt at their next tick.
    site.clock.move_to("2026-06-09 07:00")
    wait_for("the announcement", lambda: announced(site))
    sweep_again(site)

    assert [(made["slot"], made["state"]) for made in announced(site)] == [("0700", "on_time")]
    assert told(site, "0700") == (1, 1)
    assert "Traceback" not in site.output
