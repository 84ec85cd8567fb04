import math
from datetime import date, timedelta
from itertools import islice
from typing import Any

from django.http import HttpResponse
from django.utils import timezone
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response

from dispatchcore.department.models import UnitType
from dispatchcore.department.selectors import unit_named
from dispatchcore.rules.access import Right
from dispatchcore.rules.hours import LOST
from dispatchcore.web.api import Call
from dispatchcore.web.api_input import YEARS, Input
from dispatchcore.web.downloads import FORMATS, download, pdf_response
from staffing.production.api.queries import PlaceQuery, SpanQuery
from staffing.production.forms import USUAL_DAYS
from staffing.production.hours import story
from staffing.production.hours.periods import newest_first
from staffing.production.hours.report import FIGURES, GROUPINGS, Hours, Production, Scope
from staffing.production.monthly import monthly_pdf

MOST_PERIODS = 1000
FILES = {(200, media): OpenApiTypes.BINARY for media in FORMATS.values()}


class HoursQuery(SpanQuery):
    type = serializers.SlugRelatedField("code", queryset=UnitType.objects.all(), required=False)
    primary = serializers.BooleanField(default=False, help_text="Only primary units.")
    by = serializers.ChoiceField(list(GROUPINGS), required=False)

    def validate(self, attrs: dict[str, Any]) -> dict[str, Any]:
        attrs = super().validate(attrs)
        unit = unit_named(attrs["unit"]).designator if attrs["unit"] else ""
        code = attrs["type"].code if "type" in attrs else ""
        until = attrs.get("to", timezone.now())
        scope = Scope(unit, attrs["station"], attrs["battalion"], code, attrs["primary"])
        return attrs | {"scope": scope, "from": attrs.get("from", until - timedelta(days=USUAL_DAYS)), "to": until}


class HoursSerializer(Input):
    potential = serializers.FloatField()
    produced = serializers.FloatField()
    dedicated = serializers.FloatField()
    first_unit_only = serializers.FloatField()
    cross_staffed = serializers.FloatField()
    utilized = serializers.FloatField()
    lost = serializers.DictField(child=serializers.FloatField(), help_text="By cause.")
    unit_reliability = serializers.FloatField(allow_null=True)
    staffing_reliability = serializers.FloatField(allow_null=True)


class HoursGroupSerializer(HoursSerializer):
    name = serializers.CharField()
    before = HoursSerializer()


class ProductionSerializer(HoursSerializer):
    before = HoursSerializer(help_text="The same length of time, just before.")
    groups = HoursGroupSerializer(many=True)
    reports_due = serializers.IntegerField()
    reports_on_time = serializers.IntegerField()
    hours_restricted = serializers.FloatField()
    staffing_gaps = serializers.ListField(
        child=serializers.ListField(child=serializers.FloatField(allow_null=True)),
        help_text="Units lost to staffing, on average: seven days from Monday, of 24 hours.",
    )


def _figures(hours: Hours) -> dict[str, Any]:
    names = ("potential", "produced", "dedicated", "first_unit_only", "cross_staffed", "utilized")
    shares = {"unit_reliability": hours.unit_reliability, "staffing_reliability": hours.staffing_reliability}
    return {name: hours[name] for name in names} | {"lost": {kind.value: hours[kind.value] for kind in LOST}} | shares


class UnitHours(Call):
    read_right = Right.READ_RECORDS

    @extend_schema(parameters=[HoursQuery], responses=ProductionSerializer)
    def get(self, request: Request) -> Response:
        """Unit hours. With no span, the last 30 days."""
        asked = self.asked(HoursQuery)
        report = Production(asked["scope"], asked["from"], asked["to"])
        groups, conduct = story.groups(report, asked["by"]) if "by" in asked else [], report.all_conduct
        answer = _figures(report.whole) | {
            "before": _figures(report.before.whole),
            "groups": [_figures(g["hours"]) | {"name": g["name"], "before": _figures(g["before"])} for g in groups],
            "reports_due": conduct.due,
            "reports_on_time": conduct.on_time,
            "hours_restricted": conduct.restricted,
            "staffing_gaps": [
                [None if math.isnan(units) else units for units in day] for day in report.gaps().tolist()
            ],
        }
        return Response(answer)


class HoursExportQuery(HoursQuery):
    format = serializers.ChoiceField(list(FORMATS), default="csv")


class HoursExport(Call):
    read_right = Right.READ_RECORDS

    @extend_schema(parameters=[HoursExportQuery], responses=FILES)
    def get(self, request: Request) -> HttpResponse:
        asked = self.asked(HoursExportQuery)
        report, grouping = Production(asked["scope"], asked["from"], asked["to"]), asked.get("by", "unit")
        rows = story.exported(report, grouping)
        return download("unit-hours", [grouping, *story.HEADINGS], rows, format=asked["format"], byte_order_mark=False)


class BehindQuery(HoursQuery):
    figure = serializers.ChoiceField(list(FIGURES), default="potential")


class CountedPeriodSerializer(Input):
    unit = serializers.CharField()
    station = serializers.CharField(source="station.number")
    starts = serializers.DateTimeField()
    ends = serializers.DateTimeField()
    counts_as = serializers.CharField()
    reason = serializers.CharField()


class BehindSerializer(Input):
    periods = CountedPeriodSerializer(many=True)
    more = serializers.BooleanField(help_text="Narrow the span to see the rest.")


class Behind(Call):
    read_right = Right.READ_RECORDS

    @extend_schema(parameters=[BehindQuery], responses=BehindSerializer)
    def get(self, request: Request) -> Response:
        """The newest 1,000 of the periods that a figure is made of."""
        asked = self.asked(BehindQuery)
        scope = asked["scope"].of_units("unit__") & asked["scope"].of_stations("station__")
        found = newest_first(asked["from"], min(asked["to"], timezone.now()), FIGURES[asked["figure"]], scope)
        periods = list(islice(found, MOST_PERIODS + 1))
        return Response(BehindSerializer({"periods": periods[:MOST_PERIODS], "more": len(periods) > MOST_PERIODS}).data)


class MonthQuery(PlaceQuery):
    month = serializers.DateField(input_formats=["%Y-%m", "iso-8601"], help_text="As 2026-06.")

    def validate_month(self, month: date) -> date:
        if month.year not in YEARS:
            raise serializers.ValidationError(f"Check the year: {month.year}.")
        return month


class Monthly(Call):
    read_right = Right.READ_RECORDS

    @extend_schema(parameters=[MonthQuery], responses={(200, "application/pdf"): OpenApiTypes.BINARY})
    def get(self, request: Request) -> HttpResponse:
        asked = self.asked(MonthQuery)
        scope = Scope(station=asked["station"], battalion=asked["battalion"], primary=True)
        return pdf_response(monthly_pdf(asked["month"], scope), f"Unit production {scope} {asked['month']:%Y-%m}")
