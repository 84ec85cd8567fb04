from typing import Any

from django.shortcuts import get_object_or_404
from django.utils import timezone
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response

from dispatchcore.department.models import Battalion
from dispatchcore.department.selectors import station_named
from dispatchcore.rules.access import Right
from dispatchcore.rules.slots import SLOT_NAMES
from dispatchcore.status.api.signed import NoteInput
from dispatchcore.web.api import Call, ListCall
from dispatchcore.web.api_input import Input
from dispatchcore.web.scope import within
from staffing.reports.checks import battalion_checks, current_slot
from staffing.reports.models import Announcement, DutyDone, Verification
from staffing.reports.services import announcements, checks


class AnnouncementSerializer(serializers.ModelSerializer[Announcement]):
    class Meta:
        model = Announcement
        fields = ["id", "day", "slot", "state", "due_at", "made_at", "text", "transmitted_at", "transmitted_by"]


class Announcements(ListCall):
    """Announcements, newest first."""

    read_right = Right.VIEW
    serializer_class = AnnouncementSerializer
    queryset = Announcement.objects.all()
    filterset_fields = ["day", "slot", "state"]


class OneAnnouncement(Call):
    read_right = Right.VIEW
    serializer_class = AnnouncementSerializer

    def get(self, request: Request, pk: int) -> Response:
        return Response(AnnouncementSerializer(get_object_or_404(Announcement, pk=pk)).data)


class SlotQuery(Input):
    slot = serializers.ChoiceField(SLOT_NAMES, default=None, allow_null=True, help_text="The next, if left out.")


class WordsSerializer(Input):
    day = serializers.DateField()
    slot = serializers.CharField()
    text = serializers.CharField()


class PreviewAnnouncement(Call):
    read_right = Right.VIEW

    @extend_schema(parameters=[SlotQuery], responses=WordsSerializer)
    def get(self, request: Request) -> Response:
        """What an announcement would say if its slot were now."""
        slot, text = announcements.preview(self.asked(SlotQuery)["slot"], timezone.now())
        return Response(WordsSerializer({"day": slot.day, "slot": slot.name, "text": text}).data)


class Transmitted(Call):
    write_right = Right.TRANSMIT

    @extend_schema(request=None, responses=AnnouncementSerializer)
    def post(self, request: Request, pk: int) -> Response:
        """Mark an announcement as transmitted."""
        made = get_object_or_404(Announcement, pk=pk)
        return self.write(lambda: AnnouncementSerializer(announcements.mark_transmitted(actor=self.actor, made=made)))


class StationCheckSerializer(Input):
    station = serializers.CharField(source="station.number")
    report = serializers.IntegerField(source="period.report_id", allow_null=True)
    reported = serializers.BooleanField()
    late = serializers.BooleanField()
    verified = serializers.BooleanField()
    changes = serializers.ListField(child=serializers.CharField())


class DutySerializer(Input):
    duty = serializers.CharField(source="key")
    words = serializers.CharField()
    facts = serializers.CharField()
    done_at = serializers.DateTimeField(source="done.at", allow_null=True)


class BattalionCheckSerializer(Input):
    battalion = serializers.CharField(source="battalion.number", allow_null=True)
    stations = StationCheckSerializer(many=True)
    duties = DutySerializer(many=True)


class ChecksSerializer(Input):
    day = serializers.DateField()
    slot = serializers.CharField()
    battalions = BattalionCheckSerializer(many=True)


class Checks(Call):
    read_right = Right.SEE_CHECKS
    serializer_class = ChecksSerializer

    def get(self, request: Request) -> Response:
        """For the slot in hand: who has reported, who is verified, what has changed, and the chief's duties."""
        slot = current_slot(timezone.now())
        found = battalion_checks(slot, max(timezone.now(), slot.at), within(self.actor, Right.SEE_CHECKS))
        return Response(ChecksSerializer({"day": slot.day, "slot": slot.name, "battalions": found}).data)


class VerifyInput(Input):
    based_on = serializers.IntegerField(
        default=None, allow_null=True, help_text="The id of the report that was checked."
    )


class VerificationSerializer(serializers.ModelSerializer[Verification]):
    station = serializers.CharField(source="station.number")

    class Meta:
        model = Verification
        fields = ["day", "slot", "station", "report", "at", "by"]


class Verify(Call):
    write_right = Right.VERIFY

    @extend_schema(request=VerifyInput, responses=VerificationSerializer)
    def post(self, request: Request, number: str) -> Response:
        """Verify a station for the slot in hand."""
        seen = {station_named(number): self.sent(VerifyInput)["based_on"]}
        return self.write(lambda: VerificationSerializer(checks.verify(actor=self.actor, seen=seen)[0]))


class DutyInput(NoteInput):
    duty = serializers.CharField(max_length=30)


class DutyDoneSerializer(serializers.ModelSerializer[DutyDone]):
    battalion = serializers.CharField(source="battalion.number")

    class Meta:
        model = DutyDone
        fields = ["day", "slot", "battalion", "duty", "at", "by", "note"]


class DoDuty(Call):
    write_right = Right.VERIFY

    @extend_schema(request=DutyInput, responses=DutyDoneSerializer)
    def post(self, request: Request, number: str) -> Response:
        """Record one of the slot's duties as done."""
        sent: dict[str, Any] = self.sent(DutyInput) | {"battalion": get_object_or_404(Battalion, number=number)}
        return self.write(lambda: DutyDoneSerializer(checks.do_duty(actor=self.actor, **sent)))
