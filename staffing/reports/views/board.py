import time
from random import uniform

from django.conf import settings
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
from dispatchcore.web.polling import Rendered, polled, stamped
from staffing.reports.board import board
from staffing.reports.forms import PastBoardForm

MOST_VIEWERS = 10_000

_admitted: dict[str, float] = {}  # by session: until when


@page(Right.VIEW)
def county_board(request: Request) -> HttpResponse:
    form, now = PastBoardForm(request.GET), timezone.now()
    at = form.cleaned_data["at"] if form.is_valid() else None
    if at and at > now:
        form.add_error("at", "That moment has not come yet.")
        at = None
    version = stamped(_version())  # read first, so the board is never older than its version
    shown = board(at or now, past=bool(at))
    return form_page(
        request, "reports/board.html", form, board=shown, at=at, version=version, wall="wall" in request.GET
    )


@polled
@require_safe
def live_board(request: Request) -> HttpResponse:
    """Answers 204 while the board is as the caller's version has it."""
    session, now = request.COOKIES.get(settings.SESSION_COOKIE_NAME, ""), time.monotonic()
    if _admitted.get(session, 0) <= now:
        if not request.user.is_authenticated:
            return ask_to_sign_in(request)
        if not holds_a_role(request.user.pk):
            return HttpResponseForbidden()
        if len(_admitted) > MOST_VIEWERS:
            _admitted.clear()
        # Spread out, so that boards that were opened together are not checked together.
        _admitted[session] = now + settings.BOARD_VIEWER_CHECKED_EVERY * uniform(0.75, 1.25)
    return _live.answer(request, _version())


def _version() -> str:
    beat = pulse()
    return f"{beat.version}-{int(beat.sweeping)}"


def _render(version: str) -> str:
    with timezone.override(department().zone):
        context = {"board": board(timezone.now()), "version": version, "frame": Frame()}
        return render_to_string("reports/board_update.html", context)


_live = Rendered(_render)
