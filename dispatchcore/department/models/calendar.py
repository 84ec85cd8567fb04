from django.db import models

from dispatchcore.department.models.roster import Unit


class CalendarEntry(models.Model):
    """A line of the Master Calendar. The request that put it there keeps it up to date."""

    class Kind(models.TextChoices):
        TRAINING = "training"
        DETAIL = "detail"

    kind = models.CharField(max_length=20, choices=Kind)
    title = models.CharField(max_length=200)
    starts = models.DateTimeField()
    ends = models.DateTimeField(db_index=True)
    location = models.CharField(max_length=200, blank=True)
    contact = models.CharField(max_length=200, blank=True)
    units = models.ManyToManyField(Unit, related_name="+")
    link = models.CharField(max_length=200, blank=True)
    cancelled = models.BooleanField(default=False)

    class Meta:
        ordering = ["starts", "pk"]

    def __str__(self) -> str:
        return self.title
