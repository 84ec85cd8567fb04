"""Trades and vacancies."""

from typing import Any

from django.db.models import QuerySet
from django.shortcuts import get_object_or_404
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response

from dispatchcore.department.api.fields import MemberField, StationField
from dispatchcore.rules.access import Right
from dispatchcore.web.api import Call, ListCall
from dispatchcore.web.api_input import Input, MomentField
from staffing.schedule import selectors
from staffing.schedule.api.periods import ForMember, whose
from staffing.schedule.forms import NEEDS
from staffing.schedule.models import Trade, Vacancy
from staffing.schedule.services import trades, vacancies


class TradeSerializer(serializers.ModelSerializer[Trade]):
    member = serializers.CharField(source="asker.id_number")
    taker = serializers.CharField(source="taker.id_number")
    station = serializers.CharField(source="station.number")
    warnings = serializers.SerializerMethodField()

    class Meta:
        model = Trade
        fields = [
            *["id", "member", "taker", "station", "starts", "ends", "back_starts", "back_ends"],
            *["state", "decided_by", "flag", "warnings"],
        ]

    def get_warnings(self, trade: Trade) -> list[str]:
        return list(self.context.get("warnings", ()))


class TradeInput(ForMember):
    taker = MemberField()
    starts = MomentField()
    ends = MomentField()
    back_starts = MomentField(default=None, allow_null=True, help_text="The taker's shift that is worked in return.")
    back_ends = MomentField(default=None, allow_null=True)


class Trades(ListCall):
    """Your own trades, and those of your stations."""

    read_right = write_right = Right.VIEW
    serializer_class = TradeSerializer

    def get_queryset(self) -> QuerySet[Trade]:
        return selectors.trades_for(self.actor)

    @extend_schema(request=TradeInput, responses={201: TradeSerializer})
    def post(self, request: Request) -> Response:
        """Ask another member to work a shift, or part of one."""
        sent = self.sent(TradeInput)
        sent["member"] = whose(self.actor, sent["member"])

        def act() -> TradeSerializer:
            trade, warnings = trades.ask(actor=self.actor, **sent)
            return TradeSerializer(trade, context={"warnings": warnings})

        return self.write(act, status=201)


class TradeStep(Call):
    write_right = Right.VIEW
    step = ""

    @extend_schema(request=None, responses=TradeSerializer)
    def post(self, request: Request, pk: int) -> Response:
        """The taker accepts or declines; either withdraws; an officer approves, denies or cancels."""
        trade, step = get_object_or_404(selectors.trades_for(self.actor), pk=pk), trades.STEPS[self.step]
        return self.write(lambda: TradeSerializer(trade, context={"warnings": step(actor=self.actor, trade=trade)}))


class VacancySerializer(serializers.ModelSerializer[Vacancy]):
    station = serializers.CharField(source="station.number")
    needs = serializers.ListField(child=serializers.CharField())
    filled_by = serializers.CharField(source="filled.member.id_number", allow_null=True)
    offered_to = serializers.SerializerMethodField()

    class Meta:
        model = Vacancy
        fields = ["id", "station", "starts", "ends", "needs", "state", "offered_by", "offered_to", "filled_by"]

    def get_offered_to(self, vacancy: Vacancy) -> list[str]:
        """In order, and only for those who keep the station's schedule."""
        sees = self.context["view"].actor.may(Right.SCHEDULE, vacancy.station)
        return [offer.member.id_number for offer in vacancy.offers.all()] if sees else []


class VacancyInput(Input):
    station = StationField()
    starts = MomentField()
    ends = MomentField()
    needs = serializers.ListField(child=serializers.ChoiceField(NEEDS), default=list, max_length=len(NEEDS))


class Vacancies(ListCall):
    """Those offered to you, and those of your stations."""

    read_right = Right.VIEW
    write_right = Right.OFFER
    serializer_class = VacancySerializer

    def get_queryset(self) -> QuerySet[Vacancy]:
        return selectors.vacancies_for(self.actor).prefetch_related("offers__member")

    @extend_schema(request=VacancyInput, responses={201: VacancySerializer})
    def post(self, request: Request) -> Response:
        """Offer one seat to qualified, rested members, least overtime first."""
        sent = self.sent(VacancyInput)
        return self.write(lambda: self.get_serializer(vacancies.offer(actor=self.actor, **sent)), status=201)


class VacancyStep(Call):
    write_right = Right.VIEW
    serializer_class = VacancySerializer
    step = ""

    @extend_schema(request=ForMember)
    def post(self, request: Request, pk: int) -> Response:
        """A member accepts or declines, or a chief does for them. The second to accept gets 409."""
        vacancy, step = get_object_or_404(selectors.vacancies_for(self.actor), pk=pk), vacancies.STEPS[self.step]
        sent: dict[str, Any] = self.sent(ForMember)
        return self.write(lambda: self.get_serializer(step(actor=self.actor, vacancy=vacancy, **sent)))
