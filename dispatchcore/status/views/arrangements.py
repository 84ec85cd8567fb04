from django.http import Http404, HttpResponse
from django.shortcuts import get_object_or_404, render
from django.urls import reverse
from django.utils import timezone

from dispatchcore.department.selectors import station_named
from dispatchcore.rules.access import Right
from dispatchcore.rules.slots import end_of_day
from dispatchcore.status import selectors
from dispatchcore.status.forms import CommitmentForm, DedicationForm, ExceptionForm
from dispatchcore.status.models import Commitment, Dedication, StaffingException
from dispatchcore.status.services import arrangements as services
from dispatchcore.web.pages import Done, Request, form_page, page, posted, press, submit
from dispatchcore.web.scope import within


def _until_0700() -> dict[str, object]:
    return {"ends": end_of_day(timezone.now(), timezone.get_current_timezone())}


@page(Right.READ_RECORDS)
def standing(request: Request) -> HttpResponse:
    found = selectors.arrangements(timezone.now(), within(request.actor, Right.READ_RECORDS))
    rows = [(each, request.actor.may(each.right, each.station)) for each in found]
    return render(request, "status/arrangements.html", {"arrangements": rows})


@page(Right.REPORT, methods=("GET", "POST"))
def commit(request: Request, number: str) -> HttpResponse:
    station = station_named(number)
    request.actor.require(Right.REPORT, station)
    form = CommitmentForm(
        posted(request), station=station, initial=_until_0700() | selectors.signature_for(request.actor, station)
    )

    def act() -> Done:
        fields = dict(form.cleaned_data)
        units = fields.pop("units")
        services.commit(actor=request.actor, commitment=Commitment(station=station, **fields), units=units)
        return Done("The commitment is recorded, and PSC has been told.", station.get_absolute_url())

    return submit(request, form, act) or form_page(request, "status/commit.html", form, station=station)


@page(Right.RECORD_EXCEPTION, methods=("GET", "POST"))
def record_exception(request: Request) -> HttpResponse:
    form = ExceptionForm(posted(request))

    def act() -> Done:
        services.record_exception(actor=request.actor, exception=StaffingException(**form.cleaned_data))
        return Done("The exception is recorded.", reverse("exceptions"))

    return submit(request, form, act) or form_page(request, "status/exception.html", form)


@page(Right.DEDICATE, methods=("GET", "POST"))
def dedicate(request: Request) -> HttpResponse:
    form = DedicationForm(posted(request), initial=_until_0700())

    def act() -> Done:
        services.dedicate(actor=request.actor, dedication=Dedication(**form.cleaned_data))
        return Done("The dedication is recorded.", reverse("exceptions"))

    return submit(request, form, act) or form_page(request, "status/dedicate.html", form)


@page(Right.READ_RECORDS, methods=("POST",))
def end_early(request: Request, kind: str, pk: int) -> HttpResponse:
    if kind not in services.KINDS:
        raise Http404

    def act() -> str:
        services.end_early(actor=request.actor, arrangement=get_object_or_404(services.KINDS[kind], pk=pk))
        return f"The {kind} has ended."

    return press(request, act, back=reverse("exceptions"))
