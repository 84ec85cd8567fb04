from typing import Any

from django.shortcuts import get_object_or_404
from django.utils import timezone
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response

from dispatchcore.geography.api import BoxField
from dispatchcore.geography.selectors import hazards_at
from dispatchcore.incidents import lookups
from dispatchcore.incidents.api.fields import CallTypeField, CircumstancesField, Degrees
from dispatchcore.incidents.models import CallType, FireDanger, HazmatSign, Incident, PatternLine, Resource
from dispatchcore.incidents.plans import Addition, Plan, plan_addition, plan_call
from dispatchcore.incidents.services import assignments, patterns
from dispatchcore.rules.access import Right
from dispatchcore.web.api import Call, ListCall
from dispatchcore.web.api_input import Input


def _words() -> serializers.ListField:
    return serializers.ListField(child=serializers.CharField())


class RecommendedSerializer(Input):
    designator = serializers.CharField()
    fills = serializers.CharField()
    task = serializers.CharField(allow_blank=True)
    seconds = serializers.FloatField(allow_null=True)
    miles = serializers.FloatField(allow_null=True)
    basis = serializers.CharField(help_text="listing, estimate, position, return or unknown")
    als = serializers.BooleanField()


class PassedOverSerializer(Input):
    designator = serializers.CharField()
    fills = serializers.CharField()
    reason = serializers.CharField()


class RecommendationSerializer(Input):
    call_type = serializers.CharField(help_text="NMR, where an ALS call has no medic near.")
    dispatched_as = serializers.CharField(allow_blank=True)
    priority = serializers.IntegerField(allow_null=True)
    response = serializers.CharField(help_text="respond, proceed or notify")
    measures = serializers.DictField(child=serializers.IntegerField(), help_text="Seconds, to be met on 90% of calls.")
    units = RecommendedSerializer(many=True)
    unfilled = _words()
    passed_over = PassedOverSerializer(many=True)
    notify = _words()
    mutual_aid = _words()
    announce = _words()
    advice = _words()
    hazards = _words()
    event = serializers.CharField(allow_null=True, help_text="The event whose IC the call would go to.")


def described(plan: Plan) -> dict[str, Any]:
    selection, call_type = plan.selection, plan.call_type
    trips = [(seat, seat.unit.going(seat.line.opposite)) for seat in selection.seats]
    return {
        "call_type": call_type.code,
        "dispatched_as": call_type.dispatched_as,
        "priority": call_type.priority,
        "response": plan.response.value,
        "measures": call_type.measures,
        "units": [
            {"designator": seat.unit.designator, "fills": seat.line.resource.name, "task": seat.line.task}
            | {"seconds": trip.seconds, "miles": trip.miles, "basis": trip.source, "als": seat.crew.als}
            for seat, trip in trips
        ],
        "unfilled": [line.resource.name for line in selection.unfilled],
        "passed_over": [
            {"designator": each.unit.designator, "fills": each.line.resource.name, "reason": each.why}
            for each in selection.passed_over
        ],
        **{action: plan.said(action) for action in ("notify", "mutual_aid", "announce")},
        "advice": plan.advice,
        "hazards": [hazard.warning for hazard in plan.hazards],
        "event": plan.incident.within.name if plan.incident.within else None,
    }


class CallQuery(Input):
    call_type = CallTypeField()
    box = BoxField(required=False, allow_null=True, help_text="Required, except for mutual aid out of the county.")
    opposite_box = BoxField(required=False, allow_null=True, help_text="For the opposite direction or Metro station.")
    address = serializers.CharField(
        max_length=200, default="", allow_blank=True, help_text="Looked up in the hazard file."
    )
    circumstances = CircumstancesField()
    latitude = Degrees(90, help_text="With longitude, it says better than the box whether a call is inside an event.")
    longitude = Degrees(180)


class Recommendation(Call):
    read_right = Right.SEE_RECOMMENDATIONS

    @extend_schema(parameters=[CallQuery], responses=RecommendationSerializer)
    def get(self, request: Request) -> Response:
        """The closest lawful set for a call, as the county stands. Nothing is sent."""
        return Response(described(plan_call(Incident(**self.asked(CallQuery)), timezone.now())))


