"""How a call is described."""

from typing import Any

from drf_spectacular.utils import extend_schema_field
from rest_framework import serializers

from dispatchcore.incidents import selectors
from dispatchcore.incidents.models import Bid, Gap, Incident, Prompt, Remark, Transmission, UnitResponse


class ResponseSerializer(serializers.ModelSerializer[UnitResponse]):
    designator = serializers.CharField(source="unit.designator")
    fills = serializers.CharField()
    late = serializers.BooleanField()
    understaffed = serializers.BooleanField()

    class Meta:
        model = UnitResponse
        fields = [
            *["designator", "incident", "state", "fills", "task", "part", "seconds", "crew", "late", "understaffed"],
            *["dispatched_at", "late_at", "fails_at", "responding_at", "on_scene_at", "cleared_at"],
        ]


class GapSerializer(serializers.ModelSerializer[Gap]):
    fills = serializers.CharField(source="wants.name")

    class Meta:
        model = Gap
        fields = ["id", "fills", "task", "why"]


class BidSerializer(serializers.ModelSerializer[Bid]):
    unit = serializers.CharField(source="unit.designator")

    class Meta:
        model = Bid
        fields = ["id", "incident", "unit", "location", "at", "state"]


class PromptSerializer(serializers.ModelSerializer[Prompt]):
    unit = serializers.CharField(source="response.unit.designator", allow_null=True)

    class Meta:
        model = Prompt
        fields = ["id", "incident", "unit", "kind", "tone", "text", "at", "done_at"]


class RemarkSerializer(serializers.ModelSerializer[Remark]):
    class Meta:
        model = Remark
        fields = ["at", "who", "text", "flagged"]


class TransmissionSerializer(serializers.ModelSerializer[Transmission]):
    script = serializers.ListField(
        source="cues", child=serializers.ListField(), help_text="Each is `do` or `say`, and its words."
    )

    class Meta:
        model = Transmission
        fields = ["at", "by", "title", "script", "alteration"]


class IncidentSerializer(serializers.ModelSerializer[Incident]):
    call_type = serializers.CharField(source="call_type.code")
    box = serializers.CharField(source="box.number", allow_null=True)
    circumstances = serializers.ListField(child=serializers.CharField())
    within = serializers.CharField(
        source="within.incident.number", allow_null=True, help_text="The EVENT incident whose IC has this call."
    )
    units = serializers.SerializerMethodField()
    unfilled = GapSerializer(source="open_gaps", many=True)

    class Meta:
        model = Incident
        fields = [
            *["id", "number", "origin", "call_type", "dispatched_as", "response", "box", "address", "cross_streets"],
            *[
                "nature",
                "details",
                "circumstances",
                "talk_group",
                "dispatched_at",
                "closed_at",
                "alarm",
                "working_fire",
            ],
            *["command", "commander", "within", "units", "unfilled"],
        ]

    @extend_schema_field(ResponseSerializer(many=True))
    def get_units(self, incident: Incident) -> Any:
        return ResponseSerializer([line.response for line in selectors.view_of(incident).units], many=True).data


class WholeIncidentSerializer(IncidentSerializer):
    requests_to_respond = BidSerializer(source="open_bids", many=True)
    transmissions = TransmissionSerializer(many=True)
    remarks = RemarkSerializer(many=True)

    class Meta(IncidentSerializer.Meta):
        fields = [*IncidentSerializer.Meta.fields, "requests_to_respond", "transmissions", "remarks"]


def whole(pk: int) -> WholeIncidentSerializer:
    return WholeIncidentSerializer(selectors.incidents().get(pk=pk))
