"""One member's time. Each change is laid over what came before, so nobody is ever in two places at once."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from datetime import UTC, datetime, timedelta
from typing import NamedTuple

from dispatchcore.rules.wording import Labelled

LONG_AGO = datetime(1970, 1, 1, tzinfo=UTC)


class Kind(Labelled):
    ROTATION = "rotation", "Shift"
    ROSTER = "roster", "Rostered shift"
    OVERTIME = "overtime", "Overtime"
    COMMITMENT = "commitment", "Volunteer commitment"
    TRADE = "trade", "Trade"
    TRADED = "traded", "Traded away"
    DETAIL = "detail", "Detail"
    LEAVE = "leave", "Leave"
    SICK = "sick", "Sick"
    CHECK_IN = "check_in", "Checked in"


ABSENCES = (Kind.LEAVE, Kind.SICK)
PAID = (Kind.ROTATION, Kind.ROSTER, Kind.OVERTIME)
# Within a layer, changes apply in the order in which they were recorded.
_LAYERS = {Kind.ROSTER: 0, Kind.LEAVE: 2, Kind.SICK: 2, Kind.CHECK_IN: 3}


class Span(NamedTuple):
    starts: datetime
    ends: datetime
    station: int | None
    kind: Kind
    ref: int = 0  # the row behind it
    recorded: datetime = LONG_AGO
    unit: str = ""
    why: Kind | None = None  # what moved it, or took it away

    def holds(self, moment: datetime) -> bool:
        return self.starts <= moment < self.ends

    @property
    def hours(self) -> float:
        return (self.ends - self.starts) / timedelta(hours=1)


@dataclass(frozen=True)
class Timeline:
    on: Sequence[Span]
    off: Sequence[Span] = ()  # what they would have worked, and where
    changes: Sequence[Span] = ()

    def at(self, moment: datetime) -> Span | None:
        return next((span for span in self.on if span.holds(moment)), None)

    def busy(self, starts: datetime, ends: datetime) -> Span | None:
        """Any duty or absence in the period."""
        absences = [change for change in self.changes if change.kind in ABSENCES]
        return next((span for span in (*self.on, *absences) if span.starts < ends and span.ends > starts), None)

    def run_with(self, starts: datetime, ends: datetime) -> float:
        """The unbroken hours on duty, if this period were worked too."""
        first, last = starts, ends
        for span in reversed(self.on):
            first = span.starts if span.starts < first <= span.ends else first
        for span in self.on:
            last = span.ends if span.starts <= last < span.ends else last
        return (last - first) / timedelta(hours=1)


def lay(shifts: Sequence[Span], changes: Sequence[Span]) -> Timeline:
    on, off = list(shifts), []
    for change in sorted(changes, key=lambda each: (_LAYERS.get(each.kind, 1), each.recorded, each.ref)):
        marks = {"why": change.kind, "ref": change.ref, "recorded": change.recorded}
        inside = [span._replace(**marks) for span in within(on, change.starts, change.ends)]  # type: ignore[arg-type]
        on = _outside(on, change.starts, change.ends)
        if change.kind is Kind.DETAIL:
            on += [span._replace(station=change.station, unit="") for span in inside]
        if change.kind in (Kind.DETAIL, Kind.TRADED, *ABSENCES):
            off += inside
        else:
            on.append(change)
    return Timeline(sorted(on, key=lambda span: span.starts), off, changes)


def within(spans: Iterable[Span], starts: datetime, ends: datetime) -> list[Span]:
    return [
        span._replace(starts=max(span.starts, starts), ends=min(span.ends, ends))
        for span in spans
        if max(span.starts, starts) < min(span.ends, ends)
    ]


def _outside(spans: Iterable[Span], starts: datetime, ends: datetime) -> list[Span]:
    kept = []
    for span in spans:
        if span.starts < starts:
            kept.append(span if span.ends <= starts else span._replace(ends=starts))
        if span.ends > ends:
            kept.append(span if span.starts >= ends else span._replace(starts=ends))
    return kept
