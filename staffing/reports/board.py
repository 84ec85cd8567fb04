"""The county board, now or as it stood at a past moment."""

from collections import Counter
from dataclasses import dataclass
from datetime import datetime

from django.template.loader import render_to_string
from django.utils import timezone

from dispatchcore.department import selectors as department
from dispatchcore.department.models import Battalion, Condition, DutyTour
from dispatchcore.rules.matching import match
from dispatchcore.rules.slots import latest_slot
from dispatchcore.rules.status import UNAVAILABLE
from dispatchcore.rules.units import Category
from dispatchcore.rules.wording import natural
from dispatchcore.status import selectors as status
from dispatchcore.status.models import StationPeriod, StatusPeriod
from staffing.schedule.models import Doubt

_drawn: dict[int, tuple[object, str]] = {}  # by station: what it was last drawn from, and how it looked


@dataclass(frozen=True)
class BoardStation:
    period: StationPeriod
    units: list[StatusPeriod]
    overdue: str  # the slot that it has missed
    guests: list[StatusPeriod]  # transferred here
    doubt: Doubt | None

    @property
    def bare(self) -> bool:
        """It has primary units, and none can be sent."""
        primary = [period for period in self.units if period.unit.is_primary]
        here = [period for period in primary if not period.covering_id] + self.guests
        return bool(primary) and not any(period.available for period in here)

    @property
    def html(self) -> str:
        """Most stations are as they were at the last change, and drawing them is most of the board's cost."""
        station = self.period.station
        rows: list[object] = [self.period, station, self.doubt, *self.units, *self.guests]
        rows += [part for each in (*self.units, *self.guests) for part in (each.unit, each.unit.type, each.covering)]
        drawn_from = [[value for name, value in vars(row).items() if name[0] != "_"] for row in rows if row]
        drawn_from.append([self.overdue, timezone.get_current_timezone_name()])
        if (kept := _drawn.get(station.pk)) is None or kept[0] != drawn_from:
            kept = _drawn[station.pk] = drawn_from, render_to_string("reports/house.html", {"house": self})
        return kept[1]


@dataclass(frozen=True)
class Board:
    battalions: list[tuple[Battalion | None, list[BoardStation]]]
    suppression_crews: int
    transport_crews: int
    lost: list[tuple[str, int]]
    on_calls: int
    restricted: int
    last_slot: str
    tours: list[DutyTour]
    condition: Condition


def board(now: datetime, *, past: bool = False) -> Board:
    at, settings = now if past else None, department.department()
    slot = latest_slot(now, settings.zone)
    periods = list(status.unit_periods(at))
    units, transferred = status.by_station(periods), [period for period in periods if period.covering_id]
    stations = sorted(status.station_periods(at), key=lambda period: natural(period.station.number))

    doubts = Doubt.as_at(at)
    battalions: dict[Battalion | None, list[BoardStation]] = {}
    for period in stations:
        overdue = slot.name * (period.reported_at is None or period.reported_at < slot.at - settings.report_window)
        guests = [each for each in transferred if each.covering_id == period.station_id]
        house = BoardStation(
            period, units[period.station_id], overdue, guests, doubts.get((period.station_id, period.reported_at))
        )
        battalions.setdefault(period.battalion, []).append(house)

    primary = [period for period in periods if period.unit.is_primary]
    lost = Counter(period.status for period in primary)
    return Board(
        battalions=sorted(battalions.items(), key=lambda item: natural(item[0].number if item[0] else "~")),
        suppression_crews=_crews_ready(Category.SUPPRESSION, units),
        transport_crews=_crews_ready(Category.TRANSPORT, units),
        lost=[(each.value, lost[each]) for each in UNAVAILABLE],
        on_calls=sum(period.on_call for period in primary),
        restricted=sum(period.restricted for period in stations),
        last_slot=slot.name,
        tours=list(department.tours_on_duty(now).values()),
        condition=department.condition(at),
    )


def _crews_ready(category: Category, units: dict[int, list[StatusPeriod]]) -> int:
    """How many could go at once. Vehicles would overstate it, since several share a crew."""
    total = 0
    for periods in units.values():
        ready = [period.crews for period in periods if period.available and period.unit.category is category]
        keys = list({key for crews in ready for key in crews})
        total += len(match([[keys.index(key) for key in crews] for crews in ready]))
    return total
