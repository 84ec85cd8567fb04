from collections.abc import Callable
from typing import Any

from django.db.models import QuerySet
from drf_spectacular.utils import extend_schema, extend_schema_view
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response

from dispatchcore.coverage.api import EffectSerializer
from dispatchcore.department.api.fields import AccountField, UnitField
from dispatchcore.rules.access import Right
from dispatchcore.rules.refusals import BadInput, Conflict
from dispatchcore.web.api import Call, ListCall
from dispatchcore.web.api_input import Input, MomentField
from events import people, rules, selectors
from events.api.shapes import EventSerializer, WholeEventSerializer, whole
from events.bounds import bounds_from
from events.cost import cost_of
from events.models import Event
from events.services import approvals, drafts, radio


def note_field(max_length: int = 1000) -> serializers.CharField:
    return serializers.CharField(max_length=max_length, default="", allow_blank=True)


def units_field(**options: Any) -> serializers.ListField:
    return serializers.ListField(child=UnitField(), max_length=rules.MOST_UNITS, **options)


class EventInput(Input):
    name = serializers.CharField(max_length=150)
    starts = MomentField()
    ends = MomentField()
    location = serializers.CharField(max_length=200, required=False, allow_blank=True)
    contact = serializers.CharField(max_length=200, required=False, allow_blank=True)
    description = serializers.CharField(max_length=rules.LONGEST_DESCRIPTION, required=False, allow_blank=True)
    units = units_field(required=False)
    extra_crews = units_field(required=False, help_text="Those staffed by people beyond their station's report.")
    dedicated_command = serializers.BooleanField(required=False)
    wants_radio = serializers.BooleanField(required=False)
    commander = AccountField(required=False)
    bounds = serializers.JSONField(required=False, allow_null=True, help_text="GeoJSON that holds an area.")


class EventChange(EventInput):
    name = serializers.CharField(max_length=150, required=False)
    starts = MomentField(required=False)
    ends = MomentField(required=False)
    revision = serializers.IntegerField(required=False)


def _as_change(sent: dict[str, Any], event: Event | None) -> dict[str, Any]:
    fields, had = dict(sent), selectors.units_of(event) if event else []
    units = fields.pop("units", [each.unit for each in had])
    extra = fields.pop("extra_crews", [each.unit for each in had if each.extra_crew and each.unit in units])
    if strays := [unit for unit in extra if unit not in units]:
        raise BadInput(f"{strays[0]} is not one of the event's units.", field="extra_crews")
    if "bounds" in fields:
        fields["bounds"] = [] if fields["bounds"] is None else bounds_from(fields["bounds"])
    return {"fields": fields, "units": {unit: unit in extra for unit in units}}


class Events(ListCall):
    read_right = Right.VIEW
    write_right = Right.PLAN_EVENT
    serializer_class = EventSerializer
    queryset = Event.objects.none()
    filterset_fields = ["state", "path"]

    def get_queryset(self) -> QuerySet[Event]:
        return selectors.events_for(self.actor)

    @extend_schema(request=EventInput, responses={201: WholeEventSerializer})
    def post(self, request: Request) -> Response:
        """Start a draft. The answer says which path it takes, and what is due when."""
        change = _as_change(self.sent(EventInput), None)
        return self.write(lambda: whole(drafts.start_draft(actor=self.actor, **change)), status=201)


class OneEvent(Call):
    read_right = Right.VIEW
    write_right = Right.PLAN_EVENT
    serializer_class = WholeEventSerializer

    def get(self, request: Request, pk: int) -> Response:
        return Response(whole(selectors.event_for(self.actor, pk)).data)

    @extend_schema(request=EventChange)
    def patch(self, request: Request, pk: int) -> Response:
        """Change or reschedule it. A new time or place, or a further unit, needs approval again."""
        sent = self.sent(EventChange)
        revision = sent.pop("revision", None)

        def act() -> WholeEventSerializer:
            event = selectors.event_for(self.actor, pk)
            return whole(drafts.change(actor=self.actor, event=event, revision=revision, **_as_change(sent, event)))

        return self.write(act)


