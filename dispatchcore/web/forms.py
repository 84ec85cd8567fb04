"""Form pieces that every page shares."""

from datetime import UTC, datetime
from typing import Any

from django import forms
from django.forms.renderers import TemplatesSetting
from django.utils import timezone

from dispatchcore.web.api_input import YEARS


class Renderer(TemplatesSetting):
    form_template_name = "web/form.html"
    field_template_name = "web/field.html"


class MomentInput(forms.DateTimeInput):
    input_type = "datetime-local"

    def __init__(self) -> None:
        super().__init__(format="%Y-%m-%dT%H:%M")


class MomentField(forms.DateTimeField):
    """A time on the department's clock. One that the clock skips or repeats is refused, never guessed at."""

    widget = MomentInput

    def to_python(self, value: Any) -> datetime | None:
        try:
            moment = super().to_python(value)
        except forms.ValidationError as error:
            if error.code != "ambiguous_timezone":
                raise
            raise forms.ValidationError(
                "The clocks change that night, so this time is skipped or happens twice. Choose one outside that hour."
            ) from None
        if moment and moment.year not in YEARS:
            raise forms.ValidationError(f"Check the year: {moment.year}.")
        return moment.astimezone(UTC) if moment else None


class DayField(forms.DateField):
    widget = forms.DateInput({"type": "date"}, "%Y-%m-%d")

    def validate(self, value: Any) -> None:
        super().validate(value)
        if value and value.year not in YEARS:
            raise forms.ValidationError(f"Check the year: {value.year}.")


class PeriodFields(forms.Form):
    starts = MomentField(label="From", initial=timezone.now)
    ends = MomentField(label="Until")


class Note(forms.CharField):
    widget = forms.Textarea(attrs={"rows": 3})

    def __init__(self, *, max_length: int = 1000, **kwargs: Any) -> None:
        super().__init__(max_length=max_length, **kwargs)


class Ticks(forms.CheckboxSelectMultiple):
    template_name = "web/choices.html"


class Radios(forms.RadioSelect):
    template_name = "web/choices.html"


def rebase(form: forms.BaseForm, field: str, value: object) -> None:
    """After a stale edit is refused and the person has been told, let the same form be sent again."""
    if form.is_bound:
        form.data = form.data.copy()  # type: ignore[attr-defined]
        form.data[form.add_prefix(field)] = value
