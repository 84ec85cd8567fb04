from django.db.models import QuerySet
from django.shortcuts import get_object_or_404
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.parsers import MultiPartParser
from rest_framework.request import Request
from rest_framework.response import Response

from dispatchcore.clock.models import Job
from dispatchcore.geography.challenges.api import SegmentSerializer
from dispatchcore.geography.models import Rebuild, RoadMark
from dispatchcore.geography.roads import selectors, services
from dispatchcore.geography.roads.views import JOBS
from dispatchcore.geography.selectors import box_named, company_named
from dispatchcore.rules.access import Right
from dispatchcore.web.api import Call, ListCall
from dispatchcore.web.api_input import Input


def _points() -> serializers.ListField:
    return serializers.ListField(child=serializers.ListField(child=serializers.FloatField()))


class ViewQuery(Input):
    south = serializers.FloatField(default=-90)
    west = serializers.FloatField(default=-180)
    north = serializers.FloatField(default=90)
    east = serializers.FloatField(default=180)


class RoadSerializer(Input):
    way = serializers.IntegerField()
    name = serializers.CharField()
    use = serializers.CharField()
    about = serializers.CharField()
    mark = serializers.CharField(allow_blank=True)
    points = _points()


class RoadsSerializer(Input):
    roads = RoadSerializer(many=True)
    gates = _points()
    all = serializers.BooleanField(help_text="Or else the lesser roads are left out.")


class RoadsFileInput(Input):
    file = serializers.FileField()


class RoadsJobSerializer(serializers.ModelSerializer[Job]):
    result = serializers.DictField(help_text="`rebuild`, `done` or `error`.")

    class Meta:
        model = Job
        fields = ["id", "state", "progress", "doing", "result"]


class Roads(Call):
    read_right = Right.READ_RECORDS
    write_right = Right.ADMINISTER
    parser_classes = [MultiPartParser]

    @extend_schema(parameters=[ViewQuery], responses=RoadsSerializer)
    def get(self, request: Request) -> Response:
        """The roads in an area, with what a route may use."""
        asked = self.asked(ViewQuery)
        return Response(selectors.drawn(**asked) if selectors.road_map() else {"roads": [], "gates": [], "all": True})

    @extend_schema(request=RoadsFileInput, responses={202: RoadsJobSerializer})
    def post(self, request: Request) -> Response:
        """Import an .osm or .osm.pbf file in the background."""
        job = services.start_import(actor=self.actor, **self.sent(RoadsFileInput))
        return Response(RoadsJobSerializer(job).data, status=202)


class RoadsJob(Call):
    read_right = Right.ADMINISTER
    serializer_class = RoadsJobSerializer

    def get(self, request: Request, pk: int) -> Response:
        """How an import or a rebuild is getting on."""
        return Response(RoadsJobSerializer(get_object_or_404(Job, pk=pk, kind__in=JOBS)).data)


class MarkSerializer(Input):
    way = serializers.IntegerField(min_value=-(2**63), max_value=2**63 - 1)
    name = serializers.CharField(read_only=True, default="")
    kind = serializers.ChoiceField(RoadMark.Kind.choices, allow_blank=True, help_text="Blank takes the mark off.")
    note = serializers.CharField(default="", allow_blank=True, max_length=300)


class Marks(ListCall):
    read_right = Right.READ_RECORDS
    write_right = Right.ADMINISTER
    serializer_class = MarkSerializer
    queryset = RoadMark.objects.all()

    def post(self, request: Request) -> Response:
        """Mark a road as hazardous or permissible. It counts from the next rebuild."""
        sent = self.sent(MarkSerializer)

        def act() -> MarkSerializer:
            services.mark_road(actor=self.actor, **sent)
            return MarkSerializer(RoadMark.objects.filter(way=sent["way"]).first() or sent)

        return self.write(act)


class RebuildSerializer(serializers.ModelSerializer[Rebuild]):
    changes = serializers.ListField(child=serializers.DictField(), help_text="Each `box`, `before` and `after`.")
    problems = serializers.ListField(child=serializers.DictField(), help_text="Each `box` and `text`.")

    class Meta:
        model = Rebuild
        fields = ["id", "at", "by", "altered", "changes", "problems", "published_at"]


class Rebuilds(ListCall):
    read_right = write_right = Right.ADMINISTER
    serializer_class = RebuildSerializer

    def get_queryset(self) -> QuerySet[Rebuild]:
        return Rebuild.objects.defer("listings")

    @extend_schema(request=None, responses={202: RoadsJobSerializer})
    def post(self, request: Request) -> Response:
        """Work out the listings in the background. Nothing changes until they are published."""
        return self.write(lambda: RoadsJobSerializer(services.start_rebuild(actor=self.actor)), status=202)


class Publish(Call):
    write_right = Right.ADMINISTER

    @extend_schema(request=None, responses=RebuildSerializer)
    def post(self, request: Request, pk: int) -> Response:
        """Publish a rebuild. One that has gone stale is refused."""
        made = get_object_or_404(Rebuild.objects.only("pk"), pk=pk)
        return self.write(lambda: RebuildSerializer(services.publish(actor=self.actor, made=made)))


class RouteSerializer(Input):
    points = _points()
    segments = SegmentSerializer(many=True)


class Route(Call):
    read_right = Right.READ_RECORDS

    @extend_schema(responses=RouteSerializer)
    def get(self, request: Request, number: str, station: str) -> Response:
        """The shortest permissible route on today's roads, as the segments of a worksheet."""
        return Response(RouteSerializer(selectors.route(company_named(station), box_named(number))).data)
