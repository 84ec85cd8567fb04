from django.db import models
from django.urls import reverse

from dispatchcore.department.models import CalendarEntry, Station, Unit, User
from dispatchcore.rules.status import Cause, Status


class Outage(models.Model):
    """A cause that somebody placed on a unit, and that stands until somebody clears it."""

    unit = models.ForeignKey(Unit, models.PROTECT, related_name="outages")
    cause = models.CharField(max_length=20, choices=Cause.choices)
    note = models.CharField(max_length=500, blank=True)
    last_name = models.CharField(max_length=100)
    id_number = models.CharField("ID number", max_length=20)
    starts = models.DateTimeField()
    ends = models.DateTimeField(null=True)
    released_by = models.CharField(max_length=320, blank=True)  # a hold only

    class Meta:
        ordering = ["pk"]
        constraints = [
            models.UniqueConstraint(fields=["unit", "cause"], condition=models.Q(ends=None), name="one_open_outage")
        ]

    def __str__(self) -> str:
        return f"{self.unit}: {self.cause}"


class Posting(models.Model):
    """Where a unit is, and for a one-person unit whether anyone is on it."""

    unit = models.OneToOneField(Unit, models.PROTECT, related_name="posting")
    on_radio = models.BooleanField(default=False)
    signed_on = models.BooleanField(default=False)
    # Kept in step with the unit's open response by the incidents subject.
    call = models.CharField(max_length=40, blank=True)
    divertible = models.BooleanField(default=False)
    aboard = models.PositiveSmallIntegerField(null=True)
    event = models.CharField(max_length=200, blank=True)
    event_has_crew = models.BooleanField(default=False)  # or else the event staffs it with people of its own
    covering = models.ForeignKey(Station, models.PROTECT, null=True, related_name="+")  # by a transfer
    covering_with = models.PositiveSmallIntegerField(null=True)  # the crew count that it went with

    def __str__(self) -> str:
        return str(self.unit)


class StatusRequest(models.Model):
    """A request for UAT or UAD (GO 06-29 §V.B)."""

    class State(models.TextChoices):
        PENDING = "pending", "Awaiting the Duty Chief"
        APPROVED = "approved"
        DENIED = "denied"
        CANCELLED = "cancelled", "Cancelled by the Duty Chief"
        WITHDRAWN = "withdrawn"
        FINISHED = "finished"
        LAPSED = "lapsed", "Lapsed undecided"

    OPEN = (State.PENDING, State.APPROVED)

    station = models.ForeignKey(Station, models.PROTECT, related_name="requests")
    units = models.ManyToManyField(Unit, related_name="requests")
    status = models.CharField(
        max_length=3, choices=[(Status.UAT.value, "UAT, training"), (Status.UAD.value, "UAD, detail")]
    )
    starts = models.DateTimeField("from")
    ends = models.DateTimeField("until")
    purpose = models.CharField(max_length=200)
    location = models.CharField(max_length=200, blank=True)
    takes_crew = models.BooleanField("the crew goes too", default=True)
    last_name = models.CharField(max_length=100)
    id_number = models.CharField("ID number", max_length=20)
    requested_by = models.ForeignKey(User, models.PROTECT, null=True, related_name="+")
    requested_at = models.DateTimeField("requested")
    state = models.CharField(max_length=20, choices=State, default=State.PENDING, db_index=True)
    decided_by = models.CharField(max_length=320, blank=True)
    decided_at = models.DateTimeField("decided", null=True)
    decision_note = models.CharField(max_length=500, blank=True)
    calendar_entry = models.OneToOneField(CalendarEntry, models.PROTECT, null=True, related_name="+")

    class Meta:
        verbose_name = "UAT/UAD request"
        ordering = ["-starts", "-pk"]

    def __str__(self) -> str:
        return f"{self.status} for {self.purpose}"

    def get_absolute_url(self) -> str:
        return reverse("request", args=[self.pk])

    @property
    def cause(self) -> Cause:
        return Cause.TRAINING if self.status == Status.UAT else Cause.DETAIL

    @property
    def is_open(self) -> bool:
        return self.state in self.OPEN
