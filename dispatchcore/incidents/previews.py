"""A recommendation as a page shows it, with the dispatcher's changes kept."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import datetime

from dispatchcore.incidents import alerts
from dispatchcore.incidents.models import PatternLine
from dispatchcore.incidents.plans import Plan
from dispatchcore.rules.dispatch.candidates import Candidate
from dispatchcore.rules.dispatch.choices import as_chosen
from dispatchcore.rules.dispatch.patterns import DERIVED, Circumstance, Line
from dispatchcore.rules.dispatch.scripts import Cue
from dispatchcore.rules.dispatch.travel import as_clock
from dispatchcore.rules.refusals import Refusal
from dispatchcore.rules.status import Cause
from dispatchcore.status.models import Outage

_BASES = {
    "estimate": "estimate",
    "position": "from its position",
    "return": "returning for it",
    "unknown": "no position",
}


@dataclass(frozen=True)
class Row:
    unit: Candidate
    line: Line
    ticked: bool
    doubtful: bool = False  # another unit of its station is held, so it may well fail too

    @property
    def time(self) -> str:
        return as_clock(self.unit.going(self.line.opposite).seconds)

    @property
    def flags(self) -> list[str]:
        unit = self.unit
        flags = (
            ("ALS", unit.als),
            (_BASES.get(unit.going(self.line.opposite).source, ""), True),
            ("on the radio", unit.on_radio),
            ("on a service call", unit.on_service_call),
            ("first unit only", unit.first_unit_only),
            ("restricted", unit.restricted),
            ("its station has an FTR hold", self.doubtful),
        )
        return [words for words, holds in flags if words and holds]


@dataclass(frozen=True)
class Preview:
    plan: Plan
    rows: list[Row]
    next_due: list[Row]
    cues: list[Cue]
    altered: bool
    problem: str

    @property
    def shown(self) -> str:
        return " ".join(row.unit.designator for row in self.rows)

    @property
    def notify(self) -> list[str]:
        return self.plan.said(PatternLine.Action.NOTIFY)

    @property
    def mutual_aid(self) -> list[str]:
        return self.plan.said(PatternLine.Action.MUTUAL_AID)

    @property
    def asks_about(self) -> str:
        """The questions that can change this pattern, so that the form shows no others."""
        entered = self.plan.call_type
        lines = list(entered.lines.all())
        words = {
            Circumstance.ROADWAY.value,
            entered.respond_when,
            *(w for line in lines for w in (line.when, line.unless)),
        }
        if self.plan.event:
            words.add(Circumstance.OUTSIDE_EVENT if self.plan.event.inside else Circumstance.IN_EVENT)
        if Circumstance.BRIDGE in words:
            words |= {Circumstance.INNER_LOOP, Circumstance.OUTER_LOOP}
        if any(line.opposite for line in self.plan.field.pattern.lines):
            words.add("opposite")
        return " ".join(sorted(words - DERIVED - {""}))


def preview(
    plan: Plan, now: datetime, *, shown: Sequence[str] = (), ticked: Sequence[str] = (), more: Sequence[str] = ()
) -> Preview:
    """The ticks hold only while the recommendation is still the one that they were made on."""
    seats = plan.selection.seats
    recommended = [seat.unit.designator for seat in seats]
    chosen = [*(ticked if shown and set(shown) == set(recommended) else recommended), *more]
    held = set(Outage.objects.filter(cause=Cause.FAILURE, ends=None).values_list("unit__station", flat=True))
    problem, going = "", seats
    try:
        resources = [resource.rule for resource in plan.resources.values()]
        going = as_chosen(plan.field, plan.selection, chosen, reuse=plan.reuse, resources=resources).seats
    except Refusal as refusal:
        problem, going = refusal.message, []
    return Preview(
        plan=plan,
        rows=[Row(seat.unit, seat.line, seat.unit.designator in chosen, seat.unit.station in held) for seat in seats],
        next_due=[
            Row(unit, line, unit.designator in chosen and unit.designator not in more) for unit, line in _next_due(plan)
        ],
        cues=alerts.cues_for(plan, going, alerts.units_in(going), now),
        altered=set(chosen) != set(recommended),
        problem=problem,
    )


def _next_due(plan: Plan) -> list[tuple[Candidate, Line]]:
    """For each kind of slot, the closest unit that could go as well or instead."""
    seats, field = plan.selection.seats, plan.field
    taken = {(seat.unit.station, seat.crew.key) for seat in seats}
    offered = {seat.unit.designator for seat in seats}
    found = []
    for line in {seat.line.resource: seat.line for seat in reversed(seats)}.values():
        for unit in field.ranked(line.resource.types, line.opposite):
            free = any((unit.station, crew.key) not in taken for crew in unit.crews)
            if (
                free
                and unit.designator not in offered
                and not unit.on_this_call
                and not field.barred(unit, line.resource)
            ):
                offered.add(unit.designator)
                found.append((unit, line))
                break
    return found[::-1]
