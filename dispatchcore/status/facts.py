"""Gathers all that bears on one station's units, and puts it through the rules."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from datetime import datetime
from functools import cached_property

from django.db import connection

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
    units = units_at(station, "posting__covering")
    report = station.reports.first()
    present = _kinds_present(station, now)
    losses = [
        *(_outages(units) if Outage.__name__ in present else ()),
        *(_requests(station, now) if StatusRequest.__name__ in present else ()),
    ]
    unit_facts = []
    for unit in units:
        posting = getattr(unit, "posting", None) or Posting()
        # Whoever went on a transfer is still away from home, though fewer may ride one call.
        aboard = max(posting.aboard or 0, posting.covering_with or 0) or None
        covering = posting.covering.number if posting.covering else ""
        whereabouts = posting.on_radio, posting.signed_on, posting.call, posting.divertible, aboard, covering
        own = [loss for pk, loss in losses if pk == unit.pk]
        if posting.event:
            why = f"at {posting.event}, under the Event IC (GO 06-32 §I.B)"
            own.insert(0, Loss(Cause.DETAIL, why, posting.event_has_crew))
        unit_facts.append(UnitFacts(unit.apparatus, tuple(own), *whereabouts))
    return StationFacts(station, units, report, _pool(report), _terms(station, report, now, present), unit_facts)


def loss_for(request: StatusRequest) -> Loss:
    return Loss(
        request.cause, f"{request.purpose}, until {clock_time(request.ends)} (GO 06-29 §V.B)", request.takes_crew
    )


def _pool(report: StaffingReport | None) -> Pool | None:
    if report and report.by_name:
        # Today's qualifications, not the report's: one that has been withdrawn must stop counting at once.
        return Named.of(member.person for member in report.members.filter(on_roster=True))
    return report.counts if report else None


def _kinds_present(station: Station, now: datetime) -> set[str]:
    """Plain SQL: most stations have none of these, and asking five times over is a fifth of what a report costs."""
    timed = (Commitment, Dedication, StaffingException, StatusRequest)
    parts = [f"SELECT '{m.__name__}' FROM {m._meta.db_table} WHERE station_id = %s AND ends > %s" for m in timed]
    outages = f"{Outage._meta.db_table} outage JOIN {Unit._meta.db_table} unit ON unit.id = outage.unit_id"
    parts.append(f"SELECT 'Outage' FROM {outages} WHERE outage.ends IS NULL AND unit.station_id = %s")
    values = [station.pk, connection.ops.adapt_datetimefield_value(now)] * len(timed)
    with connection.cursor() as cursor:
        cursor.execute(" UNION ".join(parts), [*values, station.pk])
        return {name for (name,) in cursor.fetchall()}


def _terms(station: Station, report: StaffingReport | None, now: datetime, present: set[str]) -> Terms:
    terms = Terms(officer_required=department().officer_required, ties=tuple(report.ties) if report else ())
    if Commitment.__name__ in present:
        committed = Commitment.in_force(now).filter(station=station).values_list("units__designator", flat=True)
        terms = replace(terms, committed=tuple(committed))
    if Dedication.__name__ in present:
        dedicated = Dedication.in_force(now).filter(station=station).values_list("unit__designator", flat=True)
        terms = replace(terms, dedicated=tuple(dedicated))
    if StaffingException.__name__ in present:
        allowed = StaffingException.in_force(now).filter(station=station).values_list("suppression_crews", "ems_crews")
        terms = replace(terms, exception=allowed.first())
    return terms


def _outages(units: list[Unit]) -> Iterator[tuple[int, Loss]]:
    for outage in Outage.objects.filter(unit__in=units, ends=None):
        if outage.cause == Cause.FAILURE:
            why = f"it {outage.note}, and is held until the Duty Chief releases it (GO 03-11 §II.I.1)"
        else:
            what = ", ".join(filter(None, [Cause(outage.cause).label.lower(), outage.note]))
            why = f"{what}; placed by {outage.last_name}, ID {outage.id_number} (GO 06-29 §V.B)"
        yield outage.unit_id, Loss(Cause(outage.cause), why)


def _requests(station: Station, now: datetime) -> Iterator[tuple[int, Loss]]:
    for request in station.requests.filter(state=StatusRequest.State.APPROVED, starts__lte=now, ends__gt=now):
        loss = loss_for(request)
        yield from ((unit, loss) for unit in request.units.values_list("pk", flat=True))
