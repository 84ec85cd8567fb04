"""Keeps the sample county moving while the demo runs. It leaves alone any station that a person has touched lately."""

from datetime import datetime, timedelta
from random import Random

from demo import stations as acts
from demo.county import OWN_STATION
from dispatchcore.clock.deadlines import timer
from dispatchcore.clock.models import Deadline
from dispatchcore.department.models import Station
from dispatchcore.department.selectors import department
from dispatchcore.journal.models import Entry
from dispatchcore.rules.status import Status
from dispatchcore.rules.units import PRIMARY
from dispatchcore.status.selectors import unit_periods
from staffing.reports.checks import current_slot, station_checks
from staffing.schedule.models import Doubt

EVERY = timedelta(seconds=20)
LEFT_ALONE = timedelta(hours=12)
USUALLY_OOS, USUALLY_AOR, USUALLY_SILENT = 6, 12, 3


@timer("sample-life", rank=9)
def stir(deadline: Deadline, now: datetime) -> None:
    if not department().is_sample:
        return
    stir.set(now + EVERY)
    rng = Random(deadline.key)
    touched = Entry.objects.filter(at__gt=now - LEFT_ALONE, user__isnull=False, station__isnull=False).values("station")
    free = set(Station.objects.exclude(number=OWN_STATION).exclude(pk__in=touched))

    slot = current_slot(now)
    doubts = Doubt.as_at()
    silent = [
        check.station
        for check in station_checks(slot, max(now, slot.at))
        if check.station in free and (not check.reported or (check.station.pk, check.period.reported_at) in doubts)
    ]
    if len(silent) > USUALLY_SILENT:
        acts.report_as_scheduled(rng.choice(silent), now)

    periods = list(unit_periods().filter(station__in=free, unit__type__category__in=PRIMARY))
    status, usual = (Status.OOS, USUALLY_OOS) if rng.random() < 0.1 else (Status.AOR, USUALLY_AOR)
    already = [period for period in periods if period.status == status]
    in_quarters = [period for period in periods if period.status == Status.AIQ and period.available]
    if len(already) >= usual:
        acts.place(rng.choice(already).unit, Status.AIQ)
    elif in_quarters and status is Status.OOS:
        acts.break_down(rng, rng.choice(in_quarters).unit)
    elif in_quarters:
        acts.place(rng.choice(in_quarters).unit, Status.AOR)
