from typing import Any

from dispatchcore.rules.access import Right
from dispatchcore.web.home import card
from dispatchcore.web.pages import Request
from staffing.transfers import selectors
from staffing.transfers.models import Transfer, Watch


@card("transfers/card.html", order=3)
def transfers(request: Request) -> dict[str, Any] | None:
    context: dict[str, Any] = {"directed": selectors.directed_for(request.actor)}
    if request.actor.may(Right.TRANSFER):
        context["prompts"] = list(Watch.objects.exclude(prompt="").select_related("service"))
        covering = selectors.transfers().filter(state=Transfer.State.COVERING)
        context["returns"] = list(covering.exclude(return_suggested_at=None))
    return context if any(context.values()) else None
