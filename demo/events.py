"""The sample county's scheduled events: one at each stage, all the one-click command officer's."""

import math
from datetime import datetime, timedelta
from typing import Any

from django.utils import timezone

from demo.county import OWN_STATION
from dispatchcore.clock.desk import writing
from dispatchcore.department.actors import actor_for
from dispatchcore.department.models import Station, Unit, User
from dispatchcore.department.selectors import calendar
from dispatchcore.incidents.lookups import call_type_for
from dispatchcore.rules.access import Actor
from dispatchcore.rules.bounds import Bounds, from_geojson
from dispatchcore.status.selectors import unit_periods
from events.ics import periods
from events.models import Event, PlanVersion
from events.services import approvals, calls, day, drafts, plans, radio, versions

CONTACT = "Event organizer (sample), 301-555-0100"


def schedule(now: datetime) -> None:
    local = timezone.localtime(now)

    def at(days: int, hour: int) -> datetime:
        return (local + timedelta(days=days)).replace(hour=hour, minute=0, second=0, microsecond=0)

    hour = now.replace(minute=0, second=0, microsecond=0)
    units = _spare_units(now)
    _stadium(now, hour, _take(units, "E", "A", "A", "PA"))
    with writing(at=now - timedelta(hours=20)):
        parade = "A parade of about a mile, with a crowd of 3,000. One engine leads, and one ambulance follows."
        _request("Main Street parade", "Main Street", parade, at(3, 10), 3, _take(units, "E", "A"), long=4)
        race = "4,000 runners on closed roads. Heat illness is the main risk."
        _request("County half marathon", "County fairground", race, at(20, 7), 6, _take(units, "E", "A", "A", "PA"))
        about = "Fireworks over the lake at 2100, with a crowd of 8,000 and one road in."
        fireworks = _request(
            "Lakeside fireworks", "Lakeside Park", about, at(6, 17), 6, _take(units, "E", "E", "A", "PA")
        )
        _support(fireworks)
        radio.ask(
            actor=_as("command_officer"),
            event=fireworks,
            wants_talk_group=True,
            wants_dispatcher=False,
            reason="Two groups, and a loud site.",
        )
        plan = plans.open_draft(actor=_as("command_officer"), event=fireworks)
        objectives = {"objectives": "Keep the fallout zone clear.\nReach any patient within four minutes."}
        plans.save_form(actor=_as("command_officer"), plan=plan, period=1, form="202", filled=objectives, seen=None)


def _as(role: str) -> Actor:
    return actor_for(User.objects.get(username=role), via="generator")


def _spare_units(now: datetime) -> list[Unit]:
    """Available and not booked, nearest the one-click officer's station first, but never of it."""
    own, booked = Station.objects.get(number=OWN_STATION), calendar(now).exclude(units=None).values("units")
    free = unit_periods().filter(available=True, staffing="dedicated").exclude(station=own).exclude(unit__in=booked)
    return sorted(
        (each.unit for each in free),
        key=lambda unit: (unit.station.battalion_id != own.battalion_id, math.dist(_point(unit.station), _point(own))),
    )


def _point(station: Station) -> tuple[float, float]:
    return station.longitude or 0, station.latitude or 0


def _take(units: list[Unit], *codes: str) -> list[Unit]:
    """One of each type, each from a different station."""
    taken: list[Unit] = []
    for code in codes:
        others = [unit for unit in units if unit.station_id not in {each.station_id for each in taken}]
        taken.append(next((unit for unit in others if unit.type.code == code), others[0]))
        units.remove(taken[-1])
    return taken


def _oval(near: Station, long: float) -> Bounds:
    x, y = _point(near)
    turns = [math.tau * step / 12 for step in range(12)]
    ring = [[x + 0.008 + 0.005 * math.cos(turn), y - 0.006 + 0.003 * long * math.sin(turn)] for turn in turns]
    return from_geojson({"type": "Polygon", "coordinates": [ring]})


def _request(
    name: str, location: str, about: str, starts: datetime, hours: int, units: list[Unit], *, long: float = 1
) -> Event:
    fields = {"name": name, "location": location, "description": about, "contact": CONTACT, "starts": starts}
    fields |= {"ends": starts + timedelta(hours=hours), "bounds": _oval(units[0].station, long)}
    event = drafts.start_draft(
        actor=_as("command_officer"),
        fields=fields | {"dedicated_command": len(units) > 3},
        units=dict.fromkeys(units, False),
    )
    approvals.submit(actor=_as("command_officer"), event=event)
    return event


def _support(event: Event) -> None:
    approvals.approve(actor=_as("esc"), event=event, duty_chief=User.objects.get(username="duty_chief"))


def _stadium(now: datetime, hour: datetime, units: list[Unit]) -> None:
    officer, about = _as("command_officer"), "A sold-out game, with 28,000 in the stands and the parking lots full."
    with writing(at=now - timedelta(days=12)):
        event = _request("Stadium football game", "County Stadium", about, hour, 8, units)
        radio.ask(actor=officer, event=event, wants_talk_group=True, wants_dispatcher=False, reason="A full stadium.")
    with writing(at=now - timedelta(days=10)):
        _support(event)
        radio.decide(
            actor=_as("psc_supervisor"), event=event, approve=True, decided_by="Director (sample)", talk_group="Event 1"
        )
    with writing(at=now - timedelta(days=6)):
        plan = plans.open_draft(actor=officer, event=event)
        plans.save_periods(actor=officer, plan=plan, given=[_stadium_period(plan, units)])
        versions.submit(actor=officer, plan=plan)
    with writing(at=now - timedelta(days=5)):
        versions.approve(actor=_as("duty_chief"), plan=plan)
        versions.acknowledge(actor=_as("psc_supervisor"), plan=plan)
        versions.acknowledge(actor=_as("psc_dispatcher"), plan=plan)
    with writing(at=now):
        day.record_call(
            actor=officer, event=event, duty_chief="Duty Chief (sample)", supervisor="PSC supervisor (sample)"
        )
        day.confirm(actor=_as("psc_dispatcher"), event=event)
        call = calls.walk_up(actor=officer, event=event, call_type=call_type_for("BLS1"), address="Section 114, row K")
        calls.send(actor=officer, event=event, call=call.pk, unit=units[1])


def _stadium_period(plan: PlanVersion, units: list[Unit]) -> dict[str, Any]:
    report = {"report_to": "Gate C", "report_at": f"{timezone.localtime(plan.starts - timedelta(minutes=30)):%H%M}"}
    rows = [{"identifier": str(unit), "persons": unit.type.unit_staffing, "leader": "Unit officer"} for unit in units]
    fire = {
        "group": "Fire",
        "supervisor": f"Officer of {units[0]}",
        "work": "Patrol the parking lots, and keep the fire lanes open.",
    }
    medical = {
        "group": "Medical",
        "supervisor": f"Officer of {units[-1]}",
        "work": "Staff both aid rooms. Answer calls in the stands.",
    }
    return periods.times(plan.starts, plan.ends) | {
        "202": {
            "objectives": "Reach any patient within four minutes.\nKeep the ambulance route from Gate C open.",
            "emphasis": "Crews work in pairs once the gates open.",
        },
        "203": {"safety_officer": "Safety officer (sample)"},
        "204": [report | fire | {"resources": rows[:1]}, report | medical | {"resources": rows[1:]}],
        "205": {},
        "206": {"aid_stations": [{"name": "North aid room", "location": "Section 110", "paramedics": "Yes"}]},
        "208": {"message": "Wear a traffic vest in the parking lots. Shelter on the concourse if there is lightning."},
    }
