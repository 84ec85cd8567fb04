"""Calls and reports that keep arriving at a site, and the facts that are checked after each fault."""

import json
import sqlite3
import threading
import time
from collections import Counter
from contextlib import closing
from datetime import UTC, datetime
from http.client import HTTPException
from itertools import count
from random import Random

import psycopg

from tests import facts
from tests.county import SIGNED, local
from tests.harness.client import request
from tests.harness.fixtures import START
from tests.harness.processes import wait_for


class Drill:
    """Its client sends each write again, with the same key, until it is answered."""

    def __init__(self, site):
        self.site, self.acknowledged, self.failures = site, [], 0
        self._stop, self._rng, self._closing = threading.Event(), Random(9), True
        self._thread = threading.Thread(target=self._arrive)
        self._headers = {
            "Authorization": f"Token {site.api('psc_supervisor').token}",
            "Content-Type": "application/json",
        }

    def __enter__(self):
        self._stations = [number for (number,) in self.rows("SELECT number FROM department_station")]
        self._thread.start()
        return self

    def __exit__(self, *exception):
        self._stop.set()
        self._thread.join()

    def rows(self, sql):
        url = self.site.env.get("DATABASE_URL")
        with closing(
            psycopg.connect(url) if url else sqlite3.connect(self.site.data / "watchdesk.sqlite3")
        ) as database:
            return database.execute(sql).fetchall()

    def keeps_writing(self):
        """Until a report and a call have both been acknowledged, and that call is left to fail."""
        so_far = len(self.acknowledged)
        wait_for("writes to be acknowledged", lambda: len(self.acknowledged) >= so_far + 2)

    def let_a_unit_fail(self):
        self.site.clock.advance(seconds=121)

    def kill_in_a_sweep(self):
        """Closing a call records its overdue FTRs too, so none is closed until the sweep has got there."""
        self._closing = False
        self.keeps_writing()
        self.site.hold_next("sweep", "failure", self.let_a_unit_fail).kill()
        self._closing = True

    def check(self):
        self.keeps_writing()
        self.let_a_unit_fail()
        swept = datetime.fromtimestamp(self.site.clock.now(), UTC)
        due = "SELECT min(due_at) FROM clock_deadline WHERE fired_at IS NULL"
        wait_for("the sweep to catch up", lambda: facts.moment(self.rows(due)[0][0]) > swept)
        acknowledged = list(self.acknowledged)
        saved = Counter(
            self.rows("SELECT note FROM status_staffingreport UNION ALL SELECT address FROM incidents_incident")
        )
        assert {mark: saved[mark,] for mark in acknowledged} == dict.fromkeys(acknowledged, 1)
        assert facts.broken(self.rows, local(START), swept) == []
        before, ((self.failures,),) = self.failures, self.rows("SELECT count(*) FROM incidents_failure")
        assert self.failures > before

    def _arrive(self):
        for number in count():
            mark, heads = f"Drill {number}", self._rng.choice([5, 6, 9])
            counts = dict.fromkeys(("qualified", "drivers", "officers", "emts"), heads)
            report = (
                f"stations/{self._rng.choice(self._stations)}/staffing/",
                counts | SIGNED | {"als": 1, "note": mark},
            )
            box = f"{self._rng.randint(1, 50):02}{self._rng.randint(1, 40):02}"
            call = "incidents/", {"call_type": self._rng.choice(["BLS1", "OUTSID1"]), "box": box, "address": mark}
            answer = self._send(*(call if number % 2 else report), key=mark)
            if self._stop.wait(0.3):
                return
            self.acknowledged += [mark] if answer else []
            if answer and number % 2 and self._closing:  # or else every unit would soon be out or held
                self._send(f"incidents/{answer['id'] - 2}/close/", {}, key=f"Close {number}")

    def _send(self, path, body, key):
        while not self._stop.is_set():
            try:
                headers = self._headers | {"Idempotency-Key": key}
                answer = request(self.site.port, f"/api/v1/{path}", body=json.dumps(body), headers=headers)
                if answer.status < 500:
                    return answer.json() if answer.status < 300 else None
            except (OSError, HTTPException):
                pass
            time.sleep(0.2)
        return None
