"""A station at a glance, for its own page and its officers' home page."""

from dataclasses import dataclass
from datetime import datetime

from django.db.models import Q

from dispatchcore.rules.access import Actor, Right
from dispatchcore.rules.slots import Slot
from dispatchcore.status.selectors import signature_for
from staffing.reports.checks import StationCheck, current_slot, station_checks


@dataclass(frozen=True)
class StationSummary:
    check: StationCheck
    slot: Slot
    may_report: bool
    may_request: bool
    may_lift: bool
    may_read: bool
    signature: dict[str, str]  # with it, "no change" is one tap


def station_summaries(actor: Actor, now: datetime, scope: Q) -> list[StationSummary]:
    slot = current_slot(now)
    return [
        StationSummary(
            check,
            slot,
            may_report=actor.may(Right.REPORT, check.station),
            may_request=actor.may(Right.REQUEST, check.station),
            may_lift=actor.may(Right.LIFT, check.station),
            may_read=actor.may(Right.READ_RECORDS, check.station),
            signature=signature_for(actor, check.station) if actor.may(Right.REPORT, check.station) else {},
        )
        for check in station_checks(slot, max(now, slot.at), scope)
    ]
