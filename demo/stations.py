"""What the sample county's stations do. All of it goes through the product's own services."""

from datetime import datetime
from random import Random

from demo.county import GENERATOR
from dispatchcore.department.models import Station, Unit
from dispatchcore.rules.people import Counts, Named, Q
from dispatchcore.rules.status import OOS_CAUSES, Cause, Status
from dispatchcore.status.models import StaffingReport
from dispatchcore.status.services.reports import OnDuty, report_staffing
from dispatchcore.status.services.units import set_status
from dispatchcore.status.signature import Signature
from staffing.schedule.expected import expected

FAULTS = {
    Cause.APPARATUS: ["air brake leak", "will not start", "pump will not engage", "flat tire", "decontamination"],
    Cause.EQUIPMENT: ["monitor failed its check", "AED missing", "restocking after a call", "SCBA out for repair"],
}
# How often a station has each head count on duty.
_HEAD_COUNTS = {
    "career": {5: 2, 6: 10, 7: 5, 8: 4, 9: 2, 10: 2},
    "combination": {2: 1, 3: 1, 4: 3, 5: 3, 6: 8, 7: 4, 8: 2, 9: 2},
    "volunteer": {0: 1, 2: 2, 3: 2, 4: 4, 5: 4, 6: 4, 8: 2, 10: 1},
}


def officer_of(station: Station) -> Signature:
    member = next((each for each in station.members.all() if "officer" in each.qualifications), None)
    return Signature(member.last_name, member.id_number) if member else Signature("Sample", "0")


def report(rng: Random, station: Station, heads: int | None = None) -> StaffingReport:
    if heads is None:
        odds = _HEAD_COUNTS[station.staffing]
        heads = rng.choices(list(odds), list(odds.values()))[0]
    people = [member for member in station.members.filter(on_roster=True) if member.person.counts]
    # An officer who plans ahead: of a few draws, the one that leaves the fewest seats wanting.
    draws = [rng.sample(people, min(heads, len(people))) for _ in range(6)]
    on_duty = max(draws, key=lambda draw: _planned(Named.of(member.person for member in draw).totals))
    by_name = int(station.pk) % 4 == 0
    counts = None if by_name else Named.of(member.person for member in on_duty).totals
    present = OnDuty(counts=counts, members=on_duty if by_name else ())
    return report_staffing(actor=GENERATOR, station=station, on_duty=present, by=officer_of(station))


def report_as_scheduled(station: Station, now: datetime) -> None:
    """Its volunteers always turn up."""
    planned = expected(station, None, now)
    on_duty = OnDuty(members=[*planned.members, *planned.awaited])
    report_staffing(actor=GENERATOR, station=station, on_duty=on_duty, by=officer_of(station))


def report_counts(station: Station, *counts: int) -> None:
    qualified, drivers, officers, emts, als = counts
    specialties = frozenset(Q(word) for word in station.units.values_list("type__specialty", flat=True) if word)
    on_duty = OnDuty(counts=Counts(qualified, drivers, officers, emts, als, specialties))
    report_staffing(actor=GENERATOR, station=station, on_duty=on_duty, by=officer_of(station))


def break_down(rng: Random, unit: Unit) -> None:
    cause = rng.choice(OOS_CAUSES)
    note = rng.choice(FAULTS[cause])
    set_status(actor=GENERATOR, unit=unit, status=Status.OOS, cause=cause, note=note, by=officer_of(unit.station))


def place(unit: Unit, status: Status) -> None:
    set_status(actor=GENERATOR, unit=unit, status=status, by=officer_of(unit.station))


def _planned(counts: Counts) -> int:
    return 2 * (min(counts.drivers, 3) + min(counts.officers, 1) + min(counts.emts, 2)) + min(counts.als, 1)
