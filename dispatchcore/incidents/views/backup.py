"""For when the CAD is down: a pack to print beforehand, and backfill afterwards (SOP 300-05 §2.B)."""

from django.http import HttpResponse
from django.shortcuts import render
from django.urls import reverse

from dispatchcore.department.models import Station
from dispatchcore.geography import selectors as geography
from dispatchcore.geography.models import Box
from dispatchcore.incidents import lookups
from dispatchcore.incidents.forms.backfill import BackfillForm, WrittenForms
from dispatchcore.incidents.services.backfill import backfill as enter
from dispatchcore.incidents.views.patterns import with_lines
from dispatchcore.rules.access import Right
from dispatchcore.rules.refusals import BadInput
from dispatchcore.rules.wording import natural
from dispatchcore.status import selectors as status
from dispatchcore.web.pages import Done, Request, form_page, page, posted, submit

PARTS = {
    "order": "Station order by box",
    "patterns": "Response patterns",
    "status": "Unit status",
    "forms": "Blank tracking forms",
}
STATIONS_LISTED, BLANK_FORMS = 20, 10


@page(Right.DISPATCH, methods=("GET", "POST"))
def backup(request: Request) -> HttpResponse:
    form, rows = BackfillForm(posted(request)), WrittenForms(posted(request))

    def act() -> Done:
        if not rows.is_valid():
            raise BadInput("Check the units below.")
        incident = form.incident
        lines = [row.written(incident.dispatched_at) for row in rows if row.has_changed()]
        return Done(f"Entered as call {enter(actor=request.actor, incident=incident, lines=lines)}.", reverse("backup"))

    response = submit(request, form, act)
    return response or form_page(
        request, "incidents/backup.html", form, rows=rows, parts=PARTS, call_types=lookups.dispatchable()
    )


@page(Right.DISPATCH)
def pack(request: Request) -> HttpResponse:
    parts = [part for part in PARTS if part in request.GET.getlist("part")] or list(PARTS)
    context: dict[str, object] = {"parts": parts, "forms": range(BLANK_FORMS), "form_rows": range(14)}
    if "order" in parts:
        context["boxes"] = _station_order()
    if "patterns" in parts:
        context["call_types"] = with_lines().filter(in_use=True)
    if "status" in parts:
        units = status.by_station(status.unit_periods())
        stations = sorted(status.station_periods(), key=lambda period: natural(period.station.number))
        context["stations"] = [(period, units[period.station_id]) for period in stations]
    return render(request, "incidents/pack.html", context)


def _station_order() -> list[tuple[str, str]]:
    numbers, rows = dict(Station.objects.values_list("pk", "number")), []
    for box, trips in geography.every_listing(geography.station_points()):
        ranked = sorted((trip, pk) for pk, trip in trips.items() if trip.seconds is not None)[:STATIONS_LISTED]
        order = " ".join(numbers[pk] + "*" * (trip.source == "estimate") for trip, pk in ranked)
        rows.append(
            (
                box.number + ("" if box.area == Box.Area.HYDRANT else f" {box.area}"),
                order or "No listing and no position",
            )
        )
    return sorted(rows, key=lambda row: natural(row[0]))
