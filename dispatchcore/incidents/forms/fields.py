import re
from collections.abc import Callable
from typing import Any

from django import forms

from dispatchcore.geography.selectors import box_numbered
from dispatchcore.incidents.lookups import call_type_for
from dispatchcore.rules.refusals import BadInput
from dispatchcore.rules.units import tidy_designator


class LookedUp(forms.CharField):
    """Typed text that names something."""

    def __init__(self, find: Callable[[str], Any], attrs: dict[str, Any], **kwargs: Any) -> None:
        widget = forms.TextInput(
            attrs={"class": "half", "autocomplete": "off", "autocapitalize": "characters", **attrs}
        )
        super().__init__(max_length=60, widget=widget, **kwargs)
        self.find = find

    def clean(self, value: Any) -> Any:
        text = super().clean(value)
        try:
            return self.find(text) if text else None
        except BadInput as refusal:
            raise forms.ValidationError(refusal.message) from None


def call_type_field(**attrs: Any) -> LookedUp:
    return LookedUp(call_type_for, {"list": "call-types", **attrs}, label="Call type or code")


def box_field(label: str = "Box") -> LookedUp:
    return LookedUp(box_numbered, {}, label=label, required=False)


class Designators(forms.CharField):
    def clean(self, value: Any) -> list[str]:
        # "MCU 800" is one unit, and "E823 A823" two.
        return [tidy_designator(name) for name in re.findall(r"[A-Za-z]+ \d[\w-]*|[^\s,;]+", super().clean(value))]
