from typing import Any

from django.contrib import admin
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect

from dispatchcore.department.models import Department, DutyTour
from dispatchcore.department.services.duty import save_tour
from dispatchcore.department.services.settings import save_settings
from dispatchcore.rules.access import Actor, Right
from dispatchcore.web.admin_base import ServiceAdmin


@admin.register(Department)
class DepartmentAdmin(ServiceAdmin):
    fieldsets = [
        (None, {"fields": ["name", "time_zone", "profile", "officer_required"]}),
        (
            "0700, 1500 and 2200",
            {"fields": ["report_window_minutes", "remind_officers_minutes", "tell_chiefs_minutes"]},
        ),
        ("Dispatch", {"fields": ["challenge_seconds", "review_hours", "talk_groups", "alarm_companies"]}),
    ]

    def has_add_permission(self, request: HttpRequest) -> bool:
        return False

    def changelist_view(self, request: HttpRequest, extra_context: Any = None) -> HttpResponse:
        return redirect("admin:department_department_change", 1)

    def save(self, actor: Actor, obj: Department, form: Any) -> None:
        save_settings(actor=actor, settings=obj)


@admin.register(DutyTour)
class DutyTourAdmin(ServiceAdmin):
    right = Right.SET_DUTY
    fields = list_display = ("chief", "side", "starts", "ends", "designee")
    list_select_related = ["chief", "designee"]
    autocomplete_fields = ["chief", "designee"]

    def save(self, actor: Actor, obj: DutyTour, form: Any) -> None:
        save_tour(actor=actor, tour=obj)
