from collections.abc import Sequence
from dataclasses import asdict
from typing import Any

from django import forms

from dispatchcore.department.models import Station
from dispatchcore.geography.due import Due
from dispatchcore.rules import studies
from dispatchcore.rules.refusals import BadInput
from dispatchcore.web.forms import Note, Ticks

SPARE_ROWS = 2


class SeenForm(forms.Form):
    revision = forms.IntegerField(widget=forms.HiddenInput)


class MemoFields(forms.Form):
    mileage_point = forms.CharField(max_length=200, help_text="The intersection or entrance that is measured to.")
    grounds = Note(label="Specifics of the protest", max_length=4000)


class MemoForm(MemoFields, SeenForm):
    pass


class OpenForm(MemoFields):
    company = forms.TypedChoiceField(label="Protesting company")
    against = forms.TypedMultipleChoiceField(label="Compare it with", widget=Ticks)
    field_order = ["company", "against"]

    def __init__(self, *args: Any, own: Sequence[Due], due: Sequence[Due], **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        stations = {each.station.number: each.station for each in (*own, *due)}
        fields: dict[str, Any] = self.fields
        for name, offered in (("company", own), ("against", due)):
            fields[name].choices = [
                (e.station.number, f"{e.place}. {e.station}, {e.entry.miles:g} mi") for e in offered
            ]
            fields[name].coerce = stations.__getitem__


class ReasonForm(SeenForm):
    decision = Note(label="In writing", max_length=4000)


class DecisionForm(ReasonForm):
    order = forms.CharField(
        label="Order of the companies, if upheld", max_length=200, required=False, help_text="Blank: as proposed."
    )

    def clean_order(self) -> list[Station]:
        numbers = self.cleaned_data["order"].replace(",", " ").split()
        stations = Station.objects.in_bulk(numbers, field_name="number")
        if strays := [number for number in numbers if number not in stations]:
            raise forms.ValidationError(f"There is no Station {strays[0]}.")
        return [stations[number] for number in numbers]


def _number(label: str, kind: Any = forms.IntegerField, mode: str = "numeric") -> Any:
    return kind(label=label, required=False, widget=forms.TextInput({"inputmode": mode}))


class SegmentForm(forms.Form):
    """A row that is left blank is no segment."""

    street = forms.CharField(label="Street (from, to)", max_length=200, required=False)
    miles = _number("Miles", forms.FloatField, "decimal")
    mph = _number("Limit, mph", forms.FloatField, "decimal")
    dual_lane = forms.BooleanField(required=False)
    single = _number("Single")
    multi = _number("Multi")
    barriers = _number("Barriers")

    segment: studies.Segment | None = None

    def clean(self) -> dict[str, Any]:
        data = self.cleaned_data
        if not self.errors and any(value not in (None, "") and value is not False for value in data.values()):
            filled: dict[str, Any] = {name: 0 if value is None else value for name, value in data.items()}
            segment = studies.Segment(**filled)
            try:
                segment.check()
                self.segment = segment
            except BadInput as refusal:
                self.add_error(refusal.field, refusal.message)
        return data


def segment_forms(data: Any = None, segments: Sequence[studies.Segment] = ()) -> Any:
    most = studies.MOST_SEGMENTS + SPARE_ROWS
    rows = forms.formset_factory(SegmentForm, extra=SPARE_ROWS, max_num=most, absolute_max=most, validate_max=True)
    initial = [
        {name: f"{value:g}" if isinstance(value, float) else value or None for name, value in asdict(each).items()}
        for each in segments
    ]
    return rows(data) if data is not None else rows(initial=initial)
