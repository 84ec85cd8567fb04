"""The review of a failure to respond, and the voiding of one recorded in error."""

from datetime import datetime, timedelta

from dispatchcore.clock.deadlines import timer
from dispatchcore.clock.desk import writing
from dispatchcore.clock.models import Deadline
from dispatchcore.department import recipients
from dispatchcore.department.selectors import clock_time
from dispatchcore.incidents.models import Failure, Prompt
from dispatchcore.incidents.services import assignments, gaps
from dispatchcore.incidents.services.notes import drop_prompts, prompt, remark
from dispatchcore.journal.models import Topic
from dispatchcore.journal.services import notify, record
from dispatchcore.rules.access import TIMER, Actor, Right
from dispatchcore.rules.refusals import BadInput, Stale
from dispatchcore.status.models import Outage

BETWEEN_REMINDERS = timedelta(days=1)


def review(*, actor: Actor, failure: Failure, cause: str, corrective_action: str, findings: str = "") -> Failure:
    """GO 06-29 §V.D and §VIII.C.3"""
    actor.require(Right.REVIEW, failure.station)
    if cause not in Failure.Cause.values:
        raise BadInput("Choose the cause.", field="cause")
    if not corrective_action.strip():
        raise BadInput("Say what will keep it from happening again.", field="corrective_action")
    with writing() as now:
        failure.refresh_from_db()
        if not failure.awaits_review:
            raise Stale(
                f"{failure.voided_by} has voided it."
                if failure.voided_at
                else f"{failure.reviewed_by} has reviewed it."
            )
        failure.cause, failure.findings, failure.corrective_action = cause, findings, corrective_action
        failure.reviewed_at, failure.reviewed_by = now, actor.name
        failure.save()
        review_overdue.clear(failure.pk)
        _record(actor, failure, f"Reviewed: {failure}. {failure.get_cause_display()}. Action: {corrective_action}")
        return failure


def void(*, actor: Actor, failure: Failure, reason: str) -> Failure:
    """It stays in the log, struck out, and its hold ends."""
    actor.require(Right.VOID)
    if not reason.strip():
        raise BadInput("Say why it was recorded in error.", field="reason")
    with writing() as now:
        failure.refresh_from_db()
        if failure.voided_at:
            raise Stale(f"{failure.voided_by} has already voided it.")
        failure.voided_at, failure.voided_by, failure.void_reason = now, actor.name, reason
        failure.save()
        review_overdue.clear(failure.pk)
        response, text = failure.response, f"Voided: {failure}. {reason}"
        _record(actor, failure, text)
        remark(actor, response, f"The FTR of {response.unit} is void. {reason}")
        drop_prompts(response, [Prompt.Kind.PHONE])
        if actor != TIMER:  # word of the unit itself settles both questions
            news = f"The FTR of {response.unit} is void."
            prompt(response, Prompt.Kind.ASK, f"{news} If it is on its way, mark it responding.")
            gaps.ask_about_replacements(response, news)
        if Outage.objects.filter(pk=failure.hold_id or 0, ends=None).update(ends=now):
            assignments.post(actor, [response.unit], text)
        chiefs = recipients.duty_chiefs() + recipients.battalion_chiefs(failure.station)
        notify(chiefs, subject=f"FTR voided: {response.unit}", body=text, link=failure.get_absolute_url())
        failure.refresh_from_db()
        return failure


@timer("review-overdue")
def review_overdue(deadline: Deadline, now: datetime) -> None:
    failure = Failure.objects.get(pk=deadline.subject)
    if failure.awaits_review:
        failed, due = clock_time(failure.failed_at), clock_time(failure.review_due_at)
        notify(
            recipients.battalion_chiefs(failure.station),
            subject=f"Review overdue: FTR of {failure.response.unit}",
            body=f"{failure} on {failed}. Its review was due {due}.",
            link=failure.get_absolute_url(),
        )
        review_overdue.set(now + BETWEEN_REMINDERS, failure.pk)


def _record(actor: Actor, failure: Failure, text: str) -> None:
    record(actor, Topic.FAILURE, text, station_id=failure.station_id, unit_id=failure.response.unit_id)
