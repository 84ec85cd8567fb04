from typing import Any

from django import forms

from dispatchcore.department.models import Station, Unit
from dispatchcore.department.selectors import units_at
from dispatchcore.rules.status import OOS_CAUSES, Cause, Status
from dispatchcore.rules.units import PRIMARY, Category
from dispatchcore.status.models import StatusPeriod
from dispatchcore.status.signature import Signature
from dispatchcore.web.forms import Note, PeriodFields, Radios, Ticks


class SignedForm(forms.Form):
    last_name = forms.CharField(max_length=100, widget=forms.TextInput(attrs={"class": "half"}))
    id_number = forms.CharField(label="ID number", max_length=20, widget=forms.TextInput(attrs={"class": "half"}))

    @property
    def signature(self) -> Signature:
        return Signature(self.cleaned_data["last_name"], self.cleaned_data["id_number"])


class StatusForm(SignedForm):
    """Offers only the changes that make sense for the unit as it stands."""

    change = forms.ChoiceField(label="Change to", widget=Radios(attrs={"class": "stacked"}))
    note = forms.CharField(label="What is wrong, or what was done", max_length=500, required=False)
    based_on = forms.IntegerField(widget=forms.HiddenInput)
    field_order = ["change", "note"]

    def __init__(self, *args: Any, period: StatusPeriod, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        offered = _changes_for(period)
        self.fields["change"].choices = offered  # type: ignore[attr-defined]
        self.fields["change"].error_messages["invalid_choice"] = f"That no longer applies: {period.reason}.".replace(
            "%", "%%"
        )
        self.initial["based_on"] = period.pk
        if period.causes and offered[0][0].startswith(Status.AIQ):
            self.initial["change"] = offered[0][0]

    @property
    def wanted(self) -> dict[str, Any]:
        status, _, cause = self.cleaned_data["change"].partition(":")
        return {"status": Status(status), "cause": Cause(cause) if cause else None}


def _changes_for(period: StatusPeriod) -> list[tuple[str, str]]:
    placed = set(period.unit.outages.filter(ends=None).values_list("cause", flat=True))
    one_person = period.unit.category is Category.COMMAND
    offered = [(f"AIQ:{c}", f"Back in service: {c} corrected") for c in (*OOS_CAUSES, Cause.STAFFING) if c in placed]
    if period.status == Status.AOR or (one_person and period.status == Status.UAS):
        offered.append(("AIQ", "AIQ: available in quarters"))
    if period.status == Status.AIQ or (one_person and period.status == Status.UAS):
        offered.append(("AOR", "AOR: available on radio"))
    offered += [(f"OOS:{cause}", f"OOS: {cause}") for cause in OOS_CAUSES if cause not in placed]
    if Cause.STAFFING not in period.causes:
        offered.append(("UAS", "UAS: nobody on it" if one_person else "UAS: this unit cannot be staffed"))
    return offered


class UnitsForm(SignedForm, PeriodFields):
    units = forms.TypedMultipleChoiceField(widget=Ticks, error_messages={"required": "Choose at least one unit."})
    categories: tuple[Category, ...] = tuple(Category)

    def __init__(self, *args: Any, station: Station, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        units = {unit.designator: unit for unit in units_at(station) if unit.category in self.categories}
        self.fields["units"].choices = [(name, name) for name in units]  # type: ignore[attr-defined]
        self.fields["units"].coerce = units.__getitem__  # type: ignore[attr-defined]


class RequestForm(UnitsForm):
    status = forms.ChoiceField(
        label="For", choices=[("UAT", "Training (UAT)"), ("UAD", "A detail (UAD)")], widget=Radios, initial="UAT"
    )
    purpose = forms.CharField(max_length=200)
    location = forms.CharField(max_length=200, required=False)
    takes_crew = forms.BooleanField(
        label="The crew goes too",
        required=False,
        initial=True,
        help_text="Then the units that share it cannot be sent.",
    )
    field_order = ["status", "units", "takes_crew", "starts", "ends", "purpose", "location"]


class CommitmentForm(UnitsForm):
    categories = PRIMARY
    field_order = ["units", "starts", "ends"]


class DecisionForm(forms.Form):
    note = forms.CharField(
        label="Note for the station", max_length=500, required=False, help_text="A denial needs one."
    )
    decision = forms.ChoiceField(choices=[(word, word) for word in ("approve", "deny", "cancel", "withdraw")])


class ExceptionForm(PeriodFields):
    station = forms.ModelChoiceField(Station.objects.filter(on_roster=True))
    suppression_crews = forms.IntegerField(
        min_value=0, max_value=4, initial=2, widget=forms.NumberInput(attrs={"class": "half"})
    )
    ems_crews = forms.IntegerField(
        label="EMS crews", min_value=1, max_value=4, initial=1, widget=forms.NumberInput(attrs={"class": "half"})
    )
    grounds = Note(label="The written request", max_length=2000)
    decided_by = forms.CharField(
        label="Approved by", max_length=100, help_text="The Fire Chief, or who acted for them."
    )
    field_order = ["station", "suppression_crews", "ems_crews"]


class DedicationForm(PeriodFields):
    unit = forms.ModelChoiceField(Unit.objects.filter(on_roster=True, type__category=Category.SECONDARY))
    requested_by = forms.CharField(max_length=100)
    field_order = ["unit"]
