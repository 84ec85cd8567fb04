from django.db import models
from django.urls import reverse

from dispatchcore.department.models import Station, User
from dispatchcore.geography.models.boxes import Box
from dispatchcore.rules import studies
from dispatchcore.rules.listings import Entry, Ruling


class Challenge(models.Model):
    """A challenge of a box's dispatch listing (GO 03-12 §3)."""

    class State(models.TextChoices):
        DRAFT = "draft", "Awaiting signatures"
        SUBMITTED = "submitted", "With the Emergency Operations Command"
        STUDY = "study", "Under study"
        UPHELD = "upheld", "Upheld: for PSC to apply"
        APPLIED = "applied"
        DENIED = "denied"
        WITHDRAWN = "withdrawn"
        SET_ASIDE = "set_aside"

    UNDECIDED = (State.DRAFT, State.SUBMITTED, State.STUDY)
    BINDING = (State.APPLIED, State.DENIED)

    box = models.ForeignKey(Box, models.PROTECT, related_name="challenges")
    company = models.ForeignKey(Station, models.PROTECT, related_name="+")
    affected = models.ManyToManyField(Station, related_name="+")
    mileage_point = models.CharField(max_length=200)
    grounds = models.TextField(max_length=4000)
    listing = models.JSONField()  # the station numbers that were due when it was made
    state = models.CharField(max_length=20, choices=State, default=State.DRAFT)
    revision = models.PositiveIntegerField(default=1)
    opened_by = models.CharField(max_length=320)
    opened_at = models.DateTimeField()
    volunteer_chief = models.ForeignKey(User, models.PROTECT, null=True, related_name="+")
    volunteer_signed_at = models.DateTimeField(null=True)
    battalion_chief = models.ForeignKey(User, models.PROTECT, null=True, related_name="+")
    battalion_signed_at = models.DateTimeField(null=True)
    study_confirmed_by = models.CharField(max_length=320, blank=True)
    decision = models.TextField(max_length=4000, blank=True)
    decided_by = models.CharField(max_length=320, blank=True)
    decided_at = models.DateTimeField(null=True)
    summary = models.JSONField(null=True)  # as it stood when it was decided
    order = models.JSONField(default=list)
    entries = models.JSONField(default=list)
    binding_since = models.DateTimeField(null=True)
    applied_by = models.CharField(max_length=320, blank=True)

    class Meta:
        ordering = ["-pk"]

    def __str__(self) -> str:
        return f"{self.company}'s challenge of {self.box}"

    def get_absolute_url(self) -> str:
        return reverse("challenge", args=[self.pk])

    @property
    def ruling(self) -> Ruling:
        return Ruling(self.order, [Entry(*entry) for entry in self.entries])


class Worksheet(models.Model):
    """One company's route to the box (Attachment 2)."""

    challenge = models.ForeignKey(Challenge, models.PROTECT, related_name="worksheets")
    station = models.ForeignKey(Station, models.PROTECT, related_name="+")
    mutual_aid = models.BooleanField()
    segments = models.JSONField(default=list)
    by = models.CharField(max_length=320, blank=True)
    at = models.DateTimeField(null=True)

    class Meta:
        ordering = ["pk"]
        constraints = [models.UniqueConstraint(fields=["challenge", "station"], name="one_worksheet_each")]

    def __str__(self) -> str:
        return f"Worksheet of {self.station}"

    @property
    def rows(self) -> list[studies.Segment]:
        return [studies.Segment(**each) for each in self.segments]

    @property
    def totals(self) -> studies.Totals | None:
        return studies.totals(self.rows, mutual_aid=self.mutual_aid) if self.segments else None
