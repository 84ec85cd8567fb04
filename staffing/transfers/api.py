from collections.abc import Callable
from typing import Any

from django.db.models import QuerySet
from django.http import HttpResponse
from django.shortcuts import get_object_or_404
from django.utils import timezone
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import extend_schema, extend_schema_field
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response

from dispatchcore.coverage.api import EffectSerializer, ServiceQuery
from dispatchcore.coverage.cost import effects
from dispatchcore.coverage.picture import picture
from dispatchcore.department.api.fields import StationField, UnitField
from dispatchcore.rules.access import Right
from dispatchcore.status.api.signed import NoteInput
from dispatchcore.web.api import Call, ListCall
from dispatchcore.web.api_input import Input, PeriodQuery
from dispatchcore.web.downloads import FORMATS, download
from staffing.transfers import selectors
from staffing.transfers.advice import MOST_MOVES, USUAL_MOVES, Advice, recommend
from staffing.transfers.models import Transfer, Watch
from staffing.transfers.services import moves, watch


class MoveSerializer(Input):
    unit = serializers.CharField()
    from_station = serializers.CharField()
    to_station = serializers.CharField()
    seconds = serializers.FloatField(allow_null=True, help_text="Of driving.")
    gain = serializers.FloatField(help_text="Of this move by itself.")
    reason = serializers.CharField()
    objections = serializers.ListField(child=serializers.CharField())


class AdviceSerializer(Input):
    service = serializers.CharField(source="service.code")
    moves = MoveSerializer(many=True)
    covered_before = serializers.FloatField()
    covered_after = serializers.FloatField()
    gain = serializers.FloatField(help_text="Send it with the moves, to be refused if they have gone stale.")
    kept_home = serializers.ListField(child=serializers.CharField())
    directed = serializers.ListField(child=serializers.CharField(), help_text="Those due, which count as made.")
    proven = serializers.BooleanField(help_text="False if the solver ran out of time before proving it the best.")


class TrialSerializer(AdviceSerializer):
    coverage = serializers.SerializerMethodField()

    @extend_schema_field(EffectSerializer(many=True))
    def get_coverage(self, advice: Advice) -> Any:
        return EffectSerializer(effects(advice.before, advice.after), many=True).data


class MovesQuery(ServiceQuery):
    max_moves = serializers.IntegerField(default=USUAL_MOVES, min_value=0, max_value=MOST_MOVES)


class Recommendation(Call):
    read_right = Right.READ_RECORDS

    @extend_schema(parameters=[MovesQuery], responses=AdviceSerializer)
    def get(self, request: Request) -> Response:
        """The moves that cover the most demand."""
        asked, county = self.asked(MovesQuery), picture()
        advice = recommend(county, county.service(asked["service"]), timezone.now(), asked["max_moves"])
        return Response(AdviceSerializer(advice).data)


class MoveInput(Input):
    unit = UnitField()
    to_station = StationField()


class MovesInput(Input):
    moves = serializers.ListField(child=MoveInput(), min_length=1, max_length=MOST_MOVES)
    service = serializers.CharField(default="", max_length=20, help_text="Left out, it is the first unit's.")

    def validate(self, attrs: dict[str, Any]) -> dict[str, Any]:
        wanted = [(move["unit"], move["to_station"]) for move in attrs.pop("moves")]
        return attrs | {"wanted": wanted}


class DecidedInput(MovesInput, NoteInput):
    gain = serializers.FloatField(required=False, min_value=-1, max_value=1, help_text="As it was recommended.")


class DispatchTransfersInput(DecidedInput):
    consulted = serializers.CharField(max_length=150, help_text="The Duty Chief.")


class DirectInput(DecidedInput):
    at_1500 = serializers.BooleanField(default=False)


class Trial(Call):
    write_right = Right.READ_RECORDS

    @extend_schema(request=MovesInput, responses=TrialSerializer)
    def post(self, request: Request) -> Response:
        """What any moves would do. It changes nothing."""
        sent = self.sent(MovesInput)
        return Response(TrialSerializer(moves.consider(sent["wanted"], timezone.now(), sent["service"])).data)


