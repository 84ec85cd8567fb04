"""Response checks, and what follows a failure to respond (GO 03-11 §II.H-I; SOP 300-05 §3.B)."""

from datetime import datetime, timedelta

from dispatchcore.department import recipients
from dispatchcore.department.models import Unit
from dispatchcore.department.selectors import clock_time, department
from dispatchcore.incidents.alerts import is_ems
from dispatchcore.incidents.models import Failure, Gap, Incident, Prompt, UnitResponse
from dispatchcore.incidents.services import assignments, gaps
from dispatchcore.incidents.services.dispatching import fill_gap
from dispatchcore.incidents.services.failures import review_overdue
from dispatchcore.incidents.services.notes import prompt, read_out, remark
from dispatchcore.journal.models import Topic
from dispatchcore.journal.services import notify, record
from dispatchcore.rules.access import TIMER
from dispatchcore.rules.dispatch.travel import as_clock
from dispatchcore.rules.dispatch.turnout import EMS_ALERT_SECONDS, STALE_SECONDS
from dispatchcore.rules.refusals import Refusal
from dispatchcore.rules.status import Cause
from dispatchcore.status.models import Outage, StationPeriod

State = UnitResponse.State


def catch_up(response: UnitResponse, now: datetime) -> None:
    """Do whatever is due for a unit that has not turned out. Doing it again changes nothing."""
    if response.state != State.DISPATCHED or response.fails_at is None:
        return
    unit = response.unit.spoken
    if now >= response.fails_at:
        fail(response, now, replace=now - response.fails_at <= timedelta(seconds=STALE_SECONDS))
        return
    if now >= response.late_at and response.holds:
        prompt(response, Prompt.Kind.CHECK, f"Communications to {unit}, are you responding?")
    elif now >= response.late_at:
        channels = {"main": "Main-1", "incident": response.incident.talk_group_name or "the incident talk group"}
        for key, channel in channels.items():
            prompt(response, Prompt.Kind.CHALLENGE, f"On {channel}: Dispatch to {unit}, are you responding?", key=key)
    if (
        not response.holds
        and is_ems(response.unit)
        and now >= response.dispatched_at + timedelta(seconds=EMS_ALERT_SECONDS)
    ):
        prompt(response, Prompt.Kind.CHECK, f"Three-minute EMS timer: {unit} has not called out.")


def fail_if_overdue(response: UnitResponse, at: datetime, now: datetime, *, hold: bool = True) -> None:
    """Timestamps decide, so word of a unit after its deadline finds it failed even if no sweep has run."""
    if response.state == State.DISPATCHED and response.fails_at and at > response.fails_at:
        fail(response, now, replace=False, hold=hold)


def fail(response: UnitResponse, now: datetime, *, replace: bool, hold: bool = True) -> Failure:
    assert response.fails_at
    unit, incident = response.unit, response.incident
    waited = as_clock((response.fails_at - response.dispatched_at).total_seconds())
    assignments.take_off(response, State.FAILED, response.fails_at)
    remark(TIMER, response, f"FTR: {unit} failed to respond within {waited}.", at=response.fails_at, flagged=True)

    failure = new_failure(response, response.fails_at, now)
    if hold and response.holds and not unit.outages.filter(cause=Cause.FAILURE, ends=None).exists():
        note = f"failed to respond to call {incident}"
        failure.hold = Outage.objects.create(unit=unit, cause=Cause.FAILURE, note=note, starts=now)
    failure.save()
    text = f"{unit} failed to respond to call {incident} ({incident.call_type}) at {clock_time(failure.failed_at)}."
    record(TIMER, Topic.FAILURE, text, station_id=response.station_id, unit_id=unit.pk)
    review_overdue.set(failure.review_due_at, failure.pk)
    assignments.post(TIMER, [unit], text)

    prompt(response, Prompt.Kind.PHONE, f"Phone {response.runs_from}, and ask why {unit.spoken} has not responded.")
    if not response.holds and not _volunteer(response):
        prompt(
            response, Prompt.Kind.PHONE, f"Ask the ADO to ring the bells and open the doors at {response.runs_from}."
        )
    outcome = _replace(response, now, send=replace and incident.origin == Incident.Origin.WATCHDESK)
    held = f"{unit} is UAS until the Duty Chief releases it." if failure.hold else ""
    notify(
        recipients.duty_chiefs() + recipients.battalion_chiefs(response.station),
        subject=f"FTR: {unit}, {response.station}",
        body=" ".join(filter(None, [text, held, outcome, "The battalion chief reviews it (GO 06-29 §V.D)."])),
        link=failure.get_absolute_url(),
        urgent=True,
    )
    return failure


def new_failure(response: UnitResponse, failed_at: datetime, now: datetime) -> Failure:
    """Unsaved, with the staffing that had been reported at that moment."""
    period = StationPeriod.as_at(failed_at).filter(station=response.station).first()
    return Failure(
        response=response,
        station=response.station,
        failed_at=failed_at,
        recorded_at=now,
        report_id=period.report_id if period else None,
        review_due_at=now + timedelta(hours=department().review_hours),
    )


def _volunteer(response: UnitResponse) -> bool:
    return not assignments.is_career(response.station, response.dispatched_at)


def _replace(response: UnitResponse, now: datetime, *, send: bool) -> str:
    """Says what became of the slot."""
    if response.incident.covers_id:
        return "It was a transfer, so the PSC supervisor chooses another move."
    if response.extra_for and not response.extra_for.ended_at:
        return f"It was an extra for {response.extra_for.unit}, which is still due."
    response.extras.filter(ended_at=None).update(extra_for=None, replaces=response)
    if sent := gaps.replacements(response):
        outcome = f"{sent[0].unit}, already sent, takes its place."
    else:
        gap = gaps.leave_gap(response, f"{response.unit} failed to respond")
        if not send:
            return "A replacement has been offered to the dispatcher."
        unit = _send(gap)
        outcome = f"{unit} was dispatched in its place." if unit else "No like unit was available to replace it."
    gaps.for_other_roles(response, now)
    others = response.gaps.filter(closed_at=None).exclude(resource=response.resource) if send else ()
    return " ".join([outcome, *(f"{unit} was added too." for gap in list(others) if (unit := _send(gap)))])


def _send(gap: Gap) -> Unit | None:
    try:
        transmission = fill_gap(actor=TIMER, gap=gap)
    except Refusal:
        Gap.objects.filter(pk=gap.pk).update(why=f"{gap.why}, and no like unit was available")
        return None
    read_out(transmission)
    return transmission.responses.get().unit
