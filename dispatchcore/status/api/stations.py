from django.db.models import QuerySet
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response

from dispatchcore.department.selectors import station_named
from dispatchcore.rules.access import Right
from dispatchcore.status import selectors
from dispatchcore.status.api.signed import NoteInput
from dispatchcore.status.models import Restriction, StationPeriod
from dispatchcore.status.services.restrictions import lift
from dispatchcore.web.api import Call, ListCall
from dispatchcore.web.api_input import Input, MomentField


class CrewSerializer(Input):
    key = serializers.CharField(help_text="A first-unit-only crew is listed once for each kind, under one key.")
    kind = serializers.CharField()
    size = serializers.IntegerField()
    als = serializers.BooleanField()
    units = serializers.ListField(child=serializers.CharField(), help_text="It can take any one of these.")


class StationSerializer(serializers.ModelSerializer[StationPeriod]):
    number = serializers.CharField(source="station.number")
    name = serializers.CharField(source="station.name")
    address = serializers.CharField(source="station.address")
    latitude = serializers.FloatField(source="station.latitude", allow_null=True)
    longitude = serializers.FloatField(source="station.longitude", allow_null=True)
    staffing = serializers.CharField(source="station.staffing")
    battalion = serializers.CharField(source="battalion.number", allow_null=True)
    crews = CrewSerializer(many=True)

    class Meta:
        model = StationPeriod
        fields = [
            *["number", "name", "battalion", "address", "latitude", "longitude", "staffing"],
            *["model", "reason", "qualified", "crews", "restricted", "reported_at", "report"],
        ]


class StationsQuery(Input):
    battalion = serializers.CharField(required=False)
    at = MomentField(required=False, help_text="As they stood at this past moment.")


@extend_schema(parameters=[StationsQuery])
class Stations(ListCall):
    """Every station, with its staffing model and crews."""

    read_right = Right.VIEW
    serializer_class = StationSerializer
    queryset = StationPeriod.objects.none()

    def get_queryset(self) -> QuerySet[StationPeriod]:
        asked = self.asked(StationsQuery)
        periods = selectors.station_periods(asked.get("at"))
        return periods.filter(battalion__number=asked["battalion"]) if "battalion" in asked else periods


class OneStation(Call):
    read_right = Right.VIEW
    serializer_class = StationSerializer

    def get(self, request: Request, number: str) -> Response:
        return Response(StationSerializer(selectors.station_periods().get(station=station_named(number))).data)


class RestrictionSerializer(serializers.ModelSerializer[Restriction]):
    station = serializers.CharField(source="station.number")

    class Meta:
        model = Restriction
        fields = ["id", "station", "starts", "ends", "lifted_by", "note"]


class RestrictionsQuery(Input):
    open = serializers.BooleanField(default=False, help_text="Only those not yet lifted.")


@extend_schema(parameters=[RestrictionsQuery])
class Restrictions(ListCall):
    """Closest available restrictions at the caller's stations, newest first."""

    read_right = Right.READ_RECORDS
    serializer_class = RestrictionSerializer
    queryset = Restriction.objects.none()

    def get_queryset(self) -> QuerySet[Restriction]:
        found = selectors.restrictions_for(self.actor)
        return found.filter(ends=None) if self.asked(RestrictionsQuery)["open"] else found


class Lift(Call):
    write_right = Right.LIFT

    @extend_schema(request=NoteInput, responses=RestrictionSerializer)
    def post(self, request: Request, number: str) -> Response:
        """Lift a station's restriction, once its cause has gone."""
        station, sent = station_named(number), self.sent(NoteInput)
        return self.write(lambda: RestrictionSerializer(lift(actor=self.actor, station=station, **sent)))
