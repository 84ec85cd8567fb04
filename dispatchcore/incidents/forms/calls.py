"""The small forms on a call's page."""

from typing import Any

from django import forms

from dispatchcore.department.models import Unit
from dispatchcore.incidents.models import Incident, UnitResponse
from dispatchcore.web.forms import Radios, Ticks


class OnCallForm(forms.Form):
    """Its unit fields offer the units that are on the call."""

    def __init__(self, *args: Any, incident: Incident, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        for field in self.fields.values():
            if (
                isinstance(field, forms.ModelChoiceField)
                and field.queryset is not None
                and field.queryset.model is UnitResponse
            ):
                field.queryset = incident.responses.filter(ended_at=None).select_related("unit__type", "station")
                field.label_from_instance = lambda response: response.unit.designator  # type: ignore[method-assign,assignment]
                field.error_messages["invalid_choice"] = "That unit is no longer on the call."


class UpdateForm(OnCallForm):
    response = forms.ModelChoiceField(UnitResponse.objects.none(), label="From", required=False, empty_label="Command")
    text = forms.CharField(label="Reporting", max_length=300)
    fire_visible = forms.BooleanField(
        required=False, help_text="At a structure fire, this sends the working fire dispatch."
    )
    water_supply = forms.BooleanField(label="Water supply instructions were given", required=False)


class CommandForm(OnCallForm):
    kind = forms.ChoiceField(
        label="Established", choices=Incident.Command, widget=Radios, initial=Incident.Command.INCIDENT
    )
    commander = forms.CharField(label="By", max_length=100)


class HoldForm(OnCallForm):
    keep = forms.ModelMultipleChoiceField(
        UnitResponse.objects.none(), label="Hold these, and cancel the rest", required=False, widget=Ticks
    )
    why = forms.CharField(
        label="With", max_length=200, required=False, help_text="As in: holding Engine 8 with a pot of food."
    )


class SwitchForm(OnCallForm):
    response = forms.ModelChoiceField(UnitResponse.objects.none(), label="The crew of")
    to = forms.ModelChoiceField(Unit.objects.none(), label="Takes instead")

    def __init__(self, *args: Any, incident: Incident, **kwargs: Any) -> None:
        super().__init__(*args, incident=incident, **kwargs)
        stations = incident.responses.filter(ended_at=None).values("station")
        self.fields["to"].queryset = Unit.objects.filter(station__in=stations, on_roster=True)  # type: ignore[attr-defined]


class BidForm(OnCallForm):
    unit = forms.ModelChoiceField(Unit.objects.none())
    location = forms.CharField(label="Where it is now", max_length=200)


class MutualAidForm(OnCallForm):
    gap = forms.TypedChoiceField(
        label="Slot", coerce=int, error_messages={"invalid_choice": "That slot has been dealt with."}
    )
    mutual_aid = forms.CharField(label="Filled by", max_length=100, help_text="The other jurisdiction and its unit.")

    def __init__(self, *args: Any, incident: Incident, **kwargs: Any) -> None:
        super().__init__(*args, incident=incident, **kwargs)
        gaps = incident.gaps.filter(closed_at=None).select_related("resource")
        self.fields["gap"].choices = [(gap.pk, str(gap)) for gap in gaps]  # type: ignore[attr-defined]


class RemarkForm(OnCallForm):
    text = forms.CharField(label="Remark", max_length=1000)