class TransferSerializer(serializers.ModelSerializer[Transfer]):
    unit = UnitField()
    from_station = StationField()
    to_station = StationField()
    service = serializers.CharField(source="service.code")

    class Meta:
        model = Transfer
        fields = "__all__"


class MadeSerializer(Input):
    transfers = TransferSerializer(many=True)


class TransfersQuery(PeriodQuery):
    unit = serializers.CharField(required=False)
    station = serializers.CharField(required=False)
    state = serializers.ChoiceField(Transfer.State.choices, required=False)


class TransfersExportQuery(TransfersQuery):
    format = serializers.ChoiceField(list(FORMATS), default="csv")


def _log(asked: dict[str, Any]) -> QuerySet[Transfer]:
    return selectors.log(since=asked.pop("from", None), until=asked.pop("to", None), **asked)


def _make(call: Call, service: Callable[..., list[Transfer]], sends: type[Input]) -> Response:
    sent = call.sent(sends)
    return call.write(lambda: MadeSerializer({"transfers": service(actor=call.actor, **sent)}), status=201)


class Transfers(ListCall):
    read_right = Right.READ_RECORDS
    write_right = Right.TRANSFER
    serializer_class = TransferSerializer
    queryset = Transfer.objects.none()

    def get_queryset(self) -> QuerySet[Transfer]:
        return _log(self.asked(TransfersQuery))

    @extend_schema(parameters=[TransfersQuery])
    def get(self, request: Request, *args: Any, **kwargs: Any) -> Response:
        """The log."""
        return super().get(request, *args, **kwargs)

    @extend_schema(request=DispatchTransfersInput, responses={201: MadeSerializer})
    def post(self, request: Request) -> Response:
        """Dispatch each move as a call for service: all of them, or none."""
        return _make(self, moves.dispatch, DispatchTransfersInput)


class Direct(Call):
    write_right = Right.DIRECT_TRANSFER

    @extend_schema(request=DirectInput, responses={201: MadeSerializer})
    def post(self, request: Request) -> Response:
        """The Duty Chief directs moves, for PSC or a battalion chief to carry out."""
        return _make(self, moves.direct, DirectInput)


class TransfersExport(Call):
    read_right = Right.READ_RECORDS

    @extend_schema(
        parameters=[TransfersExportQuery], responses={(200, media): OpenApiTypes.BINARY for media in FORMATS.values()}
    )
    def get(self, request: Request) -> HttpResponse:
        asked = self.asked(TransfersExportQuery)
        format = asked.pop("format")
        rows = selectors.exported(_log(asked))
        return download("transfers", selectors.HEADINGS, rows, format=format, byte_order_mark=False)


class OneTransfer(Call):
    read_right = Right.READ_RECORDS
    serializer_class = TransferSerializer

    def get(self, request: Request, pk: int) -> Response:
        return Response(TransferSerializer(get_object_or_404(selectors.transfers(), pk=pk)).data)


class TransferStep(Call):
    write_right = Right.VIEW  # each step checks its own
    step = ""

    @extend_schema(request=NoteInput, responses=TransferSerializer)
    def post(self, request: Request, pk: int) -> Response:
        """Carry out a directed transfer, record its refusal, cancel it, or send the unit home."""
        transfer, sent = get_object_or_404(selectors.transfers(), pk=pk), self.sent(NoteInput)

        def act() -> TransferSerializer:
            moves.STEPS[self.step](actor=self.actor, transfer=transfer, **sent)
            return TransferSerializer(transfer)

        return self.write(act)


class RaisedSerializer(serializers.ModelSerializer[Watch]):
    service = serializers.CharField(source="service.code")

    class Meta:
        model = Watch
        fields = ["service", "prompt", "prompted_at"]


class Raised(ListCall):
    """The services for which PSC has been prompted, and has not yet acted."""

    read_right = Right.READ_RECORDS
    write_right = Right.TRANSFER
    serializer_class = RaisedSerializer
    queryset = Watch.objects.exclude(prompt="").select_related("service").order_by("service")

    @extend_schema(request=ServiceQuery, responses={204: None})
    def post(self, request: Request) -> Response:
        """Decide on no transfer for now."""
        watch.dismiss(actor=self.actor, code=self.sent(ServiceQuery)["service"])
        return Response(status=204)
