"""The form on which an event is described."""

from copy import copy
from typing import Any

from django.db.models import Q
from django.http import HttpResponse, JsonResponse
from django.template.loader import render_to_string
from django.urls import reverse
from django.utils import timezone

from dispatchcore.clock.desk import writing
from dispatchcore.department.models import Unit
from dispatchcore.geography.selectors import box_points
from dispatchcore.rules.access import Right
from dispatchcore.rules.bounds import as_geojson
from dispatchcore.rules.refusals import BadInput
from dispatchcore.rules.wording import natural
from dispatchcore.web.forms import rebase
from dispatchcore.web.pages import Done, Request, form_page, page, posted, submit
from events import people, rules, selectors
from events.bounds import LARGEST_FILE, read_bounds
from events.forms import EventForm
from events.models import Event
from events.services import approvals, drafts
from events.services.notes import expect
from events.views import autosave
from events.views.events import map_of


@page(Right.PLAN_EVENT, methods=("GET", "POST"))
def edit(request: Request, pk: int) -> HttpResponse:
    event = selectors.event_for(request.actor, pk)
    people.require_owner(request.actor, event)
    form = EventForm(posted(request), event)
    if autosave.is_autosave(request):
        return autosave.answer(lambda: _as_typed(request, event, form))
    if not form.is_bound:
        expect(event, *Event.OPEN)

    def act() -> Done:
        drafts.change(actor=request.actor, event=event, **form.as_change())
        if request.POST.get("do") != "next":
            return Done("Saved.", event.get_absolute_url())
        if event.needs_iap:
            return Done("", reverse("briefing", args=[event.pk]))
        approvals.submit(actor=request.actor, event=event)
        return Done("The request has gone to the Duty Chief.", event.get_absolute_url())

    if response := submit(request, form, act):
        return response
    event.refresh_from_db()
    rebase(form, "revision", event.revision)
    chosen = form["units"].value()
    units = Unit.objects.filter(Q(on_roster=True) | Q(designator__in=chosen)).select_related("type", "station")
    return form_page(
        request,
        "events/edit.html",
        form,
        roster=sorted(units, key=lambda unit: (natural(unit.station.number), unit.listing_order)),
        chosen=chosen,
        extra=form["extra_crews"].value(),
        map=map_of(event.bounds) | {"boxes": box_points()},
        **_summary(event, form),
    )


@page(Right.PLAN_EVENT, methods=("POST",))
def bounds_file(request: Request) -> HttpResponse:
    """Reads a file for the map. It is saved with the rest of the form."""
    file = request.FILES.get("file")
    try:
        return JsonResponse({"bounds": as_geojson(read_bounds(file.read(LARGEST_FILE + 1) if file else b""))})
    except BadInput as refusal:
        return JsonResponse({"error": refusal.message}, status=400)


def _as_typed(request: Request, event: Event, form: EventForm) -> dict[str, Any]:
    """A draft is saved. A submitted event is only previewed, since a change to it is announced."""
    if not form.is_valid():
        name, errors = next(iter(form.errors.items()))
        raise BadInput(f"{form[name].label}: {errors[0]}")
    fields = {}
    if request.headers["X-Autosave"] == "save":
        with writing():
            event.refresh_from_db()
            expect(event, Event.State.DRAFT)
            fields["revision"] = drafts.change(actor=request.actor, event=event, **form.as_change()).revision
    return {"fields": fields, "summary": render_to_string("events/path.html", _summary(event, form), request)}


def _summary(stored: Event, form: EventForm) -> dict[str, Any]:
    event, count = copy(stored), stored.units.count()
    if form.is_bound:
        for name in {"starts", "dedicated_command", "wants_radio"} & set(form.cleaned_data):
            setattr(event, name, form.cleaned_data[name])
        count = len(form.cleaned_data.get("units", []))
    event.path = event.path if event.keeps_its_path else rules.path_for(count, event.dedicated_command)
    why = "" if event.keeps_its_path else rules.why_that_path(count, event.dedicated_command)
    return {"event": event, "why": why, "now": timezone.now()}
