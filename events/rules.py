"""Which path an event takes, and what is due when (GO 06-32 §I.C)."""

from datetime import UTC, datetime, timedelta, tzinfo

from dispatchcore.rules.wording import Labelled, counted

IAP_DAYS, RADIO_DAYS = 4, 7
LONGEST_DAYS, MOST_UNITS, LONGEST_DESCRIPTION = 31, 150, 5000


class Path(Labelled):
    NOTIFICATION = "notification", "Notification"
    IAP = "iap", "ICS-201 and IAP"


def path_for(units: int, dedicated_command: bool) -> Path:
    """The order puts three units under both paths, so a dedicated command decides."""
    return Path.IAP if units > 3 or (units == 3 and dedicated_command) else Path.NOTIFICATION


def why_that_path(units: int, dedicated_command: bool) -> str:
    command = f" {'with a' if dedicated_command else 'and no'} dedicated command" if units == 3 else ""
    section = 2 if path_for(units, dedicated_command) is Path.IAP else 1
    return f"{counted(units, 'unit')}{command} (GO 06-32 §I.C.{section})"


def on_the_clock(moment: datetime, by: timedelta, zone: tzinfo) -> datetime:
    """Moved by the local clock, so that whole days keep the time of day across a clock change."""
    return (moment.astimezone(zone) + by).astimezone(UTC)


def days_before(starts: datetime, days: int, zone: tzinfo) -> datetime:
    return on_the_clock(starts, timedelta(days=-days), zone)
