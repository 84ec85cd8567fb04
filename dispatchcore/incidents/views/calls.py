from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from django.db.models import Q
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, render
from django.utils import timezone

from dispatchcore.department.models import Unit
from dispatchcore.incidents import selectors
from dispatchcore.incidents.forms import calls as forms
from dispatchcore.incidents.forms.console import AdditionForm
from dispatchcore.incidents.models import Gap, Incident, Transmission, UnitResponse
from dispatchcore.incidents.plans import plan_addition
from dispatchcore.incidents.previews import preview
from dispatchcore.incidents.services import assignments, bids, command, dispatching, responses, switching
from dispatchcore.incidents.views.console import just_sent
from dispatchcore.incidents.views.live import live_context, live_part
from dispatchcore.rules.access import Actor, Right
from dispatchcore.rules.refusals import BadInput, Refusal
from dispatchcore.rules.status import Status
from dispatchcore.rules.units import Category
from dispatchcore.status.models import StatusPeriod
from dispatchcore.web.pages import Done, Request, form_page, page, paged, posted, submit
from dispatchcore.web.scope import within


@dataclass(frozen=True)
class Task:
    title: str
    form: type[forms.OnCallForm]
    act: Callable[..., object]
    right: Right = Right.DISPATCH


def _switch(*, actor: Actor, incident: Incident, **data: Any) -> None:
    switching.switch(actor=actor, **data)


def _mutual_aid(*, actor: Actor, incident: Incident, gap: int, mutual_aid: str) -> None:
    dispatching.dismiss_gap(actor=actor, gap=Gap.objects.get(pk=gap), mutual_aid=mutual_aid)


TASKS = {
    "update": Task("Report from the scene", forms.UpdateForm, command.status_update),
    "command": Task("Command", forms.CommandForm, command.establish_command),
    "hold": Task("Hold and cancel units", forms.HoldForm, command.hold),
    "switch": Task("Switch to a like unit", forms.SwitchForm, _switch),
    "aid": Task("Fill a slot by mutual aid", forms.MutualAidForm, _mutual_aid),
    "bid": Task("Request to respond", forms.BidForm, bids.ask_to_respond, Right.RESPOND),
    "remark": Task("Add a remark", forms.RemarkForm, command.add_remark),
}


@page(Right.READ_RECORDS)
def calls(request: Request) -> HttpResponse:
    words = request.GET.get("find", "")[:200]
    found = selectors.searched(words)
    context = {
        "words": words,
        "open": [selectors.view_of(incident) for incident in found.filter(closed_at=None)],
        "closed": paged(request, found.exclude(closed_at=None), 25),
    }
    return render(request, "incidents/calls.html", context)


@page(Right.READ_RECORDS, methods=("GET", "POST"))
def call(request: Request, pk: int) -> HttpResponse:
    incident, actor = get_object_or_404(Incident.objects.select_related("call_type", "box"), pk=pk), request.actor
    chosen = request.POST.get("task")
    if request.method == "POST":
        if chosen not in TASKS:
            raise BadInput("That form is not known. Reload the page.")
        actor.require(TASKS[chosen].right)
    offered = [
        name
        for name, task in TASKS.items()
        if actor.may(task.right)
        and (name in (chosen, "remark") or not (incident.closed_at or incident.is_event or incident.covers_id))
    ]
    task_forms = {name: _form(request, name, incident, bound=name == chosen) for name in offered}
    form = task_forms.get(chosen or "")
    if form and chosen:

        def act() -> Done:
            TASKS[chosen].act(actor=actor, incident=incident, **form.cleaned_data)
            return Done("Recorded.", incident.get_absolute_url())

        if response := submit(request, form, act):
            return response
    tasks = [(name, TASKS[name].title, each) for name, each in task_forms.items()]
    context = live_context(lambda: _as_it_stands(actor, pk))
    return form_page(
        request, "incidents/call.html", form, incident=incident, tasks=tasks, sent=just_sent(request), **context
    )


@page(Right.READ_RECORDS)
def call_live(request: Request, pk: int) -> HttpResponse:
    return live_part(request, "incidents/call_live.html", lambda: _as_it_stands(request.actor, pk))


