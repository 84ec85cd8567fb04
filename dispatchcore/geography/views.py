"""Boxes and their listings."""

from typing import Any

from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import redirect, render

from dispatchcore.department.models import Station
from dispatchcore.department.selectors import department, in_order
from dispatchcore.geography import selectors
from dispatchcore.geography.challenges.selectors import challenges_for
from dispatchcore.geography.due import close_calls, due_at
from dispatchcore.geography.models import Box, Challenge
from dispatchcore.geography.roads.selectors import road_map, route
from dispatchcore.rules.access import Right
from dispatchcore.rules.refusals import BadInput, Conflict
from dispatchcore.web.pages import Request, page, paged

HISTORY_SHOWN = 20


def map_data() -> dict[str, Any]:
    roads = road_map()
    return selectors.backdrop() | {"roads": roads.credit if roads else None}


@page(Right.READ_RECORDS)
def boxes(request: Request) -> HttpResponse:
    if number := request.GET.get("box", "").strip():
        try:
            return redirect(selectors.box_numbered(number))
        except BadInput as refusal:
            messages.error(request, refusal.message)
    context = {
        "map": map_data() | {"points": selectors.box_points()},
        "count": Box.objects.count(),
        "unplaced": paged(request, Box.objects.filter(latitude=None), 100),
        "challenges": challenges_for(request.actor).filter(state__in=[*Challenge.UNDECIDED, Challenge.State.UPHELD]),
    }
    return render(request, "geography/boxes.html", context)


@page(Right.READ_RECORDS)
def box(request: Request, number: str) -> HttpResponse:
    shown, companies = selectors.box_named(number), department().alarm_companies
    due = due_at(shown)
    chosen = next((each for each in due if each.station.number == request.GET.get("from")), due[0] if due else None)
    numbers = dict(Station.objects.values_list("pk", "number"))
    context: dict[str, Any] = {
        "box": shown,
        "alarms": due[:companies],
        "rest": due[companies:],
        "chosen": chosen,
        "challenges": challenges_for(request.actor).filter(box=shown),
        "history": [
            (each, [numbers[entry[0]] for entry in each.entries[:companies]])
            for each in shown.listings.order_by("-pk")[:HISTORY_SHOWN]
        ],
        "map": map_data() | {"box": shown.point and [shown.number, *shown.point]},
    }
    try:
        if chosen:
            context["route"] = found = route(chosen.station, shown)
            context["map"]["route"] = found.points
    except Conflict as refusal:
        context["no_route"] = refusal.message
    return render(request, "geography/box.html", context)


@page(Right.READ_RECORDS)
def close(request: Request) -> HttpResponse:
    stations = in_order(Station.objects.filter(on_roster=True))
    at = [station.pk for station in stations if station.number == request.GET.get("station")] or None
    rows = paged(request, close_calls(first_due=request.GET.get("due") != "any", at=at))
    return render(request, "geography/close.html", {"rows": rows, "stations": stations})
