"""Watchdesk's own responses and those imported, in one shape. Times are seconds since the epoch."""

from collections.abc import Iterator
from datetime import UTC, datetime
from typing import NamedTuple

from dispatchcore.incidents.models import CallType, UnitResponse
from staffing.production.models import PastResponse

DAY = 86400
State = UnitResponse.State


class Record(NamedTuple):
    key: int
    incident: str
    unit: str
    call_type: str
    dispatched: float
    en_route: float | None
    on_scene: float | None
    cleared: float | None
    # Known only of Watchdesk's own:
    call: int = 0
    station: int = 0
    limit: float | None = None
    crew: int = 0
    als: bool = False
    state: str = ""


def between(since: float, until: float) -> Iterator[Record]:
    yield from own(since, until)
    yield from imported(since, until)


def imported(since: float, until: float) -> list[Record]:
    """Where two files have one response, the later holds."""
    rows = PastResponse.objects.filter(dispatched__gte=since, dispatched__lt=until, source__withdrawn_at=None)
    found = sorted(rows.filter(source__done_at__isnull=False).values_list("pk", *Record._fields[:8]))
    return list({row[1]: Record(*row[1:]) for row in found}.values())


def own(since: float, until: float) -> Iterator[Record]:
    """A standby at an event is no response, and a crew that switched units made only one."""
    span = {
        "dispatched_at__gte": datetime.fromtimestamp(since, UTC),
        "dispatched_at__lt": datetime.fromtimestamp(until, UTC),
    }
    found = UnitResponse.objects.filter(**span).exclude(state=State.SWITCHED)
    rows = found.exclude(incident__call_type__kind=CallType.Kind.EVENT).values_list(
        *"pk incident__number unit__designator incident__call_type__code incident_id station_id covering_id".split(),
        *"crew expected_crew als state dispatched_at late_at responding_at on_scene_at cleared_at".split(),
    )
    for pk, number, unit, code, call, home, covering, crew, expected, als, state, sent, late, *later in rows:
        en_route, on_scene, cleared = (at and at.timestamp() for at in later)
        times = sent.timestamp(), en_route, on_scene, cleared
        limit = (late - sent).total_seconds()
        yield Record(pk, number, unit, code, *times, call, covering or home, limit, crew or expected or 0, als, state)
