"""Error pages, and their JSON twins under /api/."""

from django.http import HttpRequest, HttpResponse, JsonResponse
from django.shortcuts import render
from django.template.loader import render_to_string

from dispatchcore.rules.refusals import Conflict, NotAllowed, Refusal


def status_of(refusal: Refusal) -> int:
    return 403 if isinstance(refusal, NotAllowed) else 409 if isinstance(refusal, Conflict) else 400


def refusal_page(request: HttpRequest, refusal: Refusal) -> HttpResponse:
    title = "Not open to you" if isinstance(refusal, NotAllowed) else "That could not be done"
    return _error(request, status_of(refusal), title, refusal.message)


def bad_request(request: HttpRequest, exception: Exception) -> HttpResponse:
    # No frame: the host may be one that we refuse to speak for.
    return bare(
        request, 400, "The request was too large, malformed, or for an address that WATCHDESK_URL does not name."
    )


def forbidden(request: HttpRequest, exception: Exception) -> HttpResponse:
    return _error(request, 403, "Not open to you", "Your role does not let you do this.")


def not_found(request: HttpRequest, exception: Exception) -> HttpResponse:
    return _error(request, 404, "Not found", "There is nothing at this address.")


def server_error(request: HttpRequest) -> HttpResponse:
    # No frame: it needs the database, which may be what failed.
    return bare(request, 500, "Something went wrong. Check the board, try again, and phone PSC if it is urgent.")


def expired_form(request: HttpRequest, reason: str = "") -> HttpResponse:
    return _error(request, 403, "That page had expired", "Nothing was saved. Go back, reload the page and try again.")


def _error(request: HttpRequest, status: int, title: str, message: str) -> HttpResponse:
    if request.path.startswith("/api/v1/") or not hasattr(request, "actor"):
        return bare(request, status, message)
    return render(request, "web/error.html", {"title": title, "message": message}, status=status)


def bare(request: HttpRequest, status: int, message: str) -> HttpResponse:
    if request.path.startswith("/api/v1/"):
        return JsonResponse({"detail": message, "fields": {}}, status=status)
    return HttpResponse(render_to_string("web/bare_error.html", {"message": message}), status=status)
