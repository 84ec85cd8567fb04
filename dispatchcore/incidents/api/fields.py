import math
from typing import Any

from rest_framework import serializers

from dispatchcore.incidents.lookups import call_type_for
from dispatchcore.rules.dispatch.patterns import DERIVED, Circumstance

ASKED = [each.value for each in Circumstance if each not in DERIVED]


class CallTypeField(serializers.CharField):
    """A call type's code or other name, or a determinant code."""

    def to_internal_value(self, data: Any) -> Any:
        return call_type_for(
            serializers.CharField(max_length=60).run_validation(data), field=self.field_name or "call_type"
        )

    def run_validators(self, value: Any) -> None:
        """The text has been checked already."""


class CircumstancesField(serializers.ListField):
    """A list; in a query string, words with commas between."""

    def __init__(self) -> None:
        super().__init__(child=serializers.ChoiceField(ASKED), default=list, max_length=len(ASKED))

    def to_internal_value(self, data: Any) -> Any:
        return super().to_internal_value(list(filter(None, data.split(","))) if isinstance(data, str) else data)


class Degrees(serializers.FloatField):
    def __init__(self, most: int, **kwargs: Any) -> None:
        super().__init__(required=False, allow_null=True, min_value=-most, max_value=most, **kwargs)

    def to_internal_value(self, data: Any) -> float:
        value = super().to_internal_value(data)
        return self.fail("invalid") if math.isnan(value) else value
