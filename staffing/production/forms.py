from datetime import datetime, timedelta
from typing import Any

from django import forms
from django.utils import timezone

from dispatchcore.department.models import Battalion, Station, UnitType
from dispatchcore.department.models.settings import time_zones
from dispatchcore.rules.slots import Slot, operational_day
from dispatchcore.rules.units import tidy_designator
from dispatchcore.rules.wording import natural
from dispatchcore.tables.forms import ImportForm
from dispatchcore.tables.moments import ORDERS
from dispatchcore.tables.registry import Options
from dispatchcore.web.forms import DayField
from staffing.production.history.columns import LABELS, REQUIRED
from staffing.production.hours.report import Scope

USUAL_DAYS = 30


def _any(label: str) -> forms.ChoiceField:
    return forms.ChoiceField(label=label, required=False)


class SpanForm(forms.Form):
    """Operational days, which run from 0700 to 0700."""

    first = DayField(label="From", required=False)
    last = DayField(label="To", required=False)
    battalion = _any("Battalion")
    station = _any("Station")
    unit = forms.CharField(required=False, max_length=200)

    def __init__(self, data: dict[str, Any]) -> None:
        today = operational_day(timezone.now(), timezone.get_current_timezone())
        usual = {"first": today - timedelta(days=USUAL_DAYS - 1), "last": today}
        super().__init__(data | {name: data.get(name) or day for name, day in usual.items()})
        for name, model in (("battalion", Battalion), ("station", Station)):
            numbers = sorted(model.objects.values_list("number", flat=True), key=natural)
            self.fields[name].choices = [("", "All"), *zip(numbers, numbers, strict=True)]  # type: ignore[attr-defined]

    def clean(self) -> dict[str, Any]:
        if not self.errors and self.cleaned_data["last"] < self.cleaned_data["first"]:
            self.add_error("last", "The last day cannot be before the first.")
        return self.cleaned_data

    @property
    def span(self) -> tuple[datetime, datetime]:
        first, last, zone = self.cleaned_data["first"], self.cleaned_data["last"], timezone.get_current_timezone()
        return Slot(first, "0700", zone).at, Slot(last + timedelta(days=1), "0700", zone).at


class HoursForm(SpanForm):
    type = _any("Units")

    def __init__(self, data: dict[str, Any]) -> None:
        super().__init__(data)
        types = UnitType.objects.filter(units__isnull=False).distinct().values_list("code", "name")
        self.fields["type"].choices = [("", "Primary"), ("all", "All"), *types]  # type: ignore[attr-defined]

    @property
    def scope(self) -> Scope:
        given, unit = self.cleaned_data, tidy_designator(self.cleaned_data["unit"])
        code = "" if given["type"] == "all" else given["type"]
        return Scope(unit, given["station"], given["battalion"], code, primary=not (given["type"] or unit))


class TimesForm(SpanForm):
    call_type = forms.CharField(required=False, max_length=200)
    hour = forms.IntegerField(required=False, min_value=0, max_value=23, widget=forms.HiddenInput)


class HistoryForm(ImportForm):
    dates = forms.ChoiceField(label="Order of dates", required=False, choices=[("", "Work it out"), *ORDERS.items()])
    time_zone = forms.ChoiceField(required=False, choices=lambda: [("", "The department's"), *time_zones()])

    def offer_columns(self, headings: list[str], places: dict[str, int]) -> list[forms.BoundField]:
        self.data = self.data.copy()  # type: ignore[attr-defined]
        for name, label in LABELS.items():
            choices = [
                ("", "Choose" if name in REQUIRED else "Not in the file"),
                *((each, each) for each in headings if each),
            ]
            self.fields[f"column_{name}"] = forms.ChoiceField(label=label, choices=choices, required=False)
            self.data[f"column_{name}"] = headings[places[name]] if name in places else ""
        return [self[f"column_{name}"] for name in LABELS]

    @property
    def options(self) -> Options:
        given = {name: self.cleaned_data[name] for name in ("encoding", "sheet", "dates", "time_zone")}
        chosen = {name: self.data[f"column_{name}"] for name in LABELS if f"column_{name}" in self.data}
        return Options(name=self.data.get("name", ""), columns=chosen, **given)
