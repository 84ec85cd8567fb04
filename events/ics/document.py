"""A plan with everything filled in, as it is printed. It is plain JSON, so that a submitted one can be frozen."""

from collections.abc import Mapping, Sequence
from dataclasses import asdict, dataclass
from datetime import datetime, tzinfo
from typing import Any

from events.ics import flow
from events.ics.blanks import Filled
from events.ics.flow import Flowed, Known, name_of, same

Document = dict[str, Any]


@dataclass(frozen=True)
class Cover:
    department: str
    name: str
    location: str
    contact: str
    commander: str
    when: str
    units: Sequence[str]
    bounds: Sequence[Any]  # GeoJSON MultiPolygon coordinates, or none
    stations: Sequence[tuple[str, float, float]]  # number, latitude and longitude of those near, for the map
    initiated: tuple[str, str]  # date and time
    sample: bool = False


def date_and_time(moment: datetime, zone: tzinfo) -> tuple[str, str]:
    local = moment.astimezone(zone)
    return f"{local:%m/%d/%Y}", f"{local:%H%M}"


def document(
    cover: Cover, known: Known, briefing: Filled, periods: Sequence[Mapping[str, Any]], zone: tzinfo
) -> Document:
    brief = flow.briefing(known, briefing).values
    return asdict(cover) | {"201": brief, "periods": [_period(known, brief, each, zone) for each in periods]}


def _period(known: Known, brief: Filled, typed: Mapping[str, Any], zone: tzinfo) -> Document:
    forms = flow.period(known, brief, typed)
    printed: Document = {number: each.values if isinstance(each, Flowed) else None for number, each in forms.items()}
    lists = printed["204"] = [each.values | {"name": name_of(each.values)} for each in forms["204"]]
    printed["203"]["divisions"] = [{key: each[key] for key in ("branch", "name", "supervisor")} for each in lists]
    _complete_staff(printed["203"], lists)
    printed["205"]["channels"] = [
        row | {"assignment": row["assignment"] or _users_of(row["name"], lists)} for row in printed["205"]["channels"]
    ]
    ends = {key: date_and_time(datetime.fromisoformat(typed[key]), zone) for key in ("starts", "ends")}
    return printed | {"starts": typed["starts"], "ends": typed["ends"], "from": ends["starts"], "to": ends["ends"]}


def _complete_staff(staff: Filled, lists: list[Filled]) -> None:
    """The ICS-203 takes any branch or chief that only an ICS-204 names."""
    staff["branches"] = list(staff["branches"])
    for each in lists:
        staff["operations_chief"] = staff["operations_chief"] or each["operations_chief"]
        if each["branch"] and not any(same(row["branch"], each["branch"]) for row in staff["branches"]):
            staff["branches"].append({"branch": each["branch"], "director": each["branch_director"], "deputy": ""})


def _users_of(channel: str, lists: list[Filled]) -> str:
    users = [each["name"] for each in lists if any(same(row["channel"], channel) for row in each["contacts"])]
    return "All" if channel and len(users) == len(lists) > 1 else ", ".join(users) if channel else ""
