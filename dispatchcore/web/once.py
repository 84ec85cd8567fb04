"""A double click or a retried request does the thing once."""

import hashlib
import json
from collections.abc import Callable
from typing import Any

from dispatchcore.clock.desk import writing
from dispatchcore.rules.access import Actor
from dispatchcore.rules.refusals import BadInput, Conflict
from dispatchcore.web.models import Receipt

LONGEST_KEY = 100


def fingerprint_of(content: Any) -> str:
    return hashlib.sha256(json.dumps(content, sort_keys=True, default=str).encode()).hexdigest()


def once(*, actor: Actor, key: str, fingerprint: str, act: Callable[[], Any]) -> Any:
    """Run `act` under the lock, and keep its answer, which must be JSON. With no key, just run it."""
    if len(key) > LONGEST_KEY or not key.isprintable():
        raise BadInput(f"An idempotency key is at most {LONGEST_KEY} printable characters.")
    with writing() as now:
        if not key or actor.user_id is None:
            return act()
        receipt = Receipt.objects.filter(user_id=actor.user_id, key=key).first()
        if receipt is None:
            answer = act()
            Receipt.objects.create(user_id=actor.user_id, key=key, fingerprint=fingerprint, answer=answer, at=now)
            return answer
        if receipt.fingerprint != fingerprint:
            raise Conflict("This idempotency key has already been used for a different request.")
        return receipt.answer
