from typing import Any

from django.shortcuts import get_object_or_404
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response

from dispatchcore.coverage.cost import cost_of_request
from dispatchcore.coverage.picture import picture
from dispatchcore.rules.access import Right
from dispatchcore.status.models import StatusRequest
from dispatchcore.web.api import Call
from dispatchcore.web.api_input import Input


class ServiceQuery(Input):
    service = serializers.CharField(default="engine", max_length=20, help_text="engine, special, bls or als")


class CoverageSerializer(Input):
    service = serializers.CharField()
    limit = serializers.IntegerField(help_text="Seconds of travel.")
    covered = serializers.FloatField(help_text="The share of demand, from 0 to 1.")
    normal = serializers.FloatField()
    demand_from = serializers.CharField()
    boxes = serializers.DictField(
        child=serializers.IntegerField(allow_null=True), help_text="Seconds from each box's closest available unit."
    )


class Coverage(Call):
    read_right = Right.READ_RECORDS

    @extend_schema(parameters=[ServiceQuery], responses=CoverageSerializer)
    def get(self, request: Request) -> Response:
        county = picture()
        service = county.service(self.asked(ServiceQuery)["service"])
        times = zip(county.grid.boxes, county.drawn(service)["seconds"], strict=True)
        answer: dict[str, Any] = {"service": service.code, "limit": service.limit, "demand_from": county.demand_from}
        answer |= {"covered": county.share(service), "normal": county.normal(service)}
        return Response(answer | {"boxes": {box[1]: None if seconds < 0 else seconds for box, seconds in times}})


class EffectSerializer(Input):
    service = serializers.CharField()
    before = serializers.FloatField()
    after = serializers.FloatField()


class RequestCostSerializer(Input):
    coverage = EffectSerializer(many=True)


class RequestCost(Call):
    read_right = Right.READ_RECORDS
    serializer_class = RequestCostSerializer

    def get(self, request: Request, pk: int) -> Response:
        """The coverage that a UAT or UAD request would cost."""
        asked = get_object_or_404(StatusRequest, pk=pk)
        if not self.actor.may(Right.DECIDE):
            self.actor.require(Right.READ_RECORDS, asked.station)
        return Response(RequestCostSerializer({"coverage": cost_of_request(asked)}).data)
