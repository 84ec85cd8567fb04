"""Status follows from facts, so nothing here edits it: each row links to the page where its facts are changed."""

from typing import Any, ClassVar

from django.contrib import admin
from django.db.models import QuerySet
from django.http import HttpRequest
from django.utils.html import format_html

from dispatchcore.rules.access import Actor
from dispatchcore.status.models import (
    Commitment,
    Dedication,
    Restriction,
    StaffingException,
    StaffingReport,
    StatusRequest,
)
from dispatchcore.status.services.arrangements import dedicate
from dispatchcore.web.admin_base import ReadOnlyAdmin, ServiceAdmin


class AtStationAdmin(ReadOnlyAdmin):
    list_filter: ClassVar[Any] = ["station__battalion"]
    list_select_related: ClassVar[Any] = ["station"]
    search_fields = ["station__number"]

    @admin.display(description="Station", ordering="station__number")
    def station_page(self, row: Any) -> str:
        return format_html('<a href="{}">{}</a>', row.station.get_absolute_url(), row.station)


@admin.register(StaffingReport)
class StaffingReportAdmin(AtStationAdmin):
    list_display = ["at", "station_page", "model", "qualified", "drivers", "officers", "emts", "als", "last_name"]
    list_filter = ["model", "station__battalion"]
    search_fields = ["station__number", "last_name", "id_number"]
    fields = ["station", "at", "headline", "model", "members", "ties", "note", "last_name", "id_number", "user"]


@admin.register(StatusRequest)
class StatusRequestAdmin(AtStationAdmin):
    list_display = ["purpose", "status", "station_page", "starts", "ends", "state", "decided_by"]
    list_filter = ["state", "status", "station__battalion"]
    exclude = ["calendar_entry"]


@admin.register(Restriction)
class RestrictionAdmin(AtStationAdmin):
    list_display = ["starts", "station_page", "ends", "lifted_by", "note"]


@admin.register(Commitment)
class CommitmentAdmin(AtStationAdmin):
    list_display = ["__str__", "station_page", "starts", "ends", "withdrawn_at", "last_name"]

    def get_queryset(self, request: HttpRequest) -> QuerySet[Commitment]:
        return super().get_queryset(request).prefetch_related("units")


@admin.register(StaffingException)
class StaffingExceptionAdmin(AtStationAdmin):
    list_display = ["__str__", "station_page", "starts", "ends", "withdrawn_at", "decided_by"]


@admin.register(Dedication)
class DedicationAdmin(AtStationAdmin, ServiceAdmin):
    right = Dedication.right
    fields = ["unit", "starts", "ends", "requested_by"]
    list_display = ["unit", "station_page", "starts", "ends", "withdrawn_at", "requested_by"]
    list_select_related = ["station", "unit"]
    autocomplete_fields = ["unit"]

    def has_change_permission(self, request: HttpRequest, obj: Any = None) -> bool:
        return False

    def save(self, actor: Actor, obj: Dedication, form: Any) -> None:
        dedicate(actor=actor, dedication=obj)
