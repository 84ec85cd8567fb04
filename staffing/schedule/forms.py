from typing import Any

from django import forms

from dispatchcore.department.models import Member, Station
from dispatchcore.rules.people import Qualification
from dispatchcore.web.forms import DayField, MomentField, PeriodFields, Radios, Ticks
from staffing.schedule.models import Rotation
from staffing.schedule.rules.timeline import Kind

NEEDS = [(q.value, q.label) for q in Qualification if q is not Qualification.PROBATIONARY]


class StationChoice(forms.ModelChoiceField[Station]):
    def __init__(self, **kwargs: Any) -> None:
        kwargs = {"empty_label": None, "label": "At", **kwargs}
        super().__init__(Station.objects.filter(on_roster=True), **kwargs)


class MemberChoice(forms.ModelChoiceField[Member]):
    def __init__(self, **kwargs: Any) -> None:
        kwargs = {"empty_label": "Choose", **kwargs}
        super().__init__(Member.objects.none(), **kwargs)


class ByNumber(forms.CharField):
    def __init__(self, **kwargs: Any) -> None:
        super().__init__(max_length=20, required=False, **kwargs)

    def clean(self, value: Any) -> Member | None:
        number = super().clean(value)
        member = Member.objects.filter(id_number__iexact=number, on_roster=True).first() if number else None
        if number and not member:
            raise forms.ValidationError(f"No member has the ID number {number}.")
        return member


class CommitForm(PeriodFields):
    station = StationChoice()
    weekly_until = DayField(label="Every week until", required=False)


class OffForm(PeriodFields):
    kind = forms.TypedChoiceField(
        label="Why", choices=[(kind.value, kind.label) for kind in (Kind.SICK, Kind.LEAVE)], coerce=Kind, widget=Radios
    )


class OvertimeForm(PeriodFields):
    station = StationChoice()


class DetailForm(PeriodFields):
    station = StationChoice(label="To", empty_label="Choose")
    directed_by = forms.CharField(
        max_length=150, required=False, help_text="For a career employee: their supervisor (GO 06-29 §III.B)."
    )


class CheckInForm(forms.Form):
    station = StationChoice()
    ends = MomentField(label="Until", required=False, help_text="Blank: your commitment's end, or the next slot.")


class TradeForm(PeriodFields):
    taker = MemberChoice(label="Who would work it", required=False)
    elsewhere = ByNumber(label="Or the ID number of someone at another station")
    back_starts = MomentField(label="In return, from", required=False)
    back_ends = MomentField(label="In return, until", required=False)

    def __init__(self, *args: Any, member: Member, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        fields: dict[str, Any] = self.fields
        fields["taker"].queryset = Member.objects.filter(station=member.station, on_roster=True).exclude(pk=member.pk)

    def clean(self) -> dict[str, Any]:
        data = self.cleaned_data
        named = {data.pop("elsewhere", None), data.get("taker")} - {None}
        if len(named) != 1 and not self.errors:
            self.add_error("taker", "Choose one member, or give one ID number.")
        return data | {"taker": next(iter(named), None)}


class PlacementForm(forms.Form):
    rotation = forms.ModelChoiceField(Rotation.objects.filter(superseded=False), required=False, empty_label="None")
    platoon = forms.CharField(max_length=20, required=False, widget=forms.TextInput({"class": "half"}))
    kelly = forms.IntegerField(
        label="Kelly number", min_value=0, max_value=30, required=False, widget=forms.NumberInput({"class": "half"})
    )
    since = DayField(label="From")

    def clean_kelly(self) -> int:
        return int(self.cleaned_data["kelly"] or 0)


class VacancyForm(PeriodFields):
    needs = forms.MultipleChoiceField(label="Must hold", choices=NEEDS, required=False, widget=Ticks)


class SeatingForm(forms.Form):
    version = forms.CharField(widget=forms.HiddenInput)
    directed_by = MemberChoice(
        label="Career supervisor who directed it",
        required=False,
        empty_label="Nobody has",
        help_text="Needed when a career employee rides in another crew than their supervisor (GO 06-29 §III.B).",
    )

    def __init__(self, *args: Any, members: list[Member], officers: list[Member], seats: int, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        fields: dict[str, Any] = self.fields
        fields["directed_by"].queryset = Member.objects.filter(pk__in=[member.pk for member in officers])
        by_id = {str(member.pk): member for member in members}
        choices = [
            (pk, f"{each.name}: {', '.join(each.qualification_labels) or 'Observer'}") for pk, each in by_id.items()
        ]
        self._seats = [f"seat{place}" for place in range(seats)]
        for name in self._seats:
            self.fields[name] = forms.TypedChoiceField(choices=choices, coerce=by_id.__getitem__)

    @property
    def seats(self) -> list[forms.BoundField]:
        return [self[name] for name in self._seats]

    @property
    def members(self) -> list[Member]:
        return [self.cleaned_data[name] for name in self._seats]
