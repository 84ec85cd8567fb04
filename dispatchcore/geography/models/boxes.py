import secrets

from django.core.validators import MaxValueValidator, MinValueValidator, RegexValidator
from django.db import models
from django.urls import reverse

from dispatchcore.department.models import Unit
from dispatchcore.rules.dispatch.travel import Point

_LATITUDE = [MinValueValidator(-90), MaxValueValidator(90)]
_LONGITUDE = [MinValueValidator(-180), MaxValueValidator(180)]


class Box(models.Model):
    class Area(models.TextChoices):
        HYDRANT = "hydrant"
        NON_HYDRANT = "N", "N, non-hydrant"
        RURAL = "R", "R, rural"

    number = models.CharField(
        max_length=20,
        unique=True,
        validators=[
            RegexValidator(r"^[A-Z0-9][A-Z0-9.-]*\Z", "Use capitals, digits, hyphens and dots, with no spaces.")
        ],
    )
    latitude = models.FloatField(null=True, blank=True, validators=_LATITUDE)
    longitude = models.FloatField(null=True, blank=True, validators=_LONGITUDE)
    area = models.CharField(max_length=10, choices=Area, default=Area.HYDRANT)
    inside_beltway = models.BooleanField("inside the Beltway", default=False)
    demand = models.FloatField(null=True, blank=True, validators=[MinValueValidator(0), MaxValueValidator(1e9)])

    class Meta:
        verbose_name_plural = "boxes"
        ordering = ["number"]

    def __str__(self) -> str:
        return f"Box {self.number}"

    def get_absolute_url(self) -> str:
        return reverse("box", args=[self.number])

    @property
    def point(self) -> Point | None:
        return None if self.latitude is None or self.longitude is None else (self.latitude, self.longitude)


def new_mark() -> int:
    return secrets.randbits(31)


class Listing(models.Model):
    """A box's dispatch listing, whole. A change ends one and starts the next."""

    box = models.ForeignKey(Box, models.PROTECT, related_name="listings")
    starts = models.DateTimeField()
    ends = models.DateTimeField(null=True)
    entries = models.JSONField()  # each an `Entry`, in due order
    by = models.CharField(max_length=320, blank=True)
    because = models.CharField(max_length=100, blank=True)
    # Random, so that the sum of them tells any set of listings from another without reading one.
    mark = models.PositiveIntegerField(default=new_mark)

    class Meta:
        constraints = [models.UniqueConstraint(fields=["box"], condition=models.Q(ends=None), name="one_open_listing")]

    def __str__(self) -> str:
        return f"Listing of {self.box}"


class Hazard(models.Model):
    """An entry of PSC's hazard file."""

    address = models.CharField(max_length=200, blank=True, help_text="Leave it blank for the whole of a box.")
    box = models.ForeignKey(
        Box,
        models.PROTECT,
        null=True,
        blank=True,
        related_name="+",
        help_text="Leave it blank for that address in any box.",
    )
    warning = models.CharField(max_length=300, help_text="Read out with every call there.")
    hazmat = models.BooleanField(
        "hazardous materials site",
        default=False,
        help_text="A hazmat call here is a Hazmat Box (GO 03-11 Attachment B).",
    )
    in_use = models.BooleanField(default=True)
    # The first word of the address, which is usually its number. It keeps the look-up short.
    first_word = models.CharField(max_length=200, blank=True, editable=False, db_index=True)

    class Meta:
        verbose_name = "hazard file entry"
        verbose_name_plural = "hazard file"
        ordering = ["address"]

    def __str__(self) -> str:
        return self.address or str(self.box)


class Position(models.Model):
    """Where a unit last was. Only the latest is kept."""

    unit = models.OneToOneField(Unit, models.CASCADE, related_name="position")
    latitude = models.FloatField(validators=_LATITUDE)
    longitude = models.FloatField(validators=_LONGITUDE)
    at = models.DateTimeField()

    def __str__(self) -> str:
        return f"{self.latitude}, {self.longitude}"
