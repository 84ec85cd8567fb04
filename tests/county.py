"""A small county for tests, with short ways to act in it through the API."""

from datetime import UTC, datetime, timedelta
from zoneinfo import ZoneInfo

from django.test import Client
from django.utils import timezone
from rest_framework.test import APIClient

from dispatchcore.clock.models import Deadline
from dispatchcore.clock.sweep import failing, sweep
from dispatchcore.department.models import Battalion, Member, RoleHeld, Station, Unit, UnitType, User
from dispatchcore.department.selectors import types_by_prefix
from dispatchcore.department.services import roster, tokens
from dispatchcore.journal.models import Delivery
from dispatchcore.rules.access import COMMAND_LINE, Role
from dispatchcore.rules.units import prefix_of
from staffing.reports import timers
from tests.replay import Replay

ZONE = ZoneInfo("America/New_York")
SIGNED = {"last_name": "Alder", "id_number": "1001"}
STATIONS = {
    "823": ("1", "E823 TK823 A823 BR823 BO881"),
    "850": ("1", "E850 E850B A850 MD850 HM850"),
    "801": ("2", "PE801 PA801"),
}
_BUILT = Replay()


def local(text, fold=0):
    return datetime.fromisoformat(text).replace(tzinfo=ZONE, fold=fold).astimezone(UTC)


def from_now(**delta):
    return (timezone.now() + timedelta(**delta)).isoformat()


class County:
    """Three stations that have not reported, and an account named for each role.

    Station roles are at 823, and the battalion chief has Battalion 1. `other_officer` and `other_chief` are at 801.
    """

    def __init__(self, clock):
        self.clock = clock
        self._tokens = {}
        # A flush makes the unit types afresh, with new ids.
        _BUILT.apply(self._build, key=(timezone.now(), *UnitType.objects.values_list("pk", flat=True)))

    def _build(self):
        for number, (battalion, units) in STATIONS.items():
            self.add_station(number, units, battalion)
        home, away = self.station("823"), self.station("801")
        for role in Role:
            at_station = role in (Role.MEMBER, Role.STATION_OFFICER, Role.VOLUNTEER_CHIEF)
            battalion = home.battalion if role is Role.BATTALION_CHIEF else None
            self.add_user(role.value, role, station=home if at_station else None, battalion=battalion)
        self.add_user("other_officer", Role.STATION_OFFICER, station=away)
        self.add_user("other_chief", Role.BATTALION_CHIEF, battalion=away.battalion)
        self.restart_timers()

    def restart_timers(self):
        """As if the department had been made at the time that the test clock shows."""
        Deadline.objects.all().delete()
        timers.start()

    def add_station(self, number, units="", battalion=None, **fields):
        battalion = battalion and Battalion.objects.get_or_create(number=battalion)[0]
        station, types = Station(number=number, battalion=battalion, **fields), types_by_prefix()
        roster.save(actor=COMMAND_LINE, rows=[station])
        rows = [Unit(designator=name, station=station, type=types[prefix_of(name)]) for name in units.split()]
        roster.save(actor=COMMAND_LINE, rows=rows)
        return station

    def add_user(self, name, role, **scope):
        user = User.objects.create(username=name, email=f"{name}@example.test")
        RoleHeld.objects.create(user=user, role=role, **scope)
        return user

    def add_member(self, id_number, qualifications, station="823"):
        member = Member(id_number=id_number, last_name=f"Member{id_number}", station=self.station(station))
        member.qualifications = qualifications.split()
        roster.save(actor=COMMAND_LINE, rows=[member])
        return member

    def station(self, number):
        return Station.objects.get(number=number)

    def user(self, name):
        return User.objects.get(username=name)

    def browser(self, name):
        client = Client()
        client.force_login(self.user(name), backend="django.contrib.auth.backends.ModelBackend")
        return client

    def api(self, name):
        if name not in self._tokens:
            self._tokens[name] = tokens.issue_token(actor=COMMAND_LINE, user=self.user(name), name="test")
        return APIClient(headers={"Authorization": f"Token {self._tokens[name]}"})

    def get(self, path, by="psc_supervisor", expect=200, **query):
        return self._checked(self.api(by).get(f"/api/v1/{path}", query), expect)

    def post(self, path, by="psc_supervisor", expect=(200, 201), **data):
        return self._checked(self.api(by).post(f"/api/v1/{path}", data), expect)

    def _checked(self, response, expect):
        assert response.status_code in (expect if isinstance(expect, tuple) else (expect,)), response.content
        return response.json()

    def report(self, number, qualified, **more):
        """Everyone holds every qualification but ALS, unless the test says otherwise."""
        counts = {"qualified": qualified, "drivers": qualified, "officers": qualified, "emts": qualified, "als": 0}
        return self.post(f"stations/{number}/staffing/", **counts | SIGNED | more)

    def set_status(self, designator, status, **more):
        return self.post(f"units/{designator}/status/", status=status, **SIGNED | more)

    def unit(self, designator):
        return self.get(f"units/{designator}/")

    def statuses(self, designators):
        return " ".join(self.unit(designator)["status"] for designator in designators.split())

    def inbox(self, name):
        """The notices that a person has had, oldest first."""
        return [copy.notice for copy in Delivery.objects.filter(user__username=name).order_by("pk")]

    def clear_inboxes(self):
        Delivery.objects.all().delete()

    def go_to(self, moment):
        """Move the clock, and sweep."""
        self.clock.move_to(local(moment) if isinstance(moment, str) else moment)
        sweep()
        assert not list(failing().values_list("key", "error"))

    def wait(self, **delta):
        self.go_to(timezone.now() + timedelta(**delta))
