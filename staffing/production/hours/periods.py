"""The status periods that fall in a span of time, found by index however long the history."""

from collections.abc import Collection, Iterator
from datetime import datetime, timedelta

from django.db.models import OuterRef, Q, QuerySet, Subquery

from dispatchcore.department.models import Unit
from dispatchcore.rules.hours import CountsAs
from dispatchcore.status.models import StatusPeriod


def carried_into(since: datetime) -> QuerySet[StatusPeriod]:
    """Those that began before the moment, and still held at it."""
    latest = StatusPeriod.objects.filter(unit=OuterRef("pk"), starts__lt=since).order_by("-starts", "-pk")
    ids = list(Unit.objects.annotate(period=Subquery(latest.values("pk")[:1])).values_list("period", flat=True))
    return StatusPeriod.objects.filter(Q(ends=None) | Q(ends__gt=since), pk__in=list(filter(None, ids)))


def begun_in(since: datetime, until: datetime, kinds: Collection[str] = tuple(CountsAs)) -> QuerySet[StatusPeriod]:
    return StatusPeriod.objects.filter(counts_as__in=kinds, starts__gte=since, starts__lt=until)


def newest_first(since: datetime, until: datetime, kinds: Collection[str], scope: Q) -> Iterator[StatusPeriod]:
    """Each is cut to the span. It reads only as far as it is asked to."""

    def rows(found: QuerySet[StatusPeriod]) -> Iterator[StatusPeriod]:
        ordered = found.filter(scope).select_related("unit", "station").order_by("-starts", "-pk")
        for period in ordered.iterator(200):
            period.starts, period.ends = max(period.starts, since), min(period.ends or until, until)
            if period.ends > period.starts:
                yield period

    end, step = until, timedelta(days=1)
    while end > since:
        start = since if end - since <= step else end - step
        yield from rows(begun_in(start, end, kinds))
        end, step = start, 4 * step
    yield from rows(carried_into(since).filter(counts_as__in=kinds))
