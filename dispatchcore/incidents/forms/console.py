from typing import Any

from django import forms

from dispatchcore.incidents.forms.fields import Designators, box_field, call_type_field
from dispatchcore.incidents.lookups import determinant_in, dispatchable
from dispatchcore.incidents.models import CallType, FireDanger, HazmatSign, Incident, Resource
from dispatchcore.incidents.plans import Addition
from dispatchcore.incidents.services.dispatching import Choice
from dispatchcore.rules.dispatch.patterns import DERIVED, Circumstance
from dispatchcore.rules.refusals import Stale
from dispatchcore.web.forms import Ticks

MOST_UNITS = 100


class ChoiceForm(forms.Form):
    """The dispatcher's ticks, which arrive with the recommendation, and what they typed beside them."""

    more_units = Designators(label="Other units to send", required=False, max_length=300)
    reason = forms.CharField(label="Reason for altering", required=False, max_length=300)
    shown = Designators(required=False, max_length=2000, widget=forms.HiddenInput)
    shown_for = forms.CharField(required=False, max_length=500, widget=forms.HiddenInput)

    @property
    def about(self) -> str:
        """What the recommendation depends on."""
        raise NotImplementedError

    @property
    def ticks(self) -> dict[str, list[str]]:
        current = self.cleaned_data.get("shown_for") == self.about
        ticked = self.data.getlist("units")[:MOST_UNITS] if current else []  # type: ignore[attr-defined]
        return {
            "shown": self.cleaned_data.get("shown", []) if current else [],
            "ticked": ticked,
            "more": self.cleaned_data.get("more_units", []),
        }

    @property
    def choice(self) -> Choice:
        if self.cleaned_data["shown_for"] != self.about:
            raise Stale("Here is the recommendation. Check it, and transmit.")
        ticks = self.ticks
        return Choice([*ticks["ticked"], *ticks["more"]], self.cleaned_data["reason"], ticks["shown"])


class WhereForm(forms.Form):
    box = box_field()
    opposite_box = box_field("Opposite box")
    circumstances = forms.MultipleChoiceField(
        choices=[(each.value, each.label) for each in Circumstance if each not in DERIVED], required=False, widget=Ticks
    )


class CallForm(WhereForm, ChoiceForm):
    call_type = call_type_field(autofocus=True)
    address = forms.CharField(max_length=200, widget=forms.TextInput(attrs={"autocomplete": "off"}))
    cross_streets = forms.CharField(
        label="Between", max_length=200, required=False, widget=forms.TextInput(attrs={"class": "half"})
    )
    nature = forms.CharField(
        label="Respond for", max_length=200, required=False, widget=forms.TextInput(attrs={"class": "half"})
    )
    details = forms.CharField(label="Remarks to read out", max_length=1000, required=False)
    talk_group = forms.CharField(max_length=20, required=False, widget=forms.TextInput(attrs={"class": "half"}))
    unit_asked = forms.BooleanField(label="The unit heard the request and asks to go", required=False)

    @property
    def incident(self) -> Incident:
        """Unsaved, from whichever fields are valid so far."""
        names = (
            "call_type",
            "box",
            "opposite_box",
            "circumstances",
            "address",
            "cross_streets",
            "nature",
            "details",
            "talk_group",
        )
        values = {name: self.cleaned_data[name] for name in names if name in self.cleaned_data}
        return Incident(determinant=determinant_in(self.data.get("call_type", "")), **values)

    @property
    def about(self) -> str:
        call = self.incident
        return (
            f"{call.call_type_id} {call.box_id} {call.opposite_box_id} {' '.join(sorted(call.circumstances))}".strip()
        )


class AdditionForm(ChoiceForm):
    what = forms.ChoiceField(label="Send")

    def __init__(self, *args: Any, incident: Incident, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        types, alarm = list(dispatchable()), incident.alarm + 1
        self._additions = {"units": Addition(), f"alarm:{alarm}": Addition(alarm=alarm)}
        groups: dict[str, list[tuple[str, str]]] = {
            "Units": [("units", "Units that I name"), (f"alarm:{alarm}", f"Alarm {alarm}")]
        }

        def offer(group: str, value: str, label: str, addition: Addition) -> None:
            self._additions[value] = addition
            groups.setdefault(group, []).append((value, label))

        for each in (each for each in types if each.kind == CallType.Kind.TASK_FORCE):
            offer("A task force", f"force:{each.code}", each.dispatched_as or each.code, Addition(task_force=each))
        for each in (each for each in types if each.kind == CallType.Kind.CALL):
            offer(
                "The balance of an upgrade",
                f"upgrade:{each.code}",
                f"{each.code}: {each.nature}",
                Addition(upgrade_to=each),
            )
        for resource in Resource.objects.all():
            offer("The closest", f"resource:{resource.code}", resource.name, Addition(resource=resource))
        self.fields["what"].choices = list(groups.items())  # type: ignore[attr-defined]
        self.fields["what"].error_messages["invalid_choice"] = "Someone has already sent that. Choose again."

    @property
    def addition(self) -> Addition:
        return self._additions[self.cleaned_data["what"]]

    @property
    def about(self) -> str:
        return str(self.cleaned_data["what"])


class HazmatForm(forms.Form):
    signs = forms.ModelMultipleChoiceField(
        HazmatSign.objects.select_related("by_attachment", "by_text"),
        label="What has been reported?",
        required=False,
        widget=Ticks(attrs={"class": "stacked"}),
    )


class FireDangerForm(forms.Form):
    level = forms.TypedChoiceField(
        label="Today's fire danger",
        coerce=int,
        choices=[(n, f"Class {n}, {label.lower()}") for n, label in FireDanger.Level.choices],
    )
