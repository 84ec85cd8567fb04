from calendar import SUNDAY, Calendar
from datetime import date, datetime, time, timedelta
from typing import Any

from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.utils import timezone
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_safe

from dispatchcore.department import selectors
from dispatchcore.department.feed import LOOKS_BACK, feed_link, feed_owner, feed_response
from dispatchcore.department.models import CalendarEntry, CalendarFeed
from dispatchcore.department.services import calendar as services
from dispatchcore.rules.access import Right
from dispatchcore.rules.wording import listed
from dispatchcore.web.pages import Request, asked_day, page, paged


@page(Right.VIEW)
def calendar(request: Request) -> HttpResponse:
    """The agenda, from today on."""
    since = _midnight(asked_day(request, "from"))
    entries = paged(request, selectors.calendar(since=since))
    days = [(timezone.localdate(max(entry.starts, since)), entry) for entry in entries]
    return render(request, "department/calendar.html", {"entries": entries, "days": days, "now": timezone.now()})


@page(Right.VIEW)
def month(request: Request) -> HttpResponse:
    first = asked_day(request, "of").replace(day=1)
    weeks = Calendar(SUNDAY).monthdatescalendar(first.year, first.month)
    entries = list(selectors.calendar(_midnight(weeks[0][0]), _midnight(weeks[-1][-1], later=1)))

    def on(day: date) -> list[object]:
        return [entry for entry in entries if entry.starts < _midnight(day, later=1) and entry.ends > _midnight(day)]

    context = {
        "first": first,
        "weeks": [[(day, on(day)) for day in week] for week in weeks],
        "before": first - timedelta(days=1),
        "after": first + timedelta(days=31),
        "today": timezone.localdate(),
    }
    return render(request, "department/month.html", context)


@page(Right.VIEW, methods=("GET", "POST"))
def subscribe(request: Request, of: CalendarFeed.Of = CalendarFeed.Of.MASTER) -> HttpResponse:
    link = ""
    if request.POST.get("do") == "make":
        link = feed_link(request, of, services.make_feed(actor=request.actor, of=of))
    elif request.POST.get("do") == "revoke":
        services.revoke_feed(actor=request.actor, of=of)
    own = CalendarFeed.objects.filter(user=request.actor.user_id, of=of).first()
    return render(request, "department/subscribe.html", {"link": link, "feed": own, "of": of})


@require_safe
@never_cache
def feed(request: HttpRequest, secret: str) -> HttpResponse:
    feed_owner(CalendarFeed.Of.MASTER, secret)
    entries = selectors.calendar(timezone.now() - LOOKS_BACK)
    return feed_response(request, f"{selectors.department()}: Master Calendar", map(_as_event, entries))


def _as_event(entry: CalendarEntry) -> dict[str, Any]:
    units = listed(map(str, entry.units.all()))
    notes = [units and f"Units: {units}", entry.contact and f"Contact: {entry.contact}", entry.awaiting]
    return {
        "uid": f"entry-{entry.pk}",
        "dtstart": entry.starts,
        "dtend": entry.ends,
        "summary": entry.title,
        "location": entry.location,
        "description": "\n".join(filter(None, notes)),
        "categories": [entry.get_kind_display()],
        "status": "TENTATIVE" if entry.awaiting else "CONFIRMED",
        "url": entry.link,
    }


def _midnight(day: date, *, later: int = 0) -> datetime:
    return datetime.combine(day + timedelta(days=later), time(), timezone.get_current_timezone())
