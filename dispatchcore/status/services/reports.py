"""A station reports who is on duty."""

from collections.abc import Sequence
from dataclasses import asdict, dataclass, replace
from datetime import datetime

from dispatchcore.clock.desk import writing
from dispatchcore.department import recipients
from dispatchcore.department.models import Member, Station
from dispatchcore.department.selectors import clock_time
from dispatchcore.journal.models import Topic
from dispatchcore.journal.services import notify, record
from dispatchcore.rules.access import Actor, Right
from dispatchcore.rules.people import MOST_ON_DUTY, Counts, Named, Pool
from dispatchcore.rules.refusals import BadInput, Stale
from dispatchcore.rules.staffing import lineup_for
from dispatchcore.rules.status import Cause
from dispatchcore.rules.units import Category
from dispatchcore.rules.wording import listed
from dispatchcore.status.facts import StationFacts, gather
from dispatchcore.status.models import Outage, StaffingReport, StationPeriod
from dispatchcore.status.services.refresh import refresh, settle
from dispatchcore.status.signature import Signature

TIEABLE = (Category.SUPPRESSION, Category.TRANSPORT, Category.SECONDARY)


@dataclass(frozen=True)
class OnDuty:
    """Everyone on duty, those out on a call included: as counts, or else by name."""

    counts: Counts | None = None
    members: Sequence[Member] = ()
    ties: Sequence[str] = ()

    @property
    def pool(self) -> Pool:
        return self.counts or Named.of(member.person for member in set(self.members))

    def check(self, facts: StationFacts) -> None:
        if len(self.members) > MOST_ON_DUTY:
            raise BadInput(f"A report can name at most {MOST_ON_DUTY} people.", field="members")
        self.pool.totals.check()
        tieable = {unit.designator for unit in facts.apparatus if unit.category in TIEABLE}
        if strays := [tie for tie in self.ties if tie not in tieable]:
            raise BadInput(f"{listed(strays)}: not a primary or secondary unit of {facts.station}.", field="ties")


def report_staffing(
    *, actor: Actor, station: Station, on_duty: OnDuty, by: Signature, note: str = "", based_on: int | None = None
) -> StaffingReport:
    """`based_on` is the id of the report that the person was looking at, or 0 if there was none."""
    actor.require(Right.REPORT, station)
    with writing() as now:
        facts = gather(Station.objects.get(pk=station.pk), now)
        on_duty.check(facts)
        last = facts.report
        if last and based_on not in (None, last.pk):
            raise Stale(
                f"{last.last_name} reported {last.headline} at {clock_time(last.at)}, after you opened this page. "
                "Check your figures against theirs, and save again if yours are right."
            )
        for other, leaving in riding_elsewhere(station, on_duty.members).items():
            _take_off(actor, other, leaving, to=station, by=by, now=now)
        reported = facts.with_report(on_duty.pool, on_duty.ties)
        if reported.unit_facts != facts.unit_facts:
            Outage.objects.filter(unit__in=facts.units, cause=Cause.STAFFING, ends=None).update(ends=now)
        report = _save(facts, on_duty, StaffingReport(at=now, user_id=actor.user_id, note=note, **asdict(by)))

        text = f"{by} reported {report.headline} at {station}: {report.get_model_display().lower()}."
        details = [
            f"On duty: {listed(member.name for member in on_duty.members)}." if on_duty.members else "",
            f"Crews tied to {listed(report.ties)}." if report.ties else "",
            note,
        ]
        record(actor, Topic.STAFFING, " ".join(filter(None, [text, *details])), station_id=station.pk)
        settle(replace(reported, report=report), actor=actor, because=f"{text} {note}".strip(), now=now)
        return report


def standing_on_duty(report: StaffingReport) -> OnDuty:
    """The same again, for "no change", less any member or tied unit that has left."""
    units = report.station.units.filter(on_roster=True, type__category__in=TIEABLE)
    present = set(units.values_list("designator", flat=True))
    ties = [tie for tie in report.ties if tie in present]
    if report.by_name:
        return OnDuty(members=list(report.members.filter(on_roster=True)), ties=ties)
    return OnDuty(counts=report.counts, ties=ties)


def riding_elsewhere(station: Station, members: Sequence[Member]) -> dict[Station, list[Member]]:
    """Nobody is in two places at once: these people are on another station's standing report."""
    if not members:
        return {}
    by_id = {member.pk: member for member in members}
    others = StationPeriod.as_at().filter(report__members__in=by_id).exclude(station=station)
    pairs = list(others.values_list("station_id", "report__members"))
    stations = Station.objects.in_bulk({station_id for station_id, _ in pairs})
    return {other: [by_id[member] for at, member in pairs if at == pk] for pk, other in stations.items()}


def _take_off(
    actor: Actor, station: Station, leaving: list[Member], *, to: Station, by: Signature, now: datetime
) -> None:
    facts = gather(station, now)
    assert facts.report
    on_duty = standing_on_duty(facts.report)
    on_duty = replace(on_duty, members=[member for member in on_duty.members if member not in leaving])
    names = listed(member.name for member in leaving)
    text = f"{by} reported {names} on duty at {to}, so they no longer count at {station}."
    _save(facts, on_duty, StaffingReport(at=now, user_id=actor.user_id, note=text[:500], derived=True, **asdict(by)))
    record(actor, Topic.STAFFING, text, station_id=station.pk)
    subject = f"{station}: check your staffing"
    notify(
        recipients.station_leaders(station), subject=subject, body=text, link=station.get_absolute_url(), urgent=True
    )
    refresh(station.pk, actor=actor, because=text)


def _save(facts: StationFacts, on_duty: OnDuty, report: StaffingReport) -> StaffingReport:
    totals = on_duty.pool.totals
    report.station, report.by_name, report.ties = (
        facts.station,
        on_duty.counts is None,
        list(dict.fromkeys(on_duty.ties)),
    )
    report.qualified, report.drivers, report.officers = totals.qualified, totals.drivers, totals.officers
    report.emts, report.als, report.specialties = totals.emts, totals.als, sorted(totals.specialties)
    report.model = lineup_for(on_duty.pool, facts.terms).model
    report.save()
    if on_duty.members:
        report.members.add(*on_duty.members)
    return report
