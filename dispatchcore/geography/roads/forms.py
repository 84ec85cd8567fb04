from django import forms

from dispatchcore.geography.models import RoadMark
from dispatchcore.web.forms import Radios


class MarkForm(forms.Form):
    way = forms.IntegerField(widget=forms.HiddenInput, min_value=-(2**63), max_value=2**63 - 1)
    kind = forms.ChoiceField(
        label="Mark it", choices=[*RoadMark.Kind.choices, ("", "No mark")], required=False, widget=Radios
    )
    note = forms.CharField(label="Why", max_length=300, required=False)


class RoadsFileForm(forms.Form):
    file = forms.FileField(label="An .osm or .osm.pbf file", widget=forms.FileInput({"accept": ".osm,.pbf,.xml"}))
