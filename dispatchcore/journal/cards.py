from typing import Any

from dispatchcore.journal.selectors import unread
from dispatchcore.web.home import card
from dispatchcore.web.pages import Request


@card("journal/card.html", order=80)
def notices(request: Request) -> dict[str, Any] | None:
    deliveries = list(unread(request.actor)[:4])
    return {"deliveries": deliveries} if deliveries else None
