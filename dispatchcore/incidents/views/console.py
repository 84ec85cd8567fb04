from typing import Any

from django.http import HttpResponse
from django.shortcuts import render
from django.urls import reverse
from django.utils import timezone

from dispatchcore.department.selectors import station_named
from dispatchcore.geography.models import Box
from dispatchcore.geography.selectors import hazards_at
from dispatchcore.incidents import lookups, selectors
from dispatchcore.incidents.forms.console import CallForm, FireDangerForm, HazmatForm
from dispatchcore.incidents.models import Transmission
from dispatchcore.incidents.plans import plan_call
from dispatchcore.incidents.previews import preview
from dispatchcore.incidents.services import command, dispatching, patterns
from dispatchcore.incidents.views.live import live_context, live_part
from dispatchcore.rules.access import Right
from dispatchcore.rules.refusals import BadInput, Refusal
from dispatchcore.web.pages import Done, Request, form_page, page, posted, press, submit


@page(Right.DISPATCH, methods=("GET", "POST"))
def console(request: Request) -> HttpResponse:
    form = CallForm(posted(request))

    def act() -> Done:
        sent = dispatching.dispatch(
            actor=request.actor, incident=form.incident, choice=form.choice, unit_asked=form.cleaned_data["unit_asked"]
        )
        return Done("", f"{reverse('console')}?sent={sent.pk}")

    if response := submit(request, form, act):
        return response
    danger, set_today = lookups.fire_danger(timezone.now())
    return form_page(
        request,
        "incidents/console.html",
        form,
        sent=just_sent(request),
        call_types=lookups.dispatchable(),
        hazmat=HazmatForm(),
        danger=danger,
        danger_set_today=set_today,
        danger_form=FireDangerForm(initial={"level": danger.level}),
        has_boxes=Box.objects.exists(),
        **_previewed(request),
        **live_context(_in_progress),
    )


def just_sent(request: Request) -> Transmission | None:
    pk = request.GET.get("sent", "")
    wanted = request.method == "GET" and pk.isascii() and pk.isdecimal() and len(pk) < 19
    return Transmission.objects.filter(pk=pk).select_related("incident").first() if wanted else None


@page(Right.DISPATCH, methods=("POST",))
def recommend(request: Request) -> HttpResponse:
    return render(request, "incidents/recommendation.html", _previewed(request))


@page(Right.DISPATCH)
def in_progress(request: Request) -> HttpResponse:
    return live_part(request, "incidents/in_progress.html", _in_progress)


@page(Right.DISPATCH, methods=("POST",))
def hazmat_level(request: Request) -> HttpResponse:
    form, call = HazmatForm(request.POST), CallForm(request.POST)
    call.is_valid()
    listed_site = any(
        each.hazmat for each in hazards_at(call.cleaned_data.get("box"), call.cleaned_data.get("address", ""))
    )
    advice = lookups.hazmat_level(form.cleaned_data["signs"] if form.is_valid() else [], listed_site=listed_site)
    return render(request, "incidents/hazmat_level.html", {"advice": advice})


@page(Right.SET_FIRE_DANGER, methods=("POST",))
def fire_danger(request: Request) -> HttpResponse:
    def act() -> str:
        form = FireDangerForm(request.POST)
        if not form.is_valid():
            raise BadInput("Choose a class from 1 to 5.")
        return f"Today's fire danger: {patterns.set_fire_danger(actor=request.actor, **form.cleaned_data)}."

    return press(request, act, back=reverse("console"))


@page(Right.DISPATCH, methods=("POST",))
def attended(request: Request) -> HttpResponse:
    def act() -> str:
        station = station_named("".join(filter(str.isprintable, request.POST.get("station", ""))).strip())
        return f"Announce: {command.station_attended(actor=request.actor, station=station)}"

    return press(request, act, back=reverse("console"))


def _in_progress() -> dict[str, Any]:
    return {"calls": selectors.open_calls(), "prompts": selectors.open_prompts()}


def _previewed(request: Request) -> dict[str, Any]:
    """As soon as there is a call type and a box, whatever else is still to be typed."""
    if request.method != "POST" or not request.POST.get("call_type", "").strip():
        return {}
    form, now = CallForm(request.POST), timezone.now()
    for name in ("call_type", "box", "opposite_box", "circumstances"):
        if name in form.errors:
            return {"problem": form.errors[name][0]}
    try:
        return {"preview": preview(plan_call(form.incident, now), now, **form.ticks), "about": form.about}
    except Refusal as refusal:
        return {"problem": refusal.message}
