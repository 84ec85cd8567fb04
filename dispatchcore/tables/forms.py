from collections.abc import Sequence
from typing import Any

from django import forms

from dispatchcore.tables.moments import ORDERS
from dispatchcore.tables.reading.encodings import ENCODINGS

_EXTENSIONS = ".csv,.tsv,.txt,.xlsx,.xlsm,.xlsb,.xls,.ods"


class ImportForm(forms.Form):
    """Every step of an import. Once a file is uploaded, its ticket stands in for it."""

    file = forms.FileField(
        label="Spreadsheet",
        required=False,
        allow_empty_file=True,
        widget=forms.FileInput(attrs={"accept": _EXTENSIONS}),
    )
    encoding = forms.ChoiceField(
        required=False,
        choices=[("", "Work it out"), *((name, f"{label} ({name})") for name, label in ENCODINGS.items())],
        label="Encoding of a CSV file",
    )
    sheet = forms.CharField(required=False, max_length=100, label="Sheet of a workbook")
    dates = forms.ChoiceField(required=False, choices=[("", "Choose"), *ORDERS.items()])
    ticket = forms.CharField(required=False, widget=forms.HiddenInput)
    name = forms.CharField(required=False, max_length=255, widget=forms.HiddenInput)
    previewed = forms.CharField(required=False, widget=forms.HiddenInput)

    def clean(self) -> dict[str, Any]:
        if not self.errors and not self.cleaned_data["file"] and not self.cleaned_data["ticket"]:
            self.add_error("file", "Choose a file.")
        return self.cleaned_data

    def offer_sheets(self, names: Sequence[str]) -> None:
        self.fields["sheet"].widget = forms.Select(choices=[("", "Choose"), *((name, name) for name in names)])
