from django.db import models
from django.urls import reverse

from dispatchcore.department.models import Battalion, Station
from dispatchcore.rules.slots import SLOT_NAMES
from dispatchcore.status.models import StaffingReport


class ForSlot(models.Model):
    day = models.DateField()
    slot = models.CharField(max_length=4, choices=[(name, name) for name in SLOT_NAMES])

    class Meta:
        abstract = True


class Announcement(ForSlot):
    class State(models.TextChoices):
        ON_TIME = "on_time"
        LATE = "late"
        MISSED = "missed"

    due_at = models.DateTimeField("due")
    made_at = models.DateTimeField("made")
    state = models.CharField(max_length=10, choices=State)
    text = models.TextField(blank=True)
    transmitted_at = models.DateTimeField("transmitted", null=True)
    transmitted_by = models.CharField(max_length=320, blank=True)

    class Meta:
        ordering = ["-day", "-slot"]
        constraints = [models.UniqueConstraint(fields=["day", "slot"], name="one_announcement_a_slot")]

    def __str__(self) -> str:
        return f"{self.slot} announcement of {self.day:%a} {self.day.day} {self.day:%b %Y}"

    def get_absolute_url(self) -> str:
        return reverse("announcement", args=[self.pk])


class Verification(ForSlot):
    """A battalion chief's word that a station's staffing is as it stands (GO 06-29 §VII.A)."""

    station = models.ForeignKey(Station, models.PROTECT, related_name="+")
    report = models.ForeignKey(StaffingReport, models.PROTECT, null=True, related_name="+")
    at = models.DateTimeField(db_index=True)
    by = models.CharField(max_length=320)

    def __str__(self) -> str:
        return f"{self.station}, {self.slot}"


class DutyDone(ForSlot):
    """One of a slot's further duties, done."""

    battalion = models.ForeignKey(Battalion, models.PROTECT, related_name="+")
    duty = models.CharField(max_length=30)
    at = models.DateTimeField()
    by = models.CharField(max_length=320)
    note = models.CharField(max_length=500, blank=True)

    class Meta:
        constraints = [models.UniqueConstraint(fields=["day", "slot", "battalion", "duty"], name="duty_done_once")]

    def __str__(self) -> str:
        return f"{self.battalion}, {self.slot}: {self.duty}"
