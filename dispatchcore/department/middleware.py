from collections.abc import Callable
from typing import Any

from django.http import HttpRequest, HttpResponse
from django.utils import timezone
from django.utils.functional import SimpleLazyObject

from dispatchcore.department.actors import actor_for
from dispatchcore.department.models import User
from dispatchcore.department.selectors import department
from dispatchcore.rules.access import NOBODY, Actor


class DepartmentMiddleware:
    """Gives each request its actor and the department's time zone."""

    def __init__(self, get_response: Callable[[HttpRequest], HttpResponse]) -> None:
        self.get_response = get_response

    def __call__(self, request: HttpRequest) -> HttpResponse:
        request.actor = SimpleLazyObject(lambda: _actor(request))  # type: ignore[attr-defined]
        try:
            return self.get_response(request)
        finally:
            timezone.deactivate()

    def process_view(self, request: HttpRequest, view: Callable[..., Any], *args: Any) -> None:
        if not getattr(view, "polled", False):
            timezone.activate(department().zone)


def _actor(request: HttpRequest) -> Actor:
    via = "admin" if request.path.startswith("/admin/") else "page"
    return actor_for(request.user, via=via) if isinstance(request.user, User) else NOBODY
