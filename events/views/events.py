from datetime import timedelta
from functools import partial
from typing import Any

from django.http import HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse
from django.utils import timezone

from dispatchcore.department import selectors as department
from dispatchcore.geography.selectors import backdrop
from dispatchcore.rules.access import Actor, Right
from dispatchcore.rules.bounds import Bounds, as_geojson
from dispatchcore.rules.slots import Slot, operational_day
from dispatchcore.rules.status import UNAVAILABLE
from dispatchcore.rules.units import PRIMARY
from dispatchcore.status.selectors import requests_for, unit_periods
from dispatchcore.web.forms import rebase
from dispatchcore.web.pages import Done, Request, asked_day, form_page, page, paged, submit
from dispatchcore.web.tasks import Button, Task, run, shown
from events import forms, people, selectors
from events.cost import cost_of
from events.models import Event, RadioRequest
from events.people import allowed
from events.services import approvals, drafts, radio

State = Event.State


def map_of(bounds: Bounds) -> dict[str, Any]:
    return backdrop() | {"bounds": as_geojson(bounds)}


@page(Right.VIEW)
def events(request: Request) -> HttpResponse:
    found, words = selectors.events_for(request.actor), request.GET.get("q", "").strip()
    current = list(found.filter(state__in=Event.OPEN).exclude(state=State.DRAFT, revision=1))
    groups = {
        "In progress": [State.RUNNING],
        "Awaiting approval": [State.REQUESTED],
        "To come": [State.PLANNING, State.APPROVED],
        "Your drafts": [State.DRAFT],
    }
    past = found.exclude(state__in=Event.OPEN).exclude(requested_at=None).filter(name__icontains=words)
    context = {
        "groups": [(title, [each for each in current if each.state in states]) for title, states in groups.items()],
        "any_open": bool(current),
        "past": paged(request, past.order_by("-starts"), 20),
        "words": words,
    }
    return render(request, "events/events.html", context)


@page(Right.PLAN_EVENT, methods=("POST",))
def new(request: Request) -> HttpResponse:
    return redirect("event-edit", drafts.blank_draft(actor=request.actor).pk)


@page(Right.PLAN_EVENT, methods=("POST",))
def copy(request: Request, pk: int) -> HttpResponse:
    event = selectors.event_for(request.actor, pk)

    def act() -> Done:
        draft = drafts.copy_event(actor=request.actor, event=event)
        return Done(
            "This is a copy. Check its date, and the names in its forms.", reverse("event-edit", args=[draft.pk])
        )

    return submit(request, forms.NoteForm(request.POST), act) or redirect(event)


@page(Right.VIEW, methods=("GET", "POST"))
def event(request: Request, pk: int) -> HttpResponse:
    actor = request.actor
    found = selectors.event_for(actor, pk)
    tasks = _tasks(actor, found)
    if response := run(request, tasks, then=found.get_absolute_url()):
        return response
    found.refresh_from_db()
    rebase(tasks["decide"].form, "revision", found.revision)
    units = selectors.units_of(found)
    periods = {each.unit_id: each for each in unit_periods().filter(unit__in=[each.unit for each in units])}
    weighing = found.state in (State.DRAFT, State.REQUESTED) and found.starts and found.ends
    plans = found.plans.defer("periods", "printed")
    return form_page(
        request,
        "events/event.html",
        event=found,
        owner=people.is_owner(actor, found),
        units=[(each, periods.get(each.unit_id)) for each in units],
        cost=cost_of(found) if weighing and allowed(people.require_weigher, actor, found) else None,
        approvers=people.approvers(found) if found.state == State.REQUESTED and not found.needs_iap else [],
        plans=[plan for plan in plans if allowed(people.require_plan_reader, actor, plan)],
        map=map_of(found.bounds) if found.bounds else None,
        now=timezone.now(),
        **shown(tasks),
    )


