from datetime import datetime

from django.db import models
from django.urls import reverse
from django.utils import timezone

from dispatchcore.department.models import CalendarEntry, Unit, User
from dispatchcore.incidents.models import Area
from events import rules
from events.rules import Path


class Event(models.Model):
    class State(models.TextChoices):
        DRAFT = "draft"
        REQUESTED = "requested", "Awaiting approval"
        PLANNING = "planning", "Awaiting its IAP"
        APPROVED = "approved"
        RUNNING = "running", "In progress"
        TERMINATED = "terminated"
        DENIED = "denied"
        CANCELLED = "cancelled"
        LAPSED = "lapsed"

    AHEAD = (State.DRAFT, State.REQUESTED, State.PLANNING, State.APPROVED)
    OPEN = (*AHEAD, State.RUNNING)

    name = models.CharField(max_length=150, blank=True)
    description = models.TextField(blank=True)
    location = models.CharField(max_length=200, blank=True)
    contact = models.CharField(max_length=200, blank=True)
    starts = models.DateTimeField("start", null=True, blank=True)
    ends = models.DateTimeField("end", null=True, blank=True)
    bounds = models.JSONField(default=list, blank=True)
    dedicated_command = models.BooleanField(default=False)
    wants_radio = models.BooleanField("wants a talk group or dispatcher", default=False)
    commander = models.ForeignKey(User, models.PROTECT, related_name="+", verbose_name="Event IC")
    briefing = models.JSONField(default=dict, blank=True)  # the ICS-201, as typed

    state = models.CharField(max_length=12, choices=State, default=State.DRAFT, db_index=True)
    path = models.CharField(max_length=12, choices=Path.choices, default=Path.NOTIFICATION.value)
    revision = models.PositiveIntegerField(default=1)  # of what an approver sees
    requested_by = models.ForeignKey(User, models.PROTECT, related_name="+")
    requested_at = models.DateTimeField("requested", null=True, blank=True)
    decided_by = models.CharField(max_length=320, blank=True)
    decision_note = models.TextField(blank=True)
    duty_chief = models.ForeignKey(User, models.PROTECT, null=True, blank=True, related_name="+")  # assigned by ESC
    calendar_entry = models.OneToOneField(CalendarEntry, models.PROTECT, null=True, blank=True, related_name="+")

    called_at = models.DateTimeField("call before the start", null=True, blank=True)
    area = models.OneToOneField(Area, models.PROTECT, null=True, blank=True, related_name="+")

    class Meta:
        ordering = ["starts", "pk"]

    def __str__(self) -> str:
        return self.name or "Unnamed event"

    def get_absolute_url(self) -> str:
        return reverse("event", args=[self.pk])

    @property
    def day_url(self) -> str:
        return reverse("event-day", args=[self.pk])

    @property
    def is_open(self) -> bool:
        return self.state in self.OPEN

    @property
    def needs_iap(self) -> bool:
        return self.path == Path.IAP

    @property
    def keeps_its_path(self) -> bool:
        """Once ESC has supported it, leaving a unit out does not do away with the IAP."""
        return self.duty_chief_id is not None or self.state == self.State.RUNNING

    @property
    def span(self) -> tuple[datetime, datetime]:
        """Only a draft can lack its times."""
        assert self.starts
        assert self.ends
        return self.starts, self.ends

    @property
    def iap_due(self) -> datetime | None:
        return self._due(rules.IAP_DAYS) if self.needs_iap else None

    @property
    def radio_due(self) -> datetime | None:
        return self._due(rules.RADIO_DAYS)

    def _due(self, days: int) -> datetime | None:
        return rules.days_before(self.starts, days, timezone.get_current_timezone()) if self.starts else None


class EventUnit(models.Model):
    event = models.ForeignKey(Event, models.CASCADE, related_name="units")
    unit = models.ForeignKey(Unit, models.PROTECT, related_name="+")
    extra_crew = models.BooleanField(default=False)  # people beyond the station's report staff it
    flag = models.TextField(blank=True)  # why PSC could not confirm it

    class Meta:
        ordering = ["unit__designator"]
        constraints = [models.UniqueConstraint(fields=["event", "unit"], name="once_in_an_event")]

    def __str__(self) -> str:
        return str(self.unit)


class Step(models.Model):
    """A line of an event's history."""

    event = models.ForeignKey(Event, models.CASCADE, related_name="steps")
    at = models.DateTimeField()
    who = models.CharField(max_length=320)
    text = models.TextField()

    class Meta:
        ordering = ["pk"]

    def __str__(self) -> str:
        return self.text


class RadioRequest(models.Model):
    """For a dedicated talk group or dispatcher (GO 06-32 §I.C.3)."""

    class State(models.TextChoices):
        PENDING = "pending", "With PSC"
        APPROVED = "approved"
        DENIED = "denied"
        WITHDRAWN = "withdrawn"

    event = models.ForeignKey(Event, models.PROTECT, related_name="radio_requests")
    wants_talk_group = models.BooleanField()
    wants_dispatcher = models.BooleanField()
    reason = models.TextField()
    requested_by = models.ForeignKey(User, models.PROTECT, related_name="+")
    requested_at = models.DateTimeField("requested")
    state = models.CharField(max_length=12, choices=State, default=State.PENDING)
    decided_by = models.CharField(max_length=150, blank=True)  # the Director of Homeland Security, or a designee
    recorded_by = models.CharField(max_length=320, blank=True)
    note = models.TextField(blank=True)
    talk_group = models.CharField(max_length=60, blank=True)
    dispatcher = models.CharField(max_length=150, blank=True)

    class Meta:
        verbose_name = "talk group or dispatcher request"
        ordering = ["pk"]

    def __str__(self) -> str:
        wanted = ["talk group"] * self.wants_talk_group + ["dispatcher"] * self.wants_dispatcher
        return f"dedicated {' and '.join(wanted)}"

    @property
    def late(self) -> bool:
        due = self.event.radio_due
        return bool(due and self.requested_at > due)
