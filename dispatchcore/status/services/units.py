"""Putting a unit out of service and back (GO 06-29 §V.B)."""

from dataclasses import asdict
from datetime import datetime

from dispatchcore.clock.desk import writing
from dispatchcore.department.models import Unit
from dispatchcore.journal.models import Topic
from dispatchcore.journal.services import record
from dispatchcore.rules.access import Actor, Right
from dispatchcore.rules.refusals import BadInput, Conflict, Stale
from dispatchcore.rules.status import OOS_CAUSES, Cause, Status
from dispatchcore.rules.units import Category
from dispatchcore.status.models import Outage, Posting, StatusPeriod
from dispatchcore.status.services.refresh import refresh
from dispatchcore.status.signature import Signature


def right_for(unit: Unit) -> Right:
    return Right.SET_COMMAND_STATUS if unit.category is Category.COMMAND else Right.SET_STATUS


def set_status(
    *,
    actor: Actor,
    unit: Unit,
    status: Status,
    by: Signature,
    cause: Cause | None = None,
    note: str = "",
    based_on: int | None = None,
) -> StatusPeriod:
    """`based_on` is the id of the status period that the person was looking at."""
    with writing() as now:
        unit = Unit.objects.select_related("type", "station").get(pk=unit.pk)
        if status in (Status.AIQ, Status.AOR) and not cause and actor.may(Right.RELEASE) and is_held(unit):
            return release_hold(actor=actor, unit=unit, note=note)
        actor.require(right_for(unit), unit.station)
        current = StatusPeriod.as_at().filter(unit=unit).first()
        if current is None:
            raise Conflict(f"{unit} has been retired from the roster.")
        if based_on not in (None, current.pk):
            raise Stale(f"This changed after you opened the page: {current.reason}. Save again if you still mean to.")

        if status in (Status.AIQ, Status.AOR):
            did = _make_available(unit, current, cause, now, on_radio=status is Status.AOR)
        elif status is Status.OOS:
            if cause not in OOS_CAUSES:
                raise BadInput("Say whether the apparatus or its equipment is at fault.", field="cause")
            assert cause
            did = f"placed {unit} OOS for {cause}" if _place(unit, cause, by, note, now) else ""
        elif status is Status.UAS:
            placed = (
                _sign(unit, on=False)
                if unit.category is Category.COMMAND
                else _place(unit, Cause.STAFFING, by, note, now)
            )
            did = f"placed {unit} UAS" if placed else ""
        else:
            raise Conflict(f"{status} is requested for a period, and approved by the Duty Chief (GO 06-29 §V.B).")

        if did:
            text = f"{by} {did}{f': {note}' if note else '.'}"
            record(actor, Topic.STATUS, text, station_id=unit.station_id, unit_id=unit.pk)
            refresh(unit.station_id, actor=actor, because=text)
        return StatusPeriod.as_at().get(unit=unit)


def is_held(unit: Unit) -> bool:
    return unit.outages.filter(cause=Cause.FAILURE, ends=None).exists()


def release_hold(*, actor: Actor, unit: Unit, note: str = "") -> StatusPeriod:
    """Only the Duty Chief or their designee ends the UAS that follows a failure to respond (GO 03-11 §II.I.1)."""
    actor.require(Right.RELEASE)
    with writing() as now:
        if not unit.outages.filter(cause=Cause.FAILURE, ends=None).update(ends=now, released_by=actor.name):
            raise Conflict(f"{unit} is not held.")
        text = f"{actor.name} released the hold on {unit}. {note}".strip()
        record(actor, Topic.FAILURE, text, station_id=unit.station_id, unit_id=unit.pk)
        refresh(unit.station_id, actor=actor, because=text)
        return unit.periods.latest("pk")


def _place(unit: Unit, cause: Cause, by: Signature, note: str, now: datetime) -> bool:
    standing = unit.outages.filter(cause=cause, ends=None)
    if standing.exists() and (not note or standing.filter(note=note).exists()):
        return False
    standing.update(ends=now)
    Outage.objects.create(unit=unit, cause=cause, note=note, starts=now, **asdict(by))
    return True


def _sign(unit: Unit, *, on: bool) -> bool:
    posting, _ = Posting.objects.get_or_create(unit=unit)
    return bool(Posting.objects.filter(pk=posting.pk, signed_on=not on).update(signed_on=on))


def _make_available(unit: Unit, current: StatusPeriod, cause: Cause | None, now: datetime, *, on_radio: bool) -> str:
    """Clears the status that the unit shows, or the one cause named, and never another."""
    clearing = [cause] if cause else OOS_CAUSES if current.status == Status.OOS else [Cause.STAFFING]
    outages = unit.outages.filter(cause__in=clearing, ends=None).exclude(cause=Cause.FAILURE)
    cleared = list(outages.values_list("cause", flat=True))
    outages.update(ends=now)
    signed_on = unit.category is Category.COMMAND and not cause and _sign(unit, on=True)
    if current.causes and not cleared and not signed_on:
        raise Conflict(f"{current.reason}. {_WAY_BACK[Cause(current.causes[0])]}")

    others_remain = bool(set(current.causes) - {*cleared, *([Cause.STAFFING] if signed_on else [])})
    Posting.objects.update_or_create(unit=unit, defaults={"on_radio": on_radio and not others_remain})
    if cleared:
        return f"put {unit} back in service ({', '.join(cleared)} corrected)"
    status = Status.AOR if on_radio else Status.AIQ
    return f"placed {unit} {status}" if current.status != status else ""


_WAY_BACK = {
    Cause.APPARATUS: "That is the cause to clear.",
    Cause.EQUIPMENT: "That is the cause to clear.",
    Cause.FAILURE: "Only the Duty Chief or their designee can release it.",
    Cause.DETAIL: "It returns when its request is ended, or the Event IC releases it.",
    Cause.TRAINING: "End the request early to bring it back.",
    Cause.STAFFING: "It returns as soon as a staffing report gives it a crew.",
}
