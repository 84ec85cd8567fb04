from django.db import models

from dispatchcore.department.models.accounts import User
from dispatchcore.department.models.roster import Unit


class CalendarEntry(models.Model):
    """A line of the Master Calendar, which books its units. The request that put it there keeps it up to date."""

    class Kind(models.TextChoices):
        TRAINING = "training"
        DETAIL = "detail"
        EVENT = "event"

    kind = models.CharField(max_length=20, choices=Kind)
    title = models.CharField(max_length=200)
    starts = models.DateTimeField()
    ends = models.DateTimeField(db_index=True)
    location = models.CharField(max_length=200, blank=True)
    contact = models.CharField(max_length=200, blank=True)
    units = models.ManyToManyField(Unit, related_name="+")
    crew_stays = models.JSONField(default=list)  # designators of those that go without the station's crew
    link = models.CharField(max_length=200, blank=True)
    cancelled = models.BooleanField(default=False)
    awaiting = models.CharField(max_length=100, blank=True)  # the approval that it still needs

    class Meta:
        ordering = ["starts", "pk"]

    def __str__(self) -> str:
        return self.title

    @property
    def taken(self) -> dict[str, bool]:
        """By designator: whether the station's crew goes too."""
        return {unit.designator: unit.designator not in self.crew_stays for unit in self.units.all()}


class CalendarFeed(models.Model):
    """A person's private link to a calendar. Only its hash is kept."""

    class Of(models.TextChoices):
        MASTER = "master", "the Master Calendar"
        SCHEDULE = "schedule", "their schedule"

    user = models.ForeignKey(User, models.CASCADE, related_name="calendar_feeds")
    of = models.CharField(max_length=20, choices=Of, default=Of.MASTER)
    digest = models.CharField(max_length=64, unique=True)
    made_at = models.DateTimeField()

    class Meta:
        constraints = [models.UniqueConstraint(fields=["user", "of"], name="one_feed_each")]

    def __str__(self) -> str:
        return f"Calendar feed of {self.user}"
