from typing import Any

from django.db.models import QuerySet
from django.utils import timezone
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response

from dispatchcore.department.api.fields import MemberField, UnitField
from dispatchcore.department.selectors import station_named
from dispatchcore.rules.access import Right
from dispatchcore.rules.people import MOST_ON_DUTY, SPECIALTIES, Counts, Qualification
from dispatchcore.rules.staffing import Model
from dispatchcore.status.api.signed import NoteInput, Signed, signature_in
from dispatchcore.status.api.stations import CrewSerializer
from dispatchcore.status.models import StaffingReport
from dispatchcore.status.services.reports import OnDuty, report_staffing
from dispatchcore.web.api import Call, ListCall
from dispatchcore.web.api_input import Input
from staffing.reports.forms import COUNTS
from staffing.reports.preview import preview


def _count(about: str = "") -> serializers.IntegerField:
    return serializers.IntegerField(min_value=0, max_value=MOST_ON_DUTY, required=False, help_text=about)


class OnDutyInput(Input):
    """Either the five counts, or `members`."""

    qualified = _count("Everyone on duty, those out on a call included, but not probationary members or observers.")
    drivers = _count()
    officers = _count()
    emts = _count("ALS clinicians included.")
    als = _count()
    specialties = serializers.ListField(child=serializers.ChoiceField(SPECIALTIES), required=False, max_length=3)
    members = serializers.ListField(
        child=MemberField(), required=False, max_length=MOST_ON_DUTY, help_text="ID numbers."
    )
    ties = serializers.ListField(
        child=UnitField(), required=False, max_length=20, help_text="Units that a crew is tied to."
    )

    def validate(self, attrs: dict[str, Any]) -> dict[str, Any]:
        counts = {name: attrs.pop(name) for name in COUNTS if name in attrs}
        specialties = frozenset(Qualification(word) for word in attrs.pop("specialties", ()))
        ties, members = [unit.designator for unit in attrs.pop("ties", ())], attrs.pop("members", None)
        if members and (counts or specialties):
            raise serializers.ValidationError({"members": "Send either counts or members, not both."})
        if members is not None and not counts:
            return attrs | {"on_duty": OnDuty(members=list(dict.fromkeys(members)), ties=ties)}
        if missing := [name for name in COUNTS if name not in counts]:
            raise serializers.ValidationError(dict.fromkeys(missing, "This field is required."))
        return attrs | {"on_duty": OnDuty(counts=Counts(**counts, specialties=specialties), ties=ties)}


class StaffingInput(OnDutyInput, Signed, NoteInput):
    based_on = serializers.IntegerField(
        default=None, allow_null=True, help_text="The id of the report last seen. If there is a newer one, 409."
    )


class ReportSerializer(serializers.ModelSerializer[StaffingReport]):
    station = serializers.CharField(source="station.number")
    members = MemberField(many=True)
    specialties = serializers.ListField(child=serializers.CharField())
    ties = serializers.ListField(child=serializers.CharField())

    class Meta:
        model = StaffingReport
        fields = [
            *["id", "station", "at", "model", *COUNTS, "specialties", "members", "ties"],
            *["note", "last_name", "id_number", "derived"],
        ]


class Staffing(ListCall):
    """A station's staffing reports, newest first."""

    read_right = Right.READ_RECORDS
    write_right = Right.REPORT
    serializer_class = ReportSerializer
    queryset = StaffingReport.objects.none()

    def get_queryset(self) -> QuerySet[StaffingReport]:
        station = station_named(self.kwargs["number"])
        self.actor.require(Right.READ_RECORDS, station)
        return station.reports.prefetch_related("members")

    @extend_schema(request=StaffingInput, responses={201: ReportSerializer})
    def post(self, request: Request, number: str) -> Response:
        """Report who is on duty. It replaces the standing report whole, ties and specialties included."""
        station = station_named(number)
        self.actor.require(Right.REPORT, station)
        sent = self.sent(StaffingInput)
        by = signature_in(sent)
        return self.write(
            lambda: ReportSerializer(report_staffing(actor=self.actor, station=station, by=by, **sent)), status=201
        )


class OutcomeSerializer(Input):
    designator = serializers.CharField()
    status = serializers.CharField(source="standing.status")
    available = serializers.BooleanField(source="standing.available")
    staffing = serializers.CharField(source="standing.staffing")
    reason = serializers.CharField(source="standing.reason")


class PreviewSerializer(Input):
    model = serializers.ChoiceField(Model.choices())
    reason = serializers.CharField()
    units = OutcomeSerializer(many=True)
    crews = CrewSerializer(many=True)
    advice = serializers.ListField(child=serializers.CharField())
    warnings = serializers.ListField(child=serializers.CharField())


class Preview(Call):
    write_right = Right.REPORT

    @extend_schema(request=OnDutyInput, responses=PreviewSerializer)
    def post(self, request: Request, number: str) -> Response:
        """What a report would do, and what would gain one more unit. Nothing is saved."""
        station = station_named(number)
        self.actor.require(Right.REPORT, station)
        return Response(PreviewSerializer(preview(station, self.sent(OnDutyInput)["on_duty"], timezone.now())).data)
