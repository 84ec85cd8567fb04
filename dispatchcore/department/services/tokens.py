import hashlib
import secrets

from dispatchcore.clock.desk import writing
from dispatchcore.department.models import Token, User
from dispatchcore.journal.models import Topic
from dispatchcore.journal.services import record
from dispatchcore.rules.access import Actor, Right
from dispatchcore.rules.refusals import Conflict

MOST_TOKENS = 50


def digest_of(secret: str) -> str:
    return hashlib.sha256(secret.encode()).hexdigest()


def issue_token(*, actor: Actor, user: User, name: str) -> str:
    """The token is returned this once, and cannot be read back."""
    _require_own(actor, user.pk)
    secret = secrets.token_hex(20)
    with writing() as now:
        if user.tokens.filter(revoked_at=None).count() >= MOST_TOKENS:
            raise Conflict(f"An account holds at most {MOST_TOKENS} tokens. Revoke one first.")
        Token.objects.create(user=user, name=name, digest=digest_of(secret), made_at=now)
        record(actor, Topic.ACCOUNT, f"Made the API token “{name}” for {user.username}.")
    return secret


def revoke_token(*, actor: Actor, token: Token) -> None:
    _require_own(actor, token.user_id)
    with writing() as now:
        if Token.objects.filter(pk=token.pk, revoked_at=None).update(revoked_at=now):
            record(actor, Topic.ACCOUNT, f"Revoked the API token “{token.name}” of {token.user.username}.")


def _require_own(actor: Actor, user_id: int) -> None:
    actor.require(Right.VIEW if actor.user_id == user_id else Right.MANAGE_ACCOUNTS)
