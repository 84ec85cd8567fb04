"""Private iCalendar feeds. A calendar app cannot sign in, so the link is the key."""

from collections.abc import Iterable
from datetime import UTC, datetime, timedelta
from typing import Any

from django.conf import settings
from django.http import Http404, HttpRequest, HttpResponse
from django.urls import reverse
from django.utils import timezone

from dispatchcore.department.models import CalendarFeed, User
from dispatchcore.department.services.tokens import digest_of

LOOKS_BACK = timedelta(days=60)
_ROUTES = {CalendarFeed.Of.MASTER: "calendar-feed", CalendarFeed.Of.SCHEDULE: "schedule-feed"}


def feed_link(request: HttpRequest, of: CalendarFeed.Of, secret: str) -> str:
    return _site(request) + reverse(_ROUTES[of], args=[secret])


def feed_owner(of: CalendarFeed.Of, secret: str) -> User:
    """A link lasts only while its owner holds a role."""
    feeds = CalendarFeed.objects.filter(of=of, digest=digest_of(secret))
    if not (feed := feeds.filter(user__is_active=True, user__roles__isnull=False).first()):
        raise Http404
    return feed.user


def feed_response(request: HttpRequest, name: str, events: Iterable[dict[str, Any]]) -> HttpResponse:
    """Each event holds iCalendar's own fields, with a `uid` and a `url` that are local to the site."""
    from icalendar import Calendar, Event  # here, so that start-up stays quick

    feed, site = Calendar(), _site(request)
    for key, value in (("prodid", "-//Watchdesk//Calendar//EN"), ("version", "2.0"), ("x-wr-calname", name)):
        feed.add(key, value)
    for fields in events:
        event = Event()
        whole = {"uid": f"{fields['uid']}@{site.partition('//')[2]}", "url": site + fields["url"]}
        for field, content in (fields | whole | {"dtstamp": timezone.now()}).items():
            event.add(field, content.astimezone(UTC) if isinstance(content, datetime) else content)
        feed.add_component(event)
    return HttpResponse(feed.to_ical(), content_type="text/calendar; charset=utf-8")


def _site(request: HttpRequest) -> str:
    return str(settings.SITE_URL or request.build_absolute_uri("/").rstrip("/"))
