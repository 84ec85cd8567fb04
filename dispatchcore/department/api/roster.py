from django.db.models import QuerySet
from django.shortcuts import get_object_or_404
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response

from dispatchcore.department import selectors
from dispatchcore.department.api.fields import StationField
from dispatchcore.department.models import Battalion, Member, RoleHeld, UnitType, User
from dispatchcore.rules.access import Right
from dispatchcore.web.api import Call, ListCall
from dispatchcore.web.api_input import Input


class BattalionSerializer(serializers.ModelSerializer[Battalion]):
    stations = StationField(many=True)

    class Meta:
        model = Battalion
        fields = ["number", "name", "stations"]


class Battalions(ListCall):
    read_right = Right.VIEW
    serializer_class = BattalionSerializer
    queryset = Battalion.objects.prefetch_related("stations")


class UnitTypeSerializer(serializers.ModelSerializer[UnitType]):
    class Meta:
        model = UnitType
        fields = ["code", "name", "category", "als", "specialty", "unit_staffing"]


class UnitTypes(ListCall):
    read_right = Right.VIEW
    serializer_class = UnitTypeSerializer
    queryset = UnitType.objects.all()


class MemberSerializer(serializers.ModelSerializer[Member]):
    station = serializers.CharField(source="station.number", allow_null=True)
    qualifications = serializers.ListField(child=serializers.CharField())
    expires = serializers.DictField(child=serializers.DateField(), help_text="The last good day of each that has one.")

    class Meta:
        model = Member
        fields = [
            "id_number",
            "last_name",
            "first_name",
            "station",
            "kind",
            "platoon",
            "qualifications",
            "expires",
            "email",
        ]


class MembersQuery(Input):
    station = serializers.CharField(required=False)


@extend_schema(parameters=[MembersQuery])
class Members(ListCall):
    """The members of the caller's stations."""

    read_right = Right.READ_RECORDS
    serializer_class = MemberSerializer
    queryset = Member.objects.none()

    def get_queryset(self) -> QuerySet[Member]:
        members = selectors.members_for(self.actor).filter(on_roster=True)
        station = self.asked(MembersQuery).get("station")
        return members.filter(station__number=station) if station else members


class RoleSerializer(serializers.ModelSerializer[RoleHeld]):
    station = serializers.CharField(source="station.number", allow_null=True)
    battalion = serializers.CharField(source="battalion.number", allow_null=True)

    class Meta:
        model = RoleHeld
        fields = ["role", "station", "battalion"]


class AccountSerializer(serializers.ModelSerializer[User]):
    roles = RoleSerializer(many=True)

    class Meta:
        model = User
        fields = ["username", "full_name", "email", "roles"]


class Me(Call):
    read_right = Right.VIEW
    serializer_class = AccountSerializer

    def get(self, request: Request) -> Response:
        """The caller's account and roles."""
        return Response(AccountSerializer(get_object_or_404(User, pk=self.actor.user_id)).data)
