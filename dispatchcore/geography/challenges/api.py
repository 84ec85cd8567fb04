from typing import Any

from django.db.models import QuerySet
from django.http import HttpResponse
from django.shortcuts import get_object_or_404
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response

from dispatchcore.department.api.fields import StationField
from dispatchcore.geography.api import BoxField
from dispatchcore.geography.challenges import services
from dispatchcore.geography.challenges.printing import as_pdf
from dispatchcore.geography.challenges.selectors import challenges_for
from dispatchcore.geography.challenges.summary import summary_of
from dispatchcore.geography.models import Challenge, Worksheet
from dispatchcore.geography.selectors import company_named
from dispatchcore.rules import studies
from dispatchcore.rules.access import Right
from dispatchcore.web.api import Call, ListCall
from dispatchcore.web.api_input import Input
from dispatchcore.web.downloads import pdf_response


class SegmentSerializer(Input):
    street = serializers.CharField(default="", allow_blank=True, max_length=200)
    miles = serializers.FloatField()
    mph = serializers.FloatField()
    dual_lane = serializers.BooleanField(default=False)
    single = serializers.IntegerField(default=0, help_text="Single controlled intersections.")
    multi = serializers.IntegerField(default=0, help_text="Multi-controlled intersections.")
    barriers = serializers.IntegerField(default=0)


class SegmentsInput(Input):
    segments = serializers.ListField(child=SegmentSerializer(), max_length=studies.MOST_SEGMENTS)

    def validate_segments(self, rows: list[dict[str, Any]]) -> list[studies.Segment]:
        return [studies.Segment(**row) for row in rows]


class CalculationInput(SegmentsInput):
    mutual_aid = serializers.BooleanField(default=False)


class TotalsSerializer(Input):
    total_miles = serializers.FloatField()
    total_seconds = serializers.FloatField()


class Calculate(Call):
    write_right = Right.VIEW

    @extend_schema(request=CalculationInput, responses=TotalsSerializer)
    def post(self, request: Request) -> Response:
        """A time and safety worksheet's totals (GO 03-12 §2). Nothing is saved."""
        return Response(TotalsSerializer(studies.totals(**self.sent(CalculationInput))).data)


class WorksheetSerializer(serializers.ModelSerializer[Worksheet]):
    station = serializers.CharField(source="station.number")
    segments = SegmentSerializer(many=True)
    totals = TotalsSerializer(allow_null=True)

    class Meta:
        model = Worksheet
        fields = ["station", "mutual_aid", "segments", "totals", "by", "at"]


class ChallengeSerializer(serializers.ModelSerializer[Challenge]):
    box = serializers.CharField(source="box.number")
    company = serializers.CharField(source="company.number")
    volunteer_chief = serializers.CharField(allow_null=True)
    battalion_chief = serializers.CharField(allow_null=True)

    class Meta:
        model = Challenge
        fields = [
            *["id", "box", "company", "state", "revision", "mileage_point", "grounds", "opened_by", "opened_at"],
            *["volunteer_chief", "battalion_chief", "study_confirmed_by", "decision", "decided_by", "applied_by"],
        ]


class WholeChallengeSerializer(ChallengeSerializer):
    worksheets = WorksheetSerializer(many=True)
    summary = serializers.SerializerMethodField()

    class Meta(ChallengeSerializer.Meta):
        fields = [*ChallengeSerializer.Meta.fields, "worksheets", "summary"]

    def get_summary(self, challenge: Challenge) -> dict[str, Any]:
        """`companies`, `allowed`, `verdicts`, `current` and `proposed`."""
        return summary_of(challenge)


class MemoInput(Input):
    mileage_point = serializers.CharField(max_length=200)
    grounds = serializers.CharField(max_length=4000)


class OpenChallengeInput(MemoInput):
    box = BoxField()
    company = StationField()
    against = serializers.ListField(child=StationField(), max_length=services.MOST_RIVALS)


class Challenges(ListCall):
    read_right = Right.READ_RECORDS
    write_right = Right.CHALLENGE
    serializer_class = ChallengeSerializer

    def get_queryset(self) -> QuerySet[Challenge]:
        return challenges_for(self.actor)

    @extend_schema(request=OpenChallengeInput, responses={201: WholeChallengeSerializer})
    def post(self, request: Request) -> Response:
        """Open a challenge of a box's listing."""
        sent = self.sent(OpenChallengeInput)
        return self.write(
            lambda: WholeChallengeSerializer(services.open_challenge(actor=self.actor, **sent)), status=201
        )


class _OnOne(Call):
    read_right = write_right = Right.READ_RECORDS
    serializer_class = WholeChallengeSerializer

    @property
    def challenge(self) -> Challenge:
        return get_object_or_404(challenges_for(self.actor), pk=self.kwargs["pk"])

    def take(self, step: Any, shape: type[Input], **more: Any) -> Response:
        found, sent = self.challenge, self.sent(shape)

        def act() -> WholeChallengeSerializer:
            step(actor=self.actor, challenge=found, **sent, **more)
            return WholeChallengeSerializer(found)

        return self.write(act)


class OneChallenge(_OnOne):
    def get(self, request: Request, pk: int) -> Response:
        """With its worksheets and its summary."""
        return Response(WholeChallengeSerializer(self.challenge).data)


class ChallengePdf(_OnOne):
    @extend_schema(responses={(200, "application/pdf"): OpenApiTypes.BINARY})
    def get(self, request: Request, pk: int) -> HttpResponse:
        """The memo, the worksheets and the summary."""
        return pdf_response(as_pdf(self.challenge), f"challenge {pk}")


class RevisionInput(Input):
    revision = serializers.IntegerField(default=None, allow_null=True, help_text="If it has changed since, 409.")


class ChangeMemoInput(MemoInput, RevisionInput):
    pass


class WorksheetInput(SegmentsInput, RevisionInput):
    pass


class SetAsideInput(RevisionInput):
    decision = serializers.CharField(max_length=4000)


class ChallengeDecisionInput(SetAsideInput):
    upheld = serializers.BooleanField()
    order = serializers.ListField(child=StationField(), default=list, max_length=services.MOST_RIVALS + 1)


class SaveWorksheet(_OnOne):
    @extend_schema(request=WorksheetInput)
    def put(self, request: Request, pk: int, station: str) -> Response:
        """Fill in one company's worksheet. On a draft, that clears the signatures."""
        return self.take(services.save_worksheet, WorksheetInput, station=company_named(station))


def _step(step: Any, shape: type[Input], right: Right, about: str) -> type[Call]:
    class Step(_OnOne):
        write_right = right

        @extend_schema(request=shape, description=about)
        def post(self, request: Request, pk: int) -> Response:
            return self.take(step, shape)

    return Step


STEPS = {
    "memo": _step(services.change_memo, ChangeMemoInput, Right.CHALLENGE, "Change the memo, and clear the signatures."),
    "sign": _step(services.sign, RevisionInput, Right.CHALLENGE, "The second signature submits it."),
    "withdraw": _step(services.withdraw, RevisionInput, Right.CHALLENGE, "Withdraw it."),
    "study": _step(services.confirm_study, RevisionInput, Right.DECIDE_LISTING, "Confirm the need for a study."),
    "decide": _step(services.decide, ChallengeDecisionInput, Right.DECIDE_LISTING, "Uphold or deny it in writing."),
    "apply": _step(services.apply, RevisionInput, Right.APPLY_LISTING, "Change the listing as decided."),
    "set-aside": _step(services.set_aside, SetAsideInput, Right.DECIDE_LISTING, "Free the listing from the decision."),
}
