from calendar import SUNDAY, Calendar
from datetime import date, datetime, time, timedelta

from django.conf import settings
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import render
from django.urls import reverse
from django.utils import timezone
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_safe

from dispatchcore.department import selectors
from dispatchcore.department.feed import as_icalendar
from dispatchcore.department.models import CalendarFeed
from dispatchcore.department.services import calendar as services
from dispatchcore.department.services.tokens import digest_of
from dispatchcore.rules.access import Right
from dispatchcore.web.pages import Request, asked_day, page, paged

FEED_LOOKS_BACK = timedelta(days=60)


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
def subscribe(request: Request) -> HttpResponse:
    link = ""
    if request.POST.get("do") == "make":
        link = feed_link(request, services.make_feed(actor=request.actor))
    elif request.POST.get("do") == "revoke":
        services.revoke_feed(actor=request.actor)
    own = CalendarFeed.objects.filter(user=request.actor.user_id).first()
    return render(request, "department/subscribe.html", {"link": link, "feed": own})


def feed_link(request: HttpRequest, secret: str) -> str:
    return _site(request) + reverse("calendar-feed", args=[secret])


@require_safe
@never_cache
def feed(request: HttpRequest, secret: str) -> HttpResponse:
    """A calendar app cannot sign in, so the link is the key. It lasts only while its owner holds a role."""
    if not CalendarFeed.objects.filter(digest=digest_of(secret), user__is_active=True, user__roles__isnull=False):
        raise Http404
    now, name = timezone.now(), f"{selectors.department()}: Master Calendar"
    body = as_icalendar(selectors.calendar(now - FEED_LOOKS_BACK), name=name, site=_site(request), now=now)
    return HttpResponse(body, content_type="text/calendar; charset=utf-8")


def _site(request: HttpRequest) -> str:
    return str(settings.SITE_URL or request.build_absolute_uri("/").rstrip("/"))


def _midnight(day: date, *, later: int = 0) -> datetime:
    return datetime.combine(day + timedelta(days=later), time(), timezone.get_current_timezone())
