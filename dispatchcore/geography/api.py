from typing import Any

from django.db.models import QuerySet
from django.shortcuts import get_object_or_404
from django.utils import timezone
from django.utils.functional import SimpleLazyObject
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response

from dispatchcore.department.api.fields import StationField, UnitField
from dispatchcore.department.models import Station
from dispatchcore.department.selectors import unit_named
from dispatchcore.geography import selectors, services
from dispatchcore.geography.due import close_calls
from dispatchcore.geography.models import Box, Hazard, Listing, Position
from dispatchcore.rules.access import Right
from dispatchcore.web.api import Call, ListCall
from dispatchcore.web.api_input import Input, MomentField


class BoxField(serializers.CharField):
    def to_internal_value(self, data: Any) -> Any:
        text = serializers.CharField(max_length=40).run_validation(data)
        return selectors.box_numbered(text, field=self.field_name or "box")

    def run_validators(self, value: Any) -> None:
        """The text has been checked already."""

    def to_representation(self, value: Any) -> str:
        return str(value.number)


class BoxSerializer(serializers.ModelSerializer[Box]):
    class Meta:
        model = Box
        fields = ["number", "latitude", "longitude", "area", "inside_beltway", "demand"]


class Boxes(ListCall):
    read_right = Right.VIEW
    serializer_class = BoxSerializer
    queryset = Box.objects.all()
    filterset_fields = ["area", "inside_beltway"]


class StationOrderSerializer(Input):
    station = serializers.CharField()
    miles = serializers.FloatField(allow_null=True)
    seconds = serializers.FloatField(allow_null=True)
    basis = serializers.CharField(help_text="listing, estimate or unknown")
    origin = serializers.CharField(help_text="imported, roads, study, estimate or unknown")


class StationOrder(Call):
    read_right = Right.VIEW
    pagination_class = None
    filter_backends = ()

    @extend_schema(responses=StationOrderSerializer(many=True))
    def get(self, request: Request, number: str) -> Response:
        """Every station in due order for a box."""
        box, numbers = selectors.box_named(number), dict(Station.objects.values_list("pk", "number"))
        sources = {entry.station_id: entry.source for entry in selectors.listings([box]).get(box.pk, ())}
        ranked = sorted(selectors.travel_to(box, selectors.station_points()).items(), key=lambda item: item[1].order)
        return Response(
            [
                {"station": numbers[pk], "miles": t.miles, "seconds": t.seconds, "basis": t.source}
                | {"origin": sources.get(pk, t.source)}
                for pk, t in ranked
            ]
        )


class PastListingSerializer(serializers.ModelSerializer[Listing]):
    entries = serializers.SerializerMethodField()

    class Meta:
        model = Listing
        fields = ["starts", "ends", "by", "because", "entries"]

    def get_entries(self, listing: Listing) -> list[dict[str, Any]]:
        """In due order, each `station`, `miles`, `seconds` and `origin`."""
        numbers = self.context["numbers"]
        return [{"station": numbers[pk], "miles": m, "seconds": s, "origin": how} for pk, m, s, how in listing.entries]


class PastListings(ListCall):
    """Every listing that a box has had, newest first."""

    read_right = Right.READ_RECORDS
    serializer_class = PastListingSerializer
    queryset = Listing.objects.none()

    def get_queryset(self) -> QuerySet[Listing]:
        return selectors.box_named(self.kwargs["number"]).listings.order_by("-pk")

    def get_serializer_context(self) -> dict[str, Any]:
        return {"numbers": SimpleLazyObject(lambda: dict(Station.objects.values_list("pk", "number")))}


class CloseQuery(Input):
    station = StationField(default=None)
    first_due = serializers.BooleanField(default=False)


class CloseSerializer(Input):
    box = serializers.CharField(source="box.number")
    ahead = serializers.CharField(source="ahead.station.number")
    behind = serializers.CharField(source="behind.station.number")
    apart = serializers.FloatField(help_text="Miles.")
    quicker_by = serializers.FloatField(help_text="Seconds by which the one behind would arrive sooner.")


@extend_schema(parameters=[CloseQuery])
class CloseCalls(ListCall):
    """The boxes where two companies are close enough for a time and safety study."""

    read_right = Right.READ_RECORDS
    serializer_class = CloseSerializer
    filter_backends = []

    def get_queryset(self) -> Any:
        asked = self.asked(CloseQuery)
        return close_calls(first_due=asked["first_due"], at=[asked["station"].pk] if asked["station"] else None)


class HazardSerializer(serializers.ModelSerializer[Hazard]):
    box = BoxField(required=False, allow_null=True)

    class Meta:
        model = Hazard
        fields = ["id", "address", "box", "warning", "hazmat", "in_use"]


class Hazards(ListCall):
    """The hazard file."""

    read_right = Right.SEE_RECOMMENDATIONS
    write_right = Right.ADMINISTER
    serializer_class = HazardSerializer
    queryset = Hazard.objects.select_related("box").order_by("pk")

    @extend_schema(responses={201: HazardSerializer})
    def post(self, request: Request) -> Response:
        return self.write(lambda: _saved(self, Hazard()), status=201)


class OneHazard(Call):
    write_right = Right.ADMINISTER
    serializer_class = HazardSerializer

    def put(self, request: Request, pk: int) -> Response:
        """Change an entry. To withdraw it, send `in_use` false."""
        return self.write(lambda: _saved(self, get_object_or_404(Hazard, pk=pk)))


def _saved(call: Call, hazard: Hazard) -> HazardSerializer:
    for name, value in call.sent(HazardSerializer).items():
        setattr(hazard, name, value)
    services.save_hazard(actor=call.actor, hazard=hazard)
    return HazardSerializer(hazard)


class PositionInput(Input):
    latitude = serializers.FloatField(min_value=-90, max_value=90)
    longitude = serializers.FloatField(min_value=-180, max_value=180)
    at = MomentField(default=timezone.now)


class UnitPositionInput(PositionInput):
    unit = UnitField()


class PositionsInput(Input):
    positions = serializers.ListField(child=UnitPositionInput(), max_length=500)


class AcceptedSerializer(Input):
    accepted = serializers.IntegerField(help_text="One older than what is known is ignored.")


class Positions(Call):
    write_right = Right.RESPOND

    @extend_schema(request=PositionsInput, responses=AcceptedSerializer)
    def post(self, request: Request) -> Response:
        """Where units are. For two minutes, a unit on the radio is recommended from there."""
        positions = [Position(**each) for each in self.sent(PositionsInput)["positions"]]
        return Response({"accepted": services.record_positions(actor=self.actor, positions=positions)})


class OnePosition(Call):
    write_right = Right.RESPOND

    @extend_schema(request=PositionInput, responses=AcceptedSerializer)
    def post(self, request: Request, designator: str) -> Response:
        position = Position(unit=unit_named(designator), **self.sent(PositionInput))
        return Response({"accepted": services.record_positions(actor=self.actor, positions=[position])})
