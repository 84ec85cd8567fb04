"""Turnout, and the performance measures of GO 03-11 §III: one sample for each response, or for each call."""

from dataclasses import dataclass
from datetime import UTC, datetime
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import NDArray

from dispatchcore.department.models import Department, Station, Unit
from dispatchcore.department.selectors import department
from dispatchcore.incidents.lookups import names_of, squeezed
from dispatchcore.incidents.models import CallType, UnitResponse
from dispatchcore.rules.dispatch import turnout
from dispatchcore.rules.dispatch.patterns import Response
from dispatchcore.rules.units import Als, Category, tidy_designator
from staffing.production.performance import days
from staffing.production.performance.records import DAY

Array = NDArray[Any]
State = UnitResponse.State
MEASURES = {
    "turnout": "Turnout",
    "first_arriving": "First arriving",
    "first_als": "First ALS",
    "fifteen_firefighters": "15 firefighters",
    "specialty": "Specialty",
}
EFFECTIVE_FORCE = 15
SAME_CALL_WITHIN = 12 * 3600  # a CAD may use a number again next year
NO_TIME = "no time en route"


@dataclass(frozen=True)
class Samples:
    """Each is told by a row: the response that set the time, or else the call's first."""

    rows: Array
    seconds: Array
    limits: Array  # NaN where there is none
    left_out: dict[str, Array]  # by reason; no sample has two


