from django.http import HttpResponse, HttpResponseForbidden
from django.template.loader import render_to_string
from django.utils import timezone
from django.views.decorators.http import require_safe

from dispatchcore.clock.desk import pulse
from dispatchcore.department.actors import holds_a_role
from dispatchcore.department.context import Frame
from dispatchcore.department.selectors import department
from dispatchcore.rules.access import Right
from dispatchcore.web.pages import Request, ask_to_sign_in, form_page, page
from dispatchcore.web.polling import Rendered, polled
from staffing.reports.board import board
from staffing.reports.forms import PastBoardForm

_live = Rendered()


@page(Right.VIEW)
def county_board(request: Request) -> HttpResponse:
    form, now = PastBoardForm(request.GET), timezone.now()
    at = form.cleaned_data["at"] if form.is_valid() else None
    if at and at > now:
        form.add_error("at", "That moment has not come yet.")
        at = None
    version = _version()  # read first, so the board is never older than its version
    shown = board(at or now, past=bool(at))
    return form_page(
        request, "reports/board.html", form, board=shown, at=at, version=version, wall="wall" in request.GET
    )


@polled
@require_safe
def live_board(request: Request) -> HttpResponse:
    """Answers 204 while the board is as the caller's version has it."""
    if not request.user.is_authenticated:
        return ask_to_sign_in(request)
    if not holds_a_role(request.user.pk):
        return HttpResponseForbidden()
    version, headers = _version(), {"Cache-Control": "no-store"}
    if request.GET.get("version") == version:
        return HttpResponse(status=204, headers=headers)
    return HttpResponse(_live.at(version, lambda: _render(version)), headers=headers)


def _version() -> str:
    beat = pulse()
    return f"{beat.version}-{int(beat.sweeping)}"


def _render(version: str) -> str:
    with timezone.override(department().zone):
        context = {"board": board(timezone.now()), "version": version, "frame": Frame()}
        return render_to_string("reports/board_update.html", context)
