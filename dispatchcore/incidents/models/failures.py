from django.db import models
from django.urls import reverse

from dispatchcore.department.models import Station
from dispatchcore.incidents.models.calls import UnitResponse
from dispatchcore.status.models import Outage, StaffingReport


class Failure(models.Model):
    """A failure to respond. One recorded in error is struck out, never erased."""

    class Cause(models.TextChoices):
        NOT_REPORTED = "not_reported", "A staffing change was not reported"
        NO_CREW = "no_crew", "No driver or full crew at hand"
        ALERTING = "alerting", "The alert was not heard or did not sound"
        NO_STATUS = "no_status", "It responded, but did not tell PSC"
        APPARATUS = "apparatus", "Apparatus or equipment"
        SLOW = "slow", "Slow turnout"
        PSC = "psc", "PSC or CAD error"
        OTHER = "other"

    response = models.OneToOneField(UnitResponse, models.PROTECT, related_name="failure")
    station = models.ForeignKey(Station, models.PROTECT, related_name="+")
    failed_at = models.DateTimeField("failed", db_index=True)
    recorded_at = models.DateTimeField("recorded")
    report = models.ForeignKey(StaffingReport, models.PROTECT, null=True, related_name="+")
    hold = models.OneToOneField(Outage, models.PROTECT, null=True, related_name="failure")
    review_due_at = models.DateTimeField("review due")
    reviewed_at = models.DateTimeField("reviewed", null=True)
    reviewed_by = models.CharField(max_length=320, blank=True)
    cause = models.CharField(max_length=20, choices=Cause, blank=True)
    findings = models.TextField(blank=True)
    corrective_action = models.TextField(blank=True)
    voided_at = models.DateTimeField("voided", null=True)
    voided_by = models.CharField(max_length=320, blank=True)
    void_reason = models.CharField(max_length=500, blank=True)

    class Meta:
        verbose_name = "failure to respond"
        verbose_name_plural = "failures to respond"
        ordering = ["-failed_at", "-pk"]

    def __str__(self) -> str:
        return f"{self.response.unit} failed to respond to {self.response.incident}"

    def get_absolute_url(self) -> str:
        return reverse("failure", args=[self.pk])

    @property
    def held(self) -> bool:
        return bool(self.hold and self.hold.ends is None)

    @property
    def reviewed(self) -> bool:
        return self.reviewed_at is not None

    @property
    def voided(self) -> bool:
        return self.voided_at is not None

    @property
    def awaits_review(self) -> bool:
        return not self.reviewed_at and not self.voided_at
