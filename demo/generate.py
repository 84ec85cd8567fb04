import gc
from collections.abc import Iterator
from contextlib import contextmanager
from datetime import timedelta
from random import Random

from django.db import connection
from django.utils import timezone

from demo import boxes, calls, county, events, history, roads, schedule, transfers
from demo.past.simulation import Past
from dispatchcore.clock.desk import writing
from dispatchcore.department.models import Department, Station, User
from dispatchcore.department.selectors import department
from dispatchcore.rules.refusals import Conflict
from dispatchcore.status.services.refresh import after_settings_change
from staffing.production.hours.tallies import tally
from staffing.production.performance.days import pack

SEED, DAYS, CALLS_A_DAY = 629, 90, 70
LAST_HALF_HOUR = timedelta(minutes=30)  # when the calls happen


def holds_real_data() -> bool:
    """Safe to ask of a database that has not been migrated, or is a release behind."""
    if Department._meta.db_table not in connection.introspection.table_names():
        return False
    return not Department.objects.filter(is_sample=True).exists() and (
        Station.objects.exists() or User.objects.exists()
    )


@contextmanager
def _without_collection() -> Iterator[None]:
    """Nearly all that is made here is kept to the end, so looking for garbage only wastes seconds."""
    gc.disable()
    try:
        yield
    finally:
        gc.enable()


def generate(seed: int = SEED, days: int = DAYS, calls_a_day: int = CALLS_A_DAY) -> None:
    """All or nothing, and only ever into an empty department."""
    rng, now = Random(seed), timezone.now()
    lived = history.first_slot(now - LAST_HALF_HOUR).at - timedelta(hours=3)  # from here on, through the services
    with _without_collection(), writing(at=lived):
        if Station.objects.exists() or User.objects.exists():
            raise Conflict("The sample county is generated only into an empty department.")
        Department.objects.update(
            name="Sample County Fire/EMS", is_sample=True, setup_key="", talk_groups="3 4 5 6 7 8 9"
        )
        county.build(rng)
        boxes.build(Random(seed))
        roads.build(Random(seed))
        past = Past(Random(seed), lived - timedelta(days=days), lived, calls_a_day)
        past.live()
        after_settings_change(actor=county.GENERATOR)
        history.live_through(rng, now - LAST_HALF_HOUR)
        calls.set_the_scene(rng, now)
        history.catch_up(now)
        with writing(at=now), timezone.override(department().zone):
            events.schedule(now)
            transfers.make(now)
            roads.challenge()
            schedule.build(Random(seed), now)
            past.write_calls()
            tally.set(now)
            pack.set(now)
