"""From an account to the actor that services take."""

from django.db import connection

from dispatchcore.department.models import RoleHeld, User
from dispatchcore.department.selectors import tours_on_duty
from dispatchcore.rules.access import Actor, Grant, Role


def actor_for(user: User, *, via: str = "page") -> Actor:
    held = RoleHeld.objects.filter(user=user).values_list("role", "station_id", "battalion_id")
    return Actor(
        name=str(user),
        via=via,
        user_id=user.pk,
        grants=tuple(Grant(Role(role), station, battalion) for role, station, battalion in held),
        member_id=user.member_id,
        designee=_is_designee(user),
    )


def _is_designee(user: User) -> bool:
    # Few people have ever been one, so ask the cheap question first.
    with connection.cursor() as cursor:
        cursor.execute("SELECT 1 FROM department_dutytour WHERE designee_id = %s LIMIT 1", [user.pk])
        if cursor.fetchone() is None:
            return False
    return any(tour.designee_id == user.pk and tour.chief.is_active for tour in tours_on_duty().values())


def holds_a_role(user_id: int) -> bool:
    # Plain SQL: every open board asks this every second.
    with connection.cursor() as cursor:
        cursor.execute("SELECT 1 FROM department_roleheld WHERE user_id = %s LIMIT 1", [user_id])
        return cursor.fetchone() is not None
