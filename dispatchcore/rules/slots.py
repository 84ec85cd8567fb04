"""The operational day and its three staffing reports (GO 06-29 §VII)."""

from dataclasses import dataclass, field
from datetime import UTC, date, datetime, time, timedelta, tzinfo

SLOT_NAMES = ("0700", "1500", "2200")

# Beside verifying each station, what a battalion chief does for each slot (§VII.A).
DUTIES: dict[str, dict[str, str]] = {
    "0700": {"overnight_uas": "Check the units that were UAS overnight, and get them back in service before 0700"},
    "1500": {
        "volunteers": "Coordinate with volunteer leadership to keep staffing up as day work ends",
        "transfers": "Carry out the transfers that the Duty Chief has directed",
    },
    "2200": {"overnight_personnel": "Account for everyone who is available to respond overnight"},
}


@dataclass(frozen=True)
class Slot:
    day: date
    name: str
    zone: tzinfo = field(compare=False)

    @property
    def at(self) -> datetime:
        return datetime.combine(self.day, time(int(self.name[:2])), self.zone).astimezone(UTC)

    def shifted(self, steps: int) -> "Slot":
        days, index = divmod(SLOT_NAMES.index(self.name) + steps, len(SLOT_NAMES))
        return Slot(self.day + timedelta(days=days), SLOT_NAMES[index], self.zone)


def operational_day(moment: datetime, zone: tzinfo) -> date:
    """The day runs from 0700 to 0700, so 0300 belongs to the day before."""
    local = moment.astimezone(zone)
    return local.date() - timedelta(days=local.hour < 7)


def end_of_day(moment: datetime, zone: tzinfo) -> datetime:
    return Slot(operational_day(moment, zone) + timedelta(days=1), "0700", zone).at


def latest_slot(moment: datetime, zone: tzinfo) -> Slot:
    """The last slot at or before the moment."""
    day = operational_day(moment, zone)
    return next(slot for name in reversed(SLOT_NAMES) if (slot := Slot(day, name, zone)).at <= moment)


def next_slot(moment: datetime, zone: tzinfo) -> Slot:
    return latest_slot(moment, zone).shifted(1)


def slot_in_hand(moment: datetime, zone: tzinfo, window: timedelta) -> Slot:
    """The slot that a report made now counts for: the next once its window opens, and until then the last."""
    coming = next_slot(moment, zone)
    return coming if moment >= coming.at - window else coming.shifted(-1)
