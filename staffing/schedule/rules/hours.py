"""Hours in an FLSA 7(k) work period (29 CFR 553.230 and 553.31)."""

from dataclasses import dataclass
from datetime import date, datetime, timedelta

from staffing.schedule.rules.timeline import ABSENCES, PAID, Kind, Timeline, within


@dataclass(frozen=True)
class Hours:
    worked: float  # traded hours stay with the member first scheduled
    overtime_shifts: float
    traded_away: float
    worked_for_others: float
    absent: float
    limit: int

    @property
    def over(self) -> float:
        return max(0.0, self.worked - self.limit)


def limit_for(days: int) -> int:
    """212 hours in 28 days, pro rata to the nearest hour."""
    return (212 * days + 14) // 28


def period_holding(day: date, first_day: date, days: int) -> date:
    return day - timedelta(days=(day - first_day).days % days)


def hours_of(timeline: Timeline, starts: datetime, ends: datetime, days: int) -> Hours:
    on, off = within(timeline.on, starts, ends), within(timeline.off, starts, ends)
    traded = [span for span in off if span.why is Kind.TRADED and span.kind in PAID]
    credited = [*(span for span in on if span.kind in PAID), *traded]
    return Hours(
        worked=sum(span.hours for span in credited),
        overtime_shifts=sum(span.hours for span in credited if span.kind is Kind.OVERTIME),
        traded_away=sum(span.hours for span in traded),
        worked_for_others=sum(span.hours for span in on if span.kind is Kind.TRADE),
        absent=sum(span.hours for span in off if span.why in ABSENCES and span.kind in PAID),
        limit=limit_for(days),
    )
