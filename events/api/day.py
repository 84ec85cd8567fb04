from functools import partial

from django.utils import timezone
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response

from dispatchcore.department.api.fields import UnitField
from dispatchcore.incidents.api.fields import CallTypeField
from dispatchcore.rules.access import Right
from dispatchcore.web.api import Call
from dispatchcore.web.api_input import Input
from events import day, selectors
from events.api.events import action, note_field, units_field
from events.models import Event
from events.services import calls
from events.services import day as services


class PlaceSerializer(Input):
    designator = serializers.CharField(source="unit")
    present = serializers.BooleanField()
    due = serializers.BooleanField()
    assignment = serializers.CharField()
    flag = serializers.CharField(source="booked.flag", help_text="Why PSC could not confirm it.")
    call = serializers.IntegerField(source="response.working_id", allow_null=True)


class InsideCallSerializer(Input):
    id = serializers.IntegerField()
    number = serializers.CharField()
    call_type = serializers.CharField()
    address = serializers.CharField()


class DaySerializer(Input):
    state = serializers.CharField()
    incident = serializers.IntegerField(allow_null=True)
    units = PlaceSerializer(many=True)
    calls = InsideCallSerializer(many=True)


def day_of(event: Event) -> DaySerializer:
    places = day.places(event, timezone.now()) if event.starts and event.ends else []
    incident = event.area.incident_id if event.area else None
    return DaySerializer({"state": event.state, "incident": incident, "units": places, "calls": day.open_calls(event)})


class Day(Call):
    read_right = Right.READ_RECORDS
    serializer_class = DaySerializer

    def get(self, request: Request, pk: int) -> Response:
        """Where each of its units is, and the open calls inside it."""
        return Response(day_of(selectors.event_for(self.actor, pk)).data)


class StartCallInput(Input):
    duty_chief = serializers.CharField(max_length=150)
    supervisor = serializers.CharField(max_length=150)
    note = note_field()


class ConfirmInput(Input):
    unit = UnitField(required=False, help_text="Left out, it is every unit that is due.")
    extra_crew = serializers.BooleanField(default=False)


class EventUnitInput(Input):
    unit = UnitField()


class ReplaceInput(EventUnitInput):
    replacement = UnitField()


class RecallInput(EventUnitInput):
    note = note_field(max_length=300)


class TerminateInput(Input):
    accounted = units_field(default=list)


class WalkUpInput(Input):
    call_type = CallTypeField()
    address = serializers.CharField(max_length=200)
    details = note_field()


class InsideCallInput(Input):
    call = serializers.IntegerField(min_value=1, max_value=10**18)


class SendInput(InsideCallInput, EventUnitInput):
    pass


class OutsideInput(InsideCallInput):
    note = note_field(max_length=300)


_by_ic = partial(action, answer=day_of, shape=DaySerializer, right=Right.PLAN_EVENT)
ACTIONS = {
    "start-call": _by_ic("The Event IC records the call before the start.", services.record_call, StartCallInput),
    "confirm": _by_ic(
        "PSC confirms units onto the EVENT incident.", services.confirm, ConfirmInput, right=Right.DISPATCH
    ),
    "replace": _by_ic("PSC replaces a flagged unit.", services.replace, ReplaceInput, right=Right.DISPATCH),
    "recall": _by_ic("The Duty Chief recalls a unit, with a reason.", services.recall, RecallInput, right=Right.DECIDE),
    "release": _by_ic("The Event IC releases a unit.", services.release, EventUnitInput),
    "walk-up": _by_ic("Open a call that came straight to the Event IC.", calls.walk_up, WalkUpInput),
    "send": _by_ic("Send one of the event's units to a call inside it.", calls.send, SendInput),
    "stand-down": _by_ic("A unit is back at its post.", calls.stand_down, EventUnitInput),
    "outside-units": _by_ic("Ask PSC for outside units.", calls.ask_outside, OutsideInput),
    "finish": _by_ic("Close a call inside the event, and release any outside units.", calls.finish, InsideCallInput),
    "terminate": _by_ic(
        "End the event. Name every unit still there as accounted for.", services.terminate, TerminateInput
    ),
}
