"""Months of reports, breakdowns, drills and calls. The services would take minutes, so it writes the rows itself."""

import heapq
import json
from collections.abc import Callable
from datetime import UTC, datetime, timedelta
from functools import partial
from itertools import accumulate, count
from random import Random

from demo.boxes import address
from demo.calls import MIX
from demo.past.houses import PERIOD_COLUMNS, House, Row, stamp
from demo.stations import FAULTS
from dispatchcore.clock import bulk
from dispatchcore.coverage.grid import grid
from dispatchcore.department.models import Station
from dispatchcore.department.selectors import department, units_at
from dispatchcore.incidents.models import CallType, Incident, Resource, UnitResponse
from dispatchcore.rules.people import Counts, Q
from dispatchcore.rules.slots import Slot, next_slot
from dispatchcore.rules.status import OOS_CAUSES, Cause, Loss
from dispatchcore.status.models import Restriction, StaffingReport, StationPeriod, StatusPeriod
from staffing.production.performance import days

HOUR, DAY = 3600, 86400
CALLS = MIX | {"STRUCF4": 2, "HAZLOC": 0.5}
BY_HOUR = [5, 4, 4, 3, 3, 4, 5, 7, 9, 10, 11, 11, 11, 11, 11, 11, 12, 12, 11, 10, 9, 8, 7, 6]
_REPORT = (
    "station_id at last_name id_number qualified drivers officers emts als specialties by_name ties note model derived"
)
_STATION = (
    "station_id battalion_id starts ends report_id reported_at model reason qualified crews "
    "restricted restriction_cause_stands"
)


