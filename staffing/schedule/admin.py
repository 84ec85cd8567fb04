from datetime import timedelta
from typing import Any

from django.contrib import admin, messages
from django.db.models import QuerySet
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.utils import timezone

from dispatchcore.department.services.records import save_record
from dispatchcore.rules.access import Actor
from dispatchcore.rules.slots import operational_day
from dispatchcore.rules.wording import counted
from dispatchcore.web.admin_base import ReadOnlyAdmin, ServiceAdmin
from dispatchcore.web.admin_site import actor_of
from staffing.schedule.models import Placement, Policy, Rotation
from staffing.schedule.services import rotations


@admin.register(Policy)
class PolicyAdmin(ServiceAdmin):
    fields = ["consecutive_hours", "rest_hours", "offer_to", "offer_minutes", "work_period_days", "work_period_from"]

    def has_add_permission(self, request: HttpRequest) -> bool:
        return False

    def changelist_view(self, request: HttpRequest, extra_context: Any = None) -> HttpResponse:
        return redirect("admin:schedule_policy_change", 1)

    def save(self, actor: Actor, obj: Policy, form: Any) -> None:
        save_record(actor=actor, row=obj)


@admin.register(Rotation)
class RotationAdmin(ServiceAdmin):
    fields = list_display = ("name", "days", "platoons", "first_day", "starts", "ends", "kelly_every")
    actions = ["place_platoons"]

    def get_queryset(self, request: HttpRequest) -> QuerySet[Rotation]:
        return Rotation.objects.filter(superseded=False)

    def save(self, actor: Actor, obj: Rotation, form: Any) -> None:
        rotations.save_rotation(actor=actor, rotation=obj)

    @admin.action(description="Put career members who have no rotation on it, by platoon", permissions=["change"])
    def place_platoons(self, request: HttpRequest, chosen: QuerySet[Rotation]) -> None:
        if len(chosen) != 1:
            messages.error(request, "Choose one rotation.")
            return
        since = operational_day(timezone.now(), timezone.get_current_timezone()) + timedelta(days=1)
        count = rotations.place_platoons(actor=actor_of(request), rotation=chosen[0], since=since)
        messages.success(
            request, f"From {since.day} {since:%b}, {counted(count, 'more member')} will be on {chosen[0]}."
        )


@admin.register(Placement)
class PlacementAdmin(ReadOnlyAdmin):
    list_display = ["member", "rotation", "platoon", "kelly", "since", "before"]
    list_filter = ["rotation__name", "platoon"]
    list_select_related = ["member", "rotation"]
    search_fields = ["member__last_name", "member__id_number"]
