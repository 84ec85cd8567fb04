"""Once a day, drop what has served its purpose. Records are never dropped."""

from datetime import datetime, timedelta

from django.contrib.sessions.models import Session
from django.utils import timezone

from dispatchcore.clock.deadlines import timer
from dispatchcore.clock.models import Deadline
from dispatchcore.web.models import Receipt

KEEP_RECEIPTS = timedelta(days=2)
KEEP_FIRED_TIMERS = timedelta(days=30)


@timer("housekeeping", rank=9)
def tidy(deadline: Deadline, now: datetime) -> None:
    Receipt.objects.filter(at__lt=now - KEEP_RECEIPTS).delete()
    Deadline.objects.filter(fired_at__lt=now - KEEP_FIRED_TIMERS).delete()
    Session.objects.filter(expire_date__lt=now).delete()
    tidy.set(now + timedelta(days=1))


def start() -> None:
    if not tidy.pending().exists():
        tidy.set(timezone.now() + timedelta(days=1))
