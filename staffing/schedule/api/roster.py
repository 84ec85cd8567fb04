"""Rotations, and a roster that is kept elsewhere."""

from django.db.models import QuerySet
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response

from dispatchcore.department.api.fields import MemberField, StationField, UnitField
from dispatchcore.rules.access import Right
from dispatchcore.rules.refusals import BadInput
from dispatchcore.tables.plans import Action
from dispatchcore.web.api import Call, ListCall
from dispatchcore.web.api_input import DayField, Input, MomentField, PeriodQuery
from staffing.schedule.api.periods import asked_period
from staffing.schedule.models import Period, Rotation
from staffing.schedule.services import imports, rotations

MOST_SHIFTS = 5_000


class RotationSerializer(serializers.ModelSerializer[Rotation]):
    class Meta:
        model = Rotation
        fields = ["name", "days", "platoons", "first_day", "starts", "ends", "kelly_every"]

    starts = serializers.CharField()
    ends = serializers.CharField()


class Rotations(ListCall):
    read_right = Right.VIEW
    serializer_class = RotationSerializer

    def get_queryset(self) -> QuerySet[Rotation]:
        return Rotation.objects.filter(superseded=False)


class PlacementInput(Input):
    member = MemberField()
    rotation = serializers.SlugRelatedField(
        "name", queryset=Rotation.objects.filter(superseded=False), allow_null=True, help_text="Null for none."
    )
    platoon = serializers.CharField(default="", allow_blank=True, max_length=20)
    kelly = serializers.IntegerField(default=0, min_value=0, max_value=30)
    since = DayField()


class Placements(Call):
    write_right = Right.SCHEDULE

    @extend_schema(request=PlacementInput, responses=PlacementInput)
    def post(self, request: Request) -> Response:
        """Put a member on a rotation from a day on."""
        sent = self.sent(PlacementInput)

        def act() -> PlacementInput:
            rotations.place(actor=self.actor, **sent)
            return PlacementInput(sent)

        return self.write(act)


class ShiftInput(Input):
    id_number = MemberField()
    station = StationField()
    starts = MomentField()
    ends = MomentField()
    unit = UnitField(default=None, allow_null=True)


class RosterInput(PeriodQuery):
    shifts = ShiftInput(many=True, max_length=MOST_SHIFTS)  # type: ignore[call-arg]


class RosterOutcomeSerializer(Input):
    added = serializers.IntegerField()
    changed = serializers.IntegerField()
    unchanged = serializers.IntegerField()
    notes = serializers.ListField(child=serializers.CharField())


class Roster(Call):
    write_right = Right.ADMINISTER

    @extend_schema(request=RosterInput, responses=RosterOutcomeSerializer)
    def post(self, request: Request) -> Response:
        """Send shifts, all or nothing. With `from` and `to`, they replace all imported shifts that begin then."""
        sent = self.sent(RosterInput)
        if ("from" in sent) != ("to" in sent):
            raise BadInput("Give both from and to, or neither.", field="to")
        shifts = [
            Period(member=each.pop("id_number"), unit=str(each.pop("unit") or ""), **each) for each in sent["shifts"]
        ]

        def refuse(row: int, column: str | None, cause: str) -> None:
            raise BadInput(f"Row {row}: {cause}", field="shifts")

        def act() -> RosterOutcomeSerializer:
            replacing = asked_period(sent) if "from" in sent else None
            plan = imports.plan_shifts(list(enumerate(shifts, 1)), refuse, replacing=replacing)
            plan.apply(self.actor)
            counts = {action.value: plan.counts[action] for action in Action}
            return RosterOutcomeSerializer({**counts, "unchanged": plan.unchanged, "notes": plan.notes})

        return self.write(act)
