from collections.abc import Iterator
from typing import Any

from django import forms
from django.contrib.auth import forms as auth_forms

from dispatchcore.department.models import Battalion, Condition, Department, DutyTour, Station, User
from dispatchcore.rules.access import Role
from dispatchcore.web.forms import PeriodFields, Radios


class SignInForm(auth_forms.AuthenticationForm):
    error_messages = {"invalid_login": "That name and password do not match.", "inactive": "This account is closed."}


class ResetForm(auth_forms.PasswordResetForm):
    def get_users(self, email: str) -> Iterator[Any]:
        """Accounts that have never had a password too: that is how a newcomer sets one."""
        return iter(User.objects.filter(email__iexact=email, is_active=True))


class FirstAdministratorForm(auth_forms.BaseUserCreationForm[User]):
    supervisor = forms.BooleanField(
        label="I also work the board as a PSC supervisor",
        required=False,
        initial=True,
        help_text="A supervisor can record any station's staffing.",
    )

    class Meta:
        model = User
        fields = ["full_name", "username", "email"]

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.fields["password1"].help_text = "At least 10 characters, and not a common one."
        self.fields["password2"].help_text = ""


class DepartmentForm(forms.ModelForm[Department]):
    class Meta:
        model = Department
        fields = ["name", "time_zone", "profile", "officer_required"]
        widgets = {"profile": Radios}


class NewAccountForm(forms.ModelForm[User]):
    role = forms.ChoiceField(choices=Role.choices, initial=Role.STATION_OFFICER)
    station = forms.ModelChoiceField(Station.objects.filter(on_roster=True), required=False)
    battalion = forms.ModelChoiceField(Battalion.objects.all(), required=False)

    class Meta:
        model = User
        fields = ["full_name", "username", "email"]


class TokenForm(forms.Form):
    name = forms.CharField(label="What is it for?", max_length=100)


class DesigneeForm(forms.Form):
    designee = forms.ModelChoiceField(
        User.objects.filter(is_active=True, roles__role__in=set(Role) - {Role.MEMBER}).distinct(),
        required=False,
        empty_label="Nobody",
    )


class TourForm(PeriodFields):
    chief = forms.ModelChoiceField(User.objects.filter(is_active=True, roles__role=Role.DUTY_CHIEF).distinct())
    side = forms.ChoiceField(choices=DutyTour.Side, widget=Radios, initial=DutyTour.Side.CAREER)
    field_order = ["chief", "side"]


class ConditionForm(forms.Form):
    level = forms.TypedChoiceField(
        label="Condition",
        coerce=int,
        choices=[(level.value, f"{level.value}: {level.label}") for level in Condition.Level],
        widget=Radios(attrs={"class": "stacked"}),
    )
    reason = forms.CharField(max_length=200, required=False, help_text="Shown on every screen in Conditions 2 and 3.")
