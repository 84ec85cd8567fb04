"""What every page shares: the check of role, and the handling of a submitted form."""

from collections.abc import Callable
from dataclasses import dataclass
from datetime import date
from functools import wraps
from typing import Any

from django.contrib import messages
from django.contrib.auth.views import redirect_to_login
from django.core.paginator import Page, Paginator
from django.db.models import QuerySet
from django.forms import BaseForm, CharField, DateField, ValidationError
from django.http import Http404, HttpRequest, HttpResponse, HttpResponseNotAllowed, HttpResponseRedirect
from django.shortcuts import render
from django.utils import timezone
from django.utils.cache import add_never_cache_headers
from django.utils.http import url_has_allowed_host_and_scheme

from dispatchcore.clock.desk import writing
from dispatchcore.rules.access import Actor, Right
from dispatchcore.rules.refusals import BadInput, NotAllowed, Refusal
from dispatchcore.web.api_input import YEARS
from dispatchcore.web.errors import refusal_page
from dispatchcore.web.models import Receipt
from dispatchcore.web.once import fingerprint_of, once

View = Callable[..., HttpResponse]


class Request(HttpRequest):
    actor: Actor


def page(right: Right, *, methods: tuple[str, ...] = ("GET",)) -> Callable[[View], View]:
    """Admit those who hold the right somewhere. The view, or its service, checks the station."""
    allowed = (*methods, "HEAD") if "GET" in methods else methods

    def decorate(view: View) -> View:
        @wraps(view)
        def guarded(request: Request, *args: Any, **kwargs: Any) -> HttpResponse:
            if not request.user.is_authenticated:
                return ask_to_sign_in(request)
            try:
                request.actor.require(right)
                if request.method not in allowed:
                    return HttpResponseNotAllowed(allowed)
                if "%00" in request.get_full_path():
                    raise BadInput("The address holds a character that is not text.")
                response = view(request, *args, **kwargs)
            except Refusal as refusal:
                response = refusal_page(request, refusal)
            add_never_cache_headers(response)  # the Back button must never show an old status
            return response

        return guarded

    return decorate


def ask_to_sign_in(request: HttpRequest) -> HttpResponse:
    if request.headers.get("HX-Request"):
        return HttpResponse(status=401)  # the page says so itself, and keeps what was typed
    return redirect_to_login(request.get_full_path())


@dataclass(frozen=True)
class Done:
    """What to tell the person, and where to send them."""

    message: str
    to: str


class UnknownButton(BadInput):
    def __init__(self) -> None:
        super().__init__("That button is not known. Reload the page.")


def posted(request: Request) -> Any:
    """The data to bind a form to: none until it is submitted."""
    return request.POST if request.method == "POST" else None


def submit(request: Request, form: BaseForm, act: Callable[[], Done]) -> HttpResponse | None:
    """Act on a valid form. On a refusal, put it on the form and return None, so the typed text is shown again."""
    if not form.is_valid():
        # The first of two clicks may have made the form's choices out of date.
        return _already_done(request) if form.is_bound else None
    try:
        return _perform(request, act)
    except NotAllowed:
        raise
    except Refusal as refusal:
        form.add_error(refusal.field if refusal.field in form.fields else None, refusal.message)
        return None


def press(request: Request, act: Callable[[], str], *, back: str) -> HttpResponse:
    """Act on a button, and return to the page that it was on. A live page stays as it is, and is only told."""
    if request.headers.get("HX-Request"):
        return _told(request, act)
    wanted = request.POST.get("next", "")
    to = wanted if url_has_allowed_host_and_scheme(wanted, allowed_hosts=None) else back
    try:
        return _perform(request, lambda: Done(act(), to))
    except NotAllowed:
        raise
    except Refusal as refusal:
        messages.error(request, refusal.message)
        return HttpResponseRedirect(to)


def _told(request: Request, act: Callable[[], str]) -> HttpResponse:
    try:
        with writing():
            message, refused = act(), False
    except (Refusal, Http404) as refusal:
        message, refused = str(refusal), True
    response = render(request, "web/said.html", {"message": message, "refused": refused})
    response["HX-Trigger"] = "refused" if refused else "acted"
    return response


def typed_note(request: Request) -> str:
    """The optional line of text beside a button."""
    try:
        return str(CharField(max_length=500, required=False).clean(request.POST.get("note")))
    except ValidationError as error:
        raise BadInput(f"Note: {error.messages[0]}") from None


def asked_day(request: Request, name: str, default: date | None = None) -> date:
    """A date in the address. With none, it is today."""
    try:
        day: date | None = DateField(required=False).clean(request.GET.get(name))
    except ValidationError:
        raise BadInput("Write the date like 2026-06-09.") from None
    if day and day.year not in YEARS:
        raise BadInput(f"Check the year: {day.year}.")
    return day or default or timezone.localdate()


def form_page(request: Request, template: str, form: BaseForm | None, **context: Any) -> HttpResponse:
    return render(request, template, {"form": form, **context}, status=400 if form and form.errors else 200)


def paged(request: Request, rows: QuerySet[Any] | list[Any], size: int = 50) -> Page[Any]:
    return Paginator(rows, size).get_page(request.GET.get("page"))


def _perform(request: Request, act: Callable[[], Done]) -> HttpResponse:
    key = _key(request)
    return _answer(request, Done(**once(actor=request.actor, key=key, fingerprint=key, act=lambda: vars(act()))))


def _already_done(request: Request) -> HttpResponse | None:
    receipt = Receipt.objects.filter(user=request.actor.user_id, key=_key(request)).first()
    return _answer(request, Done(**receipt.answer)) if receipt else None


def _key(request: Request) -> str:
    """It covers the content too, so a form that is sent again with changes counts as new."""
    return fingerprint_of([request.path, sorted(request.POST.lists())]) if request.POST.get("once") else ""


def _answer(request: Request, done: Done) -> HttpResponse:
    if done.message:
        messages.success(request, done.message)
    return HttpResponseRedirect(done.to)
