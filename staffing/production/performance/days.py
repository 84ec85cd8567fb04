"""Responses as arrays. Past days are kept packed, since reading a year row by row takes several seconds."""

import json
import secrets
import zlib
from collections.abc import Iterable
from dataclasses import dataclass
from datetime import datetime, timedelta
from typing import Any

import numpy as np
from django.db.models import Q
from django.db.models.functions import Length
from django.utils import timezone
from numpy.typing import NDArray

from dispatchcore.clock.deadlines import timer
from dispatchcore.clock.desk import now, writing
from dispatchcore.clock.models import Deadline
from dispatchcore.incidents.models import Incident, UnitResponse
from staffing.production.models import ResponseDay
from staffing.production.performance import records
from staffing.production.performance.records import DAY, Record

SETTLED_AFTER = timedelta(days=1)
DAYS_AT_ONCE, DAYS_UNDER_LOCK = 15, 2
CLAIM_BYTES = 16  # no packed day has this length
STATES = ["", *UnitResponse.State.values]
# `call` is the id of Watchdesk's own, or below zero a hash of an imported number; 0 where there is none.
ROW = np.dtype(
    [
        *[("dispatched", "<f8"), ("call", "<i8"), ("unit", "<i4"), ("call_type", "<i4"), ("station", "<i4")],
        *[("turnout", "<f4"), ("arrival", "<f4"), ("limit", "<f4"), ("crew", "u1"), ("als", "?"), ("state", "u1")],
    ]
)


@dataclass(frozen=True)
class Responses:
    rows: NDArray[Any]
    names: list[str]  # what `unit` and `call_type` are places in


def load(since: float, until: float) -> Responses:
    """Every response of the days that the span touches."""
    parts, loose = [], list[list[int]]()
    for day, packed in (
        ResponseDay.objects.filter(day__range=(since // DAY, until // DAY)).order_by("day").values_list("day", "packed")
    ):
        if packed is not None and len(packed) != CLAIM_BYTES:
            names, _, body = bytes(packed).partition(b"\n")
            parts.append(Responses(np.frombuffer(body, ROW), json.loads(names)))
        elif loose and loose[-1][1] == day and day - loose[-1][0] < 31:
            loose[-1][1] += 1
        else:
            loose.append([day, day + 1])
    parts += [_as_arrays(records.between(first * DAY, last * DAY)) for first, last in loose]
    places: dict[str, int] = {}
    whole, at = np.empty(sum(len(part.rows) for part in parts), ROW), 0
    for part in parts:
        rows, at = whole[at : at + len(part.rows)], at + len(part.rows)
        rows[:] = part.rows
        renamed = np.array([places.setdefault(name, len(places)) for name in part.names], dtype=np.int32)
        rows["unit"], rows["call_type"] = renamed[rows["unit"]], renamed[rows["call_type"]]
    return Responses(whole, list(places))


def changed(days: Iterable[int]) -> None:
    rows = [ResponseDay(day=day) for day in days]
    ResponseDay.objects.bulk_create(rows, 500, update_conflicts=True, unique_fields=["day"], update_fields=["packed"])


def changed_between(first: datetime, last: datetime) -> None:
    ResponseDay.objects.filter(day__range=(_day_of(first), _day_of(last))).update(packed=None)
    pack.set(now())


def after_response_saved(*, instance: UnitResponse, created: bool, **kwargs: Any) -> None:
    if created or instance.dispatched_at < timezone.now() - SETTLED_AFTER:
        changed([_day_of(instance.dispatched_at)])


def after_call_saved(*, instance: Incident, created: bool, **kwargs: Any) -> None:
    if not created and instance.dispatched_at < timezone.now() - SETTLED_AFTER:
        changed({_day_of(at) for at in instance.responses.values_list("dispatched_at", flat=True)})


def pack_some(most: int = DAYS_AT_ONCE) -> bool:
    """Returns whether there were any to pack.

    Days are read without the lock. Each is first marked with a claim, which any change to it meanwhile wipes out.
    """
    settled = ResponseDay.objects.filter(day__lt=_day_of(now() - SETTLED_AFTER)).alias(size=Length("packed"))
    loose = list(settled.filter(Q(packed=None) | Q(size=CLAIM_BYTES)).values_list("day", flat=True)[:most])
    if not loose:
        return False
    claim = secrets.token_bytes(CLAIM_BYTES)
    with writing():
        ResponseDay.objects.filter(day__in=loose).update(packed=claim)
    parts = {day: _as_arrays(records.between(day * DAY, (day + 1) * DAY)) for day in loose}
    packed = {day: json.dumps(part.names).encode() + b"\n" + part.rows.tobytes() for day, part in parts.items()}
    with writing():
        for day, content in packed.items():
            ResponseDay.objects.filter(day=day, packed=claim).update(packed=content)
    return True


@timer("pack-responses", rank=9)
def pack(deadline: Deadline, now: datetime) -> None:
    if pack_some(DAYS_UNDER_LOCK):  # a timer holds the lock throughout
        pack.set(now + timedelta(seconds=1))


def _day_of(moment: datetime) -> int:
    return int(moment.timestamp() // DAY)


def _as_arrays(found: Iterable[Record]) -> Responses:
    names: dict[str, int] = {}

    def row(each: Record) -> tuple[Any, ...]:
        number = each.incident.encode()
        call = each.call or -((zlib.crc32(number) << 30 ^ zlib.adler32(number)) + 1 if number else 0)
        unit, call_type = (names.setdefault(name, len(names)) for name in (each.unit, each.call_type))
        turnout, arrival = (np.nan if at is None else at - each.dispatched for at in (each.en_route, each.on_scene))
        limit = np.nan if each.limit is None else each.limit
        return (
            each.dispatched,
            call,
            unit,
            call_type,
            each.station,
            turnout,
            arrival,
            limit,
            each.crew,
            each.als,
            STATES.index(each.state),
        )

    rows = np.array([row(each) for each in found], dtype=ROW)
    return Responses(rows, list(names))
