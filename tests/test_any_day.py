"""Seeded days of reports, calls, FTRs, transfers, events and clock jumps, with the same facts checked at every step."""

from collections import Counter
from datetime import timedelta
from random import Random

import pytest
from django.db import connection
from django.utils import timezone

from tests import facts
from tests.county import SIGNED, from_now

STEPS = 150
UNITS = {str(n): f"E{n} E{n}B TK{n} A{n}" for n in range(1, 6)}


def rows(sql):
    with connection.cursor() as cursor:
        cursor.execute(sql)
        return cursor.fetchall()


class Day:
    """Each step may be refused, but none may fail."""

    def __init__(self, watch, rng):
        self.county, self.rng, self.done, self.notes = watch.county, rng, Counter(), []
        self.began = self.swept = timezone.now()
        for number, units in UNITS.items():
            watch.station(100 * int(number), units, heads=9)

    def post(self, what, path, by="psc_supervisor", **data):
        answer = self.county.api(by).post(f"/api/v1/{path}/", data)
        assert answer.status_code in (200, 201, 400, 409), (path, answer.content)
        self.done[what] += answer.status_code < 300
        return answer.json() if answer.status_code < 300 else None

    def unit(self):
        return self.rng.choice(" ".join(UNITS.values()).split())

    def pick(self, sql):
        return self.rng.choice(sorted(rows(sql)) or [None])

    def report(self):
        counts = dict.fromkeys(("qualified", "drivers", "officers", "emts"), self.rng.choice([0, 2, 4, 6, 6, 9, 9]))
        self.notes.append(f"Report {len(self.notes)}")
        path = f"stations/{self.rng.choice(list(UNITS))}/staffing"
        assert self.post("report", path, **counts, als=0, note=self.notes[-1], **SIGNED)

    def status(self):
        status = self.rng.choice([{"status": "OOS", "cause": "apparatus"}, {"status": "AIQ"}, {"status": "AIQ"}])
        self.post("status", f"units/{self.unit()}/status", **status, **SIGNED)

    def call(self):
        self.post(
            "call", "incidents", call_type=self.rng.choice(["BLS1", "OUTSID1", "STRUCF1"]), box="0101", address="x"
        )

    def answer(self):
        open_ones = "incidents_unitresponse r JOIN department_unit u ON u.id = r.unit_id WHERE ended_at IS NULL"
        if found := self.pick(f"SELECT incident_id, designator FROM {open_ones}"):
            state = self.rng.choice(["responding", "on_scene", "on_scene", "cleared"])
            self.post("answer", "incidents/{}/units/{}".format(*found), state=state, crew=3)

    def close(self):
        if found := self.pick("SELECT DISTINCT incident_id FROM incidents_unitresponse WHERE ended_at IS NULL"):
            self.post("close", f"incidents/{found[0]}/close")

    def release(self):
        held = "SELECT unit_id FROM status_outage WHERE cause = 'failure' AND ends IS NULL"
        for (unit,) in rows(f"SELECT designator FROM department_unit WHERE id IN ({held})"):
            self.post("release", f"units/{unit}/release", "duty_chief")

    def transfer(self):
        if (found := self.pick("SELECT id FROM transfers_transfer WHERE ended_at IS NULL")) and self.rng.random() < 0.4:
            self.post(
                "end transfer", f"transfers/{found[0]}/{self.rng.choice(['return', 'cancel', 'refuse'])}", note="x"
            )
        else:
            move = {"unit": self.unit(), "to_station": self.rng.choice([*UNITS, "823"])}
            self.post("transfer", "transfers", moves=[move], consulted="Alder", note="x")

    def event(self):
        asked = {"name": "Fair", "location": "x", "contact": "x", "units": [self.unit()]}
        if made := self.post(
            "draft", "events", "command_officer", starts=from_now(minutes=1), ends=from_now(hours=3), **asked
        ):
            self.post("submit", f"events/{made['id']}/submit", "command_officer")
            self.post("approve", f"events/{made['id']}/approve", "duty_chief")
            self.county.clock.shift(61)
            self.post("event", f"events/{made['id']}/confirm")

    def terminate(self):
        if found := self.pick("SELECT id FROM events_event WHERE state = 'running'"):
            self.post("terminate", f"events/{found[0]}/terminate", "command_officer")

    def jump(self):
        """Sometimes with no sweep, as in an outage."""
        self.county.clock.shift(timedelta(seconds=self.rng.choice([1, 59, 61, 121, 121, 400, 3600, 30_000])))
        if self.rng.random() < 0.8:
            self.county.wait()
            self.swept = timezone.now()


@pytest.mark.parametrize("seed", range(3))
def test_the_facts_hold_after_every_step(watch, seed):
    day = Day(watch, rng := Random(seed))
    weights = {"report": 3, "status": 1, "call": 2, "answer": 4, "close": 1, "release": 1, "transfer": 3, "event": 1}
    weights |= {"terminate": 1, "jump": 3}
    for number, step in enumerate(rng.choices(list(weights), list(weights.values()), k=STEPS)):
        day.county.clock.shift(0.5)
        getattr(day, step)()
        assert facts.broken(rows, day.began, day.swept) == [], f"after step {number}, {step}"
        assert [note for (note,) in rows("SELECT note FROM status_staffingreport ORDER BY id") if note] == day.notes
    assert all(day.done[what] for what in ("call", "answer", "release", "transfer", "event")), day.done
