"""Who is told of what."""

from django.db.models import Q

from dispatchcore.department.models import DutyTour, Station, User
from dispatchcore.department.selectors import tours_on_duty
from dispatchcore.rules.access import Role


def holding(*roles: Role, at: Station | None = None) -> list[User]:
    place = Q()
    if at:
        place = Q(roles__station=at) | Q(roles__battalion=at.battalion_id) if at.battalion_id else Q(roles__station=at)
    return list(User.objects.filter(Q(roles__role__in=roles) & place, is_active=True).distinct())


def station_leaders(station: Station) -> list[User]:
    return holding(Role.STATION_OFFICER, Role.VOLUNTEER_CHIEF, at=station)


def battalion_chiefs(station: Station) -> list[User]:
    """With no chief for the station, the Duty Chief is told instead, so that somebody is."""
    return holding(Role.BATTALION_CHIEF, at=station) or duty_chiefs()


def chiefs(station: Station) -> list[User]:
    return battalion_chiefs(station) + holding(Role.VOLUNTEER_CHIEF, at=station)


def duty_chiefs(*, both_sides: bool = False) -> list[User]:
    """Those on duty, with their designees. Where nobody is on duty, everyone who holds the role."""
    tours = tours_on_duty()
    people: list[User] = []
    for side in DutyTour.Side.values if both_sides else [DutyTour.Side.CAREER]:
        tour = tours.get(side)
        people += [tour.chief] if tour and tour.chief.is_active else holding(Role.DUTY_CHIEF)
        people += [tour.designee] if tour and tour.designee and tour.designee.is_active else []
    return people
