from typing import Any, cast

from django.contrib import admin
from django.contrib.auth.views import redirect_to_login
from django.core.exceptions import PermissionDenied
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect

from dispatchcore.rules.access import Actor, Right

_SUBJECTS = ["department", "status", "incidents", "geography", "reports", "journal", "clock"]


def actor_of(request: HttpRequest) -> Actor:
    return cast(Actor, request.actor)  # type: ignore[attr-defined]


class AdminSite(admin.AdminSite):
    site_header = site_title = "Watchdesk admin"
    index_title = "Roster and settings"

    def has_permission(self, request: HttpRequest) -> bool:
        return actor_of(request).may(Right.ADMINISTER)

    def login(self, request: HttpRequest, extra_context: dict[str, Any] | None = None) -> HttpResponse:
        """There is one sign-in page, and it is not here."""
        if not request.user.is_authenticated:
            return redirect_to_login(request.GET.get("next", "/admin/"))
        if not self.has_permission(request):
            raise PermissionDenied
        return redirect("admin:index")

    def get_app_list(self, request: HttpRequest, app_label: str | None = None) -> list[Any]:
        apps = [app for app in super().get_app_list(request, app_label) if app["app_label"] in _SUBJECTS]
        return sorted(apps, key=lambda app: _SUBJECTS.index(app["app_label"]))
