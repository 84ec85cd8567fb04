from django.db import models
from django.urls import reverse

from dispatchcore.geography.models.boxes import new_mark


class RoadMap(models.Model):
    """The roads that were last imported."""

    name = models.CharField(max_length=255)
    credit = models.CharField(max_length=100)
    at = models.DateTimeField()
    roads = models.PositiveIntegerField()
    nodes = models.PositiveIntegerField()
    mark = models.PositiveIntegerField(default=new_mark)
    content = models.BinaryField()  # a `Network`

    def __str__(self) -> str:
        return self.name


class RoadMark(models.Model):
    """What PSC knows of a road that the map does not. It outlasts a new import."""

    class Kind(models.TextChoices):
        HAZARDOUS = "hazardous"
        PERMISSIBLE = "permissible"

    way = models.BigIntegerField("OpenStreetMap way", unique=True)
    name = models.CharField(max_length=255)
    kind = models.CharField(max_length=20, choices=Kind)
    note = models.CharField(max_length=300, blank=True)

    class Meta:
        ordering = ["name", "way"]

    def __str__(self) -> str:
        return self.name


class Rebuild(models.Model):
    """Listings worked out from the roads. They take effect only when published."""

    at = models.DateTimeField()
    by = models.CharField(max_length=320)
    basis = models.CharField(max_length=64)  # a fingerprint of all that it was worked out from
    listings = models.JSONField(default=dict)  # by box; emptied once it is published or overtaken
    altered = models.PositiveIntegerField()
    changes = models.JSONField()  # of the order of the first and second alarms
    problems = models.JSONField()
    published_at = models.DateTimeField(null=True)

    class Meta:
        ordering = ["-pk"]

    def __str__(self) -> str:
        return f"Rebuild {self.pk}"

    def get_absolute_url(self) -> str:
        return reverse("rebuild", args=[self.pk])
