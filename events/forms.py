import json
from typing import Any

from django import forms

from dispatchcore.department.models import Unit, User
from dispatchcore.incidents.models import CallType
from dispatchcore.rules.bounds import Bounds, as_geojson
from dispatchcore.rules.refusals import Refusal
from dispatchcore.web.forms import MomentField, Note, Ticks
from events import day, people, rules, selectors
from events.bounds import read_bounds
from events.models import Event


def _units(**options: Any) -> "forms.ModelMultipleChoiceField[Unit]":
    units = Unit.objects.select_related("type", "station")
    return forms.ModelMultipleChoiceField(units, to_field_name="designator", required=False, **options)


class EventForm(forms.Form):
    """Nothing is required of a draft. The service says what a request needs."""

    revision = forms.IntegerField(widget=forms.HiddenInput)
    name = forms.CharField(max_length=150, required=False)
    starts = MomentField(label="Starts", required=False)
    ends = MomentField(label="Ends", required=False)
    location = forms.CharField(max_length=200, required=False)
    contact = forms.CharField(label="Point of contact", max_length=200, required=False, help_text="A name and a phone.")
    description = Note(
        max_length=rules.LONGEST_DESCRIPTION, required=False, help_text="What it is, the crowd expected, and the risks."
    )
    units = _units()
    extra_crews = _units()
    dedicated_command = forms.BooleanField(label="It has a dedicated command", required=False)
    wants_radio = forms.BooleanField(label="It will need a dedicated talk group or dispatcher", required=False)
    commander = forms.ModelChoiceField(people.commanders(), label="Event IC", empty_label=None)
    bounds = forms.CharField(widget=forms.HiddenInput, required=False)

    def __init__(self, data: Any, event: Event) -> None:
        booked = selectors.units_of(event)
        initial = {name: getattr(event, name) for name in self.base_fields if name not in ("units", "extra_crews")}
        initial |= {
            "units": [each.unit.designator for each in booked],
            "extra_crews": [each.unit.designator for each in booked if each.extra_crew],
            "bounds": json.dumps(as_geojson(event.bounds)) if event.bounds else "",
        }
        super().__init__(data, initial=initial)
        self.event = event

    def clean_description(self) -> str:
        return str(self.cleaned_data["description"]).replace("\r\n", "\n")

    def clean_bounds(self) -> Bounds:
        try:
            return read_bounds(self.cleaned_data["bounds"].encode()) if self.cleaned_data["bounds"] else []
        except Refusal as refusal:
            raise forms.ValidationError(refusal.message) from None

    def as_change(self) -> dict[str, Any]:
        fields = dict(self.cleaned_data)
        units, extra, revision = fields.pop("units"), fields.pop("extra_crews"), fields.pop("revision")
        for name in ("starts", "ends"):
            # The page shows no seconds, and their loss is no new time.
            if (stored := getattr(self.event, name)) and fields[name] == stored.replace(second=0, microsecond=0):
                fields[name] = stored
        return {"fields": fields, "units": {unit: unit in extra for unit in units}, "revision": revision}


class NoteForm(forms.Form):
    note = Note(label="Reason", required=False)


class DecisionForm(forms.Form):
    revision = forms.IntegerField(widget=forms.HiddenInput)
    duty_chief = forms.ModelChoiceField(
        User.objects.none(), label="Duty Chief to assign", empty_label=None, required=False
    )
    note = Note(required=False, help_text="A denial needs its reason.")

    def __init__(self, *args: Any, event: Event, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.initial["revision"] = event.revision
        self.fields["duty_chief"].queryset = people.assignable_chiefs(event)  # type: ignore[attr-defined]
        if not event.needs_iap:
            del self.fields["duty_chief"]


class PlanDecisionForm(forms.Form):
    note = Note(required=False, help_text="To return it, say what must change.")


class ChiefForm(forms.Form):
    duty_chief = forms.ModelChoiceField(User.objects.none(), label="Duty Chief")

    def __init__(self, *args: Any, event: Event, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.fields["duty_chief"].queryset = people.assignable_chiefs(event)  # type: ignore[attr-defined]


class CommanderForm(forms.Form):
    commander = forms.ModelChoiceField(people.commanders(), label="New Event IC")


class RadioForm(forms.Form):
    wants_talk_group = forms.BooleanField(label="A dedicated talk group", required=False, initial=True)
    wants_dispatcher = forms.BooleanField(label="A dedicated dispatcher", required=False)
    reason = Note(label="Why it is needed")


class RadioDecisionForm(forms.Form):
    decided_by = forms.CharField(max_length=150, help_text="The Director of Homeland Security, or their designee.")
    talk_group = forms.CharField(label="Talk group assigned", max_length=60, required=False)
    dispatcher = forms.CharField(label="Dispatcher assigned", max_length=150, required=False)
    note = Note(required=False, help_text="A denial needs its reason.")


class ExtensionForm(forms.Form):
    ends = MomentField(label="New end")


class PeriodForm(forms.Form):
    starts = MomentField(label="From")
    ends = MomentField(label="Until")


class StartCallForm(forms.Form):
    duty_chief = forms.CharField(label="Duty Chief", max_length=150)
    supervisor = forms.CharField(label="PSC shift supervisor", max_length=150)
    note = Note(label="Adjustments, and how you will reach each other", required=False)


class CallTypeChoice(forms.ModelChoiceField[CallType]):
    def label_from_instance(self, obj: CallType) -> str:
        return f"{obj.code}: {obj.nature}"


class WalkUpForm(forms.Form):
    address = forms.CharField(label="Where", max_length=200)
    call_type = CallTypeChoice(CallType.objects.filter(kind=CallType.Kind.CALL), to_field_name="code", initial="BLS1")
    details = Note(required=False)


class OutsideForm(forms.Form):
    call = forms.IntegerField(widget=forms.HiddenInput, min_value=1, max_value=10**18)
    note = Note(label="What you need, and where it should enter", required=False, max_length=300)


class UnitForm(forms.Form):
    unit = forms.ModelChoiceField(Unit.objects.all(), to_field_name="designator", widget=forms.HiddenInput)


class RecallForm(UnitForm):
    note = Note(label="Reason", max_length=300)


class ReplaceForm(UnitForm):
    replacement = forms.ModelChoiceField(
        Unit.objects.filter(periods__ends=None, periods__available=True, periods__restricted=False),
        to_field_name="designator",
        error_messages={"invalid_choice": "That unit is no longer available."},
    )


class TerminateForm(forms.Form):
    accounted = _units(label="Tick each unit whose crew you have accounted for", widget=Ticks)

    def __init__(self, *args: Any, event: Event, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        present = day.on_event(event).filter(ended_at=None).order_by("unit__designator")
        self.fields["accounted"].widget.choices = [(str(each.unit),) * 2 for each in present]
