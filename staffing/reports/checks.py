"""How the stations stand for a slot: who has reported, who is verified, and what has changed."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from datetime import datetime

from django.db.models import Min, Q

from dispatchcore.department.models import Battalion, Station
from dispatchcore.department.selectors import department
from dispatchcore.rules.slots import DUTIES, Slot, slot_in_hand
from dispatchcore.rules.status import UNAVAILABLE, Cause, Status
from dispatchcore.rules.wording import counted, listed, natural
from dispatchcore.status import selectors as status
from dispatchcore.status.models import StaffingReport, StationPeriod, StatusPeriod
from staffing.reports.models import DutyDone, Verification


@dataclass
class StationCheck:
    period: StationPeriod
    units: list[StatusPeriod]
    first_reported_at: datetime | None
    verification: Verification | None
    late: bool
    changes: list[str] = field(default_factory=list)

    @property
    def station(self) -> Station:
        return self.period.station

    @property
    def reported(self) -> bool:
        return self.first_reported_at is not None

    @property
    def verified(self) -> bool:
        """A verification lapses when the staffing changes, but not when the same is reported again."""
        return self.verification is not None and _substance(self.verification.report) == _substance(self.period.report)

    @property
    def crew_away(self) -> list[StatusPeriod]:
        """Primary units whose crew is at training or on a detail. One that is out on a call will soon be back."""
        on_calls = {key for period in self.units if period.on_call for key in period.crews}
        for_a_cause = any({Cause.TRAINING, Cause.DETAIL} & set(period.causes) for period in self.units)
        return [p for p in self.primary_units if for_a_cause and p.crew_out and not on_calls & set(p.crews)]

    @property
    def primary_units(self) -> list[StatusPeriod]:
        return [period for period in self.units if period.unit.is_primary]


@dataclass(frozen=True)
class Duty:
    key: str
    words: str
    facts: str
    done: DutyDone | None


@dataclass(frozen=True)
class BattalionCheck:
    battalion: Battalion | None
    stations: list[StationCheck]
    duties: list[Duty]

    @property
    def missing(self) -> list[str]:
        return [check.station.number for check in self.stations if not check.reported]

    @property
    def ready(self) -> list[StationCheck]:
        return [check for check in self.stations if check.reported and not check.verified]

    @property
    def verified(self) -> int:
        return sum(check.verified for check in self.stations)

    @property
    def duties_left(self) -> int:
        return sum(not duty.done for duty in self.duties)


def current_slot(now: datetime) -> Slot:
    settings = department()
    return slot_in_hand(now, settings.zone, settings.report_window)


def station_checks(slot: Slot, now: datetime, scope: Q | None = None) -> list[StationCheck]:
    """Before the slot, reports count as if it were now: those within the window's length."""
    since, scope = min(slot.at, now) - department().report_window, scope or Q()
    reports = StaffingReport.objects.filter(at__gte=since, derived=False).order_by()
    first_reports = dict(reports.values_list("station").annotate(Min("at")))
    verifications = Verification.objects.filter(at__gte=since).select_related("report").order_by("pk")
    latest = {verification.station_id: verification for verification in verifications}
    units = status.by_station(status.unit_periods().filter(scope))
    checks = []
    for period in sorted(status.station_periods().filter(scope), key=lambda period: natural(period.station.number)):
        first = first_reports.get(period.station_id)
        late = bool(first and first > slot.at)
        checks.append(StationCheck(period, units[period.station_id], first, latest.get(period.station_id), late))
    return checks


def battalion_checks(slot: Slot, now: datetime, scope: Q) -> list[BattalionCheck]:
    checks = station_checks(slot, now, scope)
    previous = slot.shifted(-1).at
    _note_changes(checks, previous, scope)
    done = {(each.battalion_id, each.duty): each for each in DutyDone.objects.filter(day=slot.day, slot=slot.name)}
    were_uas = StatusPeriod.objects.filter(scope, Q(ends=None) | Q(ends__gt=previous), status=Status.UAS)
    uas_units = set(were_uas.values_list("unit_id", flat=True))

    groups: dict[Battalion | None, list[StationCheck]] = {}
    for check in checks:
        groups.setdefault(check.period.battalion, []).append(check)
    found = []
    for battalion in sorted(groups, key=lambda each: natural(each.number if each else "~")):
        duties = [
            Duty(key, words, _facts_for(key, groups[battalion], uas_units), done.get((battalion.pk, key)))
            for key, words in DUTIES[slot.name].items()
            if battalion
        ]
        found.append(BattalionCheck(battalion, groups[battalion], duties))
    return found


def _substance(report: StaffingReport | None) -> object:
    return report and (report.counts, report.ties)


def _note_changes(checks: Sequence[StationCheck], since: datetime, scope: Q) -> None:
    stations = {period.station_id: period for period in StationPeriod.as_at(since).filter(scope)}
    statuses = dict(StatusPeriod.as_at(since).filter(scope).values_list("unit_id", "status"))
    for check in checks:
        was, period = stations.get(check.period.station_id), check.period
        if was and was.qualified != period.qualified:
            check.changes.append(f"{was.qualified} → {period.qualified} qualified")
        if was and was.model != period.model:
            check.changes.append(f"{was.get_model_display()} → {period.get_model_display()}")
        for unit in check.units:
            before = statuses.get(unit.unit_id, unit.status)
            if before != unit.status and {before, unit.status} & set(UNAVAILABLE):
                check.changes.append(f"{unit.unit} {before} → {unit.status}")


def _facts_for(duty: str, checks: Sequence[StationCheck], uas_units: set[int]) -> str:
    """What the chief needs to hand for each duty."""
    primary = [period for check in checks for period in check.primary_units]
    if duty == "overnight_uas":
        still = [str(period.unit) for period in primary if period.status == Status.UAS]
        back = [str(period.unit) for period in primary if period.unit_id in uas_units and period.available]
        parts = [f"Still UAS: {listed(still)}." if still else "", f"Back in service: {listed(back)}." if back else ""]
        return " ".join(filter(None, parts)) or "No primary unit is UAS."
    if duty == "volunteers":
        shared = [check for check in checks if check.station.staffing != Station.Staffing.CAREER]
        counts = listed(f"{check.station.number} has {check.period.qualified}" for check in shared)
        return f"Stations with volunteers: {counts}." if shared else "No station here has volunteers."
    if duty == "transfers":
        bare = [c.station.number for c in checks if c.primary_units and not any(p.available for p in c.primary_units)]
        return (
            f"No primary unit is available at {listed(bare)}."
            if bare
            else "Every station has a primary unit available."
        )
    qualified = sum(check.period.qualified for check in checks)
    return f"{qualified} qualified are reported, at {counted(len(checks), 'station')}."
