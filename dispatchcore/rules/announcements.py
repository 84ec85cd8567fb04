"""The words of the 0700, 1500 and 2200 announcements (GO 06-29 §VII.A)."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import datetime

from dispatchcore.rules.slots import Slot
from dispatchcore.rules.status import UNAVAILABLE, Status
from dispatchcore.rules.wording import listed, named, natural


@dataclass(frozen=True)
class StationLine:
    number: str
    battalion: str | None
    primary_units: tuple[tuple[str, Status], ...]  # by their spoken names
    reported: bool
    verified: bool
    crew_out: tuple[str, ...] = ()  # units whose crew has gone with another, to training or a detail

    @property
    def lost(self) -> list[tuple[str, Status]]:
        return [(name, status) for name, status in self.primary_units if status in UNAVAILABLE]

    @property
    def wholly_lost(self) -> bool:
        return len(self.lost) + len(self.crew_out) == len(self.primary_units)


def announcement(slot: Slot, stations: Sequence[StationLine], *, late_at: datetime | None = None) -> str:
    day = f"{slot.day:%A, %B} {slot.day.day}"
    opening = f"Communications to all stations and units: the {slot.name} staffing report for {day}."
    if late_at:
        opening += f" This report is late, and gives status as of {late_at.astimezone(slot.zone):%H%M}."
    body = _by_unit(stations) if slot.name == "0700" else _by_station(stations)
    paragraphs = [opening, *(body or ["All primary response units are available."]), _missing(stations)]
    return "\n\n".join([*filter(None, paragraphs), "End of report."])


def _by_unit(stations: Sequence[StationLine]) -> list[str]:
    lines = []
    for station in stations:
        lines += [f"{name}, {status.label.lower()}." for name, status in station.lost]
        lines += [f"{name}, crew out." for name in station.crew_out]
    return ["\n".join(["These primary response units are unavailable:", *lines])] if lines else []


def _by_station(stations: Sequence[StationLine]) -> list[str]:
    paragraphs = []
    for whole, heading in (
        (True, "These stations have no primary response unit available:"),
        (False, "These stations have some units unavailable:"),
    ):
        if lines := [_station_line(each) for each in stations if each.lost and each.wholly_lost is whole]:
            paragraphs.append("\n".join([heading, *lines]))
    return paragraphs


def _station_line(station: StationLine) -> str:
    groups = {status: [name for name, its in station.lost if its is status] for status in UNAVAILABLE}
    clauses = [f"{listed(names)}, {status.label.lower()}" for status, names in groups.items() if names]
    clauses += [f"{listed(station.crew_out)}, crew out"] if station.crew_out else []
    return f"Station {station.number}: {'; '.join(clauses)}."


def _missing(stations: Sequence[StationLine]) -> str:
    lines = []
    if silent := [station.number for station in stations if not station.reported]:
        lines.append(f"No staffing report from {_in_short(silent, stations)}.")
    if unverified := [station.number for station in stations if not station.verified]:
        lines.append(f"No battalion chief's verification for {_in_short(unverified, stations)}.")
    return "\n".join(lines)


def _in_short(numbers: list[str], stations: Sequence[StationLine]) -> str:
    """Name a whole battalion where that saves air time."""
    if len(numbers) == len(stations) > 3:
        return "any station"
    battalions: dict[str, set[str]] = {}
    for station in stations:
        if station.battalion:
            battalions.setdefault(station.battalion, set()).add(station.number)
    whole = [name for name, members in battalions.items() if len(members) > 3 and members <= set(numbers)]
    rest = [number for number in numbers if not any(number in battalions[name] for name in whole)]
    parts = [
        *([f"any station in {named('Battalion', sorted(whole, key=natural))}"] if whole else []),
        *([named("Station", rest)] if rest else []),
    ]
    return ", or ".join(parts)
