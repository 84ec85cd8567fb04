import re

from django.http import HttpResponse
from django.shortcuts import get_object_or_404, render
from django.urls import reverse
from django.utils import timezone

from dispatchcore.department.models import Battalion, Station
from dispatchcore.department.selectors import department
from dispatchcore.rules.access import Right
from dispatchcore.rules.refusals import BadInput
from dispatchcore.rules.wording import named
from dispatchcore.web.pages import Request, page, press, typed_note
from dispatchcore.web.scope import within
from staffing.reports.checks import battalion_checks, current_slot
from staffing.reports.services import checks as services
from staffing.transfers.selectors import directed_for


@page(Right.SEE_CHECKS)
def checks(request: Request) -> HttpResponse:
    slot = current_slot(timezone.now())
    found = battalion_checks(slot, max(timezone.now(), slot.at), within(request.actor, Right.SEE_CHECKS))
    context = {
        "slot": slot,
        "passed": slot.at <= timezone.now(),
        "previous": slot.shifted(-1),
        "following": slot.shifted(1),
        "following_opens": slot.shifted(1).at - department().report_window,
        "directed": directed_for(request.actor),
        "battalions": [(each, services.may_check(request.actor, each.battalion)) for each in found],
    }
    return render(request, "reports/checks.html", context)


@page(Right.VERIFY, methods=("POST",))
def verify(request: Request) -> HttpResponse:
    def act() -> str:
        # Each is a station and the report that the page showed for it.
        pairs = re.findall(r"(\d{1,18}):(\d{1,18})", request.POST.get("seen", ""))
        if not pairs:
            raise BadInput("Choose a station to verify.")
        seen = {get_object_or_404(Station, pk=station): int(report) for station, report in pairs}
        services.verify(actor=request.actor, seen=seen)
        return f"Verified {named('Station', (station.number for station in seen))}."

    return press(request, act, back=reverse("checks"))


@page(Right.VERIFY, methods=("POST",))
def do_duty(request: Request, number: str) -> HttpResponse:
    def act() -> str:
        battalion, note = get_object_or_404(Battalion, number=number), typed_note(request)
        services.do_duty(actor=request.actor, battalion=battalion, duty=request.POST.get("duty", ""), note=note)
        return "Recorded as done."

    return press(request, act, back=reverse("checks"))
