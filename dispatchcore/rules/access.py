"""Who may do what, and where."""

from dataclasses import dataclass
from typing import Protocol

from dispatchcore.rules.refusals import NotAllowed
from dispatchcore.rules.wording import Labelled


class Role(Labelled):
    MEMBER = "member", "Member"
    STATION_OFFICER = "station_officer", "Station officer"
    VOLUNTEER_CHIEF = "volunteer_chief", "Volunteer chief"
    BATTALION_CHIEF = "battalion_chief", "Battalion chief"
    DUTY_CHIEF = "duty_chief", "Duty Chief"
    COMMAND_OFFICER = "command_officer", "Command officer"
    ESC = "esc", "Emergency Services Command"
    PSC_DISPATCHER = "psc_dispatcher", "PSC dispatcher"
    PSC_SUPERVISOR = "psc_supervisor", "PSC supervisor"
    ADMINISTRATOR = "administrator", "Administrator"


class Right(Labelled):
    VIEW = "view", "see the board"
    REPORT = "report", "report staffing"
    SET_STATUS = "set_status", "change a unit's status"
    SET_COMMAND_STATUS = "set_command_status", "put a one-person unit in or out of service"
    REQUEST = "request", "request UAT or UAD"
    DECIDE = "decide", "decide as the Duty Chief"
    SEE_CHECKS = "see_checks", "see staffing checks"
    VERIFY = "verify", "verify staffing"
    LIFT = "lift", "lift a closest available restriction"
    TRANSMIT = "transmit", "mark an announcement as transmitted"
    SET_CONDITION = "set_condition", "set the Operating Condition"
    DEDICATE = "dedicate", "dedicate a secondary unit"
    RECORD_EXCEPTION = "record_exception", "record the Fire Chief's exceptions"
    SET_DUTY = "set_duty", "record who is Duty Chief"
    SEE_RECOMMENDATIONS = "see_recommendations", "see recommendations"
    DISPATCH = "dispatch", "dispatch"
    RESPOND = "respond", "answer for a unit on a call"
    AUTHORISE = "authorise", "decide a request to respond"
    RELEASE = "release", "release a unit that is held after a failure to respond"
    REVIEW = "review", "review a failure to respond"
    VOID = "void", "void a failure to respond"
    SET_FIRE_DANGER = "set_fire_danger", "set the fire danger class"
    TRANSFER = "transfer", "dispatch a transfer"
    DIRECT_TRANSFER = "direct_transfer", "direct a transfer"
    CARRY_OUT = "carry_out", "carry out a directed transfer"
    PLAN_EVENT = "plan_event", "request or command an event"
    SUPPORT_EVENT = "support_event", "decide an event's ICS-201"
    ASSIGN_RADIO = "assign_radio", "record a decision on a talk group or dispatcher"
    CHALLENGE = "challenge", "challenge a dispatch listing"
    DECIDE_LISTING = "decide_listing", "decide a challenge"
    APPLY_LISTING = "apply_listing", "apply a decided challenge"
    SCHEDULE = "schedule", "change the schedule"
    OFFER = "offer", "offer a vacancy"
    READ_RECORDS = "read_records", "read members, reports, calls and the journal"
    ADMINISTER = "administer", "change the roster and settings"
    MANAGE_ACCOUNTS = "manage_accounts", "manage accounts"


_LEADERS = {Role.STATION_OFFICER, Role.VOLUNTEER_CHIEF, Role.BATTALION_CHIEF}
_PSC = {Role.PSC_DISPATCHER, Role.PSC_SUPERVISOR}

