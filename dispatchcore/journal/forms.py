from django import forms

from dispatchcore.journal.models import Topic
from dispatchcore.rules.units import tidy_designator
from dispatchcore.web.forms import MomentField


class SearchForm(forms.Form):
    search = forms.CharField(label="Words", required=False, max_length=200, widget=forms.SearchInput)
    topic = forms.ChoiceField(choices=[("", "Everything"), *Topic.choices()], required=False)
    station = forms.CharField(required=False, max_length=20)
    unit = forms.CharField(required=False, max_length=20)
    since = MomentField(label="From", required=False)
    until = MomentField(required=False)

    def clean_unit(self) -> str:
        return tidy_designator(self.cleaned_data["unit"])
