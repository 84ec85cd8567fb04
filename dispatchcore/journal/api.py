from django.db.models import QuerySet
from django.shortcuts import get_object_or_404
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response

from dispatchcore.journal import selectors, services
from dispatchcore.journal.models import Delivery, Entry, Topic
from dispatchcore.rules.access import Right
from dispatchcore.web.api import Call, ListCall
from dispatchcore.web.api_input import Input, MomentField


class EntrySerializer(serializers.ModelSerializer[Entry]):
    station = serializers.CharField(source="station.number", allow_null=True)
    unit = serializers.CharField(source="unit.designator", allow_null=True)

    class Meta:
        model = Entry
        fields = ["id", "at", "who", "via", "topic", "text", "station", "unit"]


class JournalQuery(Input):
    search = serializers.CharField(required=False, allow_blank=True, max_length=200)
    topic = serializers.ChoiceField(Topic.choices(), required=False)
    station = serializers.CharField(required=False)
    unit = serializers.CharField(required=False)
    since = MomentField(required=False)
    until = MomentField(required=False)


@extend_schema(parameters=[JournalQuery])
class Journal(ListCall):
    """The journal, newest first, for the caller's stations."""

    read_right = Right.READ_RECORDS
    serializer_class = EntrySerializer
    queryset = Entry.objects.none()

    def get_queryset(self) -> QuerySet[Entry]:
        return selectors.entries(self.actor, **self.asked(JournalQuery))


class NoticeSerializer(serializers.ModelSerializer[Delivery]):
    at = serializers.DateTimeField(source="notice.at")
    subject = serializers.CharField(source="notice.subject")
    body = serializers.CharField(source="notice.body")
    link = serializers.CharField(source="notice.link")
    urgent = serializers.BooleanField(source="notice.urgent")

    class Meta:
        model = Delivery
        fields = ["id", "at", "subject", "body", "link", "urgent", "acknowledged_at"]


class NoticesQuery(Input):
    unread = serializers.BooleanField(default=False)


@extend_schema(parameters=[NoticesQuery])
class Notices(ListCall):
    """The caller's notices, newest first."""

    read_right = Right.VIEW
    serializer_class = NoticeSerializer
    queryset = Delivery.objects.none()

    def get_queryset(self) -> QuerySet[Delivery]:
        return (selectors.unread if self.asked(NoticesQuery)["unread"] else selectors.inbox)(self.actor)


class Acknowledge(Call):
    write_right = Right.VIEW

    @extend_schema(request=None, responses=NoticeSerializer)
    def post(self, request: Request, pk: int) -> Response:
        """Acknowledge one of the caller's notices."""

        def act() -> NoticeSerializer:
            services.acknowledge(actor=self.actor, delivery_ids=[pk])
            return NoticeSerializer(get_object_or_404(selectors.inbox(self.actor), pk=pk))

        return self.write(act)
