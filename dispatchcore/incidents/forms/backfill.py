import re
from datetime import UTC, date, datetime, time, timedelta
from typing import Any

from django import forms
from django.http import Http404
from django.utils import timezone

from dispatchcore.department.selectors import unit_named
from dispatchcore.incidents.forms.fields import box_field, call_type_field
from dispatchcore.incidents.models import Incident
from dispatchcore.incidents.services.backfill import Written
from dispatchcore.incidents.services.responses import LARGEST_CREW
from dispatchcore.rules.refusals import BadInput
from dispatchcore.web.api_input import YEARS

_CLOCK = re.compile(r"([01]?\d|2[0-3]):?([0-5]\d)(?::?([0-5]\d))?(?: *([A-Za-z]{2,5}))?")
STEPS = ("dispatched_at", "responding_at", "on_scene_at", "cleared_at")


def on_the_clock(text: str, day: date) -> datetime:
    """1503, 15:03 or 15:03:20. In the hour that the clocks repeat, it needs its zone too: 0130 EST."""
    found = _CLOCK.fullmatch(text)
    if not found or (":" not in text and len(found[1]) < 2):
        raise BadInput(f"“{text}” is not a time. Write it like 1503, or 15:03:20.")
    wall = datetime.combine(day, time(int(found[1]), int(found[2]), int(found[3] or 0)))
    zone = timezone.get_current_timezone()
    readings = {
        each.astimezone(UTC): each.tzname() for each in (wall.replace(tzinfo=zone, fold=fold) for fold in (0, 1))
    }
    real = [at for at in readings if at.astimezone(zone).replace(tzinfo=None) == wall]
    meant = [at for at in real if not found[4] or readings[at] == found[4].upper()]
    if len(meant) != 1:
        hint = (
            f"Write {' or '.join(f'{wall:%H%M} {readings[at]}' for at in real)}." if real else "The clocks skipped it."
        )
        raise BadInput(f"“{text}” is not one moment on that day. {hint}")
    return meant[0]


class BackfillForm(forms.Form):
    call_type = call_type_field()
    box = box_field()
    day = forms.DateField(
        widget=forms.DateInput(attrs={"type": "date", "class": "half"}, format="%Y-%m-%d"), initial=timezone.localdate
    )
    time = forms.CharField(
        label="Dispatched", max_length=20, widget=forms.TextInput(attrs={"class": "half", "placeholder": "1503"})
    )
    address = forms.CharField(max_length=200)
    number = forms.CharField(
        label="Number on the form", max_length=40, required=False, widget=forms.TextInput(attrs={"class": "half"})
    )
    details = forms.CharField(label="Remarks", max_length=1000, required=False)

    def clean_day(self) -> date:
        day: date = self.cleaned_data["day"]
        if day.year not in YEARS:
            raise forms.ValidationError(f"Check the year: {day.year}.")
        return day

    @property
    def incident(self) -> Incident:
        data = dict(self.cleaned_data)
        return Incident(dispatched_at=on_the_clock(data.pop("time"), data.pop("day")), **data)


class WrittenForm(forms.Form):
    unit = forms.CharField(max_length=20)
    dispatched_at = forms.CharField(label="Sent, if later", max_length=20, required=False)
    responding_at = forms.CharField(label="Responding", max_length=20, required=False)
    crew = forms.IntegerField(min_value=1, max_value=LARGEST_CREW, required=False)
    on_scene_at = forms.CharField(label="On scene", max_length=20, required=False)
    cleared_at = forms.CharField(label="Cleared", max_length=20, required=False)
    failed = forms.BooleanField(label="FTR", required=False)

    def written(self, dispatched: datetime) -> Written:
        """A time that is well before the one before it is on the next day."""
        data: dict[str, Any] = dict(self.cleaned_data)
        try:
            data["unit"] = unit_named(data["unit"])
        except Http404 as missing:
            raise BadInput(str(missing)) from None
        last = dispatched
        for step in STEPS:
            if text := data.pop(step):
                day = timezone.localdate(last)
                at = on_the_clock(text, day)
                last = data[step] = (
                    on_the_clock(text, day + timedelta(days=1)) if last - at > timedelta(hours=12) else at
                )
        return Written(**data)


WrittenForms = forms.formset_factory(WrittenForm, extra=12, max_num=60, validate_max=True, absolute_max=60)
