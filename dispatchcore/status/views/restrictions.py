from django.http import HttpResponse
from django.shortcuts import render
from django.urls import reverse

from dispatchcore.department.selectors import station_named
from dispatchcore.rules.access import Right
from dispatchcore.status import selectors
from dispatchcore.status.services import restrictions as services
from dispatchcore.web.pages import Request, page, paged, press, typed_note


@page(Right.READ_RECORDS)
def restrictions(request: Request) -> HttpResponse:
    lifted = paged(request, selectors.restrictions_for(request.actor).exclude(ends=None), 20)
    context = {"restricted": selectors.restricted_stations(request.actor), "lifted": lifted}
    return render(request, "status/restrictions.html", context)


@page(Right.LIFT, methods=("POST",))
def lift(request: Request, number: str) -> HttpResponse:
    station = station_named(number)

    def act() -> str:
        services.lift(actor=request.actor, station=station, note=typed_note(request))
        return f"The restriction at {station} is lifted."

    return press(request, act, back=reverse("restrictions"))
