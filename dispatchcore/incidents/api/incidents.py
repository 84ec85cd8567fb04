from typing import Any

from django.db.models import QuerySet
from django.shortcuts import get_object_or_404
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response

from dispatchcore.department.api.fields import UnitField
from dispatchcore.incidents import selectors
from dispatchcore.incidents.api.recommendations import AdditionQuery, CallQuery
from dispatchcore.incidents.api.shapes import IncidentSerializer, WholeIncidentSerializer, whole
from dispatchcore.incidents.lookups import determinant_in
from dispatchcore.incidents.models import Incident
from dispatchcore.incidents.services import backfill, cad, dispatching
from dispatchcore.incidents.services.responses import LARGEST_CREW
from dispatchcore.rules.access import Right
from dispatchcore.web.api import Call, ListCall
from dispatchcore.web.api_input import Input, MomentField


def _text(longest: int, about: str = "") -> serializers.CharField:
    return serializers.CharField(max_length=longest, default="", allow_blank=True, help_text=about)


class ChoiceInput(Input):
    units = serializers.ListField(
        child=UnitField(), required=False, max_length=100, help_text="In place of the recommendation."
    )
    reason = _text(300, "Required where `units` alters the recommendation.")


def choice_in(sent: dict[str, Any]) -> dispatching.Choice | None:
    """Takes the choice out of what was sent."""
    units, reason = sent.pop("units", None), sent.pop("reason")
    return None if units is None else dispatching.Choice([unit.designator for unit in units], reason)


class CallInput(CallQuery):
    address = serializers.CharField(max_length=200)
    cross_streets = _text(200)
    nature = _text(200)
    details = _text(1000, "Remarks to read out.")
    talk_group = _text(20)
    number = _text(40, "An outside CAD's own number. Sending it again adds only units that the call has not had.")


class DispatchInput(CallInput, ChoiceInput):
    dispatched_at = MomentField(required=False, help_text="With `number` only.")
    unit_asked = serializers.BooleanField(default=False, help_text="Mutual aid that the unit heard itself.")

    def validate(self, attrs: dict[str, Any]) -> dict[str, Any]:
        if "dispatched_at" in attrs and not attrs["number"]:
            raise serializers.ValidationError({"dispatched_at": "Send the CAD's `number` with it, or use backfill."})
        return attrs | {"determinant": determinant_in(str(self.initial_data["call_type"]))}


class IncidentsQuery(Input):
    open = serializers.BooleanField(required=False)
    number = serializers.CharField(required=False)
    search = serializers.CharField(default="", allow_blank=True, max_length=200)


class Incidents(ListCall):
    read_right = Right.READ_RECORDS
    write_right = Right.DISPATCH
    serializer_class = IncidentSerializer
    queryset = Incident.objects.none()

    def get_queryset(self) -> QuerySet[Incident]:
        asked = self.asked(IncidentsQuery)
        filters = {
            {"open": "closed_at__isnull"}.get(name, name): asked[name] for name in ("open", "number") if name in asked
        }
        return selectors.searched(asked["search"]).filter(**filters)

    @extend_schema(parameters=[IncidentsQuery])
    def get(self, request: Request, *args: Any, **kwargs: Any) -> Response:
        """Calls, newest first."""
        return super().get(request)

    @extend_schema(request=DispatchInput, responses={201: WholeIncidentSerializer})
    def post(self, request: Request) -> Response:
        """Dispatch the recommendation, or the units named."""
        sent = self.sent(DispatchInput)
        units, unit_asked = sent.get("units"), sent.pop("unit_asked")
        choice, incident = choice_in(sent), Incident(**sent)

        def act() -> WholeIncidentSerializer:
            if incident.number:
                return whole(cad.take_dispatch(actor=self.actor, incident=incident, units=units).pk)
            return whole(
                dispatching.dispatch(
                    actor=self.actor, incident=incident, choice=choice, unit_asked=unit_asked
                ).incident_id
            )

        return self.write(act, status=201)


class OneIncident(Call):
    read_right = Right.READ_RECORDS
    serializer_class = WholeIncidentSerializer

    def get(self, request: Request, pk: int) -> Response:
        return Response(WholeIncidentSerializer(get_object_or_404(selectors.incidents(), pk=pk)).data)


class AdditionInput(AdditionQuery, ChoiceInput):
    pass


class Additions(Call):
    write_right = Right.DISPATCH

    @extend_schema(request=AdditionInput, responses=WholeIncidentSerializer)
    def post(self, request: Request, pk: int) -> Response:
        """Upgrade the call, or add a task force, an alarm, the closest of a resource, or the units named."""
        incident, sent = get_object_or_404(Incident, pk=pk), self.sent(AdditionInput)
        choice = choice_in(sent)
        return self.write(
            lambda: whole(dispatching.add(actor=self.actor, incident=incident, choice=choice, **sent).incident_id)
        )


class WrittenInput(Input):
    unit = UnitField()
    dispatched_at = MomentField(required=False, allow_null=True)
    responding_at = MomentField(required=False, allow_null=True)
    on_scene_at = MomentField(required=False, allow_null=True)
    cleared_at = MomentField(required=False, allow_null=True, help_text="With none, the unit is still on the call.")
    crew = serializers.IntegerField(required=False, allow_null=True, min_value=1, max_value=LARGEST_CREW)
    failed = serializers.BooleanField(default=False)


class BackfillInput(CallInput):
    dispatched_at = MomentField()
    units = serializers.ListField(child=WrittenInput(), max_length=100)


class Backfill(Call):
    write_right = Right.DISPATCH

    @extend_schema(request=BackfillInput, responses={201: WholeIncidentSerializer})
    def post(self, request: Request) -> Response:
        """Enter a past call at its true times. It sets off no timer or notice."""
        sent = self.sent(BackfillInput)
        lines, incident = [backfill.Written(**line) for line in sent.pop("units")], Incident(**sent)
        return self.write(
            lambda: whole(backfill.backfill(actor=self.actor, incident=incident, lines=lines).pk), status=201
        )
