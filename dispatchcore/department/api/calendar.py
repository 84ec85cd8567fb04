from django.db.models import QuerySet
from django.utils import timezone
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response

from dispatchcore.department import selectors
from dispatchcore.department.api.fields import UnitField
from dispatchcore.department.feed import feed_link
from dispatchcore.department.models import CalendarEntry, CalendarFeed
from dispatchcore.department.services import calendar as services
from dispatchcore.rules.access import Right
from dispatchcore.web.api import Call, ListCall
from dispatchcore.web.api_input import Input, PeriodQuery


class CalendarEntrySerializer(serializers.ModelSerializer[CalendarEntry]):
    units = UnitField(many=True)

    class Meta:
        model = CalendarEntry
        fields = ["id", "kind", "title", "starts", "ends", "location", "contact", "units", "awaiting"]


@extend_schema(parameters=[PeriodQuery])
class Calendar(ListCall):
    """The Master Calendar, from now unless `from` is given."""

    read_right = Right.VIEW
    serializer_class = CalendarEntrySerializer
    queryset = CalendarEntry.objects.none()

    def get_queryset(self) -> QuerySet[CalendarEntry]:
        asked = self.asked(PeriodQuery)
        return selectors.calendar(asked.get("from", timezone.now()), asked.get("to"))


class FeedSerializer(Input):
    url = serializers.CharField()


class Feed(Call):
    write_right = Right.VIEW
    of = CalendarFeed.Of.MASTER

    @extend_schema(request=None, responses={201: FeedSerializer})
    def post(self, request: Request) -> Response:
        """Make your private iCalendar link. It is shown once, and any earlier one stops working."""
        return Response(
            {"url": feed_link(request, self.of, services.make_feed(actor=self.actor, of=self.of))}, status=201
        )

    @extend_schema(responses={204: None})
    def delete(self, request: Request) -> Response:
        """Revoke it."""
        services.revoke_feed(actor=self.actor, of=self.of)
        return Response(status=204)
