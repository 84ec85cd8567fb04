from typing import Any

from django.http import HttpResponse
from django.shortcuts import get_object_or_404, render
from django.utils import timezone

from dispatchcore.incidents.forms.console import WhereForm
from dispatchcore.incidents.models import CallType, Incident
from dispatchcore.incidents.plans import plan_call
from dispatchcore.incidents.previews import preview
from dispatchcore.rules.access import Right
from dispatchcore.rules.refusals import Refusal
from dispatchcore.web.pages import Request, form_page, page


def with_lines() -> Any:
    types = CallType.objects.select_related("instead", "instead_of")
    return types.prefetch_related("lines__resource", "lines__of")


@page(Right.SEE_RECOMMENDATIONS)
def patterns(request: Request) -> HttpResponse:
    return render(request, "incidents/patterns.html", {"call_types": with_lines().filter(in_use=True)})


@page(Right.SEE_RECOMMENDATIONS)
def pattern(request: Request, code: str) -> HttpResponse:
    """With "try it at this box", on the county as it stands."""
    call_type, now = get_object_or_404(with_lines(), code=code), timezone.now()
    form, shown = WhereForm(request.GET or None), None
    if form.is_valid():
        try:
            shown = preview(
                plan_call(Incident(call_type=call_type, address="(address)", **form.cleaned_data), now), now
            )
        except Refusal as refusal:
            form.add_error(refusal.field, refusal.message)
    return form_page(request, "incidents/pattern.html", form, call_type=call_type, preview=shown, read_only=True)
