"""Tags and filters that every template has."""

import secrets
from datetime import datetime

from django import template
from django.middleware.csrf import get_token
from django.template import RequestContext
from django.utils import timezone
from django.utils.html import format_html

from dispatchcore.rules import wording
from dispatchcore.rules.dispatch.travel import as_clock

register = template.Library()


@register.simple_tag(takes_context=True)
def guard(context: RequestContext) -> str:
    """The hidden fields of every form: against forgery, and against doing the thing twice."""
    fields = '<input type="hidden" name="csrfmiddlewaretoken" value="{}"><input type="hidden" name="once" value="{}">'
    return format_html(fields, get_token(context.request), secrets.token_hex(12))


@register.filter
def when(moment: datetime | None) -> str:
    """The time alone if it is today, and otherwise with its date."""
    if not moment:
        return ""
    local, today = timezone.localtime(moment), timezone.localdate()
    if local.date() == today:
        return f"{local:%H%M}"
    return f"{local:%a} {local.day} {local:%b}{'' if local.year == today.year else f' {local.year}'}, {local:%H%M}"


@register.filter
def listed(items: list[object]) -> str:
    return wording.listed(str(item) for item in items)


@register.filter
def ordinal(number: int) -> str:
    return f"{number}{'th' if number % 100 in (11, 12, 13) else {1: 'st', 2: 'nd', 3: 'rd'}.get(number % 10, 'th')}"


register.filter("clock", as_clock)


@register.filter
def either(items: list[object]) -> str:
    return wording.listed((str(item) for item in items), "or")


@register.filter
def until(starts: datetime, ends: datetime) -> str:
    """A period, with the date once where both ends share it."""
    first, last = timezone.localtime(starts), timezone.localtime(ends)
    if first.date() == last.date():
        return f"{'Today, ' if first.date() == timezone.localdate() else ''}{when(first)} to {last:%H%M}"
    if (last.date() - first.date()).days == 1:
        return f"{first:%a} {first.day} {first:%b}, {first:%H%M} to {last:%a %H%M}"
    return f"{first:%a} {first.day} {first:%b}, {first:%H%M} to {last:%a} {last.day} {last:%b}, {last:%H%M}"


@register.filter
def percent(share: float | None) -> str:
    return "\u2013" if share is None or share == "" else f"{share:.1%}"  # type: ignore[comparison-overlap]


@register.filter
def lasting(starts: datetime, ends: datetime | None) -> str:
    """As 26:05:09."""
    minutes, seconds = divmod(round(((ends or timezone.now()) - starts).total_seconds()), 60)
    return f"{minutes // 60}:{minutes % 60:02}:{seconds:02}"
