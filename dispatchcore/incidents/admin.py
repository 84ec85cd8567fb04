from typing import Any

from django import forms
from django.contrib import admin
from django.db.models import QuerySet
from django.http import HttpRequest
from django.utils.html import format_html

from dispatchcore.clock.desk import writing
from dispatchcore.department.services.records import remove_record
from dispatchcore.incidents.models import CallType, Determinant, Failure, HazmatSign, Incident, PatternLine, Resource
from dispatchcore.incidents.services import patterns
from dispatchcore.rules.access import Actor
from dispatchcore.rules.refusals import Refusal
from dispatchcore.web.admin_base import ReadOnlyAdmin, ServiceAdmin, ServiceForm
from dispatchcore.web.admin_site import actor_of


@admin.register(Resource)
class ResourceAdmin(ServiceAdmin):
    fields = list_display = ("name", "code", "types", "care", "specialty", "family", "stand_ins")
    search_fields = ["name", "types"]

    def get_readonly_fields(self, request: HttpRequest, obj: Any = None) -> list[str]:
        return ["code"] if obj else []

    def save(self, actor: Actor, obj: Resource, form: Any) -> None:
        patterns.save_resource(actor=actor, resource=obj)


class LineForm(forms.ModelForm[PatternLine]):
    def _post_clean(self) -> None:
        super()._post_clean()  # type: ignore[misc]
        try:
            if not self.errors:
                patterns.check_line(self.instance)
        except Refusal as refusal:
            self.add_error(refusal.field, refusal.message)


class LinesInline(admin.TabularInline[PatternLine, CallType]):
    model = PatternLine
    form = LineForm
    extra = 1
    fields = [
        "position",
        "action",
        "count",
        "resource",
        "when",
        "unless",
        "text",
        "opposite",
        "test",
        "of",
        "number",
        "role",
    ]

    def has_view_permission(self, request: HttpRequest, obj: Any = None) -> bool:
        return True  # the admin site admits only those who may edit patterns

    has_add_permission = has_change_permission = has_delete_permission = has_view_permission

    def formfield_for_foreignkey(self, db_field: Any, request: HttpRequest, **kwargs: Any) -> Any:
        field: Any = super().formfield_for_foreignkey(db_field, request, **kwargs)
        field.choices = list(field.choices)  # read once, and not for every line
        return field


class CallTypeForm(ServiceForm):
    def stored(self) -> Any:
        return [super().stored(), list(self.instance.lines.values_list())]


@admin.register(CallType)
class CallTypeAdmin(ServiceAdmin):
    form = CallTypeForm
    change_form_template = "admin/call_type.html"
    inlines = [LinesInline]
    fieldsets = [
        (None, {"fields": [("code", "in_use"), "nature", ("dispatched_as", "priority"), ("response", "respond_when")]}),
        ("Names and kind", {"fields": ["aliases", "kind", "category", "section"], "classes": ["collapse"]}),
        (
            "Rules",
            {
                "fields": [
                    *[
                        "ambulance_first",
                        "stand_in_allowed",
                        "service_call",
                        "structure_fire",
                        "high_rise",
                        "hazmat_level",
                    ],
                    ("instead", "instead_of", "instead_over"),
                ],
                "classes": ["collapse"],
            },
        ),
        ("Performance measures: seconds, on 90% of calls", {"fields": CallType.MEASURES, "classes": ["collapse"]}),
    ]
    list_display = ["code", "nature", "dispatched_as", "response", "priority", "section", "in_use"]
    list_filter = ["category", "kind", "in_use"]
    search_fields = ["code", "nature", "aliases", "dispatched_as"]

    def get_readonly_fields(self, request: HttpRequest, obj: Any = None) -> list[str]:
        return ["code"] if obj else []

    def save(self, actor: Actor, obj: CallType, form: Any) -> None:
        patterns.save_call_type(actor=actor, call_type=obj)

    def save_formset(self, request: HttpRequest, form: Any, formset: Any, change: bool) -> None:
        lines = formset.save(commit=False)
        for line in formset.deleted_objects:
            remove_record(actor=actor_of(request), row=line)
        for line in lines:
            patterns.save_line(actor=actor_of(request), line=line)


class RemovableAdmin(ServiceAdmin):
    """No history refers to these rows."""

    actions = ["remove"]

    @admin.action(description="Remove", permissions=["change"])
    def remove(self, request: HttpRequest, chosen: QuerySet[Any]) -> None:
        with writing():
            for row in chosen:
                remove_record(actor=actor_of(request), row=row)
        self.message_user(request, "Removed.")


@admin.register(Determinant)
class DeterminantAdmin(RemovableAdmin):
    fields = list_display = ("code", "call_type")
    list_select_related = ["call_type"]
    search_fields = ["code", "call_type__code"]

    def save(self, actor: Actor, obj: Determinant, form: Any) -> None:
        patterns.save_determinant(actor=actor, determinant=obj)


@admin.register(HazmatSign)
class HazmatSignAdmin(RemovableAdmin):
    fields = list_display = ("description", "by_attachment", "by_text")
    list_select_related = ["by_attachment", "by_text"]

    def save(self, actor: Actor, obj: HazmatSign, form: Any) -> None:
        patterns.save_hazmat_sign(actor=actor, sign=obj)


class LinkedAdmin(ReadOnlyAdmin):
    list_display_links = None

    @admin.display(description="Open")
    def own_page(self, row: Any) -> str:
        return format_html('<a href="{}">{}</a>', row.get_absolute_url(), row)


@admin.register(Incident)
class IncidentAdmin(LinkedAdmin):
    list_display = ["own_page", "call_type", "box", "address", "dispatched_at", "closed_at", "origin"]
    list_filter = ["origin", "call_type__category"]
    list_select_related = ["call_type", "box"]
    search_fields = ["number", "address"]


@admin.register(Failure)
class FailureAdmin(LinkedAdmin):
    list_display = ["own_page", "station", "failed_at", "cause", "reviewed_at", "voided_at"]
    list_filter = ["cause", "station__battalion"]
    list_select_related = ["response__unit", "response__incident", "station"]
    search_fields = ["response__unit__designator", "response__incident__number"]
