from celery import shared_task
from django.db import close_old_connections

from dispatchcore.clock.jobs import start_next
from dispatchcore.clock.sweep import sweep


@shared_task(name="sweep")  # type: ignore[untyped-decorator]
def sweep_task() -> None:
    close_old_connections()  # picks up again after the database restarts
    sweep()
    start_next()
