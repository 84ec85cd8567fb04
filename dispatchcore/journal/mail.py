"""Mails notices at least once: a copy is marked only after the server has taken it."""

import logging
from datetime import timedelta
from smtplib import SMTPRecipientsRefused

from django.conf import settings
from django.core.mail import EmailMessage
from django.db.models import F
from django.utils import timezone

from dispatchcore.journal.models import Delivery

log = logging.getLogger(__name__)

LEASE = timedelta(minutes=2)
LONGEST_RETRY_SECONDS = 900


def deliver() -> None:
    """Stops when the server seems to be down. One mailer works at a time, so a hung server costs one worker."""
    while delivery := _claim():
        row = Delivery.objects.filter(pk=delivery.pk)
        try:
            _message(delivery).send()
        except Exception as error:
            log.warning("Notice %s was not mailed, and will be tried again: %s", delivery.notice_id, error)
            wait = timedelta(seconds=min(5 * 2 ** min(delivery.mail_attempts, 10), LONGEST_RETRY_SECONDS))
            row.update(mailing_until=None, mail_due_at=timezone.now() + wait, mail_error=str(error) or repr(error))
            if not isinstance(error, SMTPRecipientsRefused):
                return
        else:
            row.update(mailing_until=None, mail_due_at=None, mailed_at=timezone.now(), mail_error="")


def _claim() -> Delivery | None:
    now = timezone.now()
    due = Delivery.objects.filter(mail_due_at__lte=now)
    delivery = due.select_related("notice", "user").order_by("mail_due_at", "pk").first()
    if delivery is None or due.filter(mailing_until__gt=now).exists():
        return None
    unchanged = due.filter(pk=delivery.pk, mail_attempts=delivery.mail_attempts)
    return delivery if unchanged.update(mailing_until=now + LEASE, mail_attempts=F("mail_attempts") + 1) else None


def _message(delivery: Delivery) -> EmailMessage:
    notice = delivery.notice
    link = f"\n\n{settings.SITE_URL}{notice.link}" if settings.SITE_URL and notice.link else ""
    headers = {"Auto-Submitted": "auto-generated"}
    return EmailMessage(f"[Watchdesk] {notice.subject}", notice.body + link, to=[delivery.user.email], headers=headers)
