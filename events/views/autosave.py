"""The answers that a page gets when it saves itself as it is typed."""

from collections.abc import Callable
from typing import Any

from django.http import HttpResponse, JsonResponse

from dispatchcore.rules.refusals import NotAllowed, Refusal, Stale
from dispatchcore.web.errors import status_of
from dispatchcore.web.pages import Request


def is_autosave(request: Request) -> bool:
    return request.method == "POST" and "X-Autosave" in request.headers


def answer(save: Callable[[], dict[str, Any]]) -> HttpResponse:
    """`save` gives `fields`, the hidden ones to update, and perhaps a `summary` in HTML."""
    try:
        return JsonResponse(save())
    except NotAllowed:
        raise
    except Refusal as refusal:
        stale = "It was changed elsewhere after you opened it. Reload to see that, or press Save twice to overwrite it."
        return JsonResponse(
            {"error": stale if isinstance(refusal, Stale) else refusal.message}, status=status_of(refusal)
        )
