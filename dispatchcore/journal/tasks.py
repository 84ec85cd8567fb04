from celery import shared_task
from django.conf import settings
from django.db import close_old_connections

from dispatchcore.journal.mail import deliver


@shared_task(name="mail")  # type: ignore[untyped-decorator]
def mail_task() -> None:
    if settings.MAIL_ENABLED:
        close_old_connections()
        deliver()
