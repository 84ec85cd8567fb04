from django.db import models
from django.urls import reverse
from django.utils import timezone

from dispatchcore.rules.slots import operational_day


class HistoryImport(models.Model):
    """One file of past responses. Its rows count only once `done_at` is set, and until it is withdrawn."""

    name = models.CharField(max_length=255)
    by = models.CharField(max_length=320)
    started_at = models.DateTimeField("started")
    done_at = models.DateTimeField("imported", null=True)
    withdrawn_at = models.DateTimeField("withdrawn", null=True)
    rows = models.PositiveIntegerField(default=0)
    added = models.PositiveIntegerField(default=0)
    changed = models.PositiveIntegerField(default=0)
    known = models.PositiveIntegerField(default=0)
    unread = models.PositiveIntegerField(default=0)  # rows that cannot be placed in time
    first_at = models.DateTimeField(null=True)
    last_at = models.DateTimeField(null=True)
    notes = models.JSONField(default=list)
    flaws = models.JSONField(default=dict)  # by what is wrong: the numbers of the file's rows

    class Meta:
        ordering = ["-pk"]

    def __str__(self) -> str:
        return self.name

    def get_absolute_url(self) -> str:
        return reverse("history-import", args=[self.pk])

    @property
    def first_day(self) -> str:
        return str(operational_day(self.first_at, timezone.get_current_timezone())) if self.first_at else ""


class PastResponse(models.Model):
    """A row of a CAD's history, under the names that it came with. Times are seconds since the epoch."""

    source = models.ForeignKey(HistoryImport, models.PROTECT, related_name="responses")
    key = models.BigIntegerField()  # the same response in a later file has the same key, and takes its place
    incident = models.TextField()
    unit = models.TextField()
    call_type = models.TextField()
    dispatched = models.FloatField(db_index=True)
    en_route = models.FloatField(null=True)
    on_scene = models.FloatField(null=True)
    cleared = models.FloatField(null=True)

    def __str__(self) -> str:
        return f"{self.unit} on {self.incident}"


class ColumnChoice(models.Model):
    """Which heading was which column, the last time that a file with these headings was imported."""

    headings = models.CharField(max_length=64, unique=True)  # their hash
    columns = models.JSONField()

    def __str__(self) -> str:
        return self.headings


class ResponseDay(models.Model):
    """A UTC day that has responses. `packed` is a quick copy of them, and is emptied whenever one changes."""

    day = models.IntegerField(primary_key=True)  # since the epoch
    packed = models.BinaryField(null=True)

    def __str__(self) -> str:
        return str(self.day)


class Tally(models.Model):
    """The status periods of one operational day, added up. It can always be made again from them."""

    starts = models.DateTimeField(unique=True)
    ends = models.DateTimeField()
    packed = models.BinaryField()

    def __str__(self) -> str:
        return str(self.starts)
