"""Fires the deadlines that are due. Any number of sweeps may run at once."""

import logging
import time
from collections.abc import Callable
from datetime import datetime, timedelta, tzinfo

from django.db import transaction
from django.db.models import Q, QuerySet
from django.utils import timezone

from dispatchcore.clock.deadlines import TIMERS
from dispatchcore.clock.desk import writing
from dispatchcore.clock.models import Deadline, Heartbeat

log = logging.getLogger(__name__)

LONGEST_RETRY_SECONDS, LONGEST_TURN_SECONDS = 60, 0.03

# The department, which stands above the clock, puts its own zone here.
local_zone: Callable[[], tzinfo] = timezone.get_default_timezone


def sweep() -> int:
    """Returns how many deadlines it tried."""
    tried = 0
    # Looking before locking keeps an idle sweep from changing the board's version.
    while _due(timezone.now()).exists():
        with writing() as now:
            # Several in one turn, since each turn waits behind every writer.
            until = time.monotonic() + LONGEST_TURN_SECONDS
            while time.monotonic() < until and (deadline := _due(now).order_by("rank", "due_at", "pk").first()):
                _fire(deadline, now)
                tried += 1
        _beat()
    _beat()
    return tried


def failing() -> QuerySet[Deadline]:
    return Deadline.objects.filter(fired_at=None, attempts__gt=0)


def _due(now: datetime) -> QuerySet[Deadline]:
    return Deadline.objects.filter(Q(retry_at=None) | Q(retry_at__lte=now), fired_at=None, due_at__lte=now)


def _fire(deadline: Deadline, now: datetime) -> None:
    row = Deadline.objects.filter(pk=deadline.pk)
    try:
        with transaction.atomic(), timezone.override(local_zone()):
            row.update(fired_at=now)
            TIMERS[deadline.kind].handler(deadline, now)
        log.info(
            "Fired %s %s, %.1f s after it was due", deadline.kind, deadline.pk, (now - deadline.due_at).total_seconds()
        )
    except Exception as error:
        log.exception("Timer %s failed and will be tried again", deadline.key)
        wait = timedelta(seconds=min(2 ** min(deadline.attempts + 1, 10), LONGEST_RETRY_SECONDS))
        row.update(attempts=deadline.attempts + 1, retry_at=now + wait, error=repr(error))


def _beat() -> None:
    Heartbeat.objects.update(swept_at=time.time())
