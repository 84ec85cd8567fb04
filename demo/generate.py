from datetime import timedelta
from random import Random

from django.db import connection
from django.utils import timezone

from demo import boxes, calls, county, events, history, transfers
from dispatchcore.clock.desk import writing
from dispatchcore.department.models import Department, Station, User
from dispatchcore.department.selectors import department
from dispatchcore.rules.refusals import Conflict

SEED = 629
LAST_HALF_HOUR = timedelta(minutes=30)  # when the calls happen


def holds_real_data() -> bool:
    """Safe to ask of a database that has not been migrated, or is a release behind."""
    if Department._meta.db_table not in connection.introspection.table_names():
        return False
    return not Department.objects.filter(is_sample=True).exists() and (
        Station.objects.exists() or User.objects.exists()
    )


def generate(seed: int = SEED) -> None:
    """All or nothing, and only ever into an empty department."""
    rng, now = Random(seed), timezone.now()
    with writing(at=history.first_slot(now - LAST_HALF_HOUR).at - timedelta(hours=3)):
        if Station.objects.exists() or User.objects.exists():
            raise Conflict("The sample county is generated only into an empty department.")
        Department.objects.update(
            name="Sample County Fire/EMS", is_sample=True, setup_key="", talk_groups="3 4 5 6 7 8 9"
        )
        county.build(rng)
        boxes.build(Random(seed))
        history.live_through(rng, now - LAST_HALF_HOUR)
        calls.set_the_scene(rng, now)
        history.catch_up(now)
        with writing(at=now), timezone.override(department().zone):
            events.schedule(now)
            transfers.make(now)
