from django.http import HttpResponse
from django.shortcuts import get_object_or_404
from django.utils import timezone

from dispatchcore.incidents import ftr_log
from dispatchcore.incidents.forms.failures import LogForm, ReviewForm, VoidForm
from dispatchcore.incidents.models import Failure
from dispatchcore.incidents.services import failures as services
from dispatchcore.rules.access import Right
from dispatchcore.status.models import StationPeriod
from dispatchcore.web.downloads import download
from dispatchcore.web.pages import Done, Request, form_page, page, paged, submit


@page(Right.READ_RECORDS)
def log(request: Request) -> HttpResponse:
    form = LogForm(request.GET)
    found = ftr_log.failures_for(request.actor, **form.cleaned_data) if form.is_valid() else Failure.objects.none()
    if form.is_valid() and (format := request.GET.get("export")):
        return download("failures", ftr_log.HEADINGS, ftr_log.exported(found), format=format)
    charts = {
        name: (bars, max((count for _, count in bars), default=0)) for name, bars in ftr_log.repeats(found).items()
    }
    return form_page(
        request, "incidents/failures.html", form, failures=paged(request, found, 25), charts=charts, now=timezone.now()
    )


@page(Right.VIEW, methods=("GET", "POST"))
def failure(request: Request, pk: int) -> HttpResponse:
    failure, actor = get_object_or_404(ftr_log.failures(), pk=pk), request.actor
    ftr_log.require_to_see(actor, failure)
    voiding = "reason" in request.POST
    if request.method == "POST":
        actor.require(Right.VOID if voiding else Right.REVIEW, failure.station)
    review = ReviewForm(request.POST if request.method == "POST" and not voiding else None)
    void = VoidForm(request.POST if voiding else None)
    form = void if voiding else review

    def act() -> Done:
        service = services.void if voiding else services.review
        service(actor=actor, failure=failure, **form.cleaned_data)
        return Done("It is voided." if voiding else "The review is recorded.", failure.get_absolute_url())

    if response := submit(request, form, act):
        return response
    incident = failure.response.incident
    others = ftr_log.failures().filter(station=failure.station, voided_at=None).exclude(pk=pk)
    return form_page(
        request,
        "incidents/failure.html",
        form,
        failure=failure,
        review=review,
        void=void,
        may_review=actor.may(Right.REVIEW, failure.station),
        remarks=incident.remarks.all(),
        period=StationPeriod.as_at(failure.failed_at).filter(station=failure.station).first(),
        others=others[:5],
        now=timezone.now(),
    )
