"""The one way to write: a transaction under the desk's lock, with one moment for all that it records.

A single lock is the simplest fixed order. It rules out deadlocks, gives every rule a still picture of the county, and
makes PostgreSQL behave as SQLite does.
"""

import secrets
import time
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass
from datetime import datetime

from django.db import connection, transaction
from django.utils import timezone

from dispatchcore.clock.models import Desk

SWEEP_STOPPED_AFTER_SECONDS = 10

_moment: ContextVar[datetime | None] = ContextVar("moment", default=None)


@contextmanager
def writing(*, at: datetime | None = None) -> Iterator[datetime]:
    """Nested blocks share the outer moment. `at` backdates, for generated history."""
    with transaction.atomic():
        outer = _moment.get()
        if outer is None:
            # Random, not counted, so that a restored database never repeats a version.
            Desk.objects.update(version=secrets.token_hex(8))
        moment = at or outer or timezone.now()
        token = _moment.set(moment)
        try:
            yield moment
        finally:
            _moment.reset(token)


def now() -> datetime:
    """The moment of the change under way, or else the present."""
    return _moment.get() or timezone.now()


@dataclass(frozen=True)
class Pulse:
    version: str
    sweeping: bool


def pulse() -> Pulse:
    # Plain SQL: every open board asks this every second.
    with connection.cursor() as cursor:
        cursor.execute("SELECT version, swept_at FROM clock_desk, clock_heartbeat")
        version, swept_at = cursor.fetchone()
    return Pulse(version, time.time() - swept_at < SWEEP_STOPPED_AFTER_SECONDS)
