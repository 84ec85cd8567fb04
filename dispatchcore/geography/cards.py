from typing import Any

from dispatchcore.geography.challenges.selectors import waiting_for
from dispatchcore.web.home import card
from dispatchcore.web.pages import Request


@card("geography/card.html", order=28)
def challenges(request: Request) -> dict[str, Any] | None:
    waiting = waiting_for(request.actor)
    return {"challenges": waiting} if waiting else None
