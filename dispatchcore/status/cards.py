from typing import Any

from django.utils import timezone

from dispatchcore.rules.access import Right, Role
from dispatchcore.status import selectors
from dispatchcore.status.models import StatusRequest
from dispatchcore.web.home import card
from dispatchcore.web.pages import Request


@card("status/decide_card.html", order=10)
def requests_to_decide(request: Request) -> dict[str, Any] | None:
    if not request.actor.may(Right.DECIDE):
        return None
    found = selectors.requests_for(request.actor).order_by("starts")
    return {
        "pending": found.filter(state=StatusRequest.State.PENDING),
        "running": found.filter(state=StatusRequest.State.APPROVED, starts__lte=timezone.now()),
    }


@card("status/restrictions_card.html", order=30)
def restrictions(request: Request) -> dict[str, Any] | None:
    """The chiefs watch these closely (GO 06-29 §V.E.1)."""
    if not any(request.actor.holds(role) for role in (Role.BATTALION_CHIEF, Role.DUTY_CHIEF, Role.ESC)):
        return None
    restricted = selectors.restricted_stations(request.actor)
    return {"restricted": restricted} if restricted else None
