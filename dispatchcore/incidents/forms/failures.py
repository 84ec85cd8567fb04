from django import forms

from dispatchcore.incidents.models import Failure
from dispatchcore.web.forms import MomentField, Note, Radios


class LogForm(forms.Form):
    state = forms.ChoiceField(
        label="Show",
        required=False,
        choices=[
            ("", "All"),
            ("awaiting", "Awaiting review"),
            ("reviewed", "Reviewed"),
            ("held", "Still held"),
            ("voided", "Voided"),
        ],
    )
    station = forms.CharField(required=False, max_length=20)
    unit = forms.CharField(required=False, max_length=20)
    cause = forms.ChoiceField(choices=[("", "Any"), *Failure.Cause.choices], required=False)
    since = MomentField(label="From", required=False)
    until = MomentField(required=False)


class ReviewForm(forms.Form):
    cause = forms.ChoiceField(choices=Failure.Cause, widget=Radios(attrs={"class": "stacked"}))
    findings = Note(label="What you found", required=False, max_length=2000)
    corrective_action = Note(max_length=2000)


class VoidForm(forms.Form):
    reason = forms.CharField(label="Why it was recorded in error", max_length=500)
