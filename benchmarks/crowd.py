"""Run as a child process: a crowd of boards and writers on one site. It prints their p99s as JSON.

Boards and writers keep to their own timetables, so a slow server is never given less to do.
"""

import asyncio
import gzip
import json
import math
import os
import re
import sys
import time
from contextlib import closing
from datetime import timedelta
from functools import lru_cache
from pathlib import Path
from random import Random
from typing import Any

import django

from tests.harness.processes import HOST

BOARDS, WRITES_A_SECOND, TIMERS, SECONDS, WARM_UP = 300, 10, 1_000, 40, 6
MARKED = "823"  # its head count goes up by one at a time, which shows how far each board has got
SIGNED = {"last_name": "Sample", "id_number": "0"}


class Crowd:
    def __init__(self, port: int, boards_port: int, token: str, stations: list[str]) -> None:
        self.boards_port = boards_port
        self.port, self.token, self.stations, self.rng = port, token, stations, Random(9)
        self.writes: list[float] = []
        self.marks: dict[int, float] = {}  # when each head count was acknowledged
        self.seen: list[dict[int, float]] = []
        self.polls, self.calls = 0, asyncio.Queue[tuple[int, str, str]]()

    async def run(self, sessions: list[str], *, one_in: int) -> None:
        await self.report(MARKED, 9)
        self.start = time.monotonic() + WARM_UP
        writes = range(-WARM_UP * WRITES_A_SECOND // 2, SECONDS * WRITES_A_SECOND, one_in)
        await asyncio.gather(*map(self.board, sessions), *map(self.write, writes))

    async def board(self, session: str) -> None:
        """As the page does: each second, with the version that it has, and for its notices now and then."""
        self.seen.append(seen := dict[int, float]())
        version, headers = "none", f"Cookie: sessionid={session}\r\nAccept-Encoding: gzip\r\n"
        line = await asyncio.open_connection(HOST, self.boards_port)
        first, offset = self.start - WARM_UP + self.rng.random(), self.rng.randrange(60)
        for tick in range(WARM_UP + SECONDS + 3):
            await asyncio.sleep(first + tick - time.monotonic())
            if body := await _ask(line, f"GET /board/live/?version={version}", headers):
                version, heads = _read_board(body)
                seen.setdefault(heads, time.monotonic())
            self.polls += self.start <= time.monotonic() < self.start + SECONDS
            if tick % 60 == offset:
                await _ask(line, "GET /strip/", headers)
        line[1].close()

    async def write(self, number: int) -> None:
        """Of every ten: six reports, a call, and three messages from units on calls."""
        due = self.start + number / WRITES_A_SECOND
        await asyncio.sleep(due - time.monotonic())
        if number % 10 == 0 and number >= 0:
            await self.report(MARKED, heads := 10 + number // 10)
            self.marks[heads] = time.monotonic()
        elif number % 10 == 1:
            box = f"{self.rng.randint(1, 50):02}{self.rng.randint(1, 40):02}"
            call = await self.post("incidents/", call_type="BLS1", box=box, address=f"{number} Load Lane")
            for unit in call["units"][:1]:
                for state in ("responding", "on_scene", "cleared"):
                    self.calls.put_nowait((call["id"], unit["designator"], state))
        elif number % 10 in (4, 6, 8) and not self.calls.empty():
            pk, designator, state = self.calls.get_nowait()
            await self.post(f"incidents/{pk}/units/{designator}/", state=state)
        else:
            await self.report(self.rng.choice(self.stations), self.rng.choice([2, 5, 6, 6, 9]))
        if number >= 0:
            self.writes.append(time.monotonic() - due)

    async def report(self, station: str, heads: int) -> None:
        counts = dict.fromkeys(("qualified", "drivers", "officers", "emts"), heads)
        await self.post(f"stations/{station}/staffing/", **counts, als=1, **SIGNED)

    async def post(self, path: str, **data: Any) -> Any:
        headers = f"Authorization: Token {self.token}\r\nContent-Type: application/json\r\n"
        line = await asyncio.open_connection(HOST, self.port)
        with closing(line[1]):
            return json.loads(await _ask(line, f"POST /api/v1/{path}", headers, json.dumps(data)))

    def spreads(self) -> list[float]:
        """For each change, how long until the last board had it."""
        return [
            max(min((at for shown, at in seen.items() if shown >= heads), default=math.inf) for seen in self.seen)
            - made
            for heads, made in self.marks.items()
        ]


async def _ask(
    line: tuple[asyncio.StreamReader, asyncio.StreamWriter], what: str, headers: str, body: str = ""
) -> bytes:
    line[1].write(f"{what} HTTP/1.1\r\nHost: {HOST}\r\nContent-Length: {len(body)}\r\n{headers}\r\n{body}".encode())
    head = await line[0].readuntil(b"\r\n\r\n")
    content = await line[0].readexactly(int((re.findall(rb"Content-Length: (\d+)", head) or [0])[0]))
    if not head.startswith(b"HTTP/1.1 20"):
        raise RuntimeError(f"{what} answered {head[:30]!r}: {content[:300]!r}")
    return content


@lru_cache(maxsize=32)
def _read_board(body: bytes) -> tuple[str, int]:
    page = gzip.decompress(body).decode()
    heads = re.findall(rf'data-name="{MARKED} .*? · (\d+)</span>', page)[0]
    return re.findall(r"version=([\w-]+)", page)[0], int(heads)


def _p99(seconds: list[float]) -> float:
    return 1000 * sorted(seconds)[math.ceil(0.99 * len(seconds)) - 1]


def main(port: int, boards_port: int, credentials: Path) -> None:
    from django.test import Client
    from django.utils import timezone

    from dispatchcore.clock.models import Deadline
    from dispatchcore.department.models import Station, User
    from dispatchcore.incidents.models import Failure
    from dispatchcore.incidents.services.failures import review_overdue

    sessions = []
    for _ in range(BOARDS):
        (client := Client()).force_login(
            User.objects.get(username="member"), "django.contrib.auth.backends.ModelBackend"
        )
        sessions.append(str(client.session.session_key))
    stations = list(Station.objects.exclude(number=MARKED).values_list("number", flat=True))
    token = json.loads(credentials.read_text())["psc_supervisor"]["token"]
    asyncio.run((busy := Crowd(port, boards_port, token, stations)).run(sessions, one_in=1))

    # Then the timers, among the same boards and one write a second. Each sends a notice, and they come due evenly.
    failure = Failure.objects.filter(voided_at=None).latest("pk")
    Failure.objects.filter(pk=failure.pk).update(reviewed_at=None)  # only one that awaits review brings a reminder
    first, apart = timezone.now() + timedelta(seconds=WARM_UP + 1), timedelta(seconds=SECONDS / TIMERS)
    timers = Deadline.objects.bulk_create(
        Deadline(key=f"{first} {n}", kind=review_overdue.kind, subject=failure.pk, due_at=first + n * apart)
        for n in range(TIMERS)
    )
    asyncio.run(Crowd(port, boards_port, token, stations).run(sessions, one_in=WRITES_A_SECOND))
    times = Deadline.objects.filter(pk__in=[timer.pk for timer in timers]).values_list("due_at", "fired_at")
    lags = [(fired - due).total_seconds() if fired else math.inf for due, fired in times]
    review_overdue.pending().delete()
    figures = {"a write": busy.writes, "a change reaching every board": busy.spreads(), "a timer firing": lags}
    print(json.dumps({name: _p99(each) for name, each in figures.items()} | {"polls": busy.polls / SECONDS}))


if __name__ == "__main__":
    os.environ.setdefault("DJANGO_SETTINGS_MODULE", "config.settings")
    django.setup()
    main(int(sys.argv[1]), int(sys.argv[2]), Path(sys.argv[3]))
