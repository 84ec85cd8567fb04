"""Unit hours for any span, whole and in groups (GO 06-29 §I.A)."""

from collections import defaultdict
from collections.abc import Callable
from dataclasses import dataclass
from datetime import date, datetime, timedelta
from functools import cached_property
from typing import Any

import numpy as np
from django.db.models import Q
from django.utils import timezone

from dispatchcore.department.models import Station, Unit
from dispatchcore.department.selectors import department
from dispatchcore.rules.hours import LOST, PRODUCED, UTILIZED, CountsAs
from dispatchcore.rules.slots import operational_day
from dispatchcore.rules.units import PRIMARY
from dispatchcore.rules.wording import natural
from dispatchcore.status.models import Restriction
from staffing.production.hours import tallies
from staffing.production.hours.tallies import DUE, GAPS, HOUR, KINDS, ON_TIME, STATION, UNIT, Array

GROUPINGS = {"station": "Station", "unit": "Unit", "battalion": "Battalion", "type": "Unit type"}
# What each figure is made of.
FIGURES: dict[str, tuple[CountsAs, ...]] = {
    "potential": tuple(CountsAs),
    "produced": PRODUCED,
    "dedicated": (CountsAs.DEDICATED, CountsAs.DEDICATED_CALL),
    "first_unit_only": (CountsAs.FIRST_UNIT_ONLY, CountsAs.FIRST_UNIT_CALL),
    "utilized": UTILIZED,
    "cross_staffed": (CountsAs.CROSS_STAFFED,),
    "lost": LOST,
    "out_of_service": (CountsAs.APPARATUS, CountsAs.EQUIPMENT),
    **{kind.value: (kind,) for kind in LOST},
}
_PLACE = {kind: place for place, kind in enumerate(CountsAs)}


@dataclass(frozen=True, eq=False)
class Hours:
    ticks: Array  # of each kind

    def __getitem__(self, figure: str) -> float:
        return int(sum(self.ticks[_PLACE[kind]] for kind in FIGURES[figure])) / HOUR

    def share(self, figure: str) -> float | None:
        return self[figure] / self["potential"] if self["potential"] else None

    @property
    def lost_share(self) -> float | None:
        return self.share("lost")

    @property
    def unit_reliability(self) -> float | None:
        return None if (share := self.share("out_of_service")) is None else 1 - share

    @property
    def staffing_reliability(self) -> float | None:
        return None if (share := self.share("staffing")) is None else 1 - share


NO_HOURS = Hours(np.zeros(len(CountsAs), dtype=np.int64))


@dataclass(frozen=True)
class Scope:
    """A unit's time belongs to the station that it was at then. Battalions and types are as they are today."""

    unit: str = ""
    station: str = ""
    battalion: str = ""
    type: str = ""
    primary: bool = False

    def of_stations(self, path: str = "") -> Q:
        given = {f"{path}number__iexact": self.station, f"{path}battalion__number__iexact": self.battalion}
        return Q(**{name: value for name, value in given.items() if value})

    def of_units(self, path: str = "") -> Q:
        given = {"designator": self.unit, "type__code": self.type, "type__category__in": self.primary and PRIMARY}
        return Q(**{path + name: value for name, value in given.items() if value})

    def __str__(self) -> str:
        named = (("", self.unit), ("Station ", self.station), ("Battalion ", self.battalion))
        return next((noun + name for noun, name in named if name), "The county")


@dataclass(frozen=True)
class Conduct:
    """A station's reports and restrictions."""

    due: int
    on_time: int
    restricted: float  # hours

    @property
    def on_time_share(self) -> float | None:
        return self.on_time / self.due if self.due else None


