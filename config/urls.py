from importlib import import_module

from django.contrib import admin
from django.urls import URLPattern, include, path

from dispatchcore.rules.access import Right
from dispatchcore.web import errors, home, schema_views
from dispatchcore.web.pages import page

_SUBJECTS = [
    "dispatchcore.department",
    "dispatchcore.journal",
    "dispatchcore.status",
    "dispatchcore.geography",
    "dispatchcore.incidents",
    "dispatchcore.coverage",
    "dispatchcore.tables",
    "dispatchcore.upkeep",
    "staffing.schedule",
    "staffing.reports",
    "staffing.transfers",
    "staffing.production",
    "events",
]


def _gathered(kind: str) -> list[URLPattern]:
    return [route for subject in _SUBJECTS for route in getattr(import_module(f"{subject}.urls"), kind, [])]


urlpatterns = [
    *_gathered("polls"),  # first, since they are matched every second
    path("", home.home, name="home"),
    *_gathered("pages"),
    path("api/v1/", include(_gathered("calls"))),
    path("api/v1/schema/", schema_views.SchemaView.as_view(), name="schema"),
    path("api/", page(Right.VIEW)(schema_views.SchemaPage.as_view(url_name="schema")), name="api-docs"),
    path("admin/", admin.site.urls),
    path("sample/", include("demo.urls")),
]

handler400 = errors.bad_request
handler403 = errors.forbidden
handler404 = errors.not_found
handler500 = errors.server_error
