from django.db.models import QuerySet
from django.shortcuts import get_object_or_404
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response

from dispatchcore.department import selectors
from dispatchcore.department.api.fields import AccountField
from dispatchcore.department.models import Condition, DutyTour
from dispatchcore.department.services import duty as services
from dispatchcore.rules.access import Right
from dispatchcore.web.api import Call, ListCall
from dispatchcore.web.api_input import Input, MomentField


class TourSerializer(serializers.ModelSerializer[DutyTour]):
    chief = AccountField()
    designee = AccountField(required=False, allow_null=True)
    starts = MomentField()
    ends = MomentField()

    class Meta:
        model = DutyTour
        fields = ["id", "chief", "side", "starts", "ends", "designee"]


class DutyChiefs(ListCall):
    """Who is Duty Chief now, on each side."""

    read_right = Right.VIEW
    write_right = Right.SET_DUTY
    serializer_class = TourSerializer
    queryset = DutyTour.objects.none()

    def get_queryset(self) -> QuerySet[DutyTour]:
        in_force = [tour.pk for tour in selectors.tours_on_duty().values()]
        return DutyTour.objects.filter(pk__in=in_force).select_related("chief", "designee").order_by("side")

    @extend_schema(responses={201: TourSerializer})
    def post(self, request: Request) -> Response:
        """Record a tour. It overrides any earlier one of its side that it overlaps."""

        def act() -> TourSerializer:
            tour = DutyTour(**self.sent(TourSerializer))
            services.save_tour(actor=self.actor, tour=tour)
            return TourSerializer(tour)

        return self.write(act, status=201)


class DesigneeInput(Input):
    designee = AccountField(allow_null=True)


class Designee(Call):
    write_right = Right.SET_DUTY

    @extend_schema(request=DesigneeInput, responses=TourSerializer)
    def post(self, request: Request, pk: int) -> Response:
        """Name a tour's designee, or with null remove them."""

        def act() -> TourSerializer:
            tour = get_object_or_404(DutyTour, pk=pk)
            services.name_designee(actor=self.actor, tour=tour, **self.sent(DesigneeInput))
            return TourSerializer(tour)

        return self.write(act)


class ConditionSerializer(serializers.ModelSerializer[Condition]):
    level = serializers.IntegerField(min_value=1, max_value=3)
    meaning = serializers.CharField(source="get_level_display", read_only=True)
    since = serializers.DateTimeField(source="at", read_only=True, allow_null=True)

    class Meta:
        model = Condition
        fields = ["level", "meaning", "reason", "since"]


class OperatingCondition(Call):
    read_right = Right.VIEW
    write_right = Right.SET_CONDITION
    serializer_class = ConditionSerializer

    def get(self, request: Request) -> Response:
        """PSC's Operating Condition."""
        return Response(ConditionSerializer(selectors.condition()).data)

    def post(self, request: Request) -> Response:
        """Set it. Conditions 2 and 3 need a reason."""
        sent = self.sent(ConditionSerializer)
        return self.write(lambda: ConditionSerializer(services.set_condition(actor=self.actor, **sent)))