class Production:
    def __init__(self, scope: Scope, since: datetime, until: datetime) -> None:
        """Time that is still to come is not counted."""
        self.scope, self.since, self.until = scope, since, max(since, min(until, timezone.now()))
        self.zone = department().zone
        self.units = Unit.objects.filter(scope.of_units()).select_related("type").in_bulk()
        self.stations = Station.objects.filter(scope.of_stations()).select_related("battalion").in_bulk()
        self.days = list(tallies.days_in(self.since, self.until))
        rows = np.concatenate([np.zeros((0, tallies.WIDTH), dtype=np.int64), *(day.rows for day in self.days)])
        day_of = np.repeat(np.arange(len(self.days)), [len(day.rows) for day in self.days])
        here = np.isin(rows[:, STATION], list(self.stations)) & np.isin(rows[:, UNIT], list(self.units))
        self._reports = rows[:, [STATION, DUE, ON_TIME]][np.isin(rows[:, STATION], np.unique(rows[here, STATION]))]
        self._rows, self._day_of = rows[here], day_of[here]

    @cached_property
    def before(self) -> "Production":
        """The same length of time, just before."""
        return Production(self.scope, self.since - (self.until - self.since), self.since)

    @cached_property
    def whole(self) -> Hours:
        return Hours(self._rows[:, KINDS:DUE].sum(axis=0))

    def by(self, grouping: str) -> dict[str, Hours]:
        name_of: Callable[[Unit, Station], str] = {
            "unit": lambda unit, station: unit.designator,
            "type": lambda unit, station: unit.type.code,
            "station": lambda unit, station: station.number,
            "battalion": lambda unit, station: station.battalion.number if station.battalion else "",
        }[grouping]
        groups: dict[str, Any] = defaultdict(int)
        for key, ticks in self._by_unit_and_station.items():
            groups[name_of(self.units[key >> 32], self.stations[key & 0xFFFFFFFF])] += ticks
        return {name: Hours(groups[name]) for name in sorted(groups, key=natural)}

    def trend(self) -> list[tuple[datetime, datetime, Hours]]:
        """By day; or in a long span by week, or by month."""
        steps: dict[Any, list[Any]] = {}
        for place, ticks in _sums(self._day_of, self._rows[:, KINDS:DUE]).items():
            day = self.days[place]
            step = steps.setdefault(self._step_of(operational_day(day.starts, self.zone)), [day.starts, None, 0])
            step[1:] = day.ends, step[2] + ticks
        return [(starts, ends, Hours(ticks)) for starts, ends, ticks in steps.values()]

    def gaps(self) -> Array:
        """For each weekday and hour: how many units, on average, were lost to staffing. NaN where none was seen."""
        lost, seen = np.zeros((2, 7, 24))
        for place, ticks in _sums(self._day_of, self._rows[:, GAPS:]).items():
            day = self.days[place]
            for hours, gap in enumerate(ticks.tolist()):
                starts = tallies.hour_of(day.starts) + timedelta(hours=hours)
                if starts < day.ends:
                    local = starts.astimezone(self.zone)
                    lost[local.weekday(), local.hour] += gap
                    seen[local.weekday(), local.hour] += (
                        min(starts + timedelta(hours=1), day.ends) - max(starts, day.starts)
                    ) // tallies.TICK
        return np.asarray(np.divide(lost, seen, out=np.full_like(lost, np.nan), where=seen > 0))

    @cached_property
    def conduct(self) -> dict[str, Conduct]:
        """By station."""
        restricted: dict[int, float] = defaultdict(float)
        for each in self.restrictions():
            restricted[each.station_id] += (
                min(each.ends or self.until, self.until) - max(each.starts, self.since)
            ) / timedelta(hours=1)
        reports = _sums(self._reports[:, 0], self._reports[:, 1:])
        return {
            self.stations[pk].number: Conduct(int(due), int(timely), restricted[pk])
            for pk, (due, timely) in reports.items()
        }

    @property
    def all_conduct(self) -> Conduct:
        each = self.conduct.values()
        return Conduct(sum(c.due for c in each), sum(c.on_time for c in each), sum(c.restricted for c in each))

    def restrictions(self) -> list[Restriction]:
        overlapping = Q(ends=None) | Q(ends__gt=self.since)
        found = Restriction.objects.filter(overlapping, self.scope.of_stations("station__"), starts__lt=self.until)
        return list(found.filter(station__in=np.unique(self._reports[:, 0]).tolist()).select_related("station"))

    @cached_property
    def _by_unit_and_station(self) -> dict[int, Array]:
        return _sums(self._rows[:, UNIT] << 32 | self._rows[:, STATION], self._rows[:, KINDS:DUE])

    def _step_of(self, day: date) -> object:
        if len(self.days) <= 45:
            return day
        return day.isocalendar()[:2] if len(self.days) <= 200 else (day.year, day.month)


def _sums(keys: Array, values: Array) -> dict[int, Array]:
    """The rows that share each key, added up, in order of key."""
    if not len(keys):
        return {}
    order = np.argsort(keys, kind="stable")
    distinct, starts = np.unique(keys[order], return_index=True)
    return dict(zip(distinct.tolist(), np.add.reduceat(values[order], starts), strict=True))
