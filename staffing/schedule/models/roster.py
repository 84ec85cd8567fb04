"""Who is to work when."""

from datetime import date, time, timedelta

from django.core.validators import MaxValueValidator, MinValueValidator
from django.db import models

from dispatchcore.clock import desk
from dispatchcore.department.models import Member, Station
from staffing.schedule.rules.rotations import Cycle, read_days, read_platoons
from staffing.schedule.rules.timeline import Kind


def _between(least: int, most: int) -> list[MinValueValidator | MaxValueValidator]:
    return [MinValueValidator(least), MaxValueValidator(most)]


class Policy(models.Model):
    """The one row of the schedule's settings."""

    consecutive_hours = models.PositiveSmallIntegerField(
        "warn beyond consecutive hours", default=36, validators=_between(8, 168)
    )
    rest_hours = models.PositiveSmallIntegerField(
        "hours of rest before a vacancy", default=8, validators=_between(0, 48)
    )
    offer_to = models.PositiveSmallIntegerField(
        "members in each round of offers", default=3, validators=_between(1, 99)
    )
    offer_minutes = models.PositiveSmallIntegerField("minutes between rounds", default=15, validators=_between(1, 720))
    work_period_days = models.PositiveSmallIntegerField(
        "days in an FLSA work period", default=28, validators=_between(7, 28)
    )
    work_period_from = models.DateField("first day of any work period", default=date(2026, 1, 4))

    class Meta:
        verbose_name = verbose_name_plural = "schedule settings"

    def __str__(self) -> str:
        return "of the department"

    @classmethod
    def current(cls) -> "Policy":
        return cls.objects.get(pk=1)


class Rotation(models.Model):
    name = models.CharField(max_length=60)
    days = models.CharField(max_length=200, help_text="X for each day on and - for each day off: X--- is 24/72.")
    platoons = models.CharField(
        max_length=200, blank=True, help_text="Each with how many days later it begins the cycle: A 0, B 1, C 2, D 3."
    )
    first_day = models.DateField(help_text="Any day on which the cycle begins for a platoon marked 0.")
    starts = models.TimeField("shifts start", default=time(7))
    ends = models.TimeField("shifts end", default=time(7), help_text="On the next day, unless later than the start.")
    kelly_every = models.PositiveSmallIntegerField(
        "a Kelly day every",
        default=0,
        validators=_between(0, 30),
        help_text="In shifts. 7 gives each member every seventh shift off; 0 gives none.",
    )
    superseded = models.BooleanField(default=False, editable=False)  # kept for the hours that were worked on it

    class Meta:
        ordering = ["name"]

    def __str__(self) -> str:
        return self.name

    def cycle(self, platoon: str) -> Cycle:
        first_day = self.first_day + timedelta(days=read_platoons(self.platoons).get(platoon, 0))
        return Cycle(read_days(self.days), first_day, self.starts, self.ends, self.kelly_every)


class Placement(models.Model):
    """A member's time on a rotation, which they work at their home station."""

    member = models.ForeignKey(Member, models.PROTECT, related_name="placements")
    rotation = models.ForeignKey(Rotation, models.PROTECT, related_name="placements")
    platoon = models.CharField(max_length=20, blank=True)
    kelly = models.PositiveSmallIntegerField("Kelly number", default=0)
    since = models.DateField("from")
    before = models.DateField("until before", null=True)
    recorded_at = models.DateTimeField("recorded", default=desk.now)

    class Meta:
        ordering = ["member", "since"]

    def __str__(self) -> str:
        parts = [self.rotation.name, self.platoon and f"{self.platoon} platoon", self.kelly and f"Kelly {self.kelly}"]
        return ", ".join(part for part in parts if part)


class Period(models.Model):
    """Time added to a member's rotation, taken from it, or moved."""

    KINDS = (Kind.ROSTER, Kind.OVERTIME, Kind.COMMITMENT, Kind.CHECK_IN, Kind.DETAIL, Kind.LEAVE, Kind.SICK)

    member = models.ForeignKey(Member, models.PROTECT, related_name="periods")
    kind = models.CharField(max_length=20, choices=[(kind.value, kind.label) for kind in KINDS])
    station = models.ForeignKey(Station, models.PROTECT, null=True, related_name="+")  # none for an absence
    starts = models.DateTimeField("from")
    ends = models.DateTimeField("until", db_index=True)
    unit = models.CharField(max_length=20, blank=True)
    directed_by = models.CharField(max_length=150, blank=True)
    series = models.CharField(max_length=16, blank=True)  # shared by the weeks of one commitment
    recorded_at = models.DateTimeField("recorded")
    recorded_by = models.CharField(max_length=320)
    cancelled = models.BooleanField(default=False)

    class Meta:
        verbose_name = "scheduled period"
        ordering = ["starts", "pk"]
        constraints = [models.CheckConstraint(condition=models.Q(ends__gt=models.F("starts")), name="period_lasts")]

    def __str__(self) -> str:
        return f"{self.get_kind_display()}: {self.member}"
