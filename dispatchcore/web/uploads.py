"""Keeps an uploaded file until it is confirmed, or read in the background."""

import re
import secrets
from collections.abc import Iterable
from datetime import datetime, timedelta
from pathlib import Path

from django.conf import settings

from dispatchcore.clock.deadlines import timer
from dispatchcore.clock.desk import now
from dispatchcore.clock.models import Deadline
from dispatchcore.rules.access import Actor
from dispatchcore.rules.refusals import BadInput

KEPT_FOR = timedelta(hours=2)


def hold(actor: Actor, chunks: Iterable[bytes]) -> str:
    """Returns the ticket with which the same person can have it back."""
    ticket = secrets.token_hex(16)
    name = f"{actor.user_id}-{ticket}"
    discard.set(now() + KEPT_FOR, name)  # first, so that no file is ever left without its deadline
    _folder().mkdir(mode=0o700, exist_ok=True)
    with (_folder() / name).open("wb") as file:
        file.writelines(chunks)
    return ticket


def held(actor: Actor, ticket: str) -> Path:
    path = _folder() / f"{actor.user_id}-{ticket}"
    if not re.fullmatch("[0-9a-f]{32}", ticket) or not path.exists():
        raise BadInput("The uploaded file is no longer kept, so nothing was imported. Choose it again.", field="file")
    return path


@timer("discard_upload", rank=9)
def discard(deadline: Deadline, now: datetime) -> None:
    (_folder() / deadline.subject).unlink(missing_ok=True)


def _folder() -> Path:
    return Path(settings.DATA_DIR) / "imports"
