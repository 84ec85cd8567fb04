"""Where the schedule meets a station's report."""

from datetime import UTC, datetime

from django.db import models

from dispatchcore.department.models import Member, Station
from dispatchcore.status.models import StaffingReport


class Seating(models.Model):
    """The riding assignments for the people on one report."""

    report = models.ForeignKey(StaffingReport, models.PROTECT, related_name="+")
    at = models.DateTimeField()
    day = models.DateField()  # the operational day
    by = models.CharField(max_length=320)
    directed_by = models.ForeignKey(Member, models.PROTECT, null=True, related_name="+")

    class Meta:
        ordering = ["-pk"]

    def __str__(self) -> str:
        return f"Riding assignments at {self.report.station}"


class Rider(models.Model):
    seating = models.ForeignKey(Seating, models.CASCADE, related_name="riders")
    member = models.ForeignKey(Member, models.PROTECT, related_name="+")
    crew = models.CharField(max_length=20)
    units = models.TextField()
    seat = models.CharField(max_length=20)

    class Meta:
        ordering = ["pk"]

    def __str__(self) -> str:
        return f"{self.seat} on {self.units}"


class Doubt(models.Model):
    """The schedule says that people on the standing report have left. It changes no status."""

    station = models.ForeignKey(Station, models.PROTECT, related_name="+")
    reported_at = models.DateTimeField()  # a later report settles it
    starts = models.DateTimeField()
    ends = models.DateTimeField(null=True, db_index=True)
    text = models.CharField(max_length=300)

    def __str__(self) -> str:
        return self.text

    @classmethod
    def as_at(cls, moment: datetime | None = None) -> "Doubts":
        held = models.Q(ends=None)
        held = (held | models.Q(ends__gt=moment)) & models.Q(starts__lte=moment) if moment else held
        return {(doubt.station_id, doubt.reported_at): doubt for doubt in cls.objects.filter(held)}


Doubts = dict[tuple[int, datetime | None], Doubt]  # by station, and the time of the report that is doubted


class Muster(models.Model):
    """Who the schedule last had at a station, so that a shift that is removed is missed like one that ends."""

    station = models.OneToOneField(Station, models.CASCADE, related_name="+")
    present = models.JSONField(default=list)
    missed = models.JSONField(default=dict)  # by member: when, in seconds since the epoch

    def __str__(self) -> str:
        return f"Muster of {self.station}"

    def take(self, present: set[int], now: datetime, reported_at: datetime) -> None:
        missed = self.missed | {str(pk): now.timestamp() for pk in set(self.present) - present}
        missed = {pk: at for pk, at in missed.items() if at > reported_at.timestamp() and int(pk) not in present}
        if (sorted(present), missed) != (self.present, self.missed):
            self.present, self.missed = sorted(present), missed
            self.save()

    def missed_since(self, moment: datetime) -> dict[int, datetime]:
        times = {int(pk): datetime.fromtimestamp(at, UTC) for pk, at in self.missed.items()}
        return {pk: at for pk, at in times.items() if at > moment}
