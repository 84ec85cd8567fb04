from typing import Any

from django.db.models import QuerySet
from django.shortcuts import get_object_or_404
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response

from dispatchcore.department.api.fields import StationField, UnitField
from dispatchcore.rules.access import Right
from dispatchcore.status.models import Commitment, Dedication, StaffingException
from dispatchcore.status.services import arrangements as services
from dispatchcore.web.api import Call, ListCall
from dispatchcore.web.api_input import MomentField
from dispatchcore.web.scope import within

_SHARED = ["id", "station", "starts", "ends", "recorded_by", "withdrawn_at"]


class ArrangementSerializer(serializers.ModelSerializer[Any]):
    station: Any = StationField()
    starts = MomentField()
    ends = MomentField()


class CommitmentSerializer(ArrangementSerializer):
    units = UnitField(many=True)

    class Meta:
        model = Commitment
        fields = [*_SHARED, "units", "last_name", "id_number"]


class ExceptionSerializer(ArrangementSerializer):
    class Meta:
        model = StaffingException
        fields = [*_SHARED, "suppression_crews", "ems_crews", "grounds", "decided_by"]


class DedicationSerializer(ArrangementSerializer):
    station = serializers.CharField(source="station.number", read_only=True)
    unit = UnitField()

    class Meta:
        model = Dedication
        fields = [*_SHARED, "unit", "requested_by"]


class Arrangements(ListCall):
    read_right = Right.READ_RECORDS

    def get_queryset(self) -> QuerySet[Any]:
        return super().get_queryset().filter(within(self.actor, Right.READ_RECORDS)).select_related("station")


class Commitments(Arrangements):
    """Multiple-unit commitments (GO 06-29 §VI.A)."""

    write_right = Commitment.right
    serializer_class = CommitmentSerializer
    queryset = Commitment.objects.prefetch_related("units")

    @extend_schema(responses={201: CommitmentSerializer})
    def post(self, request: Request) -> Response:
        sent = self.sent(CommitmentSerializer)
        units, commitment = sent.pop("units"), Commitment(**sent)
        return self.write(
            lambda: CommitmentSerializer(services.commit(actor=self.actor, commitment=commitment, units=units)),
            status=201,
        )


class Exceptions(Arrangements):
    """The Fire Chief's exceptions to the staffing table (GO 06-29 §I.C)."""

    write_right = StaffingException.right
    serializer_class = ExceptionSerializer
    queryset = StaffingException.objects.all()

    @extend_schema(responses={201: ExceptionSerializer})
    def post(self, request: Request) -> Response:
        exception = StaffingException(**self.sent(ExceptionSerializer))
        return self.write(
            lambda: ExceptionSerializer(services.record_exception(actor=self.actor, exception=exception)), status=201
        )


class Dedications(Arrangements):
    """Secondary units that PSC has dedicated (GO 03-11 §I.D.2)."""

    write_right = Dedication.right
    serializer_class = DedicationSerializer
    queryset = Dedication.objects.select_related("unit")

    @extend_schema(responses={201: DedicationSerializer})
    def post(self, request: Request) -> Response:
        dedication = Dedication(**self.sent(DedicationSerializer))
        return self.write(
            lambda: DedicationSerializer(services.dedicate(actor=self.actor, dedication=dedication)), status=201
        )


class EndEarly(Call):
    write_right = Right.READ_RECORDS  # each kind checks its own

    @extend_schema(request=None)
    def post(self, request: Request, pk: int) -> Response:
        """End it before its time."""
        serializer: Any = self.get_serializer_class()

        def act() -> Any:
            arrangement = get_object_or_404(serializer.Meta.model, pk=pk)
            services.end_early(actor=self.actor, arrangement=arrangement)
            return serializer(arrangement)

        return self.write(act)
