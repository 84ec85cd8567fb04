"""A station through the sample's past. Its status comes from the product's own rules, without the database."""

import json
from datetime import UTC, datetime
from functools import cache
from typing import Any

from django.db import connection

from dispatchcore.department.models import Station, Unit
from dispatchcore.rules.crews import Staffing, staff
from dispatchcore.rules.people import Counts
from dispatchcore.rules.shortfalls import why_model
from dispatchcore.rules.staffing import Terms
from dispatchcore.rules.status import Loss, Standing, UnitFacts, restriction_cause_stands, standings
from dispatchcore.rules.units import Category
from dispatchcore.status.models.history import packed
from dispatchcore.status.services.refresh import crew_record

_CALL = "\0"  # stands for the call's number, so that a station's states are few enough to remember
FIELDS = [*Standing.__dataclass_fields__, "available", "restricted"]
PERIOD_COLUMNS = ["unit_id", "station_id", "starts", "ends", "status_since", *FIELDS]
Row = list[Any]


def stamp(moment: float) -> Any:
    """As the database takes it."""
    at = datetime.fromtimestamp(moment, UTC)
    return at if connection.vendor == "postgresql" else str(at.replace(tzinfo=None))


class House:
    def __init__(self, station: Station, units: list[Unit], periods: list[Row]) -> None:
        self.station, self.units, self._periods = station, units, periods
        self.apparatus = [unit.apparatus for unit in units]
        self.counts = Counts(0)
        self.losses: dict[int, Loss] = {}  # by place among the units
        self.calls: dict[int, str] = {}
        self.restricted_since: float | None = None
        self.standings: list[Standing] = []
        self.cause_stands = False
        self._open: dict[int, tuple[tuple[Any, ...], Row]] = {}
        self.staffing, self._state = cache(self._staffing), cache(self._work_out)

    def settle(self, now: float) -> None:
        """After a change: close the periods that no longer hold, and open the next."""
        state = self.counts, frozenset(self.losses.items()), frozenset(self.calls)
        self.standings, self.cause_stands, values = self._state(*state)
        if self.cause_stands and self.restricted_since is None:
            self.restricted_since = now
        at = stamp(now)
        for place, unit in enumerate(self.units):
            restricted = self.restricted_since is not None and self.apparatus[place].category is Category.SUPPRESSION
            held, before = (values[place], restricted), self._open.get(place)
            if before and before[0] == held:
                continue
            status, reason, *rest = values[place]
            row = [
                unit.pk,
                self.station.pk,
                at,
                None,
                at,
                status,
                reason.replace(_CALL, self.calls.get(place, "")),
                *rest,
                restricted,
            ]
            if before:
                before[1][3], row[4] = at, before[1][4] if before[1][5] == status else at
                self._periods.append(before[1])
            self._open[place] = held, row

    def close(self, now: float) -> None:
        for _, row in self._open.values():
            row[3] = stamp(now)
            self._periods.append(row)

    def described(self) -> Row:
        """For its station period: the model, its reason, the head count and the crews."""
        staffing = self.staffing(self.counts)
        crews = json.dumps([crew_record(crew) for crew in staffing.crews])
        return [staffing.model.value, why_model(staffing), self.counts.qualified, crews]

    def _staffing(self, counts: Counts) -> Staffing:
        return staff(counts, self.apparatus, Terms())

    def _work_out(
        self, counts: Counts, losses: frozenset[tuple[int, Loss]], calls: frozenset[int]
    ) -> tuple[list[Standing], bool, list[tuple[Any, ...]]]:
        facts = [
            UnitFacts(unit, tuple(loss for at, loss in losses if at == place), False, True, _CALL * (place in calls))
            for place, unit in enumerate(self.apparatus)
        ]
        result = standings(facts, self.staffing(counts))
        return (
            list(result.values()),
            restriction_cause_stands(self.apparatus, result),
            list(map(_values, result.values())),
        )


def _values(standing: Standing) -> tuple[Any, ...]:
    lists = {
        "causes": json.dumps(standing.causes),
        "crews": json.dumps(standing.crews),
        "ready": packed(standing.ready),
    }
    words = {name: getattr(standing, name).value for name in ("status", "staffing", "counts_as")}
    return (*(vars(standing) | lists | words).values(), standing.available)
