from typing import Any

from django.db.models import Q
from django.utils import timezone

from dispatchcore.department.selectors import department
from dispatchcore.rules.access import Right, Role
from dispatchcore.rules.slots import next_slot
from dispatchcore.web.home import card
from dispatchcore.web.pages import Request
from dispatchcore.web.scope import within
from staffing.reports.board import board
from staffing.reports.checks import battalion_checks, current_slot
from staffing.reports.models import Announcement
from staffing.reports.stations import station_summaries


@card("reports/station_card.html", order=20)
def own_stations(request: Request) -> dict[str, Any] | None:
    stations = [grant.station_id for grant in request.actor.grants if grant.station_id]
    return (
        {"summaries": station_summaries(request.actor, timezone.now(), Q(station__in=stations))} if stations else None
    )


@card("reports/checks_card.html", order=25)
def slot_checks(request: Request) -> dict[str, Any] | None:
    if not request.actor.may(Right.SEE_CHECKS):
        return None
    slot = current_slot(timezone.now())
    found = battalion_checks(slot, max(timezone.now(), slot.at), within(request.actor, Right.SEE_CHECKS))
    return {"slot": slot, "battalions": found, "own": request.actor.holds(Role.BATTALION_CHIEF)} if found else None


@card("reports/announcement_card.html", order=15)
def announcement_to_transmit(request: Request) -> dict[str, Any] | None:
    if not request.actor.may(Right.TRANSMIT):
        return None
    return {"made": Announcement.objects.first(), "slot": next_slot(timezone.now(), department().zone)}


@card("reports/county_card.html", order=40)
def county(request: Request) -> dict[str, Any]:
    shown = board(timezone.now())
    bare = [each.period.station for _, stations in shown.battalions for each in stations if each.bare]
    return {"board": shown, "bare": bare}
