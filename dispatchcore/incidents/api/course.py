"""The course of a call: reports from the scene, command, unfilled slots, requests to respond, and prompts."""

from collections.abc import Callable
from typing import Any

from django.shortcuts import get_object_or_404
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response

from dispatchcore.department.api.fields import UnitField
from dispatchcore.department.selectors import station_named
from dispatchcore.incidents import selectors
from dispatchcore.incidents.api.incidents import ChoiceInput, choice_in
from dispatchcore.incidents.api.responses import response_in
from dispatchcore.incidents.api.shapes import BidSerializer, PromptSerializer, WholeIncidentSerializer, whole
from dispatchcore.incidents.models import Bid, Gap, Incident, Prompt
from dispatchcore.incidents.services import bids, command, dispatching
from dispatchcore.rules.access import Right
from dispatchcore.web.api import Call, ListCall
from dispatchcore.web.api_input import Input


class OnCall(Call):
    write_right = Right.DISPATCH

    def change(self, pk: int, service: Callable[..., object], **fields: Any) -> Response:
        def act() -> WholeIncidentSerializer:
            service(actor=self.actor, incident=get_object_or_404(Incident, pk=pk), **fields)
            return whole(pk)

        return self.write(act)


class RemarkInput(Input):
    text = serializers.CharField(max_length=1000)


class Remarks(OnCall):
    @extend_schema(request=RemarkInput, responses=WholeIncidentSerializer)
    def post(self, request: Request, pk: int) -> Response:
        return self.change(pk, command.add_remark, **self.sent(RemarkInput))


class UpdateInput(Input):
    unit = UnitField(required=False, help_text="Left out, it is from command.")
    text = serializers.CharField(max_length=300)
    fire_visible = serializers.BooleanField(default=False)
    water_supply = serializers.BooleanField(default=False)


class Updates(OnCall):
    @extend_schema(request=UpdateInput, responses=WholeIncidentSerializer)
    def post(self, request: Request, pk: int) -> Response:
        """A report from the scene. Visible fire at a structure fire sends the working fire dispatch."""
        sent = self.sent(UpdateInput)
        unit = sent.pop("unit", None)
        return self.change(pk, command.status_update, response=unit and response_in(pk, unit.designator), **sent)


class CommandInput(Input):
    kind = serializers.ChoiceField(Incident.Command.choices, default=Incident.Command.INCIDENT.value)
    commander = serializers.CharField(max_length=100)


class Command(OnCall):
    @extend_schema(request=CommandInput, responses=WholeIncidentSerializer)
    def post(self, request: Request, pk: int) -> Response:
        return self.change(pk, command.establish_command, **self.sent(CommandInput))


class HoldInput(Input):
    keep = serializers.ListField(child=UnitField(), max_length=100)
    why = serializers.CharField(max_length=200, default="", allow_blank=True)


class Hold(OnCall):
    @extend_schema(request=HoldInput, responses=WholeIncidentSerializer)
    def post(self, request: Request, pk: int) -> Response:
        """Cancel every unit but these."""
        sent = self.sent(HoldInput)
        return self.change(
            pk, command.hold, keep=[response_in(pk, unit.designator) for unit in sent["keep"]], why=sent["why"]
        )


class Close(OnCall):
    @extend_schema(request=None, responses=WholeIncidentSerializer)
    def post(self, request: Request, pk: int) -> Response:
        return self.change(pk, command.close)


class FillGap(Call):
    write_right = Right.DISPATCH

    @extend_schema(request=ChoiceInput, responses=WholeIncidentSerializer)
    def post(self, request: Request, pk: int) -> Response:
        """Send the next closest like unit to an unfilled slot."""
        gap, choice = get_object_or_404(Gap, pk=pk), choice_in(self.sent(ChoiceInput))
        return self.write(lambda: whole(dispatching.fill_gap(actor=self.actor, gap=gap, choice=choice).incident_id))


class DismissInput(Input):
    mutual_aid = serializers.CharField(max_length=100, default="", allow_blank=True, help_text="Who fills it instead.")


class DismissGap(Call):
    write_right = Right.DISPATCH

    @extend_schema(request=DismissInput, responses=WholeIncidentSerializer)
    def post(self, request: Request, pk: int) -> Response:
        def act() -> WholeIncidentSerializer:
            gap = get_object_or_404(Gap, pk=pk)
            dispatching.dismiss_gap(actor=self.actor, gap=gap, **self.sent(DismissInput))
            return whole(gap.incident_id)

        return self.write(act)


class BidInput(Input):
    unit = UnitField()
    location = serializers.CharField(max_length=200)


class Bids(Call):
    write_right = Right.RESPOND

    @extend_schema(request=BidInput, responses={201: BidSerializer})
    def post(self, request: Request, pk: int) -> Response:
        """A unit that can be first on scene asks to respond."""
        incident, sent = get_object_or_404(Incident, pk=pk), self.sent(BidInput)
        return self.write(
            lambda: BidSerializer(bids.ask_to_respond(actor=self.actor, incident=incident, **sent)), status=201
        )


class DecisionInput(Input):
    approve = serializers.BooleanField()


class DecideBid(Call):
    write_right = Right.AUTHORISE

    @extend_schema(request=DecisionInput, responses=BidSerializer)
    def post(self, request: Request, pk: int) -> Response:
        """The first dispatched battalion chief's decision."""
        bid, sent = get_object_or_404(Bid, pk=pk), self.sent(DecisionInput)
        return self.write(lambda: BidSerializer(bids.decide_bid(actor=self.actor, bid=bid, **sent)))


class Prompts(ListCall):
    """What the dispatcher has still to say or do, the most pressing first."""

    read_right = Right.DISPATCH
    serializer_class = PromptSerializer
    queryset = Prompt.objects.none()

    def filter_queryset(self, queryset: Any) -> Any:
        return selectors.open_prompts()


class FinishPrompt(Call):
    write_right = Right.DISPATCH

    @extend_schema(request=None, responses=PromptSerializer)
    def post(self, request: Request, pk: int) -> Response:
        """Done. For a challenge, it means that there was no answer."""

        def act() -> PromptSerializer:
            command.finish_prompt(actor=self.actor, done=get_object_or_404(Prompt, pk=pk))
            return PromptSerializer(Prompt.objects.get(pk=pk))

        return self.write(act)


class Attended(Call):
    write_right = Right.DISPATCH

    @extend_schema(request=None, responses=PromptSerializer)
    def post(self, request: Request, number: str) -> Response:
        """A volunteer station is attended. It is announced, and staffs no unit."""
        return self.write(
            lambda: PromptSerializer(command.station_attended(actor=self.actor, station=station_named(number)))
        )
