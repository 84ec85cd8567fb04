from typing import Any

from django.http import HttpResponse
from django.shortcuts import get_object_or_404
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response

from dispatchcore.rules.access import Right
from dispatchcore.web.api import Call, ListCall
from dispatchcore.web.api_input import Input
from dispatchcore.web.downloads import FORMATS, download
from staffing.production.api.hours import FILES
from staffing.production.api.queries import SpanQuery
from staffing.production.history import services
from staffing.production.models import HistoryImport
from staffing.production.performance.measures import MEASURES, Responses
from staffing.production.performance.report import GROUPINGS, HEADINGS, Measure, narrowing
from staffing.production.selectors import imports, rows_in_no_period


class TimesQuery(SpanQuery):
    call_type = serializers.CharField(default="", allow_blank=True, max_length=200)
    hour = serializers.IntegerField(required=False, min_value=0, max_value=23)
    by = serializers.ChoiceField(list(GROUPINGS), required=False)


class FiguresSerializer(Input):
    name = serializers.CharField()
    count = serializers.IntegerField(help_text="How many were measured.")
    missing = serializers.IntegerField(help_text="How many have no such time.")
    p90 = serializers.FloatField(allow_null=True, help_text="Seconds, by nearest rank.")
    within = serializers.IntegerField()
    judged = serializers.IntegerField(help_text="How many of those measured have a limit.")
    share_within = serializers.FloatField(allow_null=True)
    left_out = serializers.DictField(child=serializers.IntegerField(), help_text="By reason.")


class MeasureSerializer(FiguresSerializer):
    groups = FiguresSerializer(many=True)


class PerformanceSerializer(Input):
    turnout = MeasureSerializer()
    first_arriving = MeasureSerializer()
    first_als = MeasureSerializer()
    fifteen_firefighters = MeasureSerializer()
    specialty = MeasureSerializer()
    undated = serializers.IntegerField(help_text="Imported rows that are in no period, having no dispatch time.")


def _responses(asked: dict[str, Any]) -> Responses:
    since, until = (asked[name].timestamp() if name in asked else end for name, end in (("from", 0), ("to", 2**33)))
    return Responses(since, until)


class Performance(Call):
    read_right = Right.READ_RECORDS

    @extend_schema(parameters=[TimesQuery], responses=PerformanceSerializer)
    def get(self, request: Request) -> Response:
        """Turnout and each call type's measures, from own records and imported history. With no span, all of it."""
        asked = self.asked(TimesQuery)
        responses, only, answer = _responses(asked), narrowing(asked), dict[str, Any](undated=rows_in_no_period())
        for name in MEASURES:
            measure = Measure(responses, name, only)
            groups = FiguresSerializer(measure.by(asked["by"]) if "by" in asked else [], many=True)
            answer[name] = {**FiguresSerializer(measure.whole()).data, "groups": groups.data}
        return Response(answer)


class TimesExportQuery(TimesQuery):
    measure = serializers.ChoiceField(list(MEASURES), default="turnout")
    format = serializers.ChoiceField(list(FORMATS), default="csv")


class TimesExport(Call):
    read_right = Right.READ_RECORDS

    @extend_schema(parameters=[TimesExportQuery], responses=FILES)
    def get(self, request: Request) -> HttpResponse:
        asked = self.asked(TimesExportQuery)
        measure, grouping = Measure(_responses(asked), asked["measure"], narrowing(asked)), asked.get("by", "station")
        rows = [each.cells() for each in (*measure.by(grouping), measure.whole())]
        return download(
            asked["measure"], [grouping, *HEADINGS[1:]], rows, format=asked["format"], byte_order_mark=False
        )


class HistoryImportSerializer(serializers.ModelSerializer[HistoryImport]):
    class Meta:
        model = HistoryImport
        exclude = ["flaws"]


class WholeHistoryImportSerializer(serializers.ModelSerializer[HistoryImport]):
    class Meta:
        model = HistoryImport
        fields = "__all__"


class HistoryImports(ListCall):
    """The files of CAD history that have been imported, through tables/responses/import/."""

    read_right = Right.READ_RECORDS
    serializer_class = HistoryImportSerializer
    queryset = imports().defer("flaws")


class OneHistoryImport(Call):
    read_right = Right.READ_RECORDS
    write_right = Right.ADMINISTER
    serializer_class = WholeHistoryImportSerializer

    def get(self, request: Request, pk: int) -> Response:
        """With the number of every row that is incomplete or out of order."""
        return Response(WholeHistoryImportSerializer(get_object_or_404(imports(), pk=pk)).data)

    @extend_schema(responses={204: None})
    def delete(self, request: Request, pk: int) -> Response:
        """Withdraw it, so that its responses no longer count."""
        services.withdraw(actor=self.actor, made=get_object_or_404(imports(), pk=pk))
        return Response(status=204)
