"""The one-time link that makes a department's first administrator."""

import secrets

from dispatchcore.clock.desk import writing
from dispatchcore.department.models import Department, RoleHeld, User
from dispatchcore.department.selectors import department
from dispatchcore.department.services import accounts
from dispatchcore.department.services.tokens import digest_of
from dispatchcore.journal.models import Topic
from dispatchcore.journal.services import record
from dispatchcore.rules.access import Actor, Right, Role
from dispatchcore.rules.refusals import NotAllowed

_SET_UP = Actor(name="Set-up link", via="page", trusted=True)


def new_key() -> str | None:
    """Replaces any earlier key. There is none once the department has an administrator."""
    with writing():
        key = None if accounts.has_administrator() else secrets.token_urlsafe(24)
        Department.objects.update(setup_key=digest_of(key) if key else "")
        return key


def check_key(key: str) -> None:
    if not secrets.compare_digest(department().setup_key, digest_of(key)) or accounts.has_administrator():
        raise NotAllowed(
            "This set-up link has been used or replaced. Sign in, or use the link that the server printed last."
        )


def make_first_administrator(*, key: str, user: User, supervisor: bool) -> None:
    with writing():
        check_key(key)
        accounts.save_account(actor=_SET_UP, user=user)
        for role in [Role.ADMINISTRATOR, *([Role.PSC_SUPERVISOR] if supervisor else [])]:
            accounts.grant(actor=_SET_UP, held=RoleHeld(user=user, role=role))
        Department.objects.update(setup_key="", setting_up=True)


def finish(*, actor: Actor) -> None:
    actor.require(Right.ADMINISTER)
    with writing():
        if Department.objects.filter(setting_up=True).update(setting_up=False):
            record(actor, Topic.ROSTER, "Finished setting up the department.")
