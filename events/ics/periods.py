"""A plan's operational periods as they were typed: their times, and the forms of each."""

from collections.abc import Collection, Mapping, Sequence
from copy import deepcopy
from datetime import UTC, datetime, tzinfo
from typing import Any

from dispatchcore.rules.refusals import BadInput
from dispatchcore.rules.units import tidy_designator
from events.ics.blanks import Filled
from events.ics.flow import EventUnit
from events.ics.forms import ASSIGNMENT, OPTIONAL, PERIOD_FORMS
from events.rules import on_the_clock

Period = dict[str, Any]
Span = tuple[datetime, datetime]
MOST_PERIODS, MOST_ASSIGNMENTS = 31, 40


def times(starts: datetime, ends: datetime) -> dict[str, str]:
    return {"starts": starts.astimezone(UTC).isoformat(), "ends": ends.astimezone(UTC).isoformat()}


def span_of(period: Mapping[str, Any]) -> Span:
    return datetime.fromisoformat(period["starts"]), datetime.fromisoformat(period["ends"])


def first_period(span: Span, units: Sequence[EventUnit], location: str) -> Period:
    assignment = {"report_to": location, "resources": [row_for(unit) for unit in units]}
    return times(*span) | {"202": {}, "203": {}, "204": [assignment], "205": {}, "206": None, "208": None}


def cleaned(periods: Sequence[Mapping[str, Any]]) -> list[Period]:
    """In order of time. Empty blanks are left out."""
    if not 1 <= len(periods) <= MOST_PERIODS:
        raise BadInput(f"A plan has from 1 to {MOST_PERIODS} operational periods.")
    return sorted(map(_cleaned, periods), key=span_of)


def _cleaned(given: Mapping[str, Any]) -> Period:
    if unknown := sorted(set(given) - {"starts", "ends", *PERIOD_FORMS}):
        raise BadInput(f"A period has no form {unknown[0]!a}.")
    starts, ends = span_of(given)
    if ends <= starts:
        raise BadInput("A period's end must be after its start.", field="ends")
    lists = given.get("204") or []
    if not isinstance(lists, list) or len(lists) > MOST_ASSIGNMENTS:
        raise BadInput(f"A period has a list of at most {MOST_ASSIGNMENTS} ICS-204s.")

    def filled(number: str, typed: object) -> Filled | None:
        if typed is None:
            return None if number in OPTIONAL else {}
        return {key: value for key, value in PERIOD_FORMS[number].cleaned(typed).items() if value}

    single = {number: filled(number, given.get(number)) for number in PERIOD_FORMS if number != "204"}
    return times(starts, ends) | single | {"204": [filled("204", each) for each in lists]}


def moved(periods: Sequence[Period], before: Span, after: Span, zone: tzinfo) -> list[Period]:
    """Periods and reporting times follow the event's start, and a period that ended with the event still does."""
    by = after[0].astimezone(zone) - before[0].astimezone(zone)
    result = deepcopy(list(periods))
    for period in result:
        was = span_of(period)
        starts, ends = (on_the_clock(moment, by, zone) for moment in was)
        starts = after[0] if was[0] == before[0] else starts
        ends = after[1] if was[1] == before[1] and after[1] > starts else ends
        period |= times(starts, ends if ends > starts else starts + (was[1] - was[0]))
        for assignment in (each for each in period["204"] if each.get("report_at")):
            hour, minute = divmod(int(assignment["report_at"]), 100)
            minutes = (hour * 60 + minute + round(by.total_seconds() / 60)) % 1440
            assignment["report_at"] = f"{minutes // 60:02}{minutes % 60:02}"
    return result


def row_for(unit: EventUnit) -> Filled:
    row = {"identifier": unit.designator, "persons": str(unit.persons or "")}
    return dict(ASSIGNMENT.cleaned({"resources": [row]})["resources"][0])


def units_on(assignment: Filled) -> list[str]:
    return [tidy_designator(row["identifier"]) for row in assignment.get("resources", []) if row["identifier"]]


def take_off(period: Period, designators: Collection[str]) -> list[Filled]:
    """Returns the rows that were taken off its ICS-204s."""
    taken = []
    for assignment in period["204"]:
        rows = assignment.get("resources", [])
        taken += [row for row in rows if tidy_designator(row["identifier"]) in designators]
        assignment["resources"] = [row for row in rows if row not in taken]
    return taken


def place(period: Period, unit: EventUnit, index: int | None) -> None:
    """Onto that one ICS-204, with whatever was typed beside it, or onto none."""
    if [at for at, each in enumerate(period["204"]) for name in units_on(each) if name == unit.designator] == [index]:
        return
    row, *_ = take_off(period, [unit.designator]) or [row_for(unit)]
    if index is not None:
        period["204"][index]["resources"].append(row)
