"""Response patterns, as PSC edits them."""

from django.core.validators import MaxValueValidator, MinValueValidator, RegexValidator
from django.db import models
from django.urls import reverse

from dispatchcore.rules.access import Role
from dispatchcore.rules.dispatch import patterns as rules
from dispatchcore.rules.dispatch.travel import as_clock


class Resource(models.Model):
    """What a slot asks for, and the types of unit that can be it."""

    code = models.SlugField(max_length=30, unique=True)
    name = models.CharField(max_length=60)
    types = models.CharField(
        "unit types",
        max_length=200,
        help_text="Prefixes, with spaces between. Of units equally close, the earlier goes.",
    )
    care = models.CharField("ALS", max_length=10, choices=rules.Care.choices, default=rules.Care.ANY.value)
    specialty = models.BooleanField(default=False, help_text="A station provides its specialty first (GO 03-11 §I.H).")
    family = models.BooleanField(
        "one type for restrictions", default=False, help_text="A restricted unit goes when it is the closest of these."
    )
    stand_ins = models.CharField(
        "tertiary stand-ins",
        max_length=100,
        blank=True,
        help_text="Types that may go instead, on a call that allows it.",
    )

    class Meta:
        ordering = ["name"]

    def __str__(self) -> str:
        return self.name

    @property
    def rule(self) -> rules.Resource:
        types, stand_ins = tuple(self.types.split()), tuple(self.stand_ins.split())
        return rules.Resource(self.code, self.name, types, rules.Care(self.care), self.specialty, stand_ins)


def _measure(name: str) -> "models.PositiveIntegerField[int | None, int | None]":
    return models.PositiveIntegerField(name, null=True, blank=True, validators=[MaxValueValidator(86400)])


class CallType(models.Model):
    class Kind(models.TextChoices):
        CALL = "call", "Call type"
        TASK_FORCE = "task_force"
        MUTUAL_AID = "mutual_aid", "Mutual aid out of the county"
        EVERY_CALL = "every_call", "Added to every call"
        PART = "part", "Part of a further alarm"
        EVENT = "event", "Scheduled event"
        TRANSFER = "transfer"

    class Category(models.TextChoices):
        FIRE = "fire"
        RESCUE = "rescue"
        ALS = "als", "ALS"
        BLS = "bls", "BLS"
        SPECIALTY = "specialty"
        NON_EMERGENCY = "non_emergency", "Non-emergency"

    code = models.CharField(
        max_length=20, unique=True, validators=[RegexValidator(r"^[A-Z0-9+]+\Z", "Use capitals, digits and +.")]
    )
    nature = models.CharField(max_length=200, help_text="As it is read out: respond for…")
    aliases = models.CharField("also known as", max_length=200, blank=True, help_text="With commas between.")
    kind = models.CharField(max_length=20, choices=Kind, default=Kind.CALL)
    category = models.CharField(max_length=20, choices=Category)
    section = models.CharField("section of GO 03-11", max_length=60, blank=True)
    in_use = models.BooleanField(default=True)
    priority = models.PositiveSmallIntegerField("CAD priority", null=True, blank=True)
    response = models.CharField(max_length=10, choices=rules.Response.choices, default=rules.Response.RESPOND.value)
    respond_when = models.CharField("but respond when", max_length=20, choices=rules.Circumstance.choices, blank=True)
    dispatched_as = models.CharField(max_length=60, blank=True)
    ambulance_first = models.BooleanField("a first-unit-only crew takes the ambulance", default=False)
    stand_in_allowed = models.BooleanField("a tertiary unit may handle it alone", default=False)
    service_call = models.BooleanField("its units stay available for an emergency", default=False)
    structure_fire = models.BooleanField(default=False)
    high_rise = models.BooleanField(default=False)
    hazmat_level = models.PositiveSmallIntegerField(
        null=True, blank=True, help_text="1 for a service call, to 4 for a box."
    )
    instead = models.ForeignKey(
        "self", models.PROTECT, null=True, blank=True, related_name="+", verbose_name="dispatch as"
    )
    instead_of = models.ForeignKey(
        Resource, models.PROTECT, null=True, blank=True, related_name="+", verbose_name="when the closest"
    )
    instead_over = _measure("is over, in seconds")
    first_arriving = _measure("first arriving")
    first_als = _measure("first ALS")
    fifteen_firefighters = _measure("15 firefighters")
    specialty = _measure("specialty")

    MEASURES = ("first_arriving", "first_als", "fifteen_firefighters", "specialty")

    class Meta:
        ordering = ["code"]

    def __str__(self) -> str:
        return self.code

    def get_absolute_url(self) -> str:
        return reverse("pattern", args=[self.code])

    @property
    def measures(self) -> dict[str, int]:
        """Each is met when 90% of calls are within its seconds."""
        return {name: getattr(self, name) for name in self.MEASURES if getattr(self, name) is not None}

    @property
    def measures_in_words(self) -> list[str]:
        labels = {field.name: field.verbose_name for field in self._meta.fields}
        return [f"{labels[name]} within {as_clock(seconds)}" for name, seconds in self.measures.items()]


