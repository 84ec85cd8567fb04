from django.db import models

from dispatchcore.department.models import Unit
from dispatchcore.incidents.models.calls import Incident, UnitResponse


class Remark(models.Model):
    """A line of a call's timeline, at the time when the thing happened."""

    incident = models.ForeignKey(Incident, models.PROTECT, related_name="remarks")
    at = models.DateTimeField()
    who = models.CharField(max_length=320)
    text = models.TextField()
    flagged = models.BooleanField(default=False)  # a late, short or missing response, or an altered assignment

    class Meta:
        ordering = ["at", "pk"]

    def __str__(self) -> str:
        return self.text


class Prompt(models.Model):
    """Something for the dispatcher to say or do."""

    class Kind(models.TextChoices):
        CHECK = "check", "Response check"
        CHALLENGE = "challenge"
        OUTSIDE_UNITS = "outside_units", "Event"
        READ_OUT = "read_out"
        PHONE = "phone"
        REPLACEMENT = "replacement", "Decide"
        WORKING_FIRE = "working_fire", "Ask command"
        ASK = "ask", "Tell or ask"
        ANNOUNCE = "announce"
        NOTIFY = "notify"
        MUTUAL_AID = "mutual_aid", "Request mutual aid"

    incident = models.ForeignKey(Incident, models.PROTECT, null=True, related_name="prompts")
    response = models.ForeignKey(UnitResponse, models.PROTECT, null=True, related_name="prompts")
    key = models.CharField(max_length=400)  # a call has each prompt once
    kind = models.CharField(max_length=20, choices=Kind)
    tone = models.CharField(max_length=60, blank=True)
    text = models.TextField()
    at = models.DateTimeField()
    done_at = models.DateTimeField(null=True)

    class Meta:
        ordering = ["pk"]
        constraints = [models.UniqueConstraint(fields=["incident", "key"], name="one_prompt_of_each")]
        indexes = [models.Index(fields=["at"], condition=models.Q(done_at=None), name="prompt_open")]

    def __str__(self) -> str:
        return self.text


class Bid(models.Model):
    """A unit's request to respond to a call that it was not sent on (GO 03-11 §II.K)."""

    class State(models.TextChoices):
        PENDING = "pending"
        APPROVED = "approved"
        DENIED = "denied"
        LAPSED = "lapsed"

    incident = models.ForeignKey(Incident, models.PROTECT, related_name="bids")
    unit = models.ForeignKey(Unit, models.PROTECT, related_name="+")
    location = models.CharField(max_length=200)
    at = models.DateTimeField()
    state = models.CharField(max_length=10, choices=State, default=State.PENDING, db_index=True)

    class Meta:
        ordering = ["pk"]

    def __str__(self) -> str:
        return f"{self.unit} asks to respond from {self.location}"
