"""Plans to print: a county fair, and one with whatever is wanted in every blank."""

from dataclasses import replace
from datetime import datetime, timedelta
from itertools import count
from typing import Any
from zoneinfo import ZoneInfo

from events.ics.blanks import Blank, Filled, IcsForm
from events.ics.document import Cover, Document, document
from events.ics.flow import EventUnit, Known
from events.ics.forms import BRIEFING, PERIOD_FORMS

ZONE = ZoneInfo("America/New_York")
OPENS = datetime(2026, 6, 13, 7, tzinfo=ZONE)
NAMES = ("Jaskółka Żółć", "Phượng Vĩ", "Chêne Érable", "Cigüeña Álamo", "Šípek Jeřáb")
GROUNDS = [(-76.760, 38.810), (-76.750, 38.809), (-76.747, 38.815), (-76.753, 38.819), (-76.761, 38.817)]
POND = [(-76.756, 38.813), (-76.756, 38.815), (-76.753, 38.815), (-76.753, 38.813)]
PARKING = [(-76.746, 38.809), (-76.743, 38.809), (-76.743, 38.812), (-76.746, 38.812)]
COVER = Cover(
    department="County Fire/EMS Department",
    name="County Fair and Fireworks",
    location="Fairgrounds, 100 Sycamore Avenue",
    contact="Fair office, 301-555-0100",
    commander=NAMES[0],
    when="Sat 13 Jun 2026, 0700 to 2300",
    units=(),
    bounds=[[[*GROUNDS, GROUNDS[0]], [*POND, POND[0]]], [[*PARKING, PARKING[0]]]],
    stations=[("820", 38.8165, -76.7410), ("845", 38.79, -76.80), ("823", 38.85, -76.86)],
    initiated=("06/09/2026", "0600"),
)
OBJECTIVES = "1. Reach any patient within four minutes.\n2. Keep the fire lanes open.\n3. Account for every crew."


def fair(*, units: int = 8, periods: int = 1, lists: int = 2, objectives: str = OBJECTIVES, **cover: Any) -> Document:
    fleet = [
        EventUnit(f"A{801 + number}", "Ambulance", 2, "BLS")
        if number % 4 == 3
        else EventUnit(f"E{801 + number}", "Engine", 4)
        for number in range(units)
    ]
    known = Known(NAMES[1], NAMES[0], "About 12,000 people are expected, with fireworks at dusk.", fleet, "8 Alpha 3")
    briefing = {
        "objectives": objectives,
        "safety_officer": NAMES[2],
        "operations_chief": NAMES[3],
        "actions": [{"time": "0700", "action": "Brief the crews at the command post."}],
        "positions": [{"position": "Staging Area Manager", "name": NAMES[4]}],
    }
    typed = [_times(number) | _forms(fleet, lists) for number in range(periods)]
    front = replace(COVER, units=[unit.designator for unit in fleet], **cover)
    return document(front, known, BRIEFING.cleaned(briefing), typed, ZONE)


def _times(number: int) -> Filled:
    starts = OPENS + timedelta(hours=8 * number)
    return {"starts": starts.isoformat(), "ends": (starts + timedelta(hours=8)).isoformat()}


def _forms(fleet: list[EventUnit], lists: int) -> Filled:
    hospital = {"name": "County General", "address": "1 Linden Road", "contact": "301-555-0142", "ground": "12 min"}
    typed: Filled = {
        "202": {"emphasis": "Heat illness.", "awareness": "Storms after 1600.", "safety_plan_required": "No"},
        "203": {"representatives": [{"agency": "County Police", "name": NAMES[4]}]},
        "205": {"channels": [{"name": "VFIRE21", "function": "Tactical", "rx": "154.2800 N", "mode": "A"}]},
        "206": {
            "aid_stations": [{"name": "First aid tent", "location": "Main gate", "paramedics": "Yes"}],
            "hospitals": [hospital | {"trauma": "II", "burn": "No", "helipad": "Yes"}],
            "procedures": "Call Command, and meet the ambulance at the nearest gate.",
        },
        "208": {"message": "Drink water every hour. Wear vests near traffic."},
    }
    cleaned = {number: PERIOD_FORMS[number].cleaned(form) for number, form in typed.items()}
    return cleaned | {"204": [_assignment(number, fleet[number::lists]) for number in range(lists)]}


def _assignment(number: int, fleet: list[EventUnit]) -> Filled:
    resources = [
        {"identifier": unit.designator, "leader": NAMES[place % 5], "persons": unit.persons, "contact": "8 Alpha 3"}
        for place, unit in enumerate(fleet)
    ]
    return PERIOD_FORMS["204"].cleaned(
        {
            "division": chr(ord("A") + number),
            "branch": "Fire" if number else "",
            "supervisor": NAMES[number % 5],
            "report_to": "Gate 2, by the grandstand",
            "report_at": "0645",
            "resources": resources,
            "work": "Patrol the midway, and stand by at the launch site from 2000.",
        }
    )


class Everything:
    """A plan with a different entry in every blank. `pattern` makes each from its serial number."""

    def __init__(self, pattern: str = "Wren{}x", rows: int = 2) -> None:
        self.pattern, self.rows, self.serials = pattern, rows, count()
        self.entries: list[str] = []
        name = self._entry()
        briefing = self._filled(BRIEFING)
        self.in_briefing, self.entries = self.entries, [name]
        forms: Filled = {number: self._filled(form) for number, form in PERIOD_FORMS.items()}
        words: Filled = {key: self._entry() for key in ("department", "location", "contact", "commander", "when")}
        period = _times(0) | forms | {"204": [forms["204"]]}
        self.plan = document(replace(COVER, name=name, **words), Known("", "", "", []), briefing, [period], ZONE)

    def _entry(self) -> str:
        self.entries.append(self.pattern.replace("{}", f"{next(self.serials):04}"))
        return self.entries[-1]

    def _filled(self, form: IcsForm) -> Filled:
        return form.cleaned({blank.key: self._value(blank) for blank in form.blanks})

    def _value(self, blank: Blank) -> Any:
        if blank.kind == "rows":
            return [{column.key: self._value(column) for column in blank.columns} for _ in range(self.rows)]
        if blank.kind == "pick":
            return blank.options[0]
        return {"tick": True, "time": "0645"}.get(blank.kind) or self._entry()
