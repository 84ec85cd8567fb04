"""An IAP: the bench on which a draft is put together, and the page on which the others are read."""

from functools import partial
from typing import Any

from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import redirect
from django.utils import timezone

from dispatchcore.rules.access import Actor, Right
from dispatchcore.rules.refusals import BadInput, Refusal
from dispatchcore.web.downloads import pdf_response
from dispatchcore.web.once import fingerprint_of
from dispatchcore.web.pages import Request, UnknownButton, form_page, page, press
from dispatchcore.web.tasks import Button, Task, run, shown
from events import forms, people, printing, selectors
from events.ics import reading
from events.ics.check import Problem
from events.ics.document import Document
from events.ics.forms import OPTIONAL, PERIOD_FORMS
from events.ics.periods import span_of, units_on
from events.models import PlanVersion
from events.people import allowed
from events.services import plans, versions
from events.views.events import map_of

State = PlanVersion.State


def entries_of(period: Document) -> list[tuple[str, str]]:
    """Each form's name and title, in the order in which they are best filled in: the ICS-204s use the channels."""
    single = [(number, form.title) for number, form in PERIOD_FORMS.items() if number != "204" and period[number]]
    lists = [(f"204-{place}", each["name"] or "Assignment List") for place, each in enumerate(period["204"], start=1)]
    return single[:3] + lists + single[3:]


@page(Right.PLAN_EVENT, methods=("POST",))
def open_draft(request: Request, pk: int) -> HttpResponse:
    return redirect(plans.open_draft(actor=request.actor, event=selectors.event_for(request.actor, pk)))


@page(Right.VIEW)
def plan_pdf(request: Request, pk: int, number: int) -> HttpResponse:
    plan = selectors.plan_for(request.actor, pk, number)
    return pdf_response(printing.plan_pdf(plan), f"{plan.event} {plan}")


@page(Right.VIEW, methods=("GET", "POST"))
def plan(request: Request, pk: int, number: int) -> HttpResponse:
    actor, found = request.actor, selectors.plan_for(request.actor, pk, number)
    copies = selectors.distribution(found)
    tasks = _tasks(actor, found, unread=any(c.user_id == actor.user_id and not c.acknowledged_at for c in copies))
    then = found.event.get_absolute_url() if request.POST.get("do") == "discard" else found.get_absolute_url()
    if response := run(request, tasks, then=then):
        return response
    found.refresh_from_db()
    document, owner = printing.document_of(found), people.is_owner(actor, found.event)
    before, changes = printing.changes(found)
    context: dict[str, Any] = {
        "event": found.event,
        "plan": found,
        "owner": owner,
        "before": before,
        "changes": changes,
    }
    context |= {"now": timezone.now(), **shown(tasks)}
    if owner and found.state == State.DRAFT and found.event.is_open:
        problems = printing.problems(found)
        periods = [_on_bench(document, each, at, problems) for at, each in enumerate(document["periods"], start=1)]
        context |= {"periods": periods, "problems": problems, "seen": fingerprint_of(found.periods)}
        return form_page(
            request, "events/bench.html", last=found.event.plans.filter(number=number - 1).first(), **context
        )
    stations = {grant.station_id for grant in actor.grants}
    own = {str(each) for each in selectors.units_of(found.event) if each.unit.station_id in stations}
    return form_page(
        request,
        "events/plan.html",
        document=document,
        periods=[(span_of(each), list(reading.sheets_of(each))) for each in document["periods"]],
        own=[
            (span_of(period), each, mine)
            for period in document["periods"]
            for each in period["204"]
            if (mine := [name for name in units_on(each) if name in own])
        ],
        copies=copies,
        acknowledged=sum(bool(copy.acknowledged_at) for copy in copies),
        in_force=selectors.plan_in_force(found.event),
        map=map_of(document["bounds"]) if document["bounds"] else None,
        **context,
    )


@page(Right.PLAN_EVENT, methods=("POST",))
def arrange(request: Request, pk: int, number: int, period: int) -> HttpResponse:
    """The bench's buttons: they add, remove and move things, and change no form's words."""
    found, (verb, _, form) = selectors.plan_for(request.actor, pk, number), request.POST.get("do", "").partition(":")
    on: dict[str, Any] = {"actor": request.actor, "plan": found, "seen": request.POST.get("seen", "")}
    people.require_owner(request.actor, found.event)
    if verb == "add":
        try:
            return redirect("plan-form", pk, number, period, plans.add_form(period=period, number=form, **on))
        except Refusal as refusal:
            messages.error(request, refusal.message)
            return redirect(found)

    def act() -> str:
        if verb == "times":
            times = forms.PeriodForm(request.POST)
            if not times.is_valid():
                raise BadInput(" ".join(str(errors[0]) for errors in times.errors.values()))
            plans.set_times(period=period, span=(times.cleaned_data["starts"], times.cleaned_data["ends"]), **on)
        elif verb == "place":
            plans.place_units(period=period, places=request.POST.dict(), **on)
        elif verb == "remove":
            plans.remove_form(period=period, form=form, **on)
        elif verb == "add-period":
            plans.add_period(**on)
        elif verb == "remove-period":
            plans.remove_period(period=period, **on)
        else:
            raise UnknownButton
        return "Saved."

    return press(request, act, back=found.get_absolute_url())


def _on_bench(document: Document, period: Document, number: int, problems: list[Problem]) -> dict[str, Any]:
    entries, faulty = entries_of(period), {each.form for each in problems if each.period == number}
    lists = {f"204-{place}": units_on(each) for place, each in enumerate(period["204"], start=1)}
    return {
        "number": number,
        "span": span_of(period),
        "times": forms.PeriodForm(
            initial=dict(zip(("starts", "ends"), span_of(period), strict=True)), auto_id=f"{number}-%s"
        ),
        "forms": [(name, title, lists.get(name), name in faulty) for name, title in entries],
        "lists": [(name, title) for name, title in entries if name in lists],
        "places": [(unit, next((name for name in lists if unit in lists[name]), "")) for unit in document["units"]],
        "absent": [PERIOD_FORMS[each] for each in OPTIONAL if not period[each]],
    }


def _tasks(actor: Actor, plan: PlanVersion, *, unread: bool) -> dict[str, Task]:
    def on(service: Any) -> Any:
        return partial(service, actor=actor, plan=plan)

    draft = plan.state == State.DRAFT and plan.event.is_open
    return {
        "submit": Task(
            "Submit",
            draft and bool(plan.event.duty_chief_id) and allowed(people.require_commander, actor, plan.event),
            [Button("submit", "Submit to the Duty Chief", on(versions.submit), "The IAP has gone to the Duty Chief.")],
        ),
        "decide": Task(
            "Your decision",
            plan.state == State.SUBMITTED and allowed(people.require_plan_approver, actor, plan),
            [
                Button("approve", "Approve and distribute", on(versions.approve), "Approved and distributed."),
                Button("return", "Return it", on(versions.send_back), "Returned to the Event IC.", "danger"),
            ],
            forms.PlanDecisionForm,
        ),
        "acknowledge": Task(
            "Acknowledge", unread, [Button("acknowledge", "I have read it", on(versions.acknowledge), "Acknowledged.")]
        ),
        "discard": Task(
            "Discard this draft",
            draft and people.is_owner(actor, plan.event) and bool(selectors.plan_in_force(plan.event)),
            [Button("discard", "Discard it", on(plans.discard), "The approved version stands.", "danger")],
        ),
    }
