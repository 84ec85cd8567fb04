from typing import Any

from django import forms
from django.contrib import admin
from django.http import HttpRequest

from dispatchcore.department.models import Battalion, Member, Station, Unit, UnitType
from dispatchcore.department.selectors import types_by_prefix
from dispatchcore.department.services import roster
from dispatchcore.rules.access import Actor
from dispatchcore.rules.people import Qualification
from dispatchcore.rules.units import prefix_of, tidy_designator
from dispatchcore.web.admin_base import ServiceAdmin, ServiceForm


class RosterAdmin(ServiceAdmin):
    def save(self, actor: Actor, obj: Any, form: Any) -> None:
        roster.save(actor=actor, rows=[obj])


@admin.register(Battalion)
class BattalionAdmin(RosterAdmin):
    fields = list_display = ("number", "name")


@admin.register(Station)
class StationAdmin(RosterAdmin):
    fields = [
        "number",
        "name",
        "battalion",
        "staffing",
        "address",
        ("latitude", "longitude"),
        "mutual_aid",
        "on_roster",
    ]
    list_display = ["number", "name", "battalion", "staffing", "address", "on_roster"]
    list_filter = ["battalion", "staffing", "on_roster"]
    list_select_related = ["battalion"]
    search_fields = ["number", "name", "address"]


@admin.register(UnitType)
class UnitTypeAdmin(RosterAdmin):
    fields = list_display = ("code", "name", "category", "als", "specialty", "unit_staffing", "other_prefixes")
    list_filter = ["category"]
    search_fields = ["code", "name"]

    def get_readonly_fields(self, request: HttpRequest, obj: Any = None) -> list[str]:
        return ["code"] if obj else []


class UnitForm(ServiceForm):
    type = forms.ModelChoiceField(UnitType.objects.all(), required=False, empty_label="From the prefix")

    def clean_designator(self) -> str:
        return tidy_designator(self.cleaned_data["designator"])

    def clean_type(self) -> UnitType:
        prefix = prefix_of(self.cleaned_data.get("designator", self.instance.designator))
        if found := self.cleaned_data["type"] or types_by_prefix().get(prefix):
            return found
        raise forms.ValidationError("The prefix suggests no type, so choose one.")


@admin.register(Unit)
class UnitAdmin(RosterAdmin):
    form = UnitForm
    fields = ["designator", "station", "type", "on_roster"]
    list_display = ["designator", "type", "station", "on_roster"]
    list_filter = ["station__battalion", "type__category", "on_roster"]
    list_select_related = ["type", "station"]
    search_fields = ["designator", "station__number", "type__name"]

    def get_readonly_fields(self, request: HttpRequest, obj: Any = None) -> list[str]:
        """History, ties and other systems know a unit by its designator. To change one, retire it and add another."""
        return ["designator"] if obj else []


_EXPIRING = [q for q in Qualification if q is not Qualification.PROBATIONARY]


class ExpiryInput(forms.MultiWidget):
    template_name = "admin/expiry.html"

    def __init__(self) -> None:
        super().__init__({q.value: forms.DateInput({"type": "date", "title": q.label}, "%Y-%m-%d") for q in _EXPIRING})

    def decompress(self, value: Any) -> list[Any]:
        return [(value or {}).get(q) for q in _EXPIRING]


class ExpiryField(forms.MultiValueField):
    def __init__(self) -> None:
        days = [forms.DateField(required=False) for _ in _EXPIRING]
        super().__init__(days, widget=ExpiryInput(), required=False, require_all_fields=False, label="Good until")

    def compress(self, data_list: Any) -> dict[str, str]:
        return {q.value: day.isoformat() for q, day in zip(_EXPIRING, data_list, strict=False) if day}


class MemberForm(ServiceForm):
    expires = ExpiryField()
    qualifications = forms.MultipleChoiceField(
        choices=Qualification.choices, required=False, widget=forms.CheckboxSelectMultiple
    )


@admin.register(Member)
class MemberAdmin(RosterAdmin):
    form = MemberForm
    fields = [
        "id_number",
        ("last_name", "first_name"),
        "station",
        ("kind", "platoon"),
        "qualifications",
        "expires",
        "email",
        "on_roster",
    ]
    list_display = ["id_number", "last_name", "first_name", "station", "kind", "platoon", "holds", "on_roster"]
    list_filter = ["kind", "station__battalion", "on_roster"]
    list_select_related = ["station"]
    search_fields = ["id_number", "last_name", "first_name", "station__number"]

    @admin.display(description="Qualifications")
    def holds(self, member: Member) -> str:
        return ", ".join(member.qualification_labels)
