from typing import Any

from django.utils import timezone

from dispatchcore.incidents import ftr_log
from dispatchcore.incidents.models import Gap, Incident
from dispatchcore.incidents.views.calls import own_units
from dispatchcore.incidents.views.live import live_context
from dispatchcore.rules.access import Right
from dispatchcore.web.home import card
from dispatchcore.web.pages import Request
from dispatchcore.web.scope import within


@card("incidents/own_units_card.html", order=1)
def units_on_calls(request: Request) -> dict[str, Any] | None:
    reach = request.actor.reach(Right.RESPOND)
    has_own = reach.stations or reach.battalions or (reach and any(g.station_id for g in request.actor.grants))
    return live_context(lambda: own_units(request.actor)) if has_own else None


@card("incidents/console_card.html", order=5)
def console(request: Request) -> dict[str, Any] | None:
    if not request.actor.may(Right.DISPATCH):
        return None
    return {"open": Incident.objects.filter(closed_at=None).count(), "gaps": Gap.objects.filter(closed_at=None).count()}


@card("incidents/holds_card.html", order=8)
def holds(request: Request) -> dict[str, Any] | None:
    held = list(ftr_log.failures().filter(ftr_log.STATES["held"])) if request.actor.may(Right.RELEASE) else []
    return {"held": held} if held else None


@card("incidents/reviews_card.html", order=28)
def reviews(request: Request) -> dict[str, Any] | None:
    if not request.actor.may(Right.REVIEW):
        return None
    queue = (
        ftr_log.failures().filter(within(request.actor, Right.REVIEW), ftr_log.AWAITING_REVIEW).order_by("failed_at")
    )
    return {"queue": queue[:6], "total": total, "now": timezone.now()} if (total := queue.count()) else None
