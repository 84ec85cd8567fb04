"""A station at a glance, for its own page and its officers' home page."""

from dataclasses import dataclass
from datetime import datetime

from django.db.models import Q

from dispatchcore.rules.access import Actor, Right
from dispatchcore.rules.people import MOST_ON_DUTY
from dispatchcore.rules.slots import Slot
from dispatchcore.status.selectors import signature_for
from dispatchcore.status.services.reports import OnDuty, standing_on_duty
from staffing.reports.checks import StationCheck, current_slot, station_checks
from staffing.reports.preview import Preview, preview
from staffing.schedule.expected import Expected, expected
from staffing.schedule.models.station import Doubt, Doubts


@dataclass(frozen=True)
class StationSummary:
    check: StationCheck
    slot: Slot
    may_report: bool
    may_request: bool
    may_lift: bool
    may_read: bool
    signature: dict[str, str]  # with it, "no change" is one tap
    may_schedule: bool
    doubt: Doubt | None
    scheduled: Expected | None  # where the schedule has news
    would_be: Preview | None


def station_summaries(actor: Actor, now: datetime, scope: Q) -> list[StationSummary]:
    slot, doubts = current_slot(now), Doubt.as_at()
    return [_summary(actor, check, slot, now, doubts) for check in station_checks(slot, max(now, slot.at), scope)]


def _summary(actor: Actor, check: StationCheck, slot: Slot, now: datetime, doubts: Doubts) -> StationSummary:
    station, last = check.station, check.period.report
    may_report = actor.may(Right.REPORT, station)
    planned = expected(station, last, now) if may_report else None
    scheduled = planned if planned and planned.news and len(planned.members) <= MOST_ON_DUTY else None
    ties = standing_on_duty(last).ties if last and scheduled else ()
    return StationSummary(
        check,
        slot,
        may_report=may_report,
        may_request=actor.may(Right.REQUEST, station),
        may_lift=actor.may(Right.LIFT, station),
        may_read=actor.may(Right.READ_RECORDS, station),
        signature=signature_for(actor, station) if may_report else {},
        may_schedule=actor.may(Right.SCHEDULE, station),
        doubt=doubts.get((station.pk, check.period.reported_at)),
        scheduled=scheduled,
        would_be=preview(station, OnDuty(members=scheduled.members, ties=ties), now) if scheduled else None,
    )
