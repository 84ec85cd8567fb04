from datetime import timedelta

from django.http import HttpResponse
from django.shortcuts import get_object_or_404, render
from django.utils import timezone

from dispatchcore.department.selectors import calendar, in_order, station_named, stations_for
from dispatchcore.rules.access import Right
from dispatchcore.status import selectors
from dispatchcore.status.forms import DecisionForm, RequestForm
from dispatchcore.status.models import StatusRequest
from dispatchcore.status.services import requests as services
from dispatchcore.web.pages import Done, Request, form_page, page, paged, posted, submit


@page(Right.READ_RECORDS)
def requests(request: Request) -> HttpResponse:
    found = selectors.requests_for(request.actor)
    context = {
        "pending": found.filter(state=StatusRequest.State.PENDING).order_by("starts"),
        "approved": found.filter(state=StatusRequest.State.APPROVED).order_by("starts"),
        "closed": paged(request, found.exclude(state__in=StatusRequest.OPEN), 20),
        "stations": in_order(stations_for(request.actor, Right.REQUEST)),
    }
    return render(request, "status/requests.html", context)


@page(Right.REQUEST, methods=("GET", "POST"))
def ask(request: Request, number: str) -> HttpResponse:
    station = station_named(number)
    request.actor.require(Right.REQUEST, station)
    starts = timezone.now().replace(minute=0, second=0, microsecond=0) + timedelta(hours=1)
    initial = {"starts": starts, "ends": starts + timedelta(hours=2), "units": request.GET.getlist("unit")}
    form = RequestForm(
        posted(request), station=station, initial=initial | selectors.signature_for(request.actor, station)
    )

    def act() -> Done:
        fields = dict(form.cleaned_data)
        units = fields.pop("units")
        asked = services.ask(actor=request.actor, request=StatusRequest(station=station, **fields), units=units)
        return Done("The request has gone to the Duty Chief.", asked.get_absolute_url())

    return submit(request, form, act) or form_page(request, "status/ask.html", form, station=station)


@page(Right.VIEW, methods=("GET", "POST"))
def one_request(request: Request, pk: int) -> HttpResponse:
    actor = request.actor
    asked = get_object_or_404(StatusRequest.objects.select_related("station"), pk=pk)
    if not actor.may(Right.DECIDE):
        actor.require(Right.READ_RECORDS, asked.station)
    form = DecisionForm(posted(request))

    def act() -> Done:
        services.DECISIONS[form.cleaned_data["decision"]](actor=actor, request=asked, note=form.cleaned_data["note"])
        return Done(f"{asked.get_state_display()}.", asked.get_absolute_url())

    if response := submit(request, form, act):
        return response
    asked.refresh_from_db()
    now, pending = timezone.now(), asked.state == StatusRequest.State.PENDING
    return form_page(
        request,
        "status/request.html",
        form,
        asked=asked,
        begun=not pending and asked.starts <= now,
        cost=selectors.cost_of(asked, now) if pending else None,
        clashes=selectors.clashes(asked).prefetch_related("units") if pending else [],
        events=calendar(asked.starts, asked.ends).filter(kind="event", units__in=asked.units.all()).distinct(),
        may_withdraw=asked.requested_by_id == actor.user_id or actor.may(Right.SET_STATUS, asked.station),
    )
