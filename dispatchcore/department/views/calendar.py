from datetime import datetime, time

from django.http import HttpResponse
from django.shortcuts import render
from django.utils import timezone

from dispatchcore.department import selectors
from dispatchcore.rules.access import Right
from dispatchcore.web.pages import Request, page, paged


@page(Right.VIEW)
def calendar(request: Request) -> HttpResponse:
    """The Master Calendar from today on."""
    today = datetime.combine(timezone.localdate(), time(), timezone.get_current_timezone())
    entries = paged(request, selectors.calendar(since=today))
    days = [(timezone.localdate(max(entry.starts, today)), entry) for entry in entries]
    return render(request, "department/calendar.html", {"entries": entries, "days": days, "now": timezone.now()})
