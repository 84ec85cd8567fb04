from django.db.models import QuerySet
from django.http import HttpResponse
from django.shortcuts import get_object_or_404
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response

from dispatchcore.incidents import ftr_log
from dispatchcore.incidents.models import Failure
from dispatchcore.incidents.services import failures as services
from dispatchcore.rules.access import Right
from dispatchcore.web.api import Call, ListCall
from dispatchcore.web.api_input import Input, MomentField
from dispatchcore.web.downloads import FORMATS, download


class FailureSerializer(serializers.ModelSerializer[Failure]):
    unit = serializers.CharField(source="response.unit.designator")
    incident = serializers.IntegerField(source="response.incident_id")
    incident_number = serializers.CharField(source="response.incident.number")
    station = serializers.CharField(source="station.number")
    dispatched_at = serializers.DateTimeField(source="response.dispatched_at")
    reviewed = serializers.BooleanField()
    voided = serializers.BooleanField()
    held = serializers.BooleanField()

    class Meta:
        model = Failure
        fields = [
            *["id", "unit", "incident", "incident_number", "station", "dispatched_at", "failed_at", "recorded_at"],
            *["report", "held", "reviewed", "review_due_at", "reviewed_at", "reviewed_by", "cause", "findings"],
            *["corrective_action", "voided", "voided_by", "void_reason"],
        ]


class FailuresQuery(Input):
    station = serializers.CharField(required=False)
    unit = serializers.CharField(required=False)
    cause = serializers.ChoiceField(Failure.Cause.choices, required=False)
    state = serializers.ChoiceField(list(ftr_log.STATES), required=False)
    since = MomentField(required=False)
    until = MomentField(required=False)


@extend_schema(parameters=[FailuresQuery])
class Failures(ListCall):
    """Failures to respond at the caller's stations, newest first, voided ones included."""

    read_right = Right.READ_RECORDS
    serializer_class = FailureSerializer
    queryset = Failure.objects.none()

    def get_queryset(self) -> QuerySet[Failure]:
        return ftr_log.failures_for(self.actor, **self.asked(FailuresQuery))


class ExportQuery(FailuresQuery):
    format = serializers.ChoiceField(list(FORMATS), default="csv")


class Export(Call):
    read_right = Right.READ_RECORDS

    @extend_schema(
        parameters=[ExportQuery], responses={(200, media): OpenApiTypes.BINARY for media in FORMATS.values()}
    )
    def get(self, request: Request) -> HttpResponse:
        asked = self.asked(ExportQuery)
        format = asked.pop("format")
        rows = ftr_log.exported(ftr_log.failures_for(self.actor, **asked))
        return download("failures", ftr_log.HEADINGS, rows, format=format, byte_order_mark=False)


class Repeats(Call):
    read_right = Right.READ_RECORDS

    @extend_schema(parameters=[FailuresQuery], responses=OpenApiTypes.OBJECT)
    def get(self, request: Request) -> Response:
        """Counts by station, unit, hour and cause."""
        found = ftr_log.failures_for(self.actor, **self.asked(FailuresQuery))
        return Response({name: dict(bars) for name, bars in ftr_log.repeats(found).items()})


class OneFailure(Call):
    read_right = Right.READ_RECORDS
    serializer_class = FailureSerializer

    def get(self, request: Request, pk: int) -> Response:
        failure = get_object_or_404(ftr_log.failures(), pk=pk)
        ftr_log.require_to_see(self.actor, failure)
        return Response(FailureSerializer(failure).data)


class ReviewInput(Input):
    cause = serializers.ChoiceField(Failure.Cause.choices)
    findings = serializers.CharField(max_length=2000, default="", allow_blank=True)
    corrective_action = serializers.CharField(max_length=2000)


class Review(Call):
    write_right = Right.REVIEW

    @extend_schema(request=ReviewInput, responses=FailureSerializer)
    def post(self, request: Request, pk: int) -> Response:
        failure, sent = get_object_or_404(Failure, pk=pk), self.sent(ReviewInput)
        return self.write(lambda: FailureSerializer(services.review(actor=self.actor, failure=failure, **sent)))


class VoidInput(Input):
    reason = serializers.CharField(max_length=500)


class Void(Call):
    write_right = Right.VOID

    @extend_schema(request=VoidInput, responses=FailureSerializer)
    def post(self, request: Request, pk: int) -> Response:
        """Strike out one recorded in error. Its hold ends."""
        failure, sent = get_object_or_404(Failure, pk=pk), self.sent(VoidInput)
        return self.write(lambda: FailureSerializer(services.void(actor=self.actor, failure=failure, **sent)))