class Copy(Call):
    write_right = Right.PLAN_EVENT

    @extend_schema(request=None, responses={201: WholeEventSerializer})
    def post(self, request: Request, pk: int) -> Response:
        """A draft for the same weekday in a year to come, with the same units, bounds and forms."""
        event = selectors.event_for(self.actor, pk)
        return self.write(lambda: whole(drafts.copy_event(actor=self.actor, event=event)), status=201)


class ClashSerializer(Input):
    what = serializers.CharField()
    units = serializers.ListField(child=serializers.CharField())
    booked = serializers.BooleanField()


class StationCostSerializer(Input):
    station = serializers.CharField(source="station.number")
    loses = serializers.ListField(child=serializers.CharField())
    keeps = serializers.ListField(child=serializers.CharField())
    bare = serializers.BooleanField()


class EventCostSerializer(Input):
    clashes = ClashSerializer(many=True)
    stations = StationCostSerializer(many=True)
    coverage = EffectSerializer(many=True)


class EventCost(Call):
    read_right = Right.VIEW
    serializer_class = EventCostSerializer

    def get(self, request: Request, pk: int) -> Response:
        """What saying yes would cost."""
        event = selectors.event_for(self.actor, pk)
        people.require_weigher(self.actor, event)
        if not (event.starts and event.ends):
            raise Conflict("Give the event its start and end first.")
        return Response(EventCostSerializer(cost_of(event)).data)


def action(
    about: str,
    service: Callable[..., object],
    sends: type[Input] | None = None,
    *,
    right: Right = Right.VIEW,
    answer: Callable[[Event], serializers.BaseSerializer[Any]] = whole,
    shape: type[serializers.BaseSerializer[Any]] = WholeEventSerializer,
) -> Any:
    """A call that hands its fields to a service, which checks who may."""

    @extend_schema_view(post=extend_schema(request=sends, responses=shape, description=about))
    class Action(Call):
        write_right = right

        def post(self, request: Request, pk: int) -> Response:
            event, sent = selectors.event_for(self.actor, pk), self.sent(sends) if sends else {}

            def act() -> serializers.BaseSerializer[Any]:
                service(actor=self.actor, event=event, **sent)
                return answer(event)

            return self.write(act)

    return Action.as_view()


class ReasonInput(Input):
    note = note_field()


class DenialInput(ReasonInput):
    revision = serializers.IntegerField(required=False)


class ApprovalInput(DenialInput):
    duty_chief = AccountField(required=False, help_text="ESC assigns one, on the IAP path.")


class ChiefInput(Input):
    duty_chief = AccountField()


class CommanderInput(Input):
    commander = AccountField()


class RadioInput(Input):
    wants_talk_group = serializers.BooleanField(default=False)
    wants_dispatcher = serializers.BooleanField(default=False)
    reason = serializers.CharField(max_length=1000)


class RadioDecisionInput(ReasonInput):
    approve = serializers.BooleanField()
    decided_by = serializers.CharField(max_length=150)
    talk_group = note_field(max_length=60)
    dispatcher = note_field(max_length=150)


class ExtensionInput(Input):
    ends = MomentField()


ACTIONS = {
    "extend": action("The Duty Chief extends one in progress.", approvals.extend, ExtensionInput, right=Right.DECIDE),
    "submit": action("Send it to the Duty Chief, or its ICS-201 to ESC.", approvals.submit),
    "approve": action("The day's Duty Chief approves it, or ESC supports it.", approvals.approve, ApprovalInput),
    "deny": action("Deny it, with the reason.", approvals.deny, DenialInput),
    "cancel": action("Clears its deadlines, bookings and calendar entry.", approvals.cancel, ReasonInput),
    "duty-chief": action("ESC assigns another.", approvals.assign_chief, ChiefInput, right=Right.SUPPORT_EVENT),
    "commander": action("Hand over command.", approvals.hand_over, CommanderInput),
    "radio": action("Ask PSC for a talk group or dispatcher.", radio.ask, RadioInput, right=Right.PLAN_EVENT),
    "radio/decision": action(
        "Record the Director's decision.", radio.decide, RadioDecisionInput, right=Right.ASSIGN_RADIO
    ),
}