@page(Right.DISPATCH, methods=("GET", "POST"))
def add(request: Request, pk: int) -> HttpResponse:
    incident = assignments.still_open(get_object_or_404(Incident, pk=pk))
    asked = {"what": request.GET.get("what", "units")}
    form = AdditionForm(posted(request), incident=incident, initial=asked)

    def act() -> Done:
        sent = dispatching.add(actor=request.actor, incident=incident, addition=form.addition, choice=form.choice)
        return Done("", f"{incident.get_absolute_url()}?sent={sent.pk}")

    if response := submit(request, form, act):
        return response
    shown = _previewed(AdditionForm(request.POST or asked, incident=incident), incident)
    return form_page(request, "incidents/add.html", form, incident=incident, **shown)


@page(Right.DISPATCH, methods=("POST",))
def recommend_addition(request: Request, pk: int) -> HttpResponse:
    incident = assignments.reloaded(get_object_or_404(Incident, pk=pk))
    return render(
        request, "incidents/recommendation.html", _previewed(AdditionForm(request.POST, incident=incident), incident)
    )


@page(Right.READ_RECORDS)
def printout(request: Request, pk: int) -> HttpResponse:
    sent = get_object_or_404(Transmission.objects.select_related("incident__call_type", "incident__box"), pk=pk)
    lines = selectors.view_of(selectors.incidents().get(pk=sent.incident_id)).units
    stations = list(
        dict.fromkeys(line.response.runs_from for line in lines if line.response.transmission_id == sent.pk)
    )
    return render(
        request,
        "incidents/printout.html",
        {"sent": sent, "incident": sent.incident, "lines": lines, "stations": stations},
    )


@page(Right.READ_RECORDS)
def own_units_live(request: Request) -> HttpResponse:
    return live_part(request, "incidents/own_units.html", lambda: own_units(request.actor))


def own_units(actor: Actor) -> dict[str, Any]:
    """An officer's are their station's units; a battalion chief's, the chief's car."""
    stations = [grant.station_id for grant in actor.grants if grant.station_id]
    battalions = [grant.battalion_id for grant in actor.grants if grant.battalion_id]
    own = Q(station__in=stations) | Q(station__battalion__in=battalions, unit__type__category=Category.COMMAND)
    found = UnitResponse.objects.filter(own, within(actor, Right.RESPOND), ended_at=None)
    found = found.select_related(
        "unit__type", "resource", "transmission", "incident__call_type", "incident__box", "incident__area", "working"
    )
    return {"lines": [selectors.UnitLine(response, None) for response in found]}


def _form(request: Request, name: str, incident: Incident, *, bound: bool) -> forms.OnCallForm:
    form = TASKS[name].form(request.POST if bound else None, incident=incident, prefix=name)
    if name == "bid":
        own = Unit.objects.filter(
            within(request.actor, Right.RESPOND), on_roster=True, type__category=Category.SUPPRESSION
        )
        form.fields["unit"].queryset = own  # type: ignore[attr-defined]
    return form


def _as_it_stands(actor: Actor, pk: int) -> dict[str, Any]:
    call = selectors.view_of(get_object_or_404(selectors.incidents(), pk=pk))
    stations = {line.response.station_id for line in call.active}
    periods = list(StatusPeriod.as_at().filter(station__in=stations))
    on_radio = {(p.station_id, key) for p in periods if p.status == Status.AOR and p.crew_out for key in p.crews}
    chief = bids.first_chief(call.incident) if call.bids else None
    return {
        "call": call,
        "prompts": selectors.open_prompts(Q(incident=pk)) if actor.may(Right.DISPATCH) else [],
        "remarks": call.incident.remarks.all(),
        "transmissions": call.incident.transmissions.all(),
        "answerable": {
            line.response.pk
            for line in call.units
            if responses.may_answer(actor, line.response.unit, line.response.station)
        },
        "returning": {
            line.response.pk for line in call.active if (line.response.station_id, line.response.crew_key) in on_radio
        },
        "may_authorise": actor.may(Right.AUTHORISE, chief.station) if chief else actor.may(Right.DISPATCH),
    }


def _previewed(form: AdditionForm, incident: Incident) -> dict[str, Any]:
    if "what" in form.errors:
        return {"problem": form.errors["what"][0]}
    try:
        now = timezone.now()
        return {"preview": preview(plan_addition(incident, form.addition, now), now, **form.ticks), "about": form.about}
    except Refusal as refusal:
        return {"problem": refusal.message}
