"""What is missing from a plan, or inconsistent in it (GO 06-32 §I.C.2.c, §I.D.1)."""

from collections import Counter
from collections.abc import Collection, Iterator
from dataclasses import dataclass
from itertools import pairwise

from dispatchcore.rules.wording import listed
from events.ics.blanks import Filled
from events.ics.document import Document
from events.ics.flow import same
from events.ics.periods import Span, span_of, units_on


@dataclass(frozen=True)
class Problem:
    text: str
    period: int | None = None  # from 1
    form: str = ""  # as in 202, or 204-1 for the first ICS-204


def problems(document: Document, span: Span, roster: Collection[str]) -> list[Problem]:
    """`roster` is every unit of the department. A resource outside it is another agency's."""
    periods, found = document["periods"], []
    if not document["bounds"]:
        found.append(Problem("The event has no bounds. Draw them on its map."))
    placed = {name for period in periods for each in period["204"] for name in units_on(each)}
    found += [Problem(f"{name} is on no ICS-204.") for name in document["units"] if name not in placed]
    for number, (first, second) in enumerate(pairwise(map(span_of, periods)), start=1):
        if second[0] < first[1]:
            found.append(Problem(f"Periods {number} and {number + 1} overlap."))
    strangers = set(roster) - set(document["units"])
    for number, period in enumerate(periods, start=1):
        starts, ends = span_of(period)
        if starts < span[0] or ends > span[1]:
            found.append(Problem(f"Period {number} falls outside the event's own times."))
        where = f"Period {number}: " if len(periods) > 1 else ""
        found += [Problem(where + text, number, form) for form, text in _in_period(period, strangers)]
    return found


def _in_period(period: Document, strangers: set[str]) -> Iterator[tuple[str, str]]:
    channels = [row["name"] for row in period["205"]["channels"] if row["name"]]
    if not period["202"]["objectives"]:
        yield "202", "The ICS-202 has no objectives."
    if not period["203"]["commanders"]:
        yield "203", "The ICS-203 names no Incident Commander."
    if not period["204"]:
        yield "", "There is no ICS-204."
    names = [each["name"] or f"ICS-204 no. {place}" for place, each in enumerate(period["204"], start=1)]
    for place, (name, each) in enumerate(zip(names, period["204"], strict=True), start=1):
        yield from ((f"204-{place}", f"{name} {fault}.") for fault in _faults(each, channels, strangers))
    for unit, count in Counter(unit for each in period["204"] for unit in units_on(each)).items():
        if count > 1:
            holders = [place for place, each in enumerate(period["204"]) if unit in units_on(each)]
            how = "on more than one ICS-204:" if len(holders) > 1 else "listed twice in"
            yield f"204-{holders[-1] + 1}", f"{unit} is {how} {listed(names[place] for place in holders)}."
    if not channels:
        yield "205", "The ICS-205 lists no channel."


def _faults(assignment: Filled, channels: list[str], strangers: set[str]) -> Iterator[str]:
    wanted = {
        "name": "names no division or group",
        "report_to": "has no reporting place",
        "report_at": "has no reporting time",
        "resources": "has no units",
    }
    yield from (fault for key, fault in wanted.items() if not assignment[key])
    yield from (
        f"lists {name}, which is not one of the event's units" for name in units_on(assignment) if name in strangers
    )
    for row in assignment["contacts"]:
        if row["channel"] and not any(same(row["channel"], channel) for channel in channels):
            yield f"uses {row['channel']}, which is not on the ICS-205"
