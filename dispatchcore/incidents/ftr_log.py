"""The log of failures to respond: its filters, its repeats and its export."""

from collections import Counter
from collections.abc import Iterator
from datetime import datetime

from django.db.models import Q, QuerySet
from django.utils import timezone

from dispatchcore.incidents.models import Failure
from dispatchcore.rules.access import Actor, Right
from dispatchcore.rules.units import tidy_designator
from dispatchcore.web.downloads import Cell
from dispatchcore.web.scope import within

AWAITING_REVIEW = Q(reviewed_at=None, voided_at=None)
STATES = {
    "awaiting": AWAITING_REVIEW,
    "reviewed": Q(reviewed_at__isnull=False, voided_at=None),
    "held": Q(hold__isnull=False, hold__ends=None),
    "voided": Q(voided_at__isnull=False),
}
HEADINGS = (
    "failed_at unit station battalion incident call_type address dispatched_at qualified_reported released_by "
    "cause findings corrective_action reviewed_by reviewed_at voided_by void_reason"
).split()
MOST_BARS = 8


def failures() -> QuerySet[Failure]:
    related = ("response__unit__type", "response__incident__call_type", "station__battalion", "hold", "report")
    return Failure.objects.select_related(*related)


def failures_for(
    actor: Actor,
    *,
    station: str = "",
    unit: str = "",
    cause: str = "",
    state: str = "",
    since: datetime | None = None,
    until: datetime | None = None,
) -> QuerySet[Failure]:
    actor.require(Right.READ_RECORDS)
    filters = {
        "station__number": station,
        "response__unit__designator": tidy_designator(unit),
        "cause": cause,
        "failed_at__gte": since,
        "failed_at__lt": until,
    }
    found = failures().filter(within(actor, Right.READ_RECORDS), STATES.get(state, Q()))
    return found.filter(**{name: value for name, value in filters.items() if value})


def require_to_see(actor: Actor, failure: Failure) -> None:
    """A designee releases holds anywhere, whatever their own station."""
    if not actor.may(Right.RELEASE):
        actor.require(Right.READ_RECORDS, failure.station)


def repeats(found: QuerySet[Failure]) -> dict[str, list[tuple[str, int]]]:
    """Counts by station, unit, hour and cause. Voided ones are left out."""
    rows = list(
        found.filter(voided_at=None).values_list("station__number", "response__unit__designator", "failed_at", "cause")
    )
    causes = dict(Failure.Cause.choices)
    hours = Counter(timezone.localtime(row[2]).hour for row in rows)
    return {
        "station": Counter(row[0] for row in rows).most_common(MOST_BARS),
        "unit": Counter(row[1] for row in rows).most_common(MOST_BARS),
        "hour": [(f"{hour % 24:02}", hours[hour % 24]) for hour in range(7, 31)],
        "cause": Counter(str(causes.get(row[3], "Not yet reviewed")) for row in rows).most_common(),
    }


def exported(found: QuerySet[Failure]) -> Iterator[list[Cell]]:
    for failure in found.iterator(chunk_size=500):
        response, battalion = failure.response, failure.station.battalion
        yield [
            *(
                failure.failed_at,
                response.unit.designator,
                failure.station.number,
                battalion.number if battalion else "",
            ),
            *(
                response.incident.number,
                response.incident.call_type.code,
                response.incident.address,
                response.dispatched_at,
            ),
            *(failure.report.qualified if failure.report else None, failure.hold.released_by if failure.hold else ""),
            *(failure.get_cause_display(), failure.findings, failure.corrective_action),
            *(failure.reviewed_by, failure.reviewed_at, failure.voided_by, failure.void_reason),
        ]
