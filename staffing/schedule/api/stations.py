"""What the schedule comes to: the forecast, the seats and the hours."""

from typing import Any

from django.utils import timezone
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response

from dispatchcore.department.api.fields import MemberField, StationField
from dispatchcore.department.models import Station
from dispatchcore.department.selectors import in_order, station_named, stations_for
from dispatchcore.rules.access import Right
from dispatchcore.rules.people import MOST_ON_DUTY
from dispatchcore.rules.slots import operational_day
from dispatchcore.rules.staffing import Model
from dispatchcore.web.api import Call, ListCall
from dispatchcore.web.api_input import DayField, Input, PeriodQuery
from dispatchcore.web.scope import within
from staffing.schedule.api.periods import asked_period
from staffing.schedule.expected import expected
from staffing.schedule.forecast import forecast
from staffing.schedule.hours import HEADINGS, WorkPeriod
from staffing.schedule.rules.seating import units_of
from staffing.schedule.services import riding


def _names(about: str = "") -> serializers.ListField:
    return serializers.ListField(child=serializers.CharField(), help_text=about)


class ForecastQuery(PeriodQuery):
    station = StationField(default=None, help_text="By default, all of yours.")


class StretchSerializer(Input):
    station = serializers.CharField()
    starts = serializers.DateTimeField()
    ends = serializers.DateTimeField()
    qualified = serializers.IntegerField()
    model = serializers.ChoiceField(Model.choices())
    units = _names("Primary and secondary units that will have a crew.")
    lost = _names("Primary units that will not.")
    away = _names("Units at an event, training or a detail, or whose crew is.")
    bookings = _names()
    cure = serializers.CharField(allow_blank=True)
    cure_needs = serializers.ListField(child=_names(), help_text="What each further person must hold.")


class ForecastSerializer(Input):
    periods = StretchSerializer(many=True)


class Forecast(Call):
    read_right = Right.READ_RECORDS

    @extend_schema(parameters=[ForecastQuery], responses=ForecastSerializer)
    def get(self, request: Request) -> Response:
        """The schedule through the staffing rules: 14 days from now, or up to 62. A station's periods have no gap."""
        since, until = asked_period(asked := self.asked(ForecastQuery))
        if station := asked["station"]:
            self.actor.require(Right.READ_RECORDS, station)
        stations = [station] if station else in_order(stations_for(self.actor, Right.READ_RECORDS))
        zone = timezone.get_current_timezone()
        # Built by hand: a serializer would take longer than the forecast.
        periods = [
            {
                "station": each.station.number,
                "starts": each.starts.astimezone(zone).isoformat(),
                "ends": each.ends.astimezone(zone).isoformat(),
                "qualified": each.outlook.qualified,
                "model": each.outlook.model,
                "units": each.outlook.staffed,
                "lost": each.outlook.lost,
                "away": each.outlook.away,
                "bookings": [entry.title for entry in each.bookings],
                "cure": each.advice,
                "cure_needs": [sorted(holds) for holds in each.cure.people] if each.cure else [],
            }
            for found in forecast(stations, since, until)
            for each in found.stretches
        ]
        return Response({"periods": periods})


class ExpectedSerializer(Input):
    at = serializers.DateTimeField()
    members = MemberField(many=True)
    awaited = MemberField(many=True, help_text="Volunteers who have committed, but not checked in.")
    news = serializers.BooleanField(help_text="Whether it has changed since the station reported.")


class Scheduled(Call):
    read_right = Right.REPORT

    @extend_schema(responses=ExpectedSerializer)
    def get(self, request: Request, number: str) -> Response:
        """Who a report made now would be filled in with. A person confirms it by sending `members` as the report."""
        self.actor.require(Right.REPORT, station := station_named(number))
        return Response(ExpectedSerializer(expected(station, station.reports.first(), timezone.now())).data)


class SeatSerializer(Input):
    units = serializers.CharField()
    seat = serializers.CharField()
    member = MemberField()


class RidingSerializer(Input):
    version = serializers.CharField()
    saved = serializers.BooleanField(help_text="Or else it is a proposal.")
    seats = SeatSerializer(many=True)
    apart = MemberField(many=True, help_text="Career employees who ride away from their supervisor.")


class RidingInput(Input):
    members = serializers.ListField(child=MemberField(), max_length=2 * MOST_ON_DUTY, help_text="One for each seat.")
    directed_by = MemberField(default=None, allow_null=True)
    version = serializers.CharField(default="", max_length=50)


class Riding(Call):
    read_right = write_right = Right.REPORT

    @extend_schema(responses=RidingSerializer)
    def get(self, request: Request, number: str) -> Response:
        """The riding assignments, or a proposal. The standing report must be by name."""
        self.actor.require(Right.REPORT, station := station_named(number))
        return Response(self._shown(station).data)

    @extend_schema(request=RidingInput, responses=RidingSerializer)
    def post(self, request: Request, number: str) -> Response:
        """Save them."""
        self.actor.require(Right.REPORT, station := station_named(number))
        sent = self.sent(RidingInput)
        return self.write(lambda: self._shown(riding.assign(actor=self.actor, station=station, **sent).report.station))

    def _shown(self, station: Station) -> RidingSerializer:
        bench = riding.bench(station, timezone.now())
        chosen = (saved := bench.saved) or bench.proposal()
        seats = [
            {"units": units_of(s.crew), "seat": s.name, "member": m} for s, m in zip(bench.seats, chosen, strict=True)
        ]
        shown = {"version": bench.version, "saved": bool(saved), "seats": seats, "apart": bench.apart(chosen)}
        return RidingSerializer(shown)


class WorkHoursQuery(Input):
    day = DayField(required=False, help_text="Any day of the work period. By default, today.")


class WorkHoursSerializer(Input):
    def get_fields(self) -> dict[str, Any]:
        kinds = [serializers.CharField] * 4 + [serializers.DateTimeField] * 2 + [serializers.FloatField] * 7
        return {name: kind() for name, kind in zip(HEADINGS, kinds, strict=True)}


@extend_schema(parameters=[WorkHoursQuery])
class WorkHours(ListCall):
    """Hours in an FLSA 7(k) work period, for the career members of your stations."""

    read_right = Right.SCHEDULE
    serializer_class = WorkHoursSerializer
    filter_backends = []

    def get_queryset(self) -> Any:
        today = operational_day(timezone.now(), timezone.get_current_timezone())
        period = WorkPeriod.holding(self.asked(WorkHoursQuery).get("day", today))
        rows = period.hours(within(self.actor, Right.SCHEDULE))
        return [dict(zip(HEADINGS, period.row(*row), strict=True)) for row in rows]
