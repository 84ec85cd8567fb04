from datetime import timedelta
from typing import Any

from django.utils import timezone

from dispatchcore.department.models import Member
from dispatchcore.department.selectors import stations_for
from dispatchcore.rules.access import Right
from dispatchcore.web.home import card
from dispatchcore.web.pages import Request
from staffing.schedule import selectors
from staffing.schedule.agenda import member_lines
from staffing.schedule.forecast import forecast, window
from staffing.schedule.models import Rider, Trade
from staffing.schedule.timelines import timeline_of
from staffing.schedule.views.members import presence

SOON, GAPS_SHOWN = timedelta(hours=48), 4


@card("schedule/answers_card.html", order=12)
def answers(request: Request) -> dict[str, Any] | None:
    actor, now, member = request.actor, timezone.now(), selectors.own_member(request.actor)
    asked = selectors.trades_for(actor).filter(selectors.still_ahead(now), state=Trade.State.ASKED, taker=member or 0)
    trades = [*(asked if member else ()), *(selectors.trades_to_decide(actor, now) if actor.may(Right.REPORT) else ())]
    offers = list(selectors.open_offers(member)) if member else []
    return {"offers": offers, "trades": trades} if offers or trades else None


@card("schedule/own_card.html", order=22)
def own(request: Request) -> dict[str, Any] | None:
    if not (member := selectors.own_member(request.actor)):
        return None
    now = timezone.now()
    until = now + timedelta(weeks=2)
    lines = [line for line in member_lines(member, timeline_of(member, now, until), now, until) if line.on_duty]
    seats = Rider.objects.filter(member=member, seating__at__gt=now - timedelta(hours=24)).order_by("-seating", "pk")
    seated = list(seats) if lines and lines[0].span.holds(now) else []
    return {
        "lines": lines[:2],
        "seats": [seat for seat in seated if seat.seating_id == seated[0].seating_id],
        "presence": presence(member, now) if member.kind == Member.Kind.VOLUNTEER else None,
    }


@card("schedule/gaps_card.html", order=27)
def gaps(request: Request) -> dict[str, Any] | None:
    if not request.actor.may(Right.OFFER):
        return None
    since, _ = window(timezone.now(), zone := timezone.get_current_timezone())
    found = forecast(list(stations_for(request.actor, Right.OFFER)), since, since + SOON)
    coming = sorted((gap for each in found for gap in each.gaps(zone)), key=lambda gap: gap.starts)
    return {"gaps": coming[:GAPS_SHOWN], "count": len(coming)} if coming else None
