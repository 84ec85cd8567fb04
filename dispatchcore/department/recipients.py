"""Who is told of what."""

from django.db.models import Q

from dispatchcore.department.models import DutyTour, RoleHeld, Station, User
from dispatchcore.department.selectors import tours_on_duty
from dispatchcore.rules.access import Role


def holding(*roles: Role, at: Station | None = None) -> list[User]:
    return list(dict.fromkeys(held.user for held in _held(roles, at)))


def _held(roles: tuple[Role, ...], at: Station | None) -> list[RoleHeld]:
    place = Q(station=at) if at else Q()
    if at and at.battalion_id:
        place |= Q(battalion=at.battalion_id)
    return [
        held for held in RoleHeld.objects.filter(place, role__in=roles).select_related("user") if held.user.is_active
    ]


def station_leaders(station: Station) -> list[User]:
    return holding(Role.STATION_OFFICER, Role.VOLUNTEER_CHIEF, at=station)


def battalion_chiefs(station: Station) -> list[User]:
    """With no chief for the station, the Duty Chief is told instead, so that somebody is."""
    return holding(Role.BATTALION_CHIEF, at=station) or duty_chiefs()


def chiefs(station: Station) -> list[User]:
    held = _held((Role.BATTALION_CHIEF, Role.VOLUNTEER_CHIEF), station)
    stand_ins = [] if any(each.role == Role.BATTALION_CHIEF for each in held) else duty_chiefs()
    return stand_ins + [each.user for each in held]


def duty_chiefs(*, both_sides: bool = False) -> list[User]:
    """Those on duty, with their designees. Where nobody is on duty, everyone who holds the role."""
    tours = tours_on_duty()
    people: list[User] = []
    for side in DutyTour.Side.values if both_sides else [DutyTour.Side.CAREER]:
        tour = tours.get(side)
        people += [tour.chief] if tour and tour.chief.is_active else holding(Role.DUTY_CHIEF)
        people += [tour.designee] if tour and tour.designee and tour.designee.is_active else []
    return people
