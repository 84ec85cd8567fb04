"""The page from which an event is run: live buttons, and a small page for each thing that needs words."""

import re
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from typing import Any

from django.forms import BaseForm
from django.http import Http404, HttpResponse
from django.shortcuts import redirect, render
from django.utils import timezone

from dispatchcore.department import recipients
from dispatchcore.department.selectors import unit_named
from dispatchcore.incidents.views.live import live_context, live_part
from dispatchcore.rules.access import Actor, Right
from dispatchcore.web.pages import Done, Request, UnknownButton, form_page, page, posted, press, submit
from events import day, forms, people, selectors
from events.models import Event
from events.people import allowed
from events.services import calls
from events.services import day as services
from events.views.events import map_of

_BUTTON = re.compile(r"([a-z-]+):([A-Za-z0-9-]{0,20}):([A-Za-z0-9-]{0,20})")


@dataclass(frozen=True)
class Errand:
    title: str
    about: str
    button: str
    form: Callable[..., BaseForm]
    service: Callable[..., object]
    right: Right | None = None  # with none, it is the Event IC's


ERRANDS = {
    "start-call": Errand(
        "The call before the start",
        "Review the plan with both, and settle how you will reach each other (GO 06-32 §I.D.1.b).",
        "Record the call",
        forms.StartCallForm,
        services.record_call,
    ),
    "walk-up": Errand("A call taken at the event", "", "Open the call", forms.WalkUpForm, calls.walk_up),
    "outside": Errand(
        "Ask PSC for outside units",
        "They are told the event's talk group.",
        "Ask PSC",
        forms.OutsideForm,
        calls.ask_outside,
    ),
    "recall": Errand(
        "Recall", "The Event IC is told at once.", "Recall it", forms.RecallForm, services.recall, Right.DECIDE
    ),
    "replace": Errand("Replace", "", "Confirm the replacement", forms.ReplaceForm, services.replace, Right.DISPATCH),
    "terminate": Errand(
        "Terminate the event",
        "Each unit returns to its true status. PSC and the Duty Chief are told.",
        "Terminate",
        forms.TerminateForm,
        services.terminate,
    ),
}


@page(Right.VIEW)
def the_day(request: Request, pk: int) -> HttpResponse:
    event = _event(request.actor, pk)
    if event.state not in (Event.State.APPROVED, Event.State.RUNNING, Event.State.TERMINATED):
        return redirect(event)
    bounds = event.area.bounds if event.area else event.bounds
    context = live_context(lambda: _context(request.actor, event)) | {"map": map_of(bounds) if bounds else None}
    return render(request, "events/day.html", context)


@page(Right.VIEW)
def live(request: Request, pk: int) -> HttpResponse:
    return live_part(request, "events/day_live.html", lambda: _context(request.actor, _event(request.actor, pk)))


@page(Right.VIEW, methods=("POST",))
def button(request: Request, pk: int) -> HttpResponse:
    event = _event(request.actor, pk)
    on: dict[str, Any] = {"actor": request.actor, "event": event}

    def act() -> str:
        found = _BUTTON.fullmatch(request.POST.get("do", ""))
        verb, name, other = found.groups() if found else ("", "", "")
        if verb == "confirm":
            services.confirm(unit=unit_named(name) if name else None, extra_crew=bool(other), **on)
        elif verb == "replace":
            services.replace(unit=unit_named(name), replacement=unit_named(other), **on)
        elif verb == "release":
            services.release(unit=unit_named(name), **on)
        elif verb == "back":
            calls.stand_down(unit=unit_named(name), **on)
        elif verb == "send" and other.isdecimal():
            calls.send(unit=unit_named(name), call=int(other[:18]), **on)
        elif verb == "finish" and other.isdecimal():
            calls.finish(call=int(other[:18]), **on)
        else:
            raise UnknownButton
        return ""

    return press(request, act, back=event.day_url)


@page(Right.VIEW, methods=("GET", "POST"))
def errand(request: Request, pk: int, name: str) -> HttpResponse:
    event = _event(request.actor, pk)
    if not (chosen := ERRANDS.get(name)):
        raise Http404
    if chosen.right:
        request.actor.require(chosen.right)
    else:
        people.require_commander(request.actor, event)
    make = partial(chosen.form, event=event) if name == "terminate" else chosen.form
    form = make(posted(request), initial=request.GET.dict() | _on_watch())

    def act() -> Done:
        chosen.service(actor=request.actor, event=event, **form.cleaned_data)
        return Done("Done.", event.day_url)

    return submit(request, form, act) or form_page(request, "events/errand.html", form, event=event, errand=chosen)


def _event(actor: Actor, pk: int) -> Event:
    """Its calls are records, which members do not read."""
    if not actor.may(Right.DECIDE):
        actor.require(Right.READ_RECORDS)
    return selectors.event_for(actor, pk)


def _on_watch() -> dict[str, str]:
    chiefs, supervisors = recipients.duty_chiefs(), people.psc_supervisors()
    return {
        "duty_chief": str(chiefs[0]) if chiefs else "",
        "supervisor": str(supervisors[0]) if len(supervisors) == 1 else "",
    }


def _context(actor: Actor, event: Event) -> dict[str, Any]:
    now, active = timezone.now(), event.state in (Event.State.APPROVED, Event.State.RUNNING)
    places = day.places(event, now) if event.starts and event.ends else []
    blocked = [each.unit for each in places if active and each.due and each.obstacle]
    offers = day.stand_ins(event, blocked, now) if actor.may(Right.DISPATCH) else {}
    return {
        "event": event,
        "places": [(each, offers.get(each.unit.pk, [])) for each in places],
        "free": [each.unit for each in places if each.can_be_sent],
        "unconfirmed": any(each.due and not (each.booked.flag and each.obstacle) for each in places) or not event.area,
        "active": active,
        "due": active and selectors.period_due(event, now) is not None,
        "calls": day.open_calls(event),
        "in_command": active and allowed(people.require_commander, actor, event),
        "plan": selectors.plan_in_force(event),
        "remarks": event.area.incident.remarks.order_by("-at", "-pk")[:60] if event.area else [],
    }
