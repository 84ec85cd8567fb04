"""How one member comes to work in another's place."""

from datetime import datetime
from typing import NamedTuple

from django.db import models
from django.urls import reverse

from dispatchcore.department.models import Member, Station
from staffing.schedule.models.roster import Period
from staffing.schedule.rules.outlook import seat_name


class Leg(NamedTuple):
    giver: Member
    taker: Member
    station: Station
    starts: datetime
    ends: datetime


class Trade(models.Model):
    class State(models.TextChoices):
        ASKED = "asked", "Awaiting an answer"
        ACCEPTED = "accepted", "Awaiting an officer"
        APPROVED = "approved"
        DECLINED = "declined"
        DENIED = "denied"
        WITHDRAWN = "withdrawn"
        CANCELLED = "cancelled"

    OPEN = (State.ASKED, State.ACCEPTED)

    asker = models.ForeignKey(Member, models.PROTECT, related_name="+")
    taker = models.ForeignKey(Member, models.PROTECT, related_name="+")
    station = models.ForeignKey(Station, models.PROTECT, related_name="+")
    starts = models.DateTimeField()
    ends = models.DateTimeField()
    # What the asker works in return, if anything.
    back_station = models.ForeignKey(Station, models.PROTECT, null=True, related_name="+")
    back_starts = models.DateTimeField(null=True)
    back_ends = models.DateTimeField(null=True)
    state = models.CharField(max_length=20, choices=State, default=State.ASKED)
    decided_by = models.CharField(max_length=320, blank=True)
    decided_at = models.DateTimeField(null=True)
    flag = models.TextField(blank=True)  # why it no longer fits the schedule

    class Meta:
        ordering = ["-starts", "-pk"]

    def __str__(self) -> str:
        return f"{self.taker.name} for {self.asker.name}"

    def get_absolute_url(self) -> str:
        return reverse("trade", args=[self.pk])

    @property
    def legs(self) -> list[Leg]:
        legs = [Leg(self.asker, self.taker, self.station, self.starts, self.ends)]
        if self.back_station and self.back_starts and self.back_ends:
            legs.append(Leg(self.taker, self.asker, self.back_station, self.back_starts, self.back_ends))
        return legs


class Vacancy(models.Model):
    """One seat for one period."""

    class State(models.TextChoices):
        OPEN = "open"
        FILLED = "filled"
        WITHDRAWN = "withdrawn"
        LAPSED = "lapsed"

    station = models.ForeignKey(Station, models.PROTECT, related_name="+")
    starts = models.DateTimeField()
    ends = models.DateTimeField()
    needs = models.JSONField(default=list)
    state = models.CharField(max_length=20, choices=State, default=State.OPEN, db_index=True)
    offered_by = models.CharField(max_length=320)
    filled = models.OneToOneField(Period, models.PROTECT, null=True, related_name="+")

    class Meta:
        verbose_name_plural = "vacancies"
        ordering = ["-starts", "-pk"]

    def __str__(self) -> str:
        return f"{self.seat[0].upper()}{self.seat[1:]} at {self.station}"

    def get_absolute_url(self) -> str:
        return reverse("vacancy", args=[self.pk])

    @property
    def seat(self) -> str:
        return seat_name(self.needs)


class Offer(models.Model):
    vacancy = models.ForeignKey(Vacancy, models.PROTECT, related_name="offers")
    member = models.ForeignKey(Member, models.PROTECT, related_name="+")
    overtime = models.FloatField()  # the hours that set their place
    at = models.DateTimeField()
    declined = models.BooleanField(default=False)

    class Meta:
        ordering = ["pk"]
        constraints = [models.UniqueConstraint(fields=["vacancy", "member"], name="one_offer_each")]

    def __str__(self) -> str:
        return f"{self.vacancy}: {self.member}"
