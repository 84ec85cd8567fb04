import re
from functools import cached_property
from typing import Any

from django import forms
from django.db.models import Q

from dispatchcore.department.models import Member, Station
from dispatchcore.department.selectors import units_at
from dispatchcore.rules.people import MOST_ON_DUTY, SPECIALTIES, Counts, Qualification
from dispatchcore.rules.wording import listed
from dispatchcore.status.forms import SignedForm
from dispatchcore.status.models import StaffingReport
from dispatchcore.status.services.reports import TIEABLE, OnDuty
from dispatchcore.web.forms import MomentField, Radios, Ticks
from staffing.schedule.expected import Expected

COUNTS = ("qualified", "drivers", "officers", "emts", "als")


class Count(forms.IntegerField):
    def __init__(self, label: str, help_text: str = "") -> None:
        widget = forms.NumberInput(attrs={"inputmode": "numeric"})
        super().__init__(
            label=label, help_text=help_text, min_value=0, max_value=MOST_ON_DUTY, required=False, widget=widget
        )


class OnDutyForm(forms.Form):
    """Arrives filled in from the schedule where that has news, and otherwise from the standing report."""

    mode = forms.ChoiceField(label="Report", choices=[("counts", "As counts"), ("names", "By name")], widget=Radios)
    qualified = Count("Qualified", "Not probationary members or observers")
    drivers = Count("Drivers")
    officers = Count("Officers")
    emts = Count("EMTs", "ALS clinicians included")
    als = Count("ALS clinicians")
    specialties = forms.MultipleChoiceField(label="In the suppression crew", required=False, widget=Ticks)
    members = forms.TypedMultipleChoiceField(required=False)
    visitors = forms.CharField(
        label="Others on duty here",
        required=False,
        max_length=1000,
        help_text="ID numbers of members of other stations.",
    )
    ties = forms.MultipleChoiceField(
        label="Tie a crew to one unit",
        required=False,
        widget=Ticks,
        help_text="An untied crew takes whichever of its units is due. A tied one takes no other unit of that kind.",
    )

    def __init__(
        self,
        *args: Any,
        station: Station,
        last: StaffingReport | None,
        scheduled: Expected | None = None,
        **kwargs: Any,
    ) -> None:
        super().__init__(*args, **kwargs)
        units = units_at(station)
        standing = list(last.members.values_list("pk", flat=True)) if last and last.by_name else []
        self._on_roll = Q(station=station) | Q(pk__in=standing)
        if self.is_bound and self.data.get("mode") == "names":  # the schedule may have offered visitors
            sent = self.fields["members"].widget.value_from_datadict(self.data, {}, "members") or []
            self._on_roll |= Q(pk__in=[pk for pk in sent[: 2 * MOST_ON_DUTY] if re.fullmatch("[0-9]{1,18}", pk)])
        needed = {unit.type.specialty for unit in units} | set(last.specialties if last else ())
        ties = [unit.designator for unit in units if unit.category in TIEABLE]

        fields: dict[str, Any] = self.fields
        fields["members"].choices = lambda: [(member.pk, member.pk) for member in self.people]
        fields["members"].coerce = lambda pk: next(member for member in self.people if str(member.pk) == pk)
        fields["members"].error_messages["invalid_choice"] = "Someone ticked has left the roster. Check the names."
        fields["specialties"].choices = [(q.value, q.label) for q in SPECIALTIES if q in needed]
        fields["ties"].choices = [(designator, designator) for designator in ties]
        self.initial = {name: getattr(last, name, 0) for name in COUNTS} | dict(self.initial)
        self.initial |= {
            "mode": "names" if last and last.by_name else "counts",
            "members": [str(pk) for pk in standing],
        }
        if last:
            self.initial |= {"specialties": last.specialties, "ties": [tie for tie in last.ties if tie in ties]}
        if scheduled:
            self._on_roll |= Q(pk__in=[member.pk for member in (*scheduled.members, *scheduled.awaited)])
            totals = OnDuty(members=scheduled.members).pool.totals
            self.initial |= {name: getattr(totals, name) for name in COUNTS}
            self.initial |= {
                "mode": "names",
                "members": scheduled.seen.split(),
                "specialties": list(totals.specialties),
            }

    @cached_property
    def people(self) -> list[Member]:
        """Not read at all when a report of counts is saved."""
        return list(Member.objects.filter(self._on_roll, on_roster=True))

    @property
    def count_fields(self) -> list[forms.BoundField]:
        return [self[name] for name in COUNTS]

    @property
    def roll(self) -> list[tuple[Member, bool]]:
        """Those who are filled in come first."""
        ticked = set(self["members"].value() or ())
        people = sorted(self.people, key=lambda member: str(member.pk) not in self.initial["members"])
        return [(member, str(member.pk) in ticked) for member in people]

    def clean_visitors(self) -> list[Member]:
        numbers = set(re.findall(r"[^\s,;]+", self.cleaned_data["visitors"]))
        found = list(Member.objects.filter(id_number__in=numbers, on_roster=True)) if numbers else []
        if unknown := numbers - {member.id_number for member in found}:
            raise forms.ValidationError(f"No member has the ID number {listed(sorted(unknown), 'or')}.")
        return found

    def clean(self) -> dict[str, Any] | None:
        if self.cleaned_data.get("mode") == "counts":
            self.errors.pop("visitors", None)  # out of sight, and not used
            for name in COUNTS:
                if self.cleaned_data.get(name) is None and name not in self.errors:
                    self.add_error(name, "Give a number, or 0.")
        else:
            for name in COUNTS:
                self.errors.pop(name, None)
        return super().clean()

    @property
    def on_duty(self) -> OnDuty:
        return self.on_duty_in(self.cleaned_data)

    @property
    def as_filled_in(self) -> OnDuty:
        members = [member for member, ticked in self.roll if ticked]
        return self.on_duty_in({"specialties": [], "ties": [], "visitors": [], **self.initial, "members": members})

    def on_duty_in(self, data: dict[str, Any]) -> OnDuty:
        if data["mode"] == "names":
            return OnDuty(members=list(dict.fromkeys([*data["members"], *data["visitors"]])), ties=data["ties"])
        specialties = frozenset(Qualification(word) for word in data["specialties"])
        return OnDuty(
            counts=Counts(**{name: data[name] for name in COUNTS}, specialties=specialties), ties=data["ties"]
        )


class ReportForm(OnDutyForm, SignedForm):
    note = forms.CharField(max_length=500, required=False)
    based_on = forms.IntegerField(widget=forms.HiddenInput)


class PastBoardForm(forms.Form):
    at = MomentField(label="As it stood at", required=False)