class PatternLine(models.Model):
    class Action(models.TextChoices):
        SEND = "send"
        NOTIFY = "notify"
        MUTUAL_AID = "mutual_aid", "Request mutual aid"
        ANNOUNCE = "announce"
        ADVISE = "advise", "Advise the dispatcher"

    call_type = models.ForeignKey(CallType, models.CASCADE, related_name="lines")
    position = models.PositiveSmallIntegerField("order", default=999, help_text="Earlier lines are filled first.")
    action = models.CharField(max_length=20, choices=Action, default=Action.SEND)
    count = models.PositiveSmallIntegerField(default=1, validators=[MinValueValidator(1), MaxValueValidator(12)])
    resource = models.ForeignKey(Resource, models.PROTECT, null=True, blank=True, related_name="+")
    text = models.CharField("task or words", max_length=300, blank=True)
    role = models.CharField("also send a notice to", max_length=30, choices=Role.choices, blank=True)
    opposite = models.BooleanField("runs to the opposite box", default=False)
    when = models.CharField(max_length=20, choices=rules.Circumstance.choices, blank=True)
    unless = models.CharField(max_length=20, choices=rules.Circumstance.choices, blank=True)
    test = models.CharField("only if", max_length=20, choices=rules.Test.choices, blank=True)
    of = models.ForeignKey(Resource, models.PROTECT, null=True, blank=True, related_name="+", verbose_name="X")
    number = models.PositiveSmallIntegerField("N", default=0)

    class Meta:
        verbose_name = "line"
        ordering = ["position", "pk"]

    def __str__(self) -> str:
        return f"{self.call_type}: {self.deed}{f', {self.conditions}' if self.conditions else ''}"

    @property
    def deed(self) -> str:
        if self.action == self.Action.SEND:
            return f"{self.count} × {self.resource}{f' ({self.text})' if self.text else ''}"  # noqa: RUF001
        return f"{self.get_action_display()}: {self.text}"

    @property
    def conditions(self) -> str:
        test = self.get_test_display().replace(" X", f" {self.of}").replace(" N ", f" {self.number} ")
        parts = (
            self.when and f"when: {self.get_when_display()}",
            self.unless and f"unless: {self.get_unless_display()}",
            self.test and f"only if {test[0].lower()}{test[1:]}",
        )
        return "; ".join(filter(None, parts))

    def holds_in(self, circumstances: frozenset[rules.Circumstance]) -> bool:
        return (not self.when or self.when in circumstances) and self.unless not in circumstances


class Determinant(models.Model):
    code = models.CharField(
        max_length=20, unique=True, help_text="6-D-1, or more broadly 6-D or 6. The most exact match is used."
    )
    call_type = models.ForeignKey(CallType, models.PROTECT, related_name="+")

    class Meta:
        verbose_name = "determinant code"
        ordering = ["code"]

    def __str__(self) -> str:
        return self.code


class HazmatSign(models.Model):
    """A row of GO 03-11 Attachment B."""

    description = models.CharField(max_length=200, unique=True)
    by_attachment = models.ForeignKey(
        CallType, models.PROTECT, null=True, blank=True, related_name="+", verbose_name="by Attachment B"
    )
    by_text = models.ForeignKey(
        CallType,
        models.PROTECT,
        null=True,
        blank=True,
        related_name="+",
        verbose_name="by the order's text, if it differs",
    )

    class Meta:
        ordering = ["pk"]

    def __str__(self) -> str:
        return self.description


class FireDanger(models.Model):
    """The state's fire danger class for an operational day (GO 03-11 §III.C.3)."""

    class Level(models.IntegerChoices):
        LOW = 1
        MODERATE = 2
        HIGH = 3
        VERY_HIGH = 4, "Very high"
        EXTREME = 5, "Extremely high"

    day = models.DateField(unique=True)
    level = models.PositiveSmallIntegerField("class", choices=Level, default=Level.LOW)

    class Meta:
        verbose_name = "fire danger class"
        verbose_name_plural = "fire danger classes"
        ordering = ["-day"]

    def __str__(self) -> str:
        return f"Class {self.level}, {self.get_level_display().lower()}"
