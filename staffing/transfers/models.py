from django.db import models
from django.urls import reverse

from dispatchcore.coverage.models import Service
from dispatchcore.department.models import Station, Unit
from dispatchcore.incidents.models import Incident


class Transfer(models.Model):
    class State(models.TextChoices):
        DIRECTED = "directed"
        DISPATCHED = "dispatched", "On its way"
        COVERING = "covering"
        RETURNED = "returned"
        REFUSED = "refused"
        FAILED = "failed", "Failed to respond"
        DIVERTED = "diverted", "Taken for a call"
        CANCELLED = "cancelled"
        LAPSED = "lapsed"

    OPEN = (State.DIRECTED, State.DISPATCHED, State.COVERING)

    unit = models.ForeignKey(Unit, models.PROTECT, related_name="transfers")
    from_station = models.ForeignKey(Station, models.PROTECT, related_name="+")
    to_station = models.ForeignKey(Station, models.PROTECT, related_name="+")
    service = models.ForeignKey(Service, models.PROTECT, related_name="+")
    state = models.CharField(max_length=12, choices=State, db_index=True)
    reason = models.TextField()
    recommended = models.BooleanField(default=False)
    covered_before = models.FloatField()
    covered_after = models.FloatField()
    made_at = models.DateTimeField("made", db_index=True)
    directed_by = models.CharField(max_length=320, blank=True)
    due_at = models.DateTimeField("due", null=True)
    consulted = models.CharField("Duty Chief consulted", max_length=320, blank=True)
    note = models.TextField(blank=True)
    dispatched_by = models.CharField(max_length=320, blank=True)
    incident = models.OneToOneField(Incident, models.PROTECT, null=True, related_name="transfer")
    arrived_at = models.DateTimeField("arrived", null=True)
    return_suggested_at = models.DateTimeField(null=True)
    ended_at = models.DateTimeField("ended", null=True, db_index=True)
    outcome = models.TextField(blank=True)

    class Meta:
        ordering = ["-made_at", "-pk"]
        constraints = [
            models.UniqueConstraint(fields=["unit"], condition=models.Q(ended_at=None), name="one_open_transfer")
        ]

    def __str__(self) -> str:
        return f"{self.unit} to {self.to_station}"

    def get_absolute_url(self) -> str:
        return reverse("transfer", args=[self.pk])


class Watch(models.Model):
    """What has been seen of one service's coverage, so that PSC is prompted once for each cause."""

    service = models.OneToOneField(Service, models.CASCADE, related_name="+")
    gap_since = models.DateTimeField(null=True)
    gap_prompted = models.FloatField(default=0)  # how deep the gap was, when it was last raised
    fires = models.JSONField(default=list)  # those open that have been raised, each with its alarm
    prompted_at = models.DateTimeField(null=True)
    prompt = models.TextField(blank=True)  # blank once it is dealt with

    def __str__(self) -> str:
        return self.prompt
