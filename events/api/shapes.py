"""What the API says of an event and its IAP."""

from dataclasses import asdict
from typing import Any

from rest_framework import serializers

from dispatchcore.department.api.fields import AccountField
from dispatchcore.rules.bounds import as_geojson
from dispatchcore.web.once import fingerprint_of
from events import printing, selectors
from events.models import Event, PlanVersion, RadioRequest, Step


class EventSerializer(serializers.ModelSerializer[Event]):
    units = serializers.SerializerMethodField()
    extra_crews = serializers.SerializerMethodField()
    iap_due = serializers.DateTimeField(allow_null=True)
    radio_due = serializers.DateTimeField(allow_null=True)
    commander = AccountField()
    requested_by = AccountField()
    duty_chief = AccountField(allow_null=True)
    incident = serializers.IntegerField(source="area.incident_id", allow_null=True)
    number = serializers.CharField(source="area.incident.number", allow_null=True)

    class Meta:
        model = Event
        fields = (
            "id name description location contact starts ends units extra_crews dedicated_command wants_radio path "
            "iap_due radio_due state revision commander requested_by duty_chief decided_by decision_note called_at "
            "incident number"
        ).split()

    def get_units(self, event: Event) -> list[str]:
        return [str(each) for each in event.units.all()]

    def get_extra_crews(self, event: Event) -> list[str]:
        return [str(each) for each in event.units.all() if each.extra_crew]


class RadioSerializer(serializers.ModelSerializer[RadioRequest]):
    late = serializers.BooleanField()

    class Meta:
        model = RadioRequest
        exclude = ["event", "requested_by"]


class StepSerializer(serializers.ModelSerializer[Step]):
    class Meta:
        model = Step
        fields = ["at", "who", "text"]


class VersionSerializer(serializers.ModelSerializer[PlanVersion]):
    class Meta:
        model = PlanVersion
        fields = ["number", "state", "submitted_at", "late", "decided_by", "decided_at"]


class WholeEventSerializer(EventSerializer):
    bounds = serializers.SerializerMethodField()
    briefing = serializers.DictField(help_text="The ICS-201, as typed.")
    plans = VersionSerializer(many=True)
    radio_requests = RadioSerializer(many=True)
    steps = StepSerializer(many=True)

    class Meta:
        model = Event
        fields = [*EventSerializer.Meta.fields, "bounds", "briefing", "plans", "radio_requests", "steps"]

    def get_bounds(self, event: Event) -> dict[str, Any] | None:
        return as_geojson(event.bounds)


def whole(event: Event) -> WholeEventSerializer:
    return WholeEventSerializer(selectors.events().get(pk=event.pk))


class PlanSerializer(serializers.ModelSerializer[PlanVersion]):
    periods = serializers.ListField(child=serializers.DictField(), help_text="As typed.")
    seen = serializers.SerializerMethodField(help_text="Send it back with an edit, to be refused if it is stale.")
    document = serializers.SerializerMethodField(help_text="With everything filled in, as it is printed.")
    problems = serializers.SerializerMethodField()
    changes = serializers.SerializerMethodField()
    distribution = serializers.SerializerMethodField()

    class Meta:
        model = PlanVersion
        fields = [*VersionSerializer.Meta.fields, *"note periods seen document problems changes distribution".split()]

    def get_seen(self, plan: PlanVersion) -> str:
        return fingerprint_of(plan.periods)

    def get_document(self, plan: PlanVersion) -> dict[str, Any]:
        return printing.document_of(plan)

    def get_problems(self, plan: PlanVersion) -> list[str]:
        return [] if plan.printed else [problem.text for problem in printing.problems(plan)]

    def get_changes(self, plan: PlanVersion) -> list[dict[str, Any]]:
        return [asdict(change) for change in printing.changes(plan)[1]]

    def get_distribution(self, plan: PlanVersion) -> list[dict[str, Any]]:
        copies = selectors.distribution(plan)
        return [{"to": copy.user.username, "acknowledged": bool(copy.acknowledged_at)} for copy in copies]
