from django.conf import settings
from django.db import models

from dispatchcore.rules.wording import Labelled


class Topic(Labelled):
    STAFFING = "staffing", "Staffing"
    STATUS = "status", "Unit status"
    RESTRICTION = "restriction", "Restrictions"
    REQUEST = "request", "UAT and UAD"
    CHECK = "check", "Staffing checks"
    ANNOUNCEMENT = "announcement", "Announcements"
    CALL = "call", "Calls"
    FAILURE = "failure", "Failures to respond"
    TRANSFER = "transfer", "Transfers"
    EVENT = "event", "Scheduled events"
    SCHEDULE = "schedule", "The schedule"
    LISTING = "listing", "Roads, listings and challenges"
    DUTY = "duty", "Duty Chief and conditions"
    ROSTER = "roster", "Roster and settings"
    ACCOUNT = "account", "Accounts"
    NOTICE = "notice", "Notices"


class Entry(models.Model):
    """Who did what, and when. The database itself refuses to change or delete one."""

    at = models.DateTimeField(db_index=True)
    user = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, null=True, related_name="+")
    who = models.CharField(max_length=320)
    via = models.CharField(max_length=20)
    topic = models.CharField(max_length=20, choices=Topic.choices)
    text = models.TextField()
    station = models.ForeignKey("department.Station", models.PROTECT, null=True, related_name="+")
    unit = models.ForeignKey("department.Unit", models.PROTECT, null=True, related_name="+")

    class Meta:
        ordering = ["-at", "-pk"]

    def __str__(self) -> str:
        return self.text


class Notice(models.Model):
    at = models.DateTimeField()
    subject = models.CharField(max_length=200)
    body = models.TextField()
    link = models.CharField(max_length=200, blank=True)
    urgent = models.BooleanField(default=False)

    def __str__(self) -> str:
        return self.subject


class Delivery(models.Model):
    """One person's copy of a notice."""

    notice = models.ForeignKey(Notice, models.PROTECT, related_name="deliveries")
    user = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, related_name="+", verbose_name="to")
    acknowledged_at = models.DateTimeField("acknowledged", null=True)
    mail_due_at = models.DateTimeField("mail due", null=True)
    mailing_until = models.DateTimeField(null=True)
    mailed_at = models.DateTimeField("mailed", null=True)
    mail_attempts = models.PositiveIntegerField(default=0)
    mail_error = models.TextField(blank=True)

    class Meta:
        verbose_name = "notice"
        ordering = ["-pk"]
        constraints = [models.UniqueConstraint(fields=["notice", "user"], name="one_copy_each")]
        indexes = [
            models.Index(fields=["user"], condition=models.Q(acknowledged_at=None), name="delivery_unread"),
            models.Index(fields=["mail_due_at"], condition=models.Q(mail_due_at__isnull=False), name="delivery_mail"),
        ]

    def __str__(self) -> str:
        return str(self.notice)
