from django.db.models import QuerySet
from django.shortcuts import get_object_or_404
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response

from dispatchcore.department.selectors import unit_named
from dispatchcore.rules.access import Right
from dispatchcore.rules.status import OOS_CAUSES, Cause, Status
from dispatchcore.status import selectors
from dispatchcore.status.api.signed import NoteInput, Signed, signature_in
from dispatchcore.status.models import StatusPeriod
from dispatchcore.status.services.units import is_held, release_hold, right_for, set_status
from dispatchcore.web.api import Call, ListCall
from dispatchcore.web.api_input import Input, MomentField


class UnitSerializer(serializers.ModelSerializer[StatusPeriod]):
    designator = serializers.CharField(source="unit.designator")
    name = serializers.CharField(source="unit.spoken")
    type = serializers.CharField(source="unit.type.code")
    category = serializers.CharField(source="unit.type.category")
    station = serializers.CharField(source="station.number")
    covering = serializers.CharField(source="covering.number", allow_null=True, help_text="Where it is transferred to.")
    causes = serializers.ListField(child=serializers.ChoiceField(Cause.choices()))
    version = serializers.IntegerField(source="pk", help_text="Send it as `based_on` to refuse a stale change.")

    class Meta:
        model = StatusPeriod
        fields = [
            *["designator", "name", "type", "category", "station", "status", "status_since", "available", "reason"],
            *["causes", "restricted", "staffing", "crew_size", "crew_out", "als", "understaffed", "cross_staffed"],
            *["on_call", "divertible", "covering", "version"],
        ]


class UnitsQuery(Input):
    station = serializers.CharField(required=False)
    battalion = serializers.CharField(required=False)
    status = serializers.ChoiceField(Status.choices(), required=False)
    available = serializers.BooleanField(required=False)
    at = MomentField(required=False, help_text="As they stood at this past moment.")


@extend_schema(parameters=[UnitsQuery])
class Units(ListCall):
    """Every unit on the roster, with its status."""

    read_right = Right.VIEW
    serializer_class = UnitSerializer
    queryset = StatusPeriod.objects.none()

    def get_queryset(self) -> QuerySet[StatusPeriod]:
        asked = self.asked(UnitsQuery)
        periods = selectors.unit_periods(asked.pop("at", None))
        paths = {"station": "station__number", "battalion": "station__battalion__number"}
        return periods.filter(**{paths.get(name, name): value for name, value in asked.items()})


class OneUnit(Call):
    read_right = Right.VIEW
    serializer_class = UnitSerializer

    def get(self, request: Request, designator: str) -> Response:
        """A unit's status, and the reason for it."""
        return Response(UnitSerializer(get_object_or_404(selectors.unit_periods(), unit=unit_named(designator))).data)


class StatusPeriodSerializer(UnitSerializer):
    class Meta(UnitSerializer.Meta):
        fields = ["starts", "ends", *UnitSerializer.Meta.fields]


class History(ListCall):
    """A unit's status periods, newest first."""

    read_right = Right.VIEW
    serializer_class = StatusPeriodSerializer
    queryset = StatusPeriod.objects.none()

    def get_queryset(self) -> QuerySet[StatusPeriod]:
        return unit_named(self.kwargs["designator"]).periods.select_related("unit__type", "station").order_by("-pk")


class StatusInput(Signed):
    status = serializers.ChoiceField(Status.choices())
    cause = serializers.ChoiceField(
        [*OOS_CAUSES, Cause.STAFFING],
        required=False,
        allow_null=True,
        allow_blank=True,
        help_text="Required for OOS. With AIQ or AOR, the one cause to clear.",
    )
    note = serializers.CharField(max_length=500, default="", allow_blank=True)
    based_on = serializers.IntegerField(default=None, allow_null=True)


class SetStatus(Call):
    write_right = Right.VIEW  # it depends on the unit, and on whether it is held

    @extend_schema(request=StatusInput, responses=UnitSerializer)
    def post(self, request: Request, designator: str) -> Response:
        """Put a unit out of service, or back. UAT and UAD go through `requests/`."""
        unit = unit_named(designator)
        if not (self.actor.may(Right.RELEASE) and is_held(unit)):
            self.actor.require(right_for(unit), unit.station)
        sent = self.sent(StatusInput)
        by, status, cause = signature_in(sent), Status(sent.pop("status")), sent.pop("cause", None)
        return self.write(
            lambda: UnitSerializer(
                set_status(
                    actor=self.actor, unit=unit, status=status, by=by, cause=Cause(cause) if cause else None, **sent
                )
            )
        )


class Release(Call):
    write_right = Right.RELEASE

    @extend_schema(request=NoteInput, responses=UnitSerializer)
    def post(self, request: Request, designator: str) -> Response:
        """Release a unit that is held after a failure to respond. Any other cause stays."""
        unit, sent = unit_named(designator), self.sent(NoteInput)
        return self.write(lambda: UnitSerializer(release_hold(actor=self.actor, unit=unit, **sent)))