HOLDERS: dict[Right, set[Role]] = {
    Right.VIEW: set(Role),
    Right.REPORT: {*_LEADERS, Role.PSC_SUPERVISOR},
    Right.SET_STATUS: {*_LEADERS, Role.PSC_SUPERVISOR},
    Right.SET_COMMAND_STATUS: {*_LEADERS, Role.PSC_SUPERVISOR, Role.COMMAND_OFFICER, Role.DUTY_CHIEF},
    Right.REQUEST: {*_LEADERS, Role.PSC_SUPERVISOR, Role.COMMAND_OFFICER},
    Right.DECIDE: {Role.DUTY_CHIEF},
    Right.SEE_CHECKS: {Role.BATTALION_CHIEF, Role.DUTY_CHIEF, Role.ESC, *_PSC},
    Right.VERIFY: {Role.BATTALION_CHIEF},
    Right.LIFT: {Role.BATTALION_CHIEF},
    Right.TRANSMIT: _PSC,
    Right.SET_CONDITION: {Role.PSC_SUPERVISOR},
    Right.DEDICATE: {Role.PSC_SUPERVISOR},
    Right.RECORD_EXCEPTION: {Role.ESC},
    Right.SET_DUTY: {Role.DUTY_CHIEF, Role.ESC, Role.PSC_SUPERVISOR},
    Right.SEE_RECOMMENDATIONS: {*_PSC, Role.DUTY_CHIEF, Role.ESC, Role.ADMINISTRATOR},
    Right.DISPATCH: _PSC,
    Right.RESPOND: _LEADERS | _PSC,
    Right.AUTHORISE: {*_PSC, Role.BATTALION_CHIEF},
    Right.RELEASE: {Role.DUTY_CHIEF},
    Right.REVIEW: {Role.BATTALION_CHIEF},
    Right.VOID: {Role.PSC_SUPERVISOR},
    Right.SET_FIRE_DANGER: _PSC,
    Right.TRANSFER: {Role.PSC_SUPERVISOR},
    Right.DIRECT_TRANSFER: {Role.DUTY_CHIEF},
    Right.CARRY_OUT: {Role.BATTALION_CHIEF, Role.PSC_SUPERVISOR},
    Right.PLAN_EVENT: {Role.COMMAND_OFFICER, Role.VOLUNTEER_CHIEF, Role.BATTALION_CHIEF, Role.DUTY_CHIEF},
    Right.SUPPORT_EVENT: {Role.ESC},
    Right.ASSIGN_RADIO: {Role.PSC_SUPERVISOR},
    Right.CHALLENGE: {Role.VOLUNTEER_CHIEF, Role.BATTALION_CHIEF},
    Right.DECIDE_LISTING: {Role.ESC},
    Right.APPLY_LISTING: {Role.PSC_SUPERVISOR},
    Right.SCHEDULE: {*_LEADERS, Role.DUTY_CHIEF, Role.PSC_SUPERVISOR, Role.ADMINISTRATOR},
    Right.OFFER: {Role.VOLUNTEER_CHIEF, Role.BATTALION_CHIEF, Role.DUTY_CHIEF},
    Right.READ_RECORDS: set(Role) - {Role.MEMBER},
    Right.ADMINISTER: {Role.PSC_SUPERVISOR, Role.ADMINISTRATOR},
    Right.MANAGE_ACCOUNTS: {Role.ADMINISTRATOR},
}

# These roles hold their rights only at their own station or in their own battalion.
SCOPED_ROLES = _LEADERS

# A station that is in no battalion has no battalion chief, so the Duty Chief stands in.
_STAND_IN_RIGHTS = {Right.VERIFY, Right.LIFT, Right.REVIEW}
_DESIGNEE_RIGHTS = {Right.DECIDE, Right.RELEASE, Right.DIRECT_TRANSFER}


class Place(Protocol):
    @property
    def pk(self) -> int: ...
    @property
    def number(self) -> str: ...
    @property
    def battalion_id(self) -> int | None: ...


@dataclass(frozen=True)
class Grant:
    role: Role
    station_id: int | None = None
    battalion_id: int | None = None


@dataclass(frozen=True)
class Reach:
    """The stations at which a person holds a right. A battalion of None stands for the stations in no battalion."""

    everywhere: bool = False
    stations: frozenset[int] = frozenset()
    battalions: frozenset[int | None] = frozenset()

    def __bool__(self) -> bool:
        return self.everywhere or bool(self.stations or self.battalions)

    def covers(self, station: Place) -> bool:
        return self.everywhere or station.pk in self.stations or station.battalion_id in self.battalions


@dataclass(frozen=True)
class Actor:
    name: str
    via: str
    user_id: int | None = None
    grants: tuple[Grant, ...] = ()
    member_id: int | None = None
    designee: bool = False
    trusted: bool = False

    def holds(self, role: Role) -> bool:
        return any(grant.role == role for grant in self.grants)

    def reach(self, right: Right) -> Reach:
        grants = [grant for grant in self.grants if grant.role in HOLDERS[right]]
        acts_as_duty_chief = right in _DESIGNEE_RIGHTS and self.designee and bool(self.grants)
        if self.trusted or acts_as_duty_chief or any(grant.role not in SCOPED_ROLES for grant in grants):
            return Reach(everywhere=True)
        battalions: set[int | None] = {grant.battalion_id for grant in grants if grant.battalion_id}
        if right in _STAND_IN_RIGHTS and self.holds(Role.DUTY_CHIEF):
            battalions.add(None)
        stations = frozenset(grant.station_id for grant in grants if grant.station_id)
        return Reach(stations=stations, battalions=frozenset(battalions))

    def may(self, right: Right, station: Place | None = None) -> bool:
        """With no station: whether the person holds the right anywhere."""
        reach = self.reach(right)
        return reach.covers(station) if station else bool(reach)

    def require(self, right: Right, station: Place | None = None) -> None:
        if not self.may(right):
            raise NotAllowed(f"Your role does not let you {right.label}.")
        if station and not self.may(right, station):
            raise NotAllowed(f"Your role does not let you {right.label} at Station {station.number}.")


NOBODY = Actor(name="", via="page")
TIMER = Actor(name="Watchdesk", via="timer", trusted=True)
# Whoever can run a command on the server can already read and write the database.
COMMAND_LINE = Actor(name="Command line", via="command", trusted=True)
