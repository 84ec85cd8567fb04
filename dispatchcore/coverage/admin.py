from typing import Any

from django.contrib import admin
from django.http import HttpRequest

from dispatchcore.coverage.models import Service
from dispatchcore.department.services.records import save_record
from dispatchcore.rules.access import Actor
from dispatchcore.web.admin_base import ServiceAdmin


@admin.register(Service)
class CoverageAdmin(ServiceAdmin):
    fields = ["limit", "least_gain", "gap", "gap_minutes"]
    list_display = ["name", "limit", "least_gain", "gap", "gap_minutes"]

    def has_add_permission(self, request: HttpRequest) -> bool:
        return False

    def save(self, actor: Actor, obj: Service, form: Any) -> None:
        save_record(actor=actor, row=obj)