class AdditionQuery(Input):
    """At most one of these."""

    upgrade_to = CallTypeField(required=False)
    task_force = CallTypeField(required=False, help_text="WFD is the working fire dispatch.")
    alarm = serializers.IntegerField(required=False, min_value=2, max_value=99)
    resource = serializers.SlugRelatedField("code", queryset=Resource.objects.all(), required=False)

    def validate(self, attrs: dict[str, Any]) -> dict[str, Any]:
        wanted = {name: attrs.pop(name) for name in ("upgrade_to", "task_force", "alarm", "resource") if name in attrs}
        if len(wanted) > 1:
            raise serializers.ValidationError(f"Send only one of {', '.join(wanted)}.")
        return attrs | {"addition": Addition(**wanted)}


class AdditionRecommendation(Call):
    read_right = Right.SEE_RECOMMENDATIONS

    @extend_schema(parameters=[AdditionQuery], responses=RecommendationSerializer)
    def get(self, request: Request, pk: int) -> Response:
        """What an upgrade, task force, further alarm or single resource would add."""
        incident = assignments.reloaded(get_object_or_404(Incident, pk=pk))
        return Response(described(plan_addition(incident, self.asked(AdditionQuery)["addition"], timezone.now())))


class LineSerializer(serializers.ModelSerializer[PatternLine]):
    resource = serializers.CharField(source="resource.code", allow_null=True)
    conditions = serializers.CharField()

    class Meta:
        model = PatternLine
        fields = ["action", "count", "resource", "text", "conditions"]


class CallTypeSerializer(serializers.ModelSerializer[CallType]):
    measures = serializers.DictField(child=serializers.IntegerField())
    lines = LineSerializer(many=True)

    class Meta:
        model = CallType
        fields = [
            "code",
            "nature",
            "aliases",
            "kind",
            "category",
            "section",
            "priority",
            "response",
            "dispatched_as",
            "measures",
            "lines",
        ]


class CallTypes(ListCall):
    """The call types and task forces, with their patterns."""

    read_right = Right.VIEW
    serializer_class = CallTypeSerializer
    queryset = lookups.dispatchable().prefetch_related("lines__resource", "lines__of")


class FireDangerSerializer(serializers.ModelSerializer[FireDanger]):
    level = serializers.IntegerField(min_value=1, max_value=5)
    day = serializers.DateField(read_only=True)

    class Meta:
        model = FireDanger
        fields = ["day", "level"]


class FireDangerClass(Call):
    read_right = Right.VIEW
    write_right = Right.SET_FIRE_DANGER
    serializer_class = FireDangerSerializer

    def get(self, request: Request) -> Response:
        return Response(FireDangerSerializer(lookups.fire_danger(timezone.now())[0]).data)

    def post(self, request: Request) -> Response:
        """Set today's class."""
        sent = self.sent(FireDangerSerializer)
        return self.write(lambda: FireDangerSerializer(patterns.set_fire_danger(actor=self.actor, **sent)))


class HazmatSignSerializer(serializers.ModelSerializer[HazmatSign]):
    by_attachment = serializers.CharField(source="by_attachment.code", allow_null=True)
    by_text = serializers.CharField(source="by_text.code", allow_null=True)

    class Meta:
        model = HazmatSign
        fields = ["id", "description", "by_attachment", "by_text"]


class HazmatSigns(ListCall):
    """The rows of GO 03-11 Attachment B."""

    read_right = Right.SEE_RECOMMENDATIONS
    serializer_class = HazmatSignSerializer
    queryset = HazmatSign.objects.select_related("by_attachment", "by_text")


class HazmatInput(Input):
    signs = serializers.ListField(child=serializers.IntegerField(min_value=1, max_value=10**9), max_length=100)
    box = BoxField(required=False, allow_null=True)
    address = serializers.CharField(max_length=200, default="", allow_blank=True)


class HazmatLevelSerializer(Input):
    call_type = serializers.CharField(source="call_type.code", allow_null=True)
    readings = _words()


class HazmatLevel(Call):
    write_right = Right.SEE_RECOMMENDATIONS

    @extend_schema(request=HazmatInput, responses=HazmatLevelSerializer)
    def post(self, request: Request) -> Response:
        """The highest level that the signs and the hazard file give. Nothing is saved."""
        sent = self.sent(HazmatInput)
        signs = HazmatSign.objects.filter(pk__in=sent["signs"])
        if len(signs) < len(set(sent["signs"])):
            raise serializers.ValidationError({"signs": "One of these is not in hazmat-signs/."})
        listed_site = any(hazard.hazmat for hazard in hazards_at(sent.get("box"), sent["address"]))
        return Response(HazmatLevelSerializer(lookups.hazmat_level(signs, listed_site=listed_site)).data)
