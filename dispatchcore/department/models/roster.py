from datetime import date

from django.core.validators import MaxValueValidator, MinValueValidator, RegexValidator
from django.db import models
from django.urls import reverse
from django.utils import timezone

from dispatchcore.rules import units
from dispatchcore.rules.people import RESTS_ON, SPECIALTIES, Person, Qualification

_CODE = RegexValidator(r"^[A-Za-z0-9][A-Za-z0-9-]*\Z", "Use letters, digits and hyphens, with no spaces.")
_OFF_ROSTER = "Untick to retire it. Its history is kept."


class Battalion(models.Model):
    number = models.CharField(max_length=20, unique=True, validators=[_CODE])
    name = models.CharField(max_length=100, blank=True)

    class Meta:
        ordering = ["number"]

    def __str__(self) -> str:
        return f"Battalion {self.number}"


class Station(models.Model):
    class Staffing(models.TextChoices):
        CAREER = "career"
        VOLUNTEER = "volunteer"
        COMBINATION = "combination"

    number = models.CharField(max_length=20, unique=True, validators=[_CODE])
    name = models.CharField(max_length=100, blank=True)
    battalion = models.ForeignKey(Battalion, models.PROTECT, null=True, blank=True, related_name="stations")
    address = models.CharField(max_length=200, blank=True)
    latitude = models.FloatField(null=True, blank=True, validators=[MinValueValidator(-90), MaxValueValidator(90)])
    longitude = models.FloatField(null=True, blank=True, validators=[MinValueValidator(-180), MaxValueValidator(180)])
    staffing = models.CharField(max_length=20, choices=Staffing, default=Staffing.COMBINATION)
    mutual_aid = models.BooleanField(
        default=False, help_text="Another jurisdiction's. With no units here, it appears only in dispatch listings."
    )
    on_roster = models.BooleanField(default=True, help_text=_OFF_ROSTER)

    class Meta:
        ordering = ["number"]

    def __str__(self) -> str:
        return f"Station {self.number}"

    def get_absolute_url(self) -> str:
        return reverse("station", args=[self.number])


class UnitType(models.Model):
    code = models.CharField(
        "prefix", max_length=10, unique=True, validators=[RegexValidator(r"^[A-Z]+\Z", "Use capital letters only.")]
    )
    name = models.CharField(max_length=60, help_text="As it is read out: Engine, for Engine 823.")
    category = models.CharField(max_length=20, choices=units.Category.choices)
    als = models.CharField("level of care", max_length=20, choices=units.Als.choices, default=units.Als.NEVER.value)
    specialty = models.CharField(
        max_length=20,
        blank=True,
        choices=[(q.value, q.label) for q in SPECIALTIES],
        help_text="For a secondary unit: what someone in its crew must hold.",
    )
    unit_staffing = models.PositiveSmallIntegerField(
        default=0, help_text="With fewer aboard, the unit responds marked understaffed (GO 03-11 §II.F)."
    )
    other_prefixes = models.CharField(
        max_length=100,
        blank=True,
        help_text="Further prefixes that suggest this type in an import, with spaces between.",
    )

    class Meta:
        ordering = ["name"]

    def __str__(self) -> str:
        return self.name


class Unit(models.Model):
    designator = models.CharField(max_length=20, unique=True, validators=[_CODE])
    station = models.ForeignKey(Station, models.PROTECT, related_name="units")
    type = models.ForeignKey(UnitType, models.PROTECT, related_name="units")
    on_roster = models.BooleanField(default=True, help_text=_OFF_ROSTER)

    class Meta:
        ordering = ["designator"]

    def __str__(self) -> str:
        return self.designator

    def get_absolute_url(self) -> str:
        return reverse("unit", args=[self.designator])

    @property
    def spoken(self) -> str:
        return units.spoken_name(self.designator, self.type.name)

    @property
    def category(self) -> units.Category:
        return units.Category(self.type.category)

    @property
    def is_primary(self) -> bool:
        return self.category in units.PRIMARY

    @property
    def apparatus(self) -> units.Apparatus:
        return units.Apparatus(
            self.designator,
            self.category,
            units.als_of(self.designator, self.category, units.Als(self.type.als)),
            Qualification(self.type.specialty) if self.type.specialty else None,
            self.type.unit_staffing,
        )

    @property
    def listing_order(self) -> tuple[int, str]:
        order = (units.Category.SUPPRESSION, *units.Category)
        return order.index(self.category), self.designator


class Member(models.Model):
    class Kind(models.TextChoices):
        CAREER = "career"
        VOLUNTEER = "volunteer"

    id_number = models.CharField("ID number", max_length=20, unique=True, validators=[_CODE])
    last_name = models.CharField(max_length=100)
    first_name = models.CharField(max_length=100, blank=True)
    station = models.ForeignKey(Station, models.PROTECT, null=True, blank=True, related_name="members")
    kind = models.CharField(max_length=20, choices=Kind, blank=True)
    platoon = models.CharField(max_length=20, blank=True)
    qualifications = models.JSONField(default=list, blank=True)
    expires = models.JSONField(default=dict, blank=True)  # by qualification, its last good day in ISO form
    email = models.EmailField(blank=True)
    on_roster = models.BooleanField(default=True, help_text="Untick when they leave. Their history is kept.")

    class Meta:
        ordering = ["last_name", "first_name", "id_number"]

    def __str__(self) -> str:
        return f"{self.name} ({self.id_number})"

    @property
    def name(self) -> str:
        return f"{self.first_name} {self.last_name}".strip()

    @property
    def person(self) -> Person:
        return self.person_on(timezone.localdate())

    def person_on(self, day: date) -> Person:
        """What has lapsed is not implied by what has not: an officer who is no longer a firefighter is neither."""
        lapsed = self.lapsed_on(day)
        return Person.holding(self.name, (word for word in self.qualifications if word not in lapsed))

    def lapsed_on(self, day: date) -> set[str]:
        lapsed = {word for word, last in self.expires.items() if last < day.isoformat()}
        return lapsed | {word for word, base in RESTS_ON.items() if base in lapsed}

    @property
    def qualification_labels(self) -> list[str]:
        lapsed = self.lapsed_on(timezone.localdate())
        return [f"{q.label}{' (lapsed)' if q in lapsed else ''}" for q in Qualification if q in self.qualifications]
