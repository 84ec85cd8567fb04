"""Timelines as people read them."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import datetime

from dispatchcore.department.models import Member, Station
from staffing.schedule.rules.timeline import ABSENCES, Kind, Span, Timeline
from staffing.schedule.timelines import Timelines

_ROWS = (Kind.ROSTER, Kind.OVERTIME, Kind.COMMITMENT, Kind.DETAIL, *ABSENCES)


@dataclass(frozen=True)
class Line:
    member: Member
    span: Span
    station: Station | None
    on_duty: bool

    @property
    def kind(self) -> Kind:
        return self.span.why or self.span.kind

    @property
    def period(self) -> int | None:
        """The row that would be ended to undo it."""
        return self.span.ref if self.kind in _ROWS else None

    @property
    def trade(self) -> int | None:
        return self.span.ref if self.kind in (Kind.TRADE, Kind.TRADED) else None


def member_lines(member: Member, timeline: Timeline, since: datetime, until: datetime) -> list[Line]:
    """An absence is one line, however many shifts it covers."""
    absences = [span for span in timeline.changes if span.kind in ABSENCES]
    traded = [span for span in timeline.off if span.why is Kind.TRADED]
    return _lines([(member, timeline.on, [*absences, *traded])], since, until)


def station_lines(station: Station, people: Timelines, since: datetime, until: datetime) -> list[Line]:
    lines = _lines([(member, each.on, list(each.off)) for member, each in people.items()], since, until)
    return [line for line in lines if line.station == station]


def _lines(people: list[tuple[Member, Sequence[Span], list[Span]]], since: datetime, until: datetime) -> list[Line]:
    stations = Station.objects.in_bulk()
    lines = [
        Line(member, span, stations.get(span.station or 0), on_duty)
        for member, on, off in people
        for spans, on_duty in ((on, True), (off, False))
        for span in spans
        if span.starts < until and span.ends > since
    ]
    return sorted(lines, key=lambda line: (line.span.starts, line.span.ends))
