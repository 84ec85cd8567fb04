"""Gathers all that bears on one station's units, and puts it through the rules."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, replace
from datetime import datetime
from functools import cached_property

from dispatchcore.department.models import Station, Unit
from dispatchcore.department.selectors import clock_time, department, units_at
from dispatchcore.rules.crews import Staffing, staff
from dispatchcore.rules.people import Named, Pool
from dispatchcore.rules.staffing import Terms
from dispatchcore.rules.status import Cause, Loss, Standing, UnitFacts, restriction_cause_stands, standings
from dispatchcore.rules.units import Apparatus
from dispatchcore.status.models import (
    Commitment,
    Dedication,
    Outage,
    Posting,
    StaffingException,
    StaffingReport,
    StatusRequest,
)


@dataclass(frozen=True)
class StationFacts:
    station: Station
    units: list[Unit]
    report: StaffingReport | None
    pool: Pool | None
    terms: Terms
    unit_facts: list[UnitFacts]

    @property
    def apparatus(self) -> list[Apparatus]:
        return [facts.unit for facts in self.unit_facts]

    @cached_property
    def staffing(self) -> Staffing | None:
        return None if self.pool is None else staff(self.pool, self.apparatus, self.terms)

    @cached_property
    def standings(self) -> dict[str, Standing]:
        return standings(self.unit_facts, self.staffing)

    @property
    def restriction_cause_stands(self) -> bool:
        return self.pool is not None and restriction_cause_stands(self.apparatus, self.standings)

    def reinforced_by(self, pool: Pool) -> bool:
        """A unit that the station placed UAS returns when a report adds staffing, but not on a mere repeat."""
        return self.pool is None or pool.totals.adds_to(self.pool.totals)

    def with_report(self, pool: Pool, ties: Sequence[str]) -> "StationFacts":
        """As things would stand if this were reported."""
        unit_facts = self.unit_facts
        if self.reinforced_by(pool):
            unit_facts = [
                replace(facts, losses=tuple(loss for loss in facts.losses if loss.cause is not Cause.STAFFING))
                for facts in unit_facts
            ]
        return replace(
            self, pool=pool, terms=replace(self.terms, ties=tuple(dict.fromkeys(ties))), unit_facts=unit_facts
        )

    def with_loss(self, designators: Sequence[str], loss: Loss) -> "StationFacts":
        unit_facts = [
            replace(facts, losses=(*facts.losses, loss)) if facts.unit.designator in designators else facts
            for facts in self.unit_facts
        ]
        return replace(self, unit_facts=unit_facts)


def gather(station: Station, now: datetime) -> StationFacts:
    units = units_at(station, "posting")
    report = station.reports.first()
    losses = _losses(units, now)
    unit_facts = []
    for unit in units:
        posting = getattr(unit, "posting", None) or Posting()
        unit_facts.append(UnitFacts(unit.apparatus, tuple(losses[unit.pk]), posting.on_radio, posting.signed_on))
    return StationFacts(station, units, report, _pool(report), _terms(station, report, now), unit_facts)


def loss_for(request: StatusRequest) -> Loss:
    return Loss(
        request.cause, f"{request.purpose}, until {clock_time(request.ends)} (GO 06-29 §V.B)", request.takes_crew
    )


def _pool(report: StaffingReport | None) -> Pool | None:
    if report and report.by_name:
        # Today's qualifications, not the report's: one that has been withdrawn must stop counting at once.
        return Named.of(member.person for member in report.members.filter(on_roster=True))
    return report.counts if report else None


def _terms(station: Station, report: StaffingReport | None, now: datetime) -> Terms:
    committed = Commitment.in_force(now).filter(station=station).values_list("units__designator", flat=True)
    dedicated = Dedication.in_force(now).filter(station=station).values_list("unit__designator", flat=True)
    exceptions = StaffingException.in_force(now).filter(station=station).values_list("suppression_crews", "ems_crews")
    return Terms(
        officer_required=department().officer_required,
        ties=tuple(report.ties) if report else (),
        committed=tuple(committed),
        dedicated=tuple(dedicated),
        exception=exceptions.first(),
    )


def _losses(units: list[Unit], now: datetime) -> dict[int, list[Loss]]:
    losses: dict[int, list[Loss]] = defaultdict(list)
    for outage in Outage.objects.filter(unit__in=units, ends=None):
        what = ", ".join(filter(None, [Cause(outage.cause).label.lower(), outage.note]))
        why = f"{what}; placed by {outage.last_name}, ID {outage.id_number} (GO 06-29 §V.B)"
        losses[outage.unit_id].append(Loss(Cause(outage.cause), why))
    in_force = StatusRequest.units.through.objects.filter(
        unit__in=units,
        statusrequest__state=StatusRequest.State.APPROVED,
        statusrequest__starts__lte=now,
        statusrequest__ends__gt=now,
    )
    for link in in_force.select_related("statusrequest").order_by("pk"):
        losses[link.unit_id].append(loss_for(link.statusrequest))
    return losses
