"""Admin classes that write through the same services, rules and journal as every page."""

from typing import Any

from django import forms
from django.contrib import admin
from django.db import models
from django.forms.models import model_to_dict
from django.http import HttpRequest, HttpResponse

from dispatchcore.clock.desk import writing
from dispatchcore.rules.access import Actor, Right
from dispatchcore.rules.refusals import Refusal
from dispatchcore.web.admin_site import actor_of
from dispatchcore.web.forms import MomentField, MomentInput, rebase
from dispatchcore.web.once import fingerprint_of


class ReadOnlyAdmin(admin.ModelAdmin[Any]):
    """Nothing is ever deleted: what has gone is taken off the roster, and keeps its history."""

    list_per_page = 50
    show_facets = admin.ShowFacets.NEVER

    def has_module_permission(self, request: HttpRequest) -> bool:
        return self.has_view_permission(request)

    def has_view_permission(self, request: HttpRequest, obj: Any = None) -> bool:
        return actor_of(request).may(Right.ADMINISTER)

    def has_add_permission(self, request: HttpRequest) -> bool:
        return False

    def has_change_permission(self, request: HttpRequest, obj: Any = None) -> bool:
        return False

    def has_delete_permission(self, request: HttpRequest, obj: Any = None) -> bool:
        return False


class ServiceForm(forms.ModelForm[Any]):
    """Refuses an edit made from a stale page, and shows what a service refused."""

    seen = forms.CharField(widget=forms.HiddenInput, required=False, label="")
    refusal: Refusal | None = None

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.initial["seen"] = fingerprint_of(self.stored()) if self.instance.pk else ""

    def stored(self) -> Any:
        return model_to_dict(self.instance, exclude=["last_login", "password"])

    def clean(self) -> dict[str, Any] | None:
        if self.refusal:
            self.add_error(self.refusal.field if self.refusal.field in self.fields else None, self.refusal.message)
        elif self.cleaned_data.get("seen", "") != self.initial["seen"]:
            rebase(self, "seen", self.initial["seen"])
            self.add_error(
                None,
                "Someone changed this while you were editing. Save again to overwrite their change.",
            )
        return super().clean()


class ServiceAdmin(ReadOnlyAdmin):
    form = ServiceForm
    right = Right.ADMINISTER
    formfield_overrides = {models.DateTimeField: {"form_class": MomentField, "widget": MomentInput}}

    def save(self, actor: Actor, obj: Any, form: Any) -> None:
        raise NotImplementedError

    def has_add_permission(self, request: HttpRequest) -> bool:
        return actor_of(request).may(self.right)

    def has_change_permission(self, request: HttpRequest, obj: Any = None) -> bool:
        return actor_of(request).may(self.right)

    def get_fieldsets(self, request: HttpRequest, obj: Any = None) -> Any:
        editable = self.has_change_permission(request, obj) if obj else self.has_add_permission(request)
        hidden = [(None, {"fields": ["seen"], "classes": ["hidden"]})] if editable else []
        return [*super().get_fieldsets(request, obj), *hidden]

    def get_form(self, request: HttpRequest, obj: Any = None, change: bool = False, **kwargs: Any) -> Any:
        form = super().get_form(request, obj, change, **kwargs)
        form.refusal = getattr(request, "refusal", None)  # type: ignore[attr-defined]
        return form

    def save_model(self, request: HttpRequest, obj: Any, form: Any, change: bool) -> None:
        self.save(actor_of(request), obj, form)

    def changeform_view(self, request: HttpRequest, *args: Any, **kwargs: Any) -> HttpResponse:
        if request.method != "POST":
            return super().changeform_view(request, *args, **kwargs)
        try:
            with writing():
                return super().changeform_view(request, *args, **kwargs)
        except Refusal as refusal:
            # All is rolled back. A second pass shows the form as typed, with the refusal on it.
            request.refusal = refusal  # type: ignore[attr-defined]
            return super().changeform_view(request, *args, **kwargs)
