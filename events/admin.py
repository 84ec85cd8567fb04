"""An event is changed only on its own pages, by the people whom the order names."""

from django.contrib import admin
from django.db.models import QuerySet
from django.http import HttpRequest

from dispatchcore.web.admin_base import ReadOnlyAdmin
from events.models import Event, RadioRequest


@admin.register(Event)
class EventAdmin(ReadOnlyAdmin):
    list_display = ["name", "starts", "ends", "state", "path", "commander"]
    list_filter = ["state", "path"]
    list_select_related = ["commander"]
    search_fields = ["name", "location"]
    fields = ["name", "starts", "ends", "location", "contact", "state", "path", "commander", "duty_chief"]

    def get_queryset(self, request: HttpRequest) -> QuerySet[Event]:
        return super().get_queryset(request).exclude(requested_at=None)


@admin.register(RadioRequest)
class RadioRequestAdmin(ReadOnlyAdmin):
    list_display = ["event", "__str__", "requested_at", "state", "talk_group", "dispatcher", "decided_by"]
    list_filter = ["state"]
    list_select_related = ["event"]
