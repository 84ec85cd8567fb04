"""What a report would do, shown before it is saved."""

from dataclasses import dataclass
from datetime import datetime
from typing import Any

from dispatchcore.department.models import Station
from dispatchcore.rules.advice import advice
from dispatchcore.rules.shortfalls import why_model
from dispatchcore.rules.staffing import Model
from dispatchcore.rules.status import Standing
from dispatchcore.rules.units import Category
from dispatchcore.rules.wording import listed
from dispatchcore.status.facts import gather
from dispatchcore.status.services.refresh import crew_record
from dispatchcore.status.services.reports import OnDuty, riding_elsewhere


@dataclass(frozen=True)
class Outcome:
    designator: str
    standing: Standing
    change: str  # "gained", "lost", or empty


@dataclass(frozen=True)
class Preview:
    model: Model
    reason: str
    units: list[Outcome]
    crews: list[dict[str, Any]]
    advice: list[str]
    warnings: list[str]
    taken: list[str]  # the warnings about people who would leave another station's report
    qualified: int

    @property
    def lost(self) -> list[str]:
        return [outcome.designator for outcome in self.units if outcome.change == "lost"]

    @property
    def gained(self) -> list[str]:
        return [outcome.designator for outcome in self.units if outcome.change == "gained"]


def preview(station: Station, on_duty: OnDuty, now: datetime) -> Preview:
    before = gather(station, now)
    on_duty.check(before)
    after = before.with_report(on_duty.pool, on_duty.ties)
    assert after.staffing

    crewed = [unit for unit in after.apparatus if unit.category is not Category.COMMAND]
    outcomes = []
    for unit in crewed:
        was, standing = before.standings[unit.designator], after.standings[unit.designator]
        change = "" if was.available == standing.available else "gained" if standing.available else "lost"
        outcomes.append(Outcome(unit.designator, standing, change))

    taken = [
        f"{listed(member.name for member in members)} will be taken off {other}'s report."
        for other, members in riding_elsewhere(station, on_duty.members).items()
    ]
    warnings = list(taken)
    if uncounted := [member.name for member in on_duty.members if not member.person.counts]:
        warnings.append(f"Not counted, being probationary or an observer: {listed(uncounted)} (GO 06-29 §VI.B).")
    if after.restriction_cause_stands and not station.restrictions.filter(ends=None).exists():
        warnings.append("This puts the station on closest available restriction (GO 06-29 §V.E).")
    if after.terms.committed and after.staffing.lineup.suppression < 2:
        warnings.append(
            "This cannot staff the second suppression crew that the station has committed (GO 06-29 §VI.D)."
        )

    out_of_service = {facts.unit for facts in after.unit_facts if facts.losses}
    return Preview(
        model=after.staffing.model,
        reason=why_model(after.staffing),
        units=outcomes,
        crews=[crew_record(crew) for crew in after.staffing.crews],
        advice=advice(after.staffing, crewed, ignore=out_of_service),
        warnings=warnings,
        taken=taken,
        qualified=on_duty.pool.totals.qualified,
    )
