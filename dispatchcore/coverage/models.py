from django.core.validators import MaxValueValidator, MinValueValidator
from django.db import models

from dispatchcore.incidents.models import Resource


class Service(models.Model):
    """A kind of unit whose coverage is watched."""

    code = models.SlugField(max_length=20, unique=True)
    name = models.CharField(max_length=60)
    resource = models.ForeignKey(Resource, models.PROTECT, related_name="+")
    limit = models.PositiveSmallIntegerField(
        "travel limit, in seconds",
        validators=[MinValueValidator(30), MaxValueValidator(3600)],
        help_text="A box is covered when its closest available unit is within this.",
    )
    least_gain = models.FloatField(
        "least gain of a move, in points",
        default=0.5,
        validators=[MinValueValidator(0.01), MaxValueValidator(100)],
        help_text="A point is one percent of the county's demand.",
    )
    gap = models.FloatField(
        "a gap is, in points below normal", default=10, validators=[MinValueValidator(0.1), MaxValueValidator(100)]
    )
    gap_minutes = models.PositiveSmallIntegerField(
        "prompt when a gap has lasted, in minutes",
        default=10,
        validators=[MinValueValidator(1), MaxValueValidator(720)],
    )

    class Meta:
        verbose_name = "coverage limit"
        ordering = ["pk"]

    def __str__(self) -> str:
        return self.name