class Responses:
    """A period's responses, with what the roster and the call types say of them."""

    def __init__(self, since: float, until: float) -> None:
        self.since, self.until, self.settings = since, until, department()
        loaded = days.load(since - DAY, until + DAY)  # a call may straddle either end
        self.rows, raw = loaded.rows, loaded.names
        roster = {unit.designator: unit for unit in Unit.objects.select_related("type", "station")}
        known = list(CallType.objects.order_by("-in_use", "-pk"))
        by_name = {name: each for each in known for name in names_of(each)} | {each.code: each for each in known}
        self.units = [roster.get(tidy_designator(name)) for name in raw]
        self.types = [by_name.get(squeezed(name)) for name in raw]
        self.unit_names = [
            unit.designator if unit else name or "No unit" for unit, name in zip(self.units, raw, strict=True)
        ]
        self.type_names = [
            each.code if each else name or "No call type" for each, name in zip(self.types, raw, strict=True)
        ]
        self.dispatched, self.unit, self.call_type = (
            np.ascontiguousarray(self.rows[key]) for key in ("dispatched", "unit", "call_type")
        )
        self.own = self.rows["call"] > 0
        self.station = np.where(self.own, self.rows["station"], self._of_units(lambda unit: unit.station_id, int))

    @cached_property
    def hour(self) -> Array:
        """Of the day, on the department's clock."""
        if not len(self.rows):
            return np.zeros(0, dtype=int)
        halves, zone = (self.dispatched // 1800).astype(int), self.settings.zone
        first, hours = halves.min(), np.zeros(np.ptp(halves) + 1, dtype=int)
        present = np.flatnonzero(np.bincount(halves - first))
        hours[present] = [datetime.fromtimestamp(1800 * half, zone).hour for half in (present + first).tolist()]
        return np.asarray(hours[halves - first])

    def samples(self, measure: str) -> Samples:
        return self._turnout() if measure == "turnout" else self._of_calls(measure)

    def _of_units(self, fact: Any, kind: type) -> Array:
        return np.asarray(np.array([fact(unit) if unit else 0 for unit in self.units], dtype=kind)[self.unit])

    def _turnout(self) -> Samples:
        rows = np.flatnonzero((self.dispatched >= self.since) & (self.dispatched < self.until))
        seconds, state = self.rows["turnout"][rows], self.rows["state"][rows]
        silent, failed = np.isnan(seconds), state == days.STATES.index(State.FAILED)
        stood_down = np.isin(state, [days.STATES.index(each) for each in (State.CANCELLED, State.DIVERTED)])
        left_out = {
            NO_TIME: silent & ~failed & ~stood_down,
            "failed to respond": silent & failed,
            "cancelled before it responded": silent & stood_down,
            "en route before it was dispatched": seconds < 0,
        }
        return Samples(rows, seconds, np.where(self.own, self.rows["limit"], self._turnout_limits())[rows], left_out)

    def _turnout_limits(self) -> Array | int:
        """For imported responses, by today's profile. An unknown unit is taken to be career, on an emergency."""
        if self.settings.profile != Department.Profile.BALTIMORE:
            return turnout.PRINCE_GEORGES.late_after

        def limit(hour: int, volunteer: int, routine: int) -> int:
            at = datetime(2000, 1, 1, hour, tzinfo=UTC)
            return turnout.baltimore(
                local_time=at, career=not volunteer, emergency=not routine, challenge_seconds=0
            ).late_after

        table = np.array([[[limit(hour, v, r) for r in (0, 1)] for v in (0, 1)] for hour in range(24)])
        routine = np.array([bool(each and each.response != Response.RESPOND) for each in self.types], dtype=int)
        volunteer = self._of_units(lambda unit: unit.station.staffing == Station.Staffing.VOLUNTEER, int)
        return np.asarray(table[self.hour, volunteer, routine[self.call_type]])

    @cached_property
    def _calls(self) -> tuple[Array, Array, Array, Array]:
        """Each call's first row; and the rows that arrived, call by call and earliest first, with call and time."""
        call = np.ascontiguousarray(self.rows["call"])
        order = np.argsort(self.dispatched, kind="stable")
        order = order[np.argsort(call[order], kind="stable")]
        call, dispatched, begins = call[order], self.dispatched[order], np.ones(len(order), dtype=bool)
        begins[1:] = (
            (call[1:] != call[:-1]) | (call[1:] == 0) | ((np.diff(dispatched) > SAME_CALL_WITHIN) & (call[1:] < 0))
        )
        which, arrival = np.cumsum(begins) - 1, self.rows["arrival"][order]
        seconds = np.round(dispatched - dispatched[begins][which] + arrival, 3)
        came = np.flatnonzero(arrival >= 0)
        came = came[np.argsort(which[came] * 1e8 + np.minimum(seconds[came], 1e8 - 1), kind="stable")]
        return order[begins], order[came], which[came], seconds[came]

    def _of_calls(self, measure: str) -> Samples:
        firsts, came, which, seconds = self._calls
        counts, untold = self._counts_for(measure, came, which)
        # The earliest row that counts is the last to be written.
        rows, times = firsts.copy(), np.full(len(firsts), np.nan)
        rows[which[counts][::-1]], times[which[counts][::-1]] = came[counts][::-1], seconds[counts][::-1]
        limits = np.array([getattr(each, measure, None) for each in self.types], dtype=float)[self.call_type[firsts]]
        unknown = np.array([each is None for each in self.types], dtype=bool)[self.call_type[firsts]]
        wanted = ~np.isnan(limits) | (unknown & (measure == "first_arriving"))
        wanted &= (self.dispatched[firsts] >= self.since) & (self.dispatched[firsts] < self.until)
        reached, doubtful = np.zeros((2, len(firsts)), dtype=bool)
        reached[which] = True
        doubtful[which[untold & ~(seconds >= times[which])]] = True
        reasons = {
            "no incident number": self.rows["call"][firsts] == 0,
            "no arrival was recorded after its dispatch": ~reached,
            "no crew counts" if measure == "fifteen_firefighters" else "a unit that is not on the roster": doubtful,
            "fewer than 15 arrived" if measure == "fifteen_firefighters" else "no such unit arrived": np.isnan(times),
        }
        left_out, told = {}, np.zeros(len(firsts), dtype=bool)
        for reason, where in reasons.items():
            left_out[reason], told = (where & ~told)[wanted], told | where
        return Samples(rows[wanted], times[wanted], limits[wanted], left_out)

    def _counts_for(self, measure: str, came: Array, which: Array) -> tuple[Array, Array]:
        """Which arrivals meet the measure, and of which that cannot be told."""
        own = self.own[came]
        if measure == "first_arriving":
            return np.ones(len(came), dtype=bool), np.zeros(len(came), dtype=bool)
        if measure == "fifteen_firefighters":
            crew = self.rows["crew"][came].astype(int)
            so_far = np.cumsum(crew)
            before = np.maximum.accumulate(np.where(np.diff(which, prepend=-1) > 0, so_far - crew, 0))
            return so_far - before >= EFFECTIVE_FORCE, ~own
        stranger = ~self._of_units(lambda unit: True, bool)[came]
        if measure == "specialty":
            return self._of_units(lambda unit: unit.category is Category.SECONDARY, bool)[came], stranger
        by_type = self._of_units(lambda unit: unit.apparatus.als is not Als.NEVER, bool)[came]
        return np.where(own, self.rows["als"][came], by_type), stranger
