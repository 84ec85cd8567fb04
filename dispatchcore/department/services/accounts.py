"""Accounts and the roles that they hold."""

from django.contrib.auth.tokens import default_token_generator
from django.urls import reverse
from django.utils.encoding import force_bytes
from django.utils.http import urlsafe_base64_encode

from dispatchcore.clock.desk import writing
from dispatchcore.department.differences import check_fields, differences
from dispatchcore.department.models import RoleHeld, User
from dispatchcore.journal.models import Topic
from dispatchcore.journal.services import record
from dispatchcore.rules.access import SCOPED_ROLES, Actor, Right, Role
from dispatchcore.rules.refusals import BadInput, Conflict


def save_account(*, actor: Actor, user: User) -> None:
    """A new account has no password unless it was given one; its holder sets one from a link."""
    actor.require(Right.MANAGE_ACCOUNTS)
    check_fields(user)
    with writing():
        if User.objects.filter(username__iexact=user.username).exclude(pk=user.pk).exists():
            raise Conflict(f"The sign-in name {user.username} is taken.", field="username")
        if not user.pk:
            if not user.password:
                user.set_unusable_password()
            user.save()
            record(actor, Topic.ACCOUNT, f"Added the account {user.username}.")
        elif found := differences(User.objects.get(pk=user.pk), user):
            had_administrator = has_administrator()
            user.save(update_fields=[difference.field for difference in found])
            _keep_an_administrator(had_administrator)
            record(actor, Topic.ACCOUNT, f"Changed the account {user.username}: {'; '.join(map(str, found))}.")


def grant(*, actor: Actor, held: RoleHeld) -> None:
    actor.require(Right.MANAGE_ACCOUNTS)
    check_scope(held)
    with writing():
        if not held.user.roles.filter(role=held.role, station=held.station, battalion=held.battalion).exists():
            held.save()
            record(actor, Topic.ACCOUNT, f"Gave {held.user.username} the role {held}.", station_id=held.station_id)


def revoke(*, actor: Actor, held: RoleHeld) -> None:
    actor.require(Right.MANAGE_ACCOUNTS)
    with writing():
        had_administrator = has_administrator()
        RoleHeld.objects.filter(pk=held.pk).delete()
        _keep_an_administrator(had_administrator)
        record(actor, Topic.ACCOUNT, f"Took from {held.user.username} the role {held}.", station_id=held.station_id)


def check_scope(held: RoleHeld) -> None:
    role = Role(held.role)
    if role is Role.BATTALION_CHIEF and (not held.battalion or held.station):
        raise BadInput("A battalion chief needs a battalion, and no station.", field="battalion")
    if role is Role.STATION_OFFICER and (not held.station or held.battalion):
        raise BadInput("A station officer needs a station, and no battalion.", field="station")
    if role is Role.VOLUNTEER_CHIEF and bool(held.station) == bool(held.battalion):
        raise BadInput("A volunteer chief needs either a station or a battalion.", field="station")
    if role not in SCOPED_ROLES and (held.battalion or (held.station and role is not Role.MEMBER)):
        field = "battalion" if held.battalion else "station"
        raise BadInput(f"The role {role.label} is not held by {field}, so leave the {field} out.", field=field)


def password_link(*, actor: Actor, user: User) -> str:
    """A path at which the account's holder sets a password. It works once, for three days."""
    actor.require(Right.MANAGE_ACCOUNTS)
    with writing():
        record(actor, Topic.ACCOUNT, f"Made a password link for {user.username}.")
    keys = [urlsafe_base64_encode(force_bytes(user.pk)), default_token_generator.make_token(user)]
    return reverse("password_reset_confirm", args=keys)


def has_administrator() -> bool:
    return RoleHeld.objects.filter(role=Role.ADMINISTRATOR, user__is_active=True).exists()


def _keep_an_administrator(had_one: bool) -> None:
    if had_one and not has_administrator():
        raise Conflict("That would leave the department with no administrator.")
