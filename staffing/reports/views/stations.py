from typing import Any

from django.db.models import Q
from django.http import HttpResponse
from django.shortcuts import render
from django.urls import reverse
from django.utils import timezone

from dispatchcore.department.models import Station
from dispatchcore.department.selectors import station_named
from dispatchcore.rules.access import Right
from dispatchcore.rules.refusals import BadInput, Conflict, Stale
from dispatchcore.rules.wording import natural
from dispatchcore.status import selectors
from dispatchcore.status.models import StaffingReport, StatusRequest
from dispatchcore.status.services.reports import OnDuty, report_staffing, standing_on_duty
from dispatchcore.status.signature import Signature
from dispatchcore.web.forms import rebase
from dispatchcore.web.pages import Done, Request, form_page, page, posted, press, submit
from staffing.reports.checks import current_slot
from staffing.reports.forms import OnDutyForm, ReportForm
from staffing.reports.preview import preview
from staffing.reports.stations import station_summaries
from staffing.schedule.expected import expected


@page(Right.VIEW)
def stations(request: Request) -> HttpResponse:
    periods = sorted(selectors.station_periods(), key=lambda period: natural(period.station.number))
    rows = [(period, request.actor.may(Right.REPORT, period.station)) for period in periods]
    return render(request, "reports/stations.html", {"rows": rows})


@page(Right.VIEW)
def station(request: Request, number: str) -> HttpResponse:
    station, actor, now = station_named(number), request.actor, timezone.now()
    context: dict[str, object] = {"summary": station_summaries(actor, now, Q(station=station))[0], "station": station}
    if actor.may(Right.READ_RECORDS, station):
        context |= {
            "reports": station.reports.all()[:10],
            "requests": selectors.requests_for(actor).filter(station=station, state__in=StatusRequest.OPEN),
            "arrangements": [
                (each, actor.may(each.right, station)) for each in selectors.arrangements(now, Q(station=station))
            ],
        }
    return render(request, "reports/station.html", context)


@page(Right.REPORT, methods=("GET", "POST"))
def report(request: Request, number: str) -> HttpResponse:
    station, actor = station_named(number), request.actor
    actor.require(Right.REPORT, station)
    last = station.reports.first()
    signed = {} if request.method == "POST" else selectors.signature_for(actor, station)
    initial = {"based_on": last.pk if last else 0, **signed}
    planned = None if request.method == "POST" else expected(station, last, timezone.now())
    wanted = request.GET.get("from", "schedule" if planned and planned.news else "")
    basis: dict[str, Any] = {"station": station, "last": last, "scheduled": planned if wanted == "schedule" else None}
    form = ReportForm(posted(request), initial=initial, **basis)

    def act() -> Done:
        data = form.cleaned_data
        made = report_staffing(
            actor=actor,
            station=station,
            on_duty=form.on_duty,
            by=form.signature,
            note=data["note"],
            based_on=data["based_on"],
        )
        return Done(_saved(made), station.get_absolute_url())

    if response := submit(request, form, act):
        return response
    if form.non_field_errors():
        rebase(form, "based_on", initial["based_on"])
    shown = _previewed(station, OnDutyForm(posted(request), **basis))
    slot = current_slot(timezone.now())
    return form_page(request, "reports/report.html", form, slot=slot, planned=planned, **basis, **shown)


@page(Right.REPORT, methods=("POST",))
def report_preview(request: Request, number: str) -> HttpResponse:
    station = station_named(number)
    request.actor.require(Right.REPORT, station)
    form = OnDutyForm(request.POST, station=station, last=station.reports.first())
    return render(request, "reports/preview_update.html", _previewed(station, form))


@page(Right.REPORT, methods=("POST",))
def one_tap(request: Request, number: str, *, scheduled: bool) -> HttpResponse:
    """Confirms the standing report, or the people whom the schedule showed."""
    station, actor = station_named(number), request.actor
    actor.require(Right.REPORT, station)

    def act() -> str:
        last, signed = station.reports.first(), selectors.signature_for(actor, station)
        seen = request.POST.get("based_on", "")
        if not ((last or scheduled) and signed and seen.isdecimal() and len(seen) < 19):
            raise Conflict("There is nothing to repeat yet. Fill in the staffing report.")
        on_duty = standing_on_duty(last) if last else OnDuty()
        if scheduled:
            planned = expected(station, last, timezone.now())
            if planned.seen != request.POST.get("seen"):
                raise Stale("The schedule changed after you opened this page. Check the names again.")
            on_duty = OnDuty(members=planned.members, ties=on_duty.ties)
        return _saved(
            report_staffing(actor=actor, station=station, on_duty=on_duty, by=Signature(**signed), based_on=int(seen))
        )

    return press(request, act, back=reverse("station", args=[station.number]))


def _saved(made: StaffingReport) -> str:
    return f"Saved. {made.station} has {made.qualified} qualified: {made.get_model_display().lower()}."


def _previewed(station: Station, form: OnDutyForm) -> dict[str, object]:
    if form.is_bound and not form.is_valid():
        name, errors = next(iter(form.errors.items()))
        return {"problem": f"{form[name].label}: {errors[0]}"}
    try:
        return {"preview": preview(station, form.on_duty if form.is_bound else form.as_filled_in, timezone.now())}
    except BadInput as refusal:
        return {"problem": refusal.message}
