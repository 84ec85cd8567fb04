import time
from random import uniform

from django.conf import settings
from django.http import HttpRequest, HttpResponse, HttpResponseForbidden
from django.template.loader import render_to_string
from django.urls import reverse
from django.utils import timezone
from django.views.decorators.http import require_safe

from dispatchcore.clock.desk import pulse
from dispatchcore.department.actors import holds_a_role
from dispatchcore.department.context import Frame
from dispatchcore.department.selectors import department
from dispatchcore.rules.access import Right
from dispatchcore.web.middleware import Handler
from dispatchcore.web.pages import Request, ask_to_sign_in, form_page, page
from dispatchcore.web.polling import Rendered, polled, stamped
from staffing.reports.board import board
from staffing.reports.forms import PastBoardForm

MOST_VIEWERS, VERSION_READ_EVERY = 10_000, 0.1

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
    if not request.user.is_authenticated:
        return ask_to_sign_in(request)
    if not holds_a_role(request.user.pk):
        return HttpResponseForbidden()
    if len(_admitted) > MOST_VIEWERS:
        _admitted.clear()
    # Spread out, so that boards that were opened together are not checked together.
    good_for = settings.BOARD_VIEWER_CHECKED_EVERY * uniform(0.75, 1.25)
    _admitted[request.COOKIES.get(settings.SESSION_COOKIE_NAME, "")] = time.monotonic() + good_for
    return _live.answer(request, _version())


def known_boards(get_response: Handler) -> Handler:
    """Middleware. A board that was admitted a moment ago is answered here, nearly always with no query."""
    path, read = reverse("live-board"), (0.0, "")

    def handle(request: HttpRequest) -> HttpResponse:
        nonlocal read
        now, polling = time.monotonic(), request.path == path and request.method == "GET"
        if not polling or _admitted.get(request.COOKIES.get(settings.SESSION_COOKIE_NAME, "-"), 0) <= now:
            return get_response(request)
        if now - read[0] > VERSION_READ_EVERY:
            read = now, _version()
        return _live.answer(request, read[1])

    return handle


def _version() -> str:
    beat = pulse()
    return f"{beat.version}-{int(beat.sweeping)}"


def _render(version: str) -> str:
    with timezone.override(department().zone):
        context = {"board": board(timezone.now()), "version": version, "frame": Frame()}
        return render_to_string("reports/board_update.html", context)


_live = Rendered(_render)
