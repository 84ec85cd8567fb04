"""The Celery app: beat prompts the sweep and the mail, and each has a queue of its own."""

import os

from celery import Celery
from django.conf import settings
from kombu import Queue

os.environ.setdefault("DJANGO_SETTINGS_MODULE", "config.settings")

QUEUES = ("timers", "mail")


def make_app() -> Celery:
    app = Celery("watchdesk", include=["dispatchcore.clock.tasks", "dispatchcore.journal.tasks"])
    app.conf.update(
        broker_url=settings.REDIS_URL or "memory://localhost",
        broker_transport_options={"socket_timeout": 5} if settings.REDIS_URL else {"polling_interval": 0.05},
        broker_connection_retry_on_startup=True,
        broker_connection_max_retries=None,
        task_ignore_result=True,
        task_queues=[Queue(name) for name in QUEUES],
        task_default_queue="timers",
        # Never one: a hung mail server takes up a process, and the timers need another.
        worker_concurrency=2,
        worker_hijack_root_logger=False,
        worker_enable_remote_control=False,
        worker_redirect_stdouts=False,
        # The prompts carry nothing, so beat keeps no file, and a stale prompt is dropped.
        beat_scheduler="celery.beat:Scheduler",
        beat_schedule={
            "sweep": {"task": "sweep", "schedule": 1.0, "options": {"queue": "timers", "expires": 5}},
            "mail": {"task": "mail", "schedule": 2.0, "options": {"queue": "mail", "expires": 10}},
        },
        # Without this, Celery opens a new database connection for every sweep.
        CELERY_DB_REUSE_MAX=1000,
    )
    return app


app = make_app()