class Past:
    def __init__(self, rng: Random, since: datetime, until: datetime, calls_a_day: int) -> None:
        self.rng, self.since, self.until, self.zone = rng, since.timestamp(), until.timestamp(), department().zone
        self.calls_a_day, self.now, self.grid = calls_a_day, self.since, grid()
        self.periods: list[Row] = []
        self.reports: list[Row] = []
        self.station_periods: list[Row] = []
        self.restrictions: list[Restriction] = []
        self.calls: list[tuple[Incident, list[Row]]] = []
        stations = Station.objects.in_bulk()
        self.houses = [House(stations[pk], units_at(stations[pk]), self.periods) for pk, *_ in self.grid.stations]
        self._queue: list[tuple[float, int, partial[None]]] = []
        self._order = count()
        self._latest: dict[House, Row] = {}
        self._character = {house: rng.random() for house in self.houses}
        self._demand = list(accumulate(self.grid.imported_demand.tolist()))
        self._nearest = self.grid.seconds.argsort(axis=0).T.tolist()
        self._resources = {each.pk: each.rule for each in Resource.objects.all()}
        self._types = list(CallType.objects.filter(code__in=CALLS).prefetch_related("lines"))

    def live(self) -> None:
        """Writes the status history. The calls wait for `write_calls`."""
        StatusPeriod.objects.all().delete()
        StationPeriod.objects.all().delete()
        for house in self.houses:
            slot = next_slot(datetime.fromtimestamp(self.since, UTC), self.zone)
            self._report(house, slot.shifted(-1))
            for place in range(len(house.units)):
                self._later(self.rng.expovariate(1 / (30 * DAY)), self._lose, house, place)
        self._later(60, self._call)
        while self._queue and self._queue[0][0] < self.until:
            self.now, _, act = heapq.heappop(self._queue)
            act()
            if len(self.periods) > 50_000:
                self._flush()
        self.now = self.until
        for house in self.houses:
            house.close(self.until)
            self._latest[house][3] = stamp(self.until)
            self._lift(house, anyway=True)
        self._flush()
        bulk.insert(StaffingReport, _REPORT.split(), self.reports)
        bulk.insert(StationPeriod, _STATION.split(), self._with_report_ids())
        Restriction.objects.bulk_create(self.restrictions)

    def write_calls(self) -> None:
        made = Incident.objects.bulk_create([incident for incident, _ in self.calls], batch_size=500)
        columns = "incident_id unit_id station_id resource_id seconds crew als "
        columns += "dispatched_at late_at responding_at on_scene_at cleared_at ended_at"
        fixed = {
            "state": "cleared",
            "task": "",
            "opposite": False,
            "part": "",
            "travel_order": 0,
            "basis": "listing",
            "crew_key": "",
            "holds": True,
        }
        rows = (
            [incident.pk, *row, *fixed.values()]
            for incident, (_, rows) in zip(made, self.calls, strict=True)
            for row in rows
        )
        bulk.insert(UnitResponse, [*columns.split(), *fixed], rows)
        days.changed(range(int(self.since // DAY), int(self.until // DAY) + 1))

    def _with_report_ids(self) -> list[Row]:
        ids = list(StaffingReport.objects.order_by("pk").values_list("pk", flat=True))[-len(self.reports) :]
        return [[*row[:4], pk, *row[5:]] for row, pk in zip(self.station_periods, ids, strict=True)]

    def _flush(self) -> None:
        bulk.insert(StatusPeriod, PERIOD_COLUMNS, self.periods)
        self.periods.clear()

    def _later(self, seconds: float, act: Callable[..., None], *args: object) -> None:
        heapq.heappush(self._queue, (self.now + max(1, round(seconds)), next(self._order), partial(act, *args)))

    def _report(self, house: House, slot: Slot) -> None:
        """Volunteers are scarce by day on weekdays. Recruiting has helped, a little each week."""
        rng, station, weakness = self.rng, house.station, self._character[house]
        working_day = slot.name == "0700" and slot.day.weekday() < 5
        odds = {"career": 0.01, "combination": 0.08, "volunteer": 0.2}[station.staffing] * (0.2 + 1.6 * weakness)
        odds *= (3 if working_day else 1) * (1.25 - 0.5 * (self.now - self.since) / (self.until - self.since))
        heads = rng.choice([0, 2, 2, 3]) if rng.random() < odds else 6 if weakness < 0.7 else 5
        specialties = frozenset(Q(unit.type.specialty) for unit in house.units if unit.type.specialty and heads)
        house.counts = counts = Counts(heads, min(heads, 2), min(heads, 1), heads, int(heads > 2), specialties)
        house.settle(self.now)
        self._later(rng.uniform(5, 50) * 60, self._lift, house)

        at, described = stamp(self.now), house.described()
        numbers = [counts.qualified, counts.drivers, counts.officers, counts.emts, counts.als]
        self.reports.append(
            [
                station.pk,
                at,
                "Sample",
                "0",
                *numbers,
                json.dumps(sorted(specialties)),
                False,
                "[]",
                "",
                described[0],
                False,
            ]
        )
        if house in self._latest:
            self._latest[house][3] = at
        flags = [house.restricted_since is not None, house.cause_stands]
        self._latest[house] = [station.pk, station.battalion_id, at, None, None, at, *described, *flags]
        self.station_periods.append(self._latest[house])
        minutes = rng.uniform(3, 40) if rng.random() < 0.02 + 0.12 * weakness else -rng.uniform(2, 45)
        self._later(slot.shifted(1).at.timestamp() + 60 * minutes - self.now, self._report, house, slot.shifted(1))

    def _lift(self, house: House, anyway: bool = False) -> None:
        if house.restricted_since is not None and (anyway or not house.cause_stands):
            starts, ends = (datetime.fromtimestamp(at, UTC) for at in (house.restricted_since, self.now))
            self.restrictions.append(
                Restriction(station=house.station, starts=starts, ends=ends, lifted_by="Sample generator")
            )
            house.restricted_since = None
            if not anyway:
                house.settle(self.now)

    def _lose(self, house: House, place: int) -> None:
        rng = self.rng
        cause = rng.choices([*OOS_CAUSES, Cause.TRAINING, Cause.DETAIL], (4, 3, 4, 2))[0]
        why = rng.choice(FAULTS.get(cause, ["a drill" if cause is Cause.TRAINING else "a standby"]))
        hours = (
            rng.expovariate(1 / (40 if cause is Cause.APPARATUS else 4)) if cause in OOS_CAUSES else rng.uniform(2, 5)
        )
        if place not in house.calls and (house.units[place].is_primary or cause in OOS_CAUSES):
            house.losses[place] = Loss(cause, why, takes_crew=cause not in OOS_CAUSES)
            house.settle(self.now)
        self._later(hours * HOUR, self._regain, house, place)

    def _regain(self, house: House, place: int) -> None:
        house.losses.pop(place, None)
        house.settle(self.now)
        self._later(self.rng.expovariate(1 / (30 * DAY)), self._lose, house, place)

    def _call(self) -> None:
        rng, at = self.rng, datetime.fromtimestamp(self.now, UTC)
        hour = at.astimezone(self.zone).hour
        self._later(rng.expovariate(self.calls_a_day * BY_HOUR[hour] / sum(BY_HOUR) / HOUR), self._call)
        if self.until - self.now < 4 * HOUR:
            return
        call_type = rng.choices(self._types, [CALLS[each.code] for each in self._types])[0]
        (column,) = rng.choices(range(len(self._demand)), cum_weights=self._demand)
        number, rows, last = f"S{at:%y}-{len(self.calls) + 1:06}", [], self.now
        sure = [line for line in call_type.lines.all() if line.resource_id and not (line.when or line.test)]
        for line in sure or [line for line in call_type.lines.all() if line.resource_id][:1]:
            for _ in range(line.count):
                if sent := self._send(line.resource_id or 0, column, number, night=hour < 6):
                    rows.append(sent[0])
                    last = max(last, sent[1])
        fields = {
            "box_id": self.grid.boxes[column][0],
            "address": address(rng),
            "dispatched_as": call_type.dispatched_as,
        }
        closed = at + timedelta(seconds=last - self.now)
        self.calls.append(
            (Incident(number=number, call_type=call_type, dispatched_at=at, closed_at=closed, **fields), rows)
        )

    def _send(self, resource: int, column: int, number: str, *, night: bool) -> tuple[Row, float] | None:
        rng, rule = self.rng, self._resources[resource]
        for row in self._nearest[column]:
            house = self.houses[row]
            for place, standing in enumerate(house.standings):
                if (
                    house.units[place].type.code in rule.types
                    and standing.available
                    and (standing.als or rule.care != "als")
                ):
                    slowness = (
                        {"career": 0, "combination": 4, "volunteer": 9}[house.station.staffing]
                        + 8 * self._character[house]
                        + 12 * night
                    )
                    turnout, drive = (
                        min(119, round(rng.lognormvariate(3.35, 0.33) + slowness)),
                        float(self.grid.seconds[row, column]),
                    )
                    arrival = turnout + round(drive * rng.uniform(0.8, 1.25))
                    done = arrival + round(
                        60 * (rng.uniform(25, 80) if house.units[place].category == "transport" else rng.uniform(8, 35))
                    )
                    house.calls[place] = number
                    house.settle(self.now)
                    self._later(done, self._clear, house, place)
                    times = [stamp(self.now + seconds) for seconds in (0, 60, turnout, arrival, done, done)]
                    return [
                        house.units[place].pk,
                        house.station.pk,
                        resource,
                        drive,
                        min(standing.crew_size, 4),
                        standing.als,
                        *times,
                    ], self.now + done
        return None

    def _clear(self, house: House, place: int) -> None:
        del house.calls[place]
        house.settle(self.now)
