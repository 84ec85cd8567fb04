from django.db import models

from dispatchcore.department.models import Member, Station, User
from dispatchcore.rules.people import Counts, Qualification
from dispatchcore.rules.staffing import Model


class StaffingReport(models.Model):
    """Who is on duty at a station. The latest stands until the next; none is ever changed."""

    station = models.ForeignKey(Station, models.PROTECT, related_name="reports")
    at = models.DateTimeField()
    user = models.ForeignKey(User, models.PROTECT, null=True, related_name="+", verbose_name="entered by")
    last_name = models.CharField(max_length=100)
    id_number = models.CharField("ID number", max_length=20)
    qualified = models.PositiveSmallIntegerField()
    drivers = models.PositiveSmallIntegerField()
    officers = models.PositiveSmallIntegerField()
    emts = models.PositiveSmallIntegerField("EMTs")
    als = models.PositiveSmallIntegerField("ALS clinicians")
    specialties = models.JSONField(default=list)
    by_name = models.BooleanField(default=False)
    members = models.ManyToManyField(Member, related_name="+")
    ties = models.JSONField("crews tied to", default=list)
    note = models.CharField(max_length=500, blank=True)
    model = models.CharField(max_length=20, choices=Model.choices)
    # Made because someone on the last report turned up at another station. It is not the station reporting.
    derived = models.BooleanField(default=False)

    class Meta:
        ordering = ["-pk"]
        indexes = [models.Index(fields=["station", "-id"]), models.Index(fields=["at"])]

    def __str__(self) -> str:
        return f"{self.station}: {self.headline}"

    @property
    def counts(self) -> Counts:
        specialties = frozenset(Qualification(word) for word in self.specialties)
        return Counts(self.qualified, self.drivers, self.officers, self.emts, self.als, specialties)

    @property
    def names(self) -> list[str]:
        return [member.name for member in self.members.filter(on_roster=True)]

    @property
    def headline(self) -> str:
        return self.counts.in_words()
