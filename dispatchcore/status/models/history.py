"""What has been true, period by period. The open period is the present, and only `refresh` writes these."""

from collections.abc import Iterable
from datetime import datetime
from functools import lru_cache
from typing import Any, Self

from django.db import models
from django.db.models import F, Q

from dispatchcore.department.models import Battalion, Station, Unit
from dispatchcore.rules.crews import FreeCrew
from dispatchcore.rules.hours import CountsAs
from dispatchcore.rules.staffing import Model
from dispatchcore.rules.status import Status, UnitStaffing
from dispatchcore.status.models.reports import StaffingReport


def packed(crews: Iterable[FreeCrew]) -> str:
    """Short text and not JSON: a recommendation reads every unit's, and few differ."""
    return " ".join(f"{crew.key}:{crew.size}:{crew.als:d}" for crew in crews)


@lru_cache(maxsize=4096)
def unpacked(text: str) -> tuple[FreeCrew, ...]:
    return tuple(FreeCrew(key, int(size), als == "1") for key, size, als in (each.split(":") for each in text.split()))


class Period(models.Model):
    starts = models.DateTimeField()
    ends = models.DateTimeField(null=True, db_index=True)

    class Meta:
        abstract = True

    @classmethod
    def as_at(cls, moment: datetime | None = None) -> models.QuerySet[Self]:
        """Those that held at the moment; with none, those that hold now."""
        held = Q(starts__lte=moment) & (Q(ends=None) | Q(ends__gt=moment)) if moment else Q(ends=None)
        manager: Any = cls._default_manager
        return manager.filter(held)  # type: ignore[no-any-return]


def _unbroken(subject: str, name: str) -> list[models.BaseConstraint]:
    return [
        models.UniqueConstraint(fields=[subject], condition=Q(ends=None), name=f"one_open_{name}"),
        models.CheckConstraint(condition=Q(ends=None) | Q(ends__gte=F("starts")), name=f"{name}_runs_forward"),
    ]


class StatusPeriod(Period):
    unit = models.ForeignKey(Unit, models.PROTECT, related_name="periods", db_index=False)
    station = models.ForeignKey(Station, models.PROTECT, related_name="+", db_index=False)
    covering = models.ForeignKey(Station, models.PROTECT, null=True, related_name="+", db_index=False)  # by a transfer
    status = models.CharField(max_length=3, choices=Status.choices)
    status_since = models.DateTimeField()
    available = models.BooleanField()
    reason = models.TextField()
    causes = models.JSONField(default=list)
    staffing = models.CharField(max_length=20, choices=UnitStaffing.choices)
    crews = models.JSONField(default=list)  # units of one station that hold the same key share that crew
    ready = models.TextField(blank=True)  # as `packed` writes it
    crew_size = models.PositiveSmallIntegerField()
    crew_out = models.BooleanField()
    on_call = models.BooleanField()
    divertible = models.BooleanField()
    als = models.BooleanField()
    understaffed = models.BooleanField()
    cross_staffed = models.BooleanField()
    restricted = models.BooleanField()
    counts_as = models.CharField(max_length=20, choices=CountsAs.choices)

    class Meta:
        constraints = _unbroken("unit", "status_period")
        indexes = [
            models.Index(fields=fields) for fields in (["unit", "-id"], ["unit", "starts"], ["counts_as", "starts"])
        ]

    def __str__(self) -> str:
        return self.reason

    @property
    def letters(self) -> str:
        """The status as a board shows it, with the one thing more that a dispatcher most needs."""
        if self.on_call:
            return f"{self.status} call" if self.causes else "On call"
        if self.crew_out:
            return "Crew out"
        if not self.available:
            return self.status
        if self.staffing == UnitStaffing.FIRST_UNIT_ONLY:
            return f"{self.status} 1st"
        if self.understaffed:
            return f"{self.status} {self.crew_size}/{self.unit.type.unit_staffing}"
        return f"{self.status} ALS" if self.als else self.status

    @property
    def filed_under(self) -> str:
        """The words that a board can be filtered by."""
        words = [self.status, self.unit.category, "available" if self.available else "unavailable"]
        return " ".join([*words, *(word for word in ("restricted", "als", "on_call") if getattr(self, word))])


class StationPeriod(Period):
    station = models.ForeignKey(Station, models.PROTECT, related_name="periods")
    battalion = models.ForeignKey(Battalion, models.PROTECT, null=True, related_name="+")
    report = models.ForeignKey(StaffingReport, models.PROTECT, null=True, related_name="+")
    reported_at = models.DateTimeField(null=True)  # when the station itself last reported
    model = models.CharField(max_length=20, choices=Model.choices)
    reason = models.TextField()
    qualified = models.PositiveSmallIntegerField()
    crews = models.JSONField(default=list)
    restricted = models.BooleanField()
    restriction_cause_stands = models.BooleanField()

    class Meta:
        constraints = _unbroken("station", "station_period")

    def __str__(self) -> str:
        return self.reason


class Restriction(Period):
    """A closest available restriction (GO 06-29 §V.E)."""

    station = models.ForeignKey(Station, models.PROTECT, related_name="restrictions")
    lifted_by = models.CharField(max_length=320, blank=True)
    note = models.CharField(max_length=500, blank=True)

    class Meta:
        ordering = ["-pk"]
        constraints = _unbroken("station", "restriction")

    def __str__(self) -> str:
        return f"Closest available restriction at {self.station}"
