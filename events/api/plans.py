from collections.abc import Callable
from dataclasses import asdict

from django.http import HttpResponse
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response

from dispatchcore.rules.access import Right
from dispatchcore.web.api import Call
from dispatchcore.web.api_input import Input, MomentField
from dispatchcore.web.downloads import pdf_response
from events import printing, selectors
from events.api.events import ReasonInput
from events.api.shapes import PlanSerializer, WholeEventSerializer, whole
from events.ics import periods
from events.ics.forms import BRIEFING, PERIOD_FORMS
from events.services import drafts, plans, versions

_PDF = {(200, "application/pdf"): OpenApiTypes.BINARY}
STEPS: dict[str, Callable[..., None]] = {
    "submit": versions.submit,
    "approve": versions.approve,
    "return": versions.send_back,
    "acknowledge": versions.acknowledge,
}


class Forms(Call):
    read_right = Right.VIEW

    @extend_schema(responses=OpenApiTypes.OBJECT)
    def get(self, request: Request) -> Response:
        """Each ICS form's blocks, and the keys of their blanks."""
        return Response({form.number: asdict(form) for form in (BRIEFING, *PERIOD_FORMS.values())})


class Briefing(Call):
    write_right = Right.PLAN_EVENT

    @extend_schema(request=OpenApiTypes.OBJECT, responses=WholeEventSerializer)
    def put(self, request: Request, pk: int) -> Response:
        """The ICS-201."""
        event = selectors.event_for(self.actor, pk)
        return self.write(lambda: whole(drafts.save_briefing(actor=self.actor, event=event, filled=request.data)))


class BriefingPdf(Call):
    read_right = Right.VIEW

    @extend_schema(responses=_PDF)
    def get(self, request: Request, pk: int) -> HttpResponse:
        event = selectors.event_for(self.actor, pk)
        return pdf_response(printing.briefing_pdf(event), f"{event} ICS-201")


class OpenDraft(Call):
    write_right = Right.PLAN_EVENT

    @extend_schema(request=None, responses=PlanSerializer)
    def post(self, request: Request, pk: int) -> Response:
        """The draft of the IAP, begun if there is none. A version that awaits the Duty Chief is withdrawn."""
        event = selectors.event_for(self.actor, pk)
        return self.write(lambda: PlanSerializer(plans.open_draft(actor=self.actor, event=event)))


class PlanInput(Input):
    periods = serializers.ListField(
        child=serializers.DictField(),
        max_length=periods.MOST_PERIODS,
        help_text="Each has starts, ends, and its forms by number: 204 is a list, and 206 and 208 may be null.",
    )
    seen = serializers.CharField(required=False, max_length=64)

    def validate_periods(self, given: list[dict[str, object]]) -> list[dict[str, object]]:
        return [
            each | periods.times(*(MomentField().run_validation(each.get(key)) for key in ("starts", "ends")))
            for each in given
        ]


class OnePlan(Call):
    read_right = Right.VIEW
    write_right = Right.PLAN_EVENT
    serializer_class = PlanSerializer

    def get(self, request: Request, pk: int, number: int) -> Response:
        return Response(PlanSerializer(selectors.plan_for(self.actor, pk, number)).data)

    @extend_schema(request=PlanInput)
    def put(self, request: Request, pk: int, number: int) -> Response:
        """Replace a draft's periods."""
        plan, sent = selectors.plan_for(self.actor, pk, number), self.sent(PlanInput)

        def act() -> PlanSerializer:
            plans.save_periods(actor=self.actor, plan=plan, given=sent["periods"], seen=sent.get("seen"))
            return PlanSerializer(plan)

        return self.write(act)

    @extend_schema(responses={204: None})
    def delete(self, request: Request, pk: int, number: int) -> Response:
        """Discard a draft, and keep the approved version."""
        plans.discard(actor=self.actor, plan=selectors.plan_for(self.actor, pk, number))
        return Response(status=204)


class PlanPdf(Call):
    read_right = Right.VIEW

    @extend_schema(responses=_PDF)
    def get(self, request: Request, pk: int, number: int) -> HttpResponse:
        plan = selectors.plan_for(self.actor, pk, number)
        return pdf_response(printing.plan_pdf(plan), f"{plan.event} {plan}")


class PlanStep(Call):
    write_right = Right.VIEW  # each step checks its own
    step = ""

    @extend_schema(request=ReasonInput, responses=PlanSerializer)
    def post(self, request: Request, pk: int, number: int) -> Response:
        """The Event IC submits. The assigned Duty Chief approves, or returns with a note. Recipients acknowledge."""
        plan = selectors.plan_for(self.actor, pk, number)
        sent = self.sent(ReasonInput) if self.step in ("approve", "return") else {}

        def act() -> PlanSerializer:
            STEPS[self.step](actor=self.actor, plan=plan, **sent)
            return PlanSerializer(plan)

        return self.write(act)
