from datetime import timedelta
from functools import cache
from zoneinfo import ZoneInfo, available_timezones

from django.core.validators import MaxValueValidator, MinValueValidator
from django.db import models

_MINUTES = [MinValueValidator(1), MaxValueValidator(360)]


@cache
def time_zones() -> list[tuple[str, str]]:
    zones = (zone for zone in available_timezones() if zone == "UTC" or ("/" in zone and not zone.startswith("Etc/")))
    return [(zone, zone.replace("_", " ")) for zone in sorted(zones)]


class Department(models.Model):
    """The one row of settings."""

    class Profile(models.TextChoices):
        PRINCE_GEORGES = "prince_georges", "Prince George's County (GO 03-11)"
        BALTIMORE = "baltimore", "Baltimore County (SOP 300-05)"

    name = models.CharField("department name", max_length=100, default="Fire/EMS Department")
    time_zone = models.CharField(max_length=60, default="America/New_York", choices=time_zones)
    profile = models.CharField(
        "turnout profile",
        max_length=20,
        choices=Profile,
        default=Profile.PRINCE_GEORGES,
        help_text="Whose turnout limits and failure-to-respond steps the department follows.",
    )
    officer_required = models.BooleanField(
        "a suppression crew needs an officer",
        default=True,
        help_text="Unticked, a crew with no officer is available with a warning (GO 06-29 §II.C).",
    )
    report_window_minutes = models.PositiveSmallIntegerField(
        "report window, in minutes",
        default=120,
        validators=_MINUTES,
        help_text="A report made this long before 0700, 1500 or 2200 counts for it.",
    )
    remind_officers_minutes = models.PositiveSmallIntegerField(
        "remind officers, minutes before", default=30, validators=_MINUTES
    )
    tell_chiefs_minutes = models.PositiveSmallIntegerField(
        "tell chiefs who is missing, minutes before", default=10, validators=_MINUTES
    )
    challenge_seconds = models.PositiveSmallIntegerField(
        "wait for an answer to a challenge, in seconds",
        default=30,
        validators=[MinValueValidator(5), MaxValueValidator(300)],
        help_text="Baltimore County profile: after this, the unit has failed to respond.",
    )
    review_hours = models.PositiveSmallIntegerField(
        "review a failure to respond within, in hours",
        default=72,
        validators=[MinValueValidator(1), MaxValueValidator(720)],
    )
    talk_groups = models.CharField(
        max_length=200,
        blank=True,
        help_text="With spaces between. A call with a chief on it is given the first that is free.",
    )
    alarm_companies = models.PositiveSmallIntegerField(
        "companies on a first and second alarm",
        default=8,
        validators=[MinValueValidator(2), MaxValueValidator(30)],
        help_text="Only this many, from the top of a box's listing, can be in a time and safety study (GO 03-12 §2).",
    )
    is_sample = models.BooleanField(default=False, editable=False)
    setup_key = models.CharField(max_length=64, blank=True, editable=False)
    setting_up = models.BooleanField(default=False, editable=False)

    class Meta:
        verbose_name = verbose_name_plural = "settings"

    def __str__(self) -> str:
        return self.name

    @property
    def zone(self) -> ZoneInfo:
        return ZoneInfo(self.time_zone)

    @property
    def report_window(self) -> timedelta:
        return timedelta(minutes=self.report_window_minutes)
