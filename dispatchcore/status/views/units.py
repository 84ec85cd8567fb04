from django.http import HttpResponse

from dispatchcore.department.selectors import unit_named
from dispatchcore.rules.access import Right
from dispatchcore.rules.refusals import Conflict
from dispatchcore.status import selectors
from dispatchcore.status.forms import StatusForm
from dispatchcore.status.models import StatusRequest
from dispatchcore.status.services.units import release_hold, right_for, set_status
from dispatchcore.web.forms import rebase
from dispatchcore.web.pages import Done, Request, form_page, page, paged, posted, press, submit, typed_note


@page(Right.VIEW, methods=("GET", "POST"))
def unit(request: Request, designator: str) -> HttpResponse:
    unit = unit_named(designator)
    period = selectors.unit_periods().filter(unit=unit).first()
    if request.method == "POST":
        request.actor.require(right_for(unit), unit.station)
        if period is None:
            raise Conflict(f"{unit} has been retired from the roster.")
    form = None
    if period and request.actor.may(right_for(unit), unit.station):
        form = StatusForm(posted(request), period=period, initial=selectors.signature_for(request.actor, unit.station))
        if response := submit(request, form, lambda: _change(request, designator, form)):
            return response
        rebase(form, "based_on", period.pk)
    history = paged(request, unit.periods.select_related("station").order_by("-pk"), 25)
    requests = selectors.requests_for(request.actor).filter(units=unit, state__in=StatusRequest.OPEN)
    return form_page(request, "status/unit.html", form, unit=unit, period=period, history=history, requests=requests)


def _change(request: Request, designator: str, form: StatusForm) -> Done:
    unit, data = unit_named(designator), form.cleaned_data
    now = set_status(
        actor=request.actor, unit=unit, by=form.signature, note=data["note"], based_on=data["based_on"], **form.wanted
    )
    return Done(f"{now.reason}.", unit.get_absolute_url())


@page(Right.RELEASE, methods=("POST",))
def release(request: Request, designator: str) -> HttpResponse:
    unit = unit_named(designator)

    def act() -> str:
        return f"Released. {release_hold(actor=request.actor, unit=unit, note=typed_note(request)).reason}."

    return press(request, act, back=unit.get_absolute_url())
