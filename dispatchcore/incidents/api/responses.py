from datetime import datetime

from django.http import Http404
from django.shortcuts import get_object_or_404
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response

from dispatchcore.department.api.fields import UnitField
from dispatchcore.department.selectors import unit_named
from dispatchcore.incidents.api.shapes import ResponseSerializer
from dispatchcore.incidents.models import Incident, UnitResponse
from dispatchcore.incidents.services import cad, dispatching, responses, switching
from dispatchcore.rules.access import Right
from dispatchcore.web.api import Call
from dispatchcore.web.api_input import Input, MomentField


def response_in(pk: int, designator: str, at: datetime | None = None) -> UnitResponse:
    incident, unit = get_object_or_404(Incident, pk=pk), unit_named(designator)
    if response := responses.response_of(incident, unit, at):
        return response
    raise Http404(f"{unit} was not sent on call {incident}.")


class CrewInput(Input):
    crew = serializers.IntegerField(default=None, allow_null=True, min_value=1, max_value=responses.LARGEST_CREW)


class StateInput(CrewInput):
    state = serializers.ChoiceField([state.value for state in responses.REPORTABLE])
    at = MomentField(default=None, allow_null=True, help_text="When it happened, if not now. PSC only.")


class UnitState(Call):
    write_right = Right.READ_RECORDS  # it depends on the unit

    @extend_schema(request=StateInput, responses=ResponseSerializer)
    def post(self, request: Request, pk: int, designator: str) -> Response:
        """Responding, on scene, cleared or cancelled. A repeat, or one out of order, never moves a unit backwards."""
        responses.require_to_answer(self.actor, unit_named(designator))
        sent = self.sent(StateInput)
        return self.write(
            lambda: ResponseSerializer(
                responses.report(actor=self.actor, response=response_in(pk, designator, sent["at"]), **sent)
            )
        )


class SwitchInput(Input):
    to = UnitField()


class Switch(Call):
    write_right = Right.DISPATCH

    @extend_schema(request=SwitchInput, responses=ResponseSerializer)
    def post(self, request: Request, pk: int, designator: str) -> Response:
        """The crew takes a like unit of its station instead."""
        response, sent = response_in(pk, designator), self.sent(SwitchInput)
        return self.write(lambda: ResponseSerializer(switching.switch(actor=self.actor, response=response, **sent)))


class Return(Call):
    write_right = Right.DISPATCH

    @extend_schema(request=CrewInput, responses=ResponseSerializer)
    def post(self, request: Request, pk: int, designator: str) -> Response:
        """The crew, on the radio with another unit, is returning to the station for this one."""
        response, sent = response_in(pk, designator), self.sent(CrewInput)
        return self.write(lambda: ResponseSerializer(switching.return_for(actor=self.actor, response=response, **sent)))


class Extra(Call):
    write_right = Right.DISPATCH

    @extend_schema(request=None, responses=ResponseSerializer)
    def post(self, request: Request, pk: int, designator: str) -> Response:
        """Send a like unit early. It is released if this one responds."""
        response = response_in(pk, designator)
        return self.write(
            lambda: ResponseSerializer(dispatching.send_extra(actor=self.actor, response=response).responses.get())
        )


class MessageInput(StateInput):
    number = serializers.CharField(max_length=40)
    unit = UnitField()


class MessageSerializer(Input):
    waiting = serializers.BooleanField(
        help_text="Its dispatch has not arrived. It is kept for a day, and applied then."
    )
    response = ResponseSerializer(allow_null=True)


class Messages(Call):
    write_right = Right.DISPATCH

    @extend_schema(request=MessageInput, responses=MessageSerializer)
    def post(self, request: Request) -> Response:
        """A unit's state on a call, by the outside CAD's number for it."""

        def act() -> MessageSerializer:
            response = cad.take_message(actor=self.actor, **self.sent(MessageInput))
            return MessageSerializer({"waiting": response is None, "response": response})

        return self.write(act)
