"""Who works when."""

from datetime import datetime, timedelta
from typing import Any

from django.shortcuts import get_object_or_404
from django.utils import timezone
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response

from dispatchcore.department.api.calendar import Feed
from dispatchcore.department.api.fields import MemberField, StationField
from dispatchcore.department.models import CalendarFeed, Member
from dispatchcore.rules.access import Actor, Right
from dispatchcore.rules.periods import check_period
from dispatchcore.rules.refusals import BadInput
from dispatchcore.web.api import Call, ListCall
from dispatchcore.web.api_input import DayField, Input, MomentField, PeriodQuery
from staffing.schedule import selectors
from staffing.schedule.agenda import member_lines, station_lines
from staffing.schedule.forecast import DAYS, LONGEST
from staffing.schedule.models import Period
from staffing.schedule.rules.timeline import Kind
from staffing.schedule.services import periods
from staffing.schedule.timelines import at_stations, timeline_of


def asked_period(asked: dict[str, Any]) -> tuple[datetime, datetime]:
    since = asked.get("from", timezone.now())
    until = asked.get("to", since + timedelta(days=DAYS))
    try:
        check_period(since, until, now=None, longest_days=LONGEST.days)
    except BadInput as refusal:
        raise BadInput(refusal.message, field="to") from None
    return since, until


def whose(actor: Actor, member: Member | None) -> Member:
    if found := member or selectors.own_member(actor):
        return found
    raise BadInput("Your account is not linked to a member, so give an ID number.", field="member")


class ForMember(Input):
    member = MemberField(default=None, help_text="An ID number. By default, your own.")


class ScheduleQuery(PeriodQuery, ForMember):
    station = StationField(default=None, help_text="Everyone at this station, in place of one member.")


class DutyLineSerializer(Input):
    member = serializers.CharField(source="member.id_number")
    station = serializers.CharField(source="station.number", allow_null=True)
    starts = serializers.DateTimeField(source="span.starts")
    ends = serializers.DateTimeField(source="span.ends")
    hours = serializers.FloatField(source="span.hours")
    kind = serializers.ChoiceField(Kind.choices())
    on_duty = serializers.BooleanField()
    unit = serializers.CharField(source="span.unit")
    period = serializers.IntegerField(allow_null=True)
    trade = serializers.IntegerField(allow_null=True)


@extend_schema(parameters=[ScheduleQuery])
class Schedule(ListCall):
    """Shifts and time off, after every change, for up to 62 days."""

    read_right = Right.VIEW
    serializer_class = DutyLineSerializer
    filter_backends = []

    def get_queryset(self) -> Any:
        since, until = asked_period(asked := self.asked(ScheduleQuery))
        if station := asked["station"]:
            self.actor.require(Right.SCHEDULE, station)
            return station_lines(station, at_stations([station.pk], since, until), since, until)
        selectors.require_scheduler(self.actor, member := whose(self.actor, asked["member"]), or_self=True)
        return member_lines(member, timeline_of(member, since, until), since, until)


class ScheduledPeriodSerializer(serializers.ModelSerializer[Period]):
    member = serializers.CharField(source="member.id_number")
    station = serializers.CharField(source="station.number", allow_null=True)

    class Meta:
        model = Period
        fields = ["id", "member", "kind", "station", "starts", "ends", "unit", "directed_by", "cancelled"]


class AddPeriodInput(ForMember):
    kind = serializers.ChoiceField([Kind.LEAVE, Kind.SICK, Kind.DETAIL, Kind.OVERTIME, Kind.COMMITMENT])
    starts = MomentField()
    ends = MomentField()
    station = StationField(default=None, help_text="By default, the member's own.")
    directed_by = serializers.CharField(default="", allow_blank=True, max_length=150, help_text="For a detail.")
    weekly_until = DayField(default=None, allow_null=True, help_text="For a commitment.")


class AddedSerializer(Input):
    periods = ScheduledPeriodSerializer(many=True)
    warnings = serializers.ListField(child=serializers.CharField())


class Periods(Call):
    write_right = Right.VIEW

    @extend_schema(request=AddPeriodInput, responses={201: AddedSerializer})
    def post(self, request: Request) -> Response:
        """Record time off, a detail, overtime or a commitment. Members record their own sick calls and commitments."""
        sent = self.sent(AddPeriodInput)
        sent["member"] = whose(self.actor, sent["member"])

        def act() -> AddedSerializer:
            made, warnings = periods.add(actor=self.actor, **sent)
            return AddedSerializer({"periods": made, "warnings": warnings})

        return self.write(act, status=201)


class EndPeriodInput(Input):
    later_too = serializers.BooleanField(default=False, help_text="The later weeks of a weekly commitment.")


class EndPeriod(Call):
    write_right = Right.VIEW

    @extend_schema(request=EndPeriodInput, responses=ScheduledPeriodSerializer)
    def post(self, request: Request, pk: int) -> Response:
        """End it now if it is under way, and otherwise cancel it."""
        period, sent = get_object_or_404(selectors.periods_for(self.actor), pk=pk), self.sent(EndPeriodInput)

        def act() -> ScheduledPeriodSerializer:
            periods.end(actor=self.actor, period=period, **sent)
            return ScheduledPeriodSerializer(period)

        return self.write(act)


class CheckInInput(ForMember):
    station = StationField(default=None)
    ends = MomentField(default=None, help_text="By default, the commitment's end, or else the next slot.")


class CheckIn(Call):
    write_right = Right.VIEW

    @extend_schema(request=CheckInInput, responses={201: ScheduledPeriodSerializer})
    def post(self, request: Request) -> Response:
        """Check in at a station. No unit changes until the station reports."""
        sent = self.sent(CheckInInput)
        sent["member"] = whose(self.actor, sent["member"])
        return self.write(lambda: ScheduledPeriodSerializer(periods.check_in(actor=self.actor, **sent)), status=201)


class CheckOut(Call):
    write_right = Right.VIEW

    @extend_schema(request=ForMember, responses=ScheduledPeriodSerializer)
    def post(self, request: Request) -> Response:
        """Check out."""
        member = whose(self.actor, self.sent(ForMember)["member"])
        return self.write(lambda: ScheduledPeriodSerializer(periods.check_out(actor=self.actor, member=member)))


class ScheduleFeed(Feed):
    of = CalendarFeed.Of.SCHEDULE
