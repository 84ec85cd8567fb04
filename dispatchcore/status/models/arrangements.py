"""Arrangements that change a station's crews for a period."""

from datetime import datetime
from typing import Any, ClassVar, Self

from django.core.validators import MaxValueValidator, MinValueValidator
from django.db import models

from dispatchcore.department.models import Station, Unit
from dispatchcore.rules.access import Right
from dispatchcore.rules.wording import counted, listed


class Arrangement(models.Model):
    station = models.ForeignKey(Station, models.PROTECT, related_name="+")
    starts = models.DateTimeField("from")
    ends = models.DateTimeField("until", db_index=True)
    recorded_by = models.CharField(max_length=320, blank=True, editable=False)
    withdrawn_at = models.DateTimeField("ended early", null=True, blank=True, editable=False)

    right: ClassVar[Right]
    kind: ClassVar[str]

    class Meta:
        abstract = True
        ordering = ["-starts", "-pk"]

    @classmethod
    def standing(cls, now: datetime) -> models.QuerySet[Self]:
        """Those in force now or later."""
        manager: Any = cls._default_manager
        return manager.filter(withdrawn_at=None, ends__gt=now)  # type: ignore[no-any-return]

    @classmethod
    def in_force(cls, now: datetime) -> models.QuerySet[Self]:
        return cls.standing(now).filter(starts__lte=now)


class Commitment(Arrangement):
    """A station's commitment to staff a second suppression crew (GO 06-29 §VI.A)."""

    units = models.ManyToManyField(Unit, related_name="+")
    last_name = models.CharField(max_length=100)
    id_number = models.CharField("ID number", max_length=20)

    right = Right.REPORT
    kind = "commitment"

    def __str__(self) -> str:
        return f"Commitment of {listed(map(str, self.units.all()))}"


class StaffingException(Arrangement):
    """The Fire Chief's leave to form crews beyond the table (GO 06-29 §I.C)."""

    suppression_crews = models.PositiveSmallIntegerField(validators=[MaxValueValidator(4)])
    ems_crews = models.PositiveSmallIntegerField("EMS crews", validators=[MinValueValidator(1), MaxValueValidator(4)])
    grounds = models.TextField("the written request", max_length=2000)
    decided_by = models.CharField("approved by", max_length=100)

    right = Right.RECORD_EXCEPTION
    kind = "exception"

    class Meta(Arrangement.Meta):
        verbose_name = "Fire Chief's exception"

    def __str__(self) -> str:
        crews = f"{counted(self.suppression_crews, 'suppression crew')} and {counted(self.ems_crews, 'EMS crew')}"
        return f"Exception for {crews}"


class Dedication(Arrangement):
    """PSC's dedication of a secondary unit, which then has a crew of its own (GO 03-11 §I.D.2)."""

    unit = models.ForeignKey(Unit, models.PROTECT, related_name="+")
    requested_by = models.CharField(max_length=100)

    right = Right.DEDICATE
    kind = "dedication"

    def __str__(self) -> str:
        return f"Dedication of {self.unit}"
