"""Parts of a page that follow the county, and hold buttons but nothing typed."""

from collections.abc import Callable
from typing import Any

from django.http import HttpResponse
from django.shortcuts import render
from django.utils import timezone

from dispatchcore.clock.desk import pulse
from dispatchcore.web.pages import Request


def live_context(build: Callable[[], dict[str, Any]]) -> dict[str, Any]:
    version = pulse().version  # read first, so that what is shown is never older than its version
    return {"version": version, "now": timezone.now(), **build()}


def live_part(request: Request, template: str, build: Callable[[], dict[str, Any]]) -> HttpResponse:
    if request.GET.get("version") == pulse().version:
        return HttpResponse(status=204)
    return render(request, template, live_context(build))
