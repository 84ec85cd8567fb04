"""Fields that name a station, unit or member in the department's own terms."""

from typing import Any

from rest_framework import serializers

from dispatchcore.department.models import Member, Station, Unit, User
from dispatchcore.rules.units import tidy_designator


class _Named(serializers.SlugRelatedField[Any]):
    default_error_messages = {"does_not_exist": "{value} is not on the roster."}

    def to_internal_value(self, data: Any) -> Any:
        return super().to_internal_value(self.tidy(serializers.CharField(max_length=40).run_validation(data)))

    def tidy(self, text: str) -> str:
        return text


class StationField(_Named):
    def __init__(self, **kwargs: Any) -> None:
        super().__init__("number", queryset=Station.objects.filter(on_roster=True), **kwargs)


class UnitField(_Named):
    def __init__(self, **kwargs: Any) -> None:
        super().__init__(
            "designator", queryset=Unit.objects.filter(on_roster=True).select_related("type", "station"), **kwargs
        )

    def tidy(self, text: str) -> str:
        return tidy_designator(text)


class MemberField(_Named):
    def __init__(self, **kwargs: Any) -> None:
        super().__init__("id_number", queryset=Member.objects.filter(on_roster=True), **kwargs)


class AccountField(_Named):
    default_error_messages = {"does_not_exist": "There is no account {value}."}

    def __init__(self, **kwargs: Any) -> None:
        super().__init__("username", queryset=User.objects.filter(is_active=True), **kwargs)
