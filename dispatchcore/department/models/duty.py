from django.db import models

from dispatchcore.department.models.accounts import User


class DutyTour(models.Model):
    """Who is Duty Chief. Where two tours of one side overlap, the one recorded later holds."""

    class Side(models.TextChoices):
        CAREER = "career"
        VOLUNTEER = "volunteer"

    chief = models.ForeignKey(User, models.PROTECT, related_name="+")
    side = models.CharField(max_length=20, choices=Side, default=Side.CAREER)
    starts = models.DateTimeField("from")
    ends = models.DateTimeField("until", db_index=True)
    designee = models.ForeignKey(
        User,
        models.PROTECT,
        null=True,
        blank=True,
        related_name="+",
        help_text="Can decide in the Duty Chief's place during this tour.",
    )

    class Meta:
        verbose_name = "Duty Chief tour"
        ordering = ["-starts"]
        constraints = [
            models.CheckConstraint(
                condition=models.Q(ends__gt=models.F("starts")),
                name="tour_has_length",
                violation_error_message="The end must be after the start.",
            )
        ]

    def __str__(self) -> str:
        return f"{self.chief}, {self.side} Duty Chief"


class Condition(models.Model):
    """A change of PSC's Operating Condition (GO 03-11 §I.J)."""

    class Level(models.IntegerChoices):
        NORMAL = 1, "Normal radio and telephone traffic."
        LIMITED = 2, "Essential radio and telephone traffic only."
        FAILURE = 3, "Return to quarters now and await instructions. Only units on emergency incidents contact PSC."

    level = models.PositiveSmallIntegerField(choices=Level, default=Level.NORMAL)
    reason = models.CharField(max_length=200, blank=True)
    at = models.DateTimeField(db_index=True)
    by = models.CharField(max_length=320)

    class Meta:
        ordering = ["-at", "-pk"]

    def __str__(self) -> str:
        return f"Operating Condition {self.level}"
