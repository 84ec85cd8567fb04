from typing import Any

from rest_framework import serializers

from dispatchcore.department.models import Battalion, Station
from dispatchcore.web.api_input import Input, PeriodQuery


class PlaceQuery(Input):
    station = serializers.CharField(default="", allow_blank=True, max_length=20)
    battalion = serializers.CharField(default="", allow_blank=True, max_length=20)

    def validate(self, attrs: dict[str, Any]) -> dict[str, Any]:
        for name, model in (("station", Station), ("battalion", Battalion)):
            if attrs[name] and not model.objects.filter(number__iexact=attrs[name]).exists():
                raise serializers.ValidationError({name: f"There is no {name} {attrs[name]}."})
        return attrs


class SpanQuery(PlaceQuery, PeriodQuery):
    unit = serializers.CharField(default="", allow_blank=True, max_length=200)

    def validate(self, attrs: dict[str, Any]) -> dict[str, Any]:
        if "from" in attrs and "to" in attrs and attrs["to"] < attrs["from"]:
            raise serializers.ValidationError({"to": "The end cannot be before the start."})
        return super().validate(attrs)
