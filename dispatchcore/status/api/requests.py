from django.db.models import QuerySet
from django.shortcuts import get_object_or_404
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response

from dispatchcore.department.api.fields import StationField, UnitField
from dispatchcore.rules.access import Right
from dispatchcore.status import selectors
from dispatchcore.status.api.signed import NoteInput
from dispatchcore.status.models import StatusRequest
from dispatchcore.status.services import requests as services
from dispatchcore.web.api import Call, ListCall
from dispatchcore.web.api_input import MomentField


class StatusRequestSerializer(serializers.ModelSerializer[StatusRequest]):
    station = StationField()
    units = UnitField(many=True)
    starts = MomentField()
    ends = MomentField()

    class Meta:
        model = StatusRequest
        read_only_fields = ["id", "state", "requested_at", "decided_by", "decided_at", "decision_note"]
        fields = [
            *read_only_fields,
            *["station", "units", "status", "starts", "ends", "purpose", "location", "takes_crew"],
            *["last_name", "id_number"],
        ]


class Requests(ListCall):
    """UAT and UAD requests at the caller's stations."""

    read_right = Right.READ_RECORDS
    write_right = Right.REQUEST
    serializer_class = StatusRequestSerializer
    queryset = StatusRequest.objects.none()
    filterset_fields = ["state", "status"]

    def get_queryset(self) -> QuerySet[StatusRequest]:
        return selectors.requests_for(self.actor)

    @extend_schema(responses={201: StatusRequestSerializer})
    def post(self, request: Request) -> Response:
        """Ask the Duty Chief for UAT or UAD."""
        sent = self.sent(StatusRequestSerializer)
        units = sent.pop("units")
        return self.write(
            lambda: StatusRequestSerializer(services.ask(actor=self.actor, request=StatusRequest(**sent), units=units)),
            status=201,
        )


class OneRequest(Call):
    read_right = Right.READ_RECORDS
    serializer_class = StatusRequestSerializer

    def get(self, request: Request, pk: int) -> Response:
        asked = get_object_or_404(StatusRequest, pk=pk)
        if not self.actor.may(Right.DECIDE):
            self.actor.require(Right.READ_RECORDS, asked.station)
        return Response(StatusRequestSerializer(asked).data)


class Decide(Call):
    write_right = Right.VIEW  # each decision checks its own
    decision = ""

    @extend_schema(request=NoteInput, responses=StatusRequestSerializer)
    def post(self, request: Request, pk: int) -> Response:
        """The Duty Chief or designee approves, denies (with a note) or cancels. The station withdraws."""

        def act() -> StatusRequestSerializer:
            asked = get_object_or_404(StatusRequest, pk=pk)
            services.DECISIONS[self.decision](actor=self.actor, request=asked, **self.sent(NoteInput))
            return StatusRequestSerializer(asked)

        return self.write(act)
