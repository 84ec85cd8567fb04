"""The battalion chief's part in each slot (GO 06-29 §VII.A)."""

from collections.abc import Mapping

from dispatchcore.clock.desk import writing
from dispatchcore.department.models import Battalion, Station
from dispatchcore.journal.models import Topic
from dispatchcore.journal.services import record
from dispatchcore.rules.access import Actor, Right
from dispatchcore.rules.refusals import BadInput, NotAllowed, Stale
from dispatchcore.rules.slots import DUTIES
from dispatchcore.rules.wording import listed
from staffing.reports.checks import current_slot
from staffing.reports.models import DutyDone, Verification


def verify(*, actor: Actor, seen: Mapping[Station, int | None]) -> list[Verification]:
    """For the slot in hand. `seen` gives the id of the report that the chief was looking at, or 0 for none."""
    for station in seen:
        actor.require(Right.VERIFY, station)
    with writing() as now:
        slot, made = current_slot(now), []
        for station, report_id in seen.items():
            report = station.reports.first()
            if report and report_id not in (None, report.pk):
                raise Stale(
                    f"{station} has reported again: {report.headline}. Nothing was verified; look, and try again."
                )
            made.append(
                Verification.objects.create(
                    day=slot.day, slot=slot.name, station=station, report=report, at=now, by=actor.name
                )
            )
            staffing = report.headline if report else "no staffing reported"
            record(actor, Topic.CHECK, f"Verified {station} for {slot.name}: {staffing}.", station_id=station.pk)
        return made


def do_duty(*, actor: Actor, battalion: Battalion, duty: str, note: str = "") -> DutyDone:
    if not may_check(actor, battalion):
        raise NotAllowed(f"Only the chief of {battalion} can do that.")
    with writing() as now:
        slot = current_slot(now)
        duties = DUTIES[slot.name]
        if duty not in duties:
            raise BadInput(f"The slot in hand is {slot.name}, which has {listed(duties)}.", field="duty")
        done, new = DutyDone.objects.get_or_create(
            day=slot.day,
            slot=slot.name,
            battalion=battalion,
            duty=duty,
            defaults={"at": now, "by": actor.name, "note": note},
        )
        if new:
            record(actor, Topic.CHECK, f"Done for {slot.name} in {battalion}: {duties[duty]}. {note}".strip())
        return done


def may_check(actor: Actor, battalion: Battalion | None) -> bool:
    reach = actor.reach(Right.VERIFY)
    return reach.everywhere or (battalion.pk if battalion else None) in reach.battalions
