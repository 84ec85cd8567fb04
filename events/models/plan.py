from django.db import models
from django.urls import reverse

from dispatchcore.department.models import User
from dispatchcore.journal.models import Notice
from events.models.event import Event


class PlanVersion(models.Model):
    """One version of an IAP. Only a draft can change."""

    class State(models.TextChoices):
        DRAFT = "draft"
        SUBMITTED = "submitted", "Awaiting the Duty Chief"
        APPROVED = "approved"
        RETURNED = "returned"
        WITHDRAWN = "withdrawn"
        SUPERSEDED = "superseded"

    event = models.ForeignKey(Event, models.CASCADE, related_name="plans")
    number = models.PositiveIntegerField()
    state = models.CharField(max_length=12, choices=State, default=State.DRAFT)
    periods = models.JSONField()  # as typed
    # The event's times when the periods were laid out, so that they can follow it when it moves.
    starts = models.DateTimeField()
    ends = models.DateTimeField()
    layout = models.PositiveIntegerField(default=0)  # goes up whenever a form may have changed its place
    printed = models.JSONField(null=True)  # with everything filled in, from the moment it is submitted
    submitted_by = models.ForeignKey(User, models.PROTECT, null=True, related_name="+")
    submitted_at = models.DateTimeField("submitted", null=True)
    late = models.BooleanField(default=False)
    decided_by = models.CharField(max_length=320, blank=True)
    decided_at = models.DateTimeField("decided", null=True)
    note = models.TextField(blank=True)
    notice = models.ForeignKey(Notice, models.PROTECT, null=True, related_name="+")  # its distribution

    class Meta:
        verbose_name = "IAP version"
        ordering = ["-number"]
        constraints = [
            models.UniqueConstraint(fields=["event", "number"], name="one_of_each_version"),
            models.UniqueConstraint(fields=["event"], condition=models.Q(state="approved"), name="one_plan_in_force"),
            models.UniqueConstraint(
                fields=["event"], condition=models.Q(state__in=["draft", "submitted"]), name="one_plan_under_way"
            ),
        ]

    def __str__(self) -> str:
        return f"IAP version {self.number}"

    def get_absolute_url(self) -> str:
        return reverse("plan", args=[self.event_id, self.number])

    @property
    def was_approved(self) -> bool:
        return self.state in (self.State.APPROVED, self.State.SUPERSEDED)
