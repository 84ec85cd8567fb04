from typing import Any

from django.contrib import admin
from django.db.models import QuerySet
from django.http import HttpRequest

from dispatchcore.geography import services
from dispatchcore.geography.models import Box, Hazard
from dispatchcore.rules.access import Actor
from dispatchcore.web.admin_base import ServiceAdmin
from dispatchcore.web.admin_site import actor_of


@admin.register(Box)
class BoxAdmin(ServiceAdmin):
    fields = ["number", "area", "inside_beltway", ("latitude", "longitude"), "demand"]
    list_display = ["number", "area", "inside_beltway", "latitude", "longitude", "demand"]
    list_filter = ["area", "inside_beltway"]
    search_fields = ["number"]
    actions = ["discard_listings"]

    @admin.action(description="Discard the listing, and go by estimate", permissions=["change"])
    def discard_listings(self, request: HttpRequest, boxes: QuerySet[Box]) -> None:
        services.publish_listings(actor=actor_of(request), listings={box: [] for box in boxes}, because="Discarded")
        self.message_user(request, "Discarded. Import a listing to replace it.")

    def save(self, actor: Actor, obj: Box, form: Any) -> None:
        services.save_boxes(actor=actor, boxes=[obj])


@admin.register(Hazard)
class HazardAdmin(ServiceAdmin):
    fields = ["address", "box", "warning", "hazmat", "in_use"]
    list_display = ["__str__", "box", "warning", "hazmat", "in_use"]
    list_filter = ["hazmat", "in_use"]
    list_select_related = ["box"]
    search_fields = ["address", "warning", "box__number"]
    autocomplete_fields = ["box"]

    def save(self, actor: Actor, obj: Hazard, form: Any) -> None:
        services.save_hazard(actor=actor, hazard=obj)
