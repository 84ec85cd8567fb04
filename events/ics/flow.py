"""Nothing is typed twice: a blank that is left empty takes what the event or another form says."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from dispatchcore.rules.units import tidy_designator
from events.ics.blanks import Filled, IcsForm
from events.ics.forms import ASSIGNMENT, BRIEFING, COMMUNICATIONS, MEDICAL, OBJECTIVES, ORGANIZATION, SAFETY

_STAFF = (
    "commanders safety_officer information_officer liaison_officer "
    "operations_chief planning_chief logistics_chief finance_chief"
).split()


@dataclass(frozen=True)
class EventUnit:
    designator: str
    type: str
    persons: int = 0
    level: str = ""  # ALS or BLS, for a transport unit


@dataclass(frozen=True)
class Known:
    """What the event itself gives the forms."""

    requester: str
    commander: str
    description: str
    units: Sequence[EventUnit]
    talk_group: str = ""  # one that PSC has assigned


@dataclass(frozen=True)
class Flowed:
    form: IcsForm
    typed: Filled
    offered: Filled

    @property
    def values(self) -> Filled:
        own = self.form.cleaned({}) | self.typed
        return {key: value or self.offered.get(key, value) for key, value in own.items()}

    def without_offered(self, sent: Filled) -> Filled:
        """What is sent back as it was offered is not kept, so that it goes on following its source."""
        return {key: value for key, value in sent.items() if value and value != self.offered.get(key)}


def briefing(known: Known, typed: Filled) -> Flowed:
    offered = {
        "situation": known.description,
        "commanders": known.commander,
        "prepared_by": known.requester,
        "prepared_title": "Command Officer",
    }
    return Flowed(BRIEFING, typed | {"resources": _summary(known, typed.get("resources", []))}, offered)


def _summary(known: Known, typed: list[Filled]) -> list[Filled]:
    by_unit = {tidy_designator(row["identifier"]): row for row in typed}
    own = [
        by_unit.get(unit.designator) or {"resource": unit.type, "identifier": unit.designator} for unit in known.units
    ]
    return list(BRIEFING.cleaned({"resources": own + [row for row in typed if row not in own]})["resources"])


def without_listed_units(known: Known, sent: Filled) -> Filled:
    """An event unit's row of the ICS-201 is kept only if something was added, so that it leaves with the unit."""
    listed = _summary(known, [])
    return sent | {"resources": [row for row in sent["resources"] if row not in listed]}


def period(known: Known, brief: Filled, typed: Mapping[str, Any]) -> dict[str, Any]:
    """A `Flowed` for each form, by its number: a list of them for 204, and None for an attachment left out."""
    lists = [ASSIGNMENT.cleaned(each) for each in typed.get("204", [])]
    offered = {"objectives": brief["objectives"], "approved_by": known.commander, "prepared_by": known.commander}
    objectives = Flowed(OBJECTIVES, typed.get("202", {}), offered | {"prepared_title": "Event IC"})
    prepared = _some(objectives.values, "prepared_by", "prepared_title")
    organization = Flowed(ORGANIZATION, typed.get("203", {}), _some(brief, *_STAFF) | prepared)
    staff = organization.values

    def by(position: str) -> Filled:
        return {"prepared_by": staff[position] or prepared["prepared_by"]}

    radio = Flowed(COMMUNICATIONS, _with_talk_group(known, typed.get("205", {})), by("communications_unit"))
    medical = by("medical_unit") | {"approved_by": staff["safety_officer"], "transport": _ambulances(known, lists)}
    safety = _some(objectives.values, "safety_plan_required", "safety_plan_at") | prepared
    if staff["safety_officer"]:
        safety |= {"prepared_by": staff["safety_officer"], "prepared_title": "Safety Officer"}
    return {
        "202": objectives,
        "203": organization,
        "204": [
            Flowed(ASSIGNMENT, own, _for_assignment(lists, place, staff, radio.values) | prepared)
            for place, own in enumerate(typed.get("204", []))
        ],
        "205": radio,
        "206": None if typed.get("206") is None else Flowed(MEDICAL, typed["206"], medical),
        "208": None if typed.get("208") is None else Flowed(SAFETY, typed["208"], safety),
    }


def same(first: str, second: str) -> bool:
    return tidy_designator(first) == tidy_designator(second)


def name_of(assignment: Filled) -> str:
    """As it is called on the radio: Division A, Medical Group."""
    for key, word, pattern in (
        ("division", "division", "Division {}"),
        ("group", "group", "{} Group"),
        ("staging_area", "staging", "{} Staging"),
        ("branch", "branch", "{} Branch"),
    ):
        if name := assignment.get(key):
            return str(name) if word in name.lower() else pattern.format(name)
    return ""


def command_channel(channels: list[Filled]) -> list[Filled]:
    """The one whose function is command, or else the first; or none."""
    return sorted((row for row in channels if row["name"]), key=lambda row: "command" not in row["function"].lower())[
        :1
    ]


def _some(values: Filled, *keys: str) -> Filled:
    return {key: values[key] for key in keys}


def _with_talk_group(known: Known, typed: Filled) -> Filled:
    channels = typed.get("channels", [])
    if known.talk_group and not any(same(row["name"], known.talk_group) for row in channels):
        channels = [{"name": known.talk_group, "function": "Command", "remarks": "Assigned by PSC"}, *channels]
    return typed | {"channels": COMMUNICATIONS.cleaned({"channels": channels})["channels"]}


def _for_assignment(lists: list[Filled], place: int, staff: Filled, radio: Filled) -> Filled:
    own, earlier = lists[place], lists[:place]
    branch: Filled = next(
        (row for row in staff["branches"] if own["branch"] and same(row["branch"], own["branch"])), {}
    )
    fellows = [each for each in earlier if own["branch"] and same(each["branch"], own["branch"])]

    def first(among: list[Filled], key: str) -> str:
        return next((each[key] for each in among if each[key]), "")

    return {
        "operations_chief": staff["operations_chief"] or first(earlier, "operations_chief"),
        "operations_contact": first(earlier, "operations_contact"),
        "branch_director": branch.get("director") or first(fellows, "branch_director"),
        "branch_contact": first(fellows, "branch_contact"),
        "contacts": [
            {"function": row["function"] or "Command", "channel": row["name"], "phone": ""}
            for row in command_channel(radio["channels"])
        ],
    }


def _ambulances(known: Known, lists: list[Filled]) -> list[Filled]:
    places = {tidy_designator(row["identifier"]): (each, row) for each in lists for row in each["resources"]}
    return [
        {"service": f"{unit.designator} (ground)", "location": each["report_to"], "contact": row["contact"]}
        | {"level": unit.level}
        for unit in known.units
        if unit.level and unit.designator in places
        for each, row in [places[unit.designator]]
    ]
