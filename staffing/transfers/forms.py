from typing import Any

from django import forms

from dispatchcore.department.models import Station, Unit
from dispatchcore.rules.units import tidy_designator
from dispatchcore.web.forms import MomentField, Note
from staffing.transfers.advice import MOST_MOVES
from staffing.transfers.models import Transfer


class MovesForm(forms.Form):
    """The moves in a page's address: `unit` and `to`, each repeated."""

    service = forms.CharField(required=False, max_length=20)
    gain = forms.FloatField(required=False, min_value=-1, max_value=1)

    def clean(self) -> dict[str, Any]:
        names, numbers = (self.data.getlist(key)[: MOST_MOVES + 1] for key in ("unit", "to"))  # type: ignore[attr-defined]
        if len(names) != len(numbers):
            raise forms.ValidationError("Each move needs a unit and a station.")
        wanted = []
        for name, number in zip(names, numbers, strict=True):
            unit = Unit.objects.select_related("type", "station").filter(designator=tidy_designator(name)).first()
            station = Station.objects.filter(number=number).first()
            if unit is None or station is None:
                raise forms.ValidationError(f"There is no {f'Station {number}' if unit else f'unit {name}'}.")
            wanted.append((unit, station))
        return self.cleaned_data | {"wanted": wanted}


class DispatchForm(forms.Form):
    consulted = forms.CharField(label="Duty Chief consulted", max_length=150)
    confirmed = forms.BooleanField(label="I have consulted them (GO 03-11 §III.K.6.b)")
    note = Note(required=False)


class DirectForm(forms.Form):
    at_1500 = forms.BooleanField(label="For 1500, when day work ends", required=False)
    note = Note(required=False)


class StepForm(forms.Form):
    note = Note(required=False, help_text="A refusal needs who refused, and why.")


class LogForm(forms.Form):
    unit = forms.CharField(required=False, max_length=20)
    station = forms.CharField(required=False, max_length=20)
    state = forms.ChoiceField(choices=[("", "Any"), *Transfer.State.choices], required=False)
    since = MomentField(label="From", required=False)
    until = MomentField(required=False)