def _tasks(actor: Actor, event: Event) -> dict[str, Task]:
    def on(service: Any, **more: Any) -> Any:
        return partial(service, actor=actor, event=event, **more)

    def deny(duty_chief: object = None, **fields: Any) -> None:
        approvals.deny(actor=actor, event=event, **fields)

    owner, underway = people.is_owner(actor, event), event.is_open and event.state != State.DRAFT
    radio_waits = event.radio_requests.filter(state=RadioRequest.State.PENDING).exists()
    draft = event.state == State.DRAFT
    return {
        "submit": Task(
            "Submit",
            owner and draft,
            [
                Button(
                    "submit",
                    f"Submit to {'ESC' if event.needs_iap else 'the Duty Chief'}",
                    on(approvals.submit),
                    "Submitted.",
                )
            ],
        ),
        "decide": Task(
            "It has changed since it was approved" if event.calendar_entry_id else "Your decision",
            event.state == State.REQUESTED and allowed(people.require_approver, actor, event),
            [
                Button(
                    "approve",
                    "Support it" if event.needs_iap else "Approve",
                    on(approvals.approve),
                    "Its units are booked, and it is on the Master Calendar.",
                ),
                Button(
                    "deny", "Deny, and end the event" if event.calendar_entry_id else "Deny", deny, "Denied.", "danger"
                ),
            ],
            partial(forms.DecisionForm, event=event),
        ),
        "radio": Task(
            "Request a talk group or dispatcher",
            owner and underway and not radio_waits,
            [Button("radio", "Send to PSC", on(radio.ask), "The request has gone to PSC.")],
            forms.RadioForm,
        ),
        "radio_decision": Task(
            "Record the Director's decision",
            radio_waits and actor.may(Right.ASSIGN_RADIO) and not owner,
            [
                Button("radio-approve", "Approved", on(radio.decide, approve=True), "Recorded."),
                Button("radio-deny", "Denied", on(radio.decide, approve=False), "Recorded.", "danger"),
            ],
            forms.RadioDecisionForm,
        ),
        "chief": Task(
            "Assign another Duty Chief",
            underway and bool(event.duty_chief_id) and actor.may(Right.SUPPORT_EVENT),
            [Button("chief", "Assign", on(approvals.assign_chief), "Assigned.")],
            partial(forms.ChiefForm, event=event),
        ),
        "commander": Task(
            "Hand over command",
            event.state in (State.APPROVED, State.RUNNING)
            and (actor.may(Right.DECIDE) or actor.user_id == event.commander_id),
            [Button("commander", "Hand over", on(approvals.hand_over), "Command is handed over.")],
            forms.CommanderForm,
        ),
        "extend": Task(
            "Extend it",
            event.state == State.RUNNING and actor.may(Right.DECIDE) and not owner,
            [Button("extend", "Extend", on(approvals.extend), "Extended.")],
            partial(forms.ExtensionForm, initial={"ends": event.ends}),
        ),
        "cancel": Task(
            "Discard the draft" if draft else "Cancel the event",
            event.state in Event.AHEAD and allowed(people.require_canceller, actor, event),
            [
                Button(
                    "cancel",
                    "Discard it" if draft else "Cancel the event",
                    on(approvals.cancel),
                    "Cancelled.",
                    "danger",
                )
            ],
            forms.NoteForm,
        ),
    }


@page(Right.VIEW)
def conference_sheet(request: Request) -> HttpResponse:
    """What the Duty Chief reads out on the daily conference call (GO 06-32 §I.D.1.b.3)."""
    if not request.actor.may(Right.DECIDE):
        request.actor.require(Right.READ_RECORDS)
    zone = timezone.get_current_timezone()
    day = asked_day(request, "day", operational_day(timezone.now() + timedelta(hours=2), zone))
    starts, ends, week = (Slot(day + timedelta(days=days), "0700", zone).at for days in (0, 1, 8))
    entries = list(department.calendar(starts, ends))
    booked = selectors.events_for(request.actor).filter(calendar_entry__in=entries)
    context = {
        "day": day,
        "events": selectors.briefings(list(booked)),
        "others": [entry for entry in entries if entry.kind != entry.Kind.EVENT],
        "coming": department.calendar(ends, week).filter(starts__gte=ends),
        "undecided": selectors.events_for(request.actor).filter(state=State.REQUESTED, starts__lt=week),
        "requests": requests_for(request.actor).filter(state="pending", starts__lt=week).order_by("starts"),
        "unavailable": unit_periods()
        .filter(status__in=UNAVAILABLE, unit__type__category__in=PRIMARY)
        .order_by("status", "unit__designator"),
        "tours": department.tours_on_duty(starts).values(),
    }
    return render(request, "events/sheet.html", context)
