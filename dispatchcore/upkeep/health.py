"""What a monitor asks."""

import time
from typing import Any

from django.db import Error
from django.db.models import Count, Min, Q
from django.http import HttpRequest, HttpResponse, JsonResponse
from django.utils import timezone
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_safe
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import extend_schema
from rest_framework.request import Request

from dispatchcore.clock.desk import pulse
from dispatchcore.clock.models import Deadline, Heartbeat
from dispatchcore.journal.models import Delivery
from dispatchcore.rules.access import Right
from dispatchcore.web.api import Call
from dispatchcore.web.polling import polled

MEANINGS = {
    "seconds_since_sweep": "Since the sweep last ran.",
    "sweep_lag_seconds": "How long the oldest timer that is due has waited.",
    "pending_timers": "Timers that have yet to fire.",
    "failing_timers": "Timers that have failed, and are being tried again.",
    "undelivered_notices": "Copies of notices that have yet to be mailed.",
    "oldest_undelivered_seconds": "The age of the oldest of those.",
}


def figures() -> dict[str, float]:
    now, swept_at = timezone.now(), Heartbeat.objects.get().swept_at
    timers = Deadline.objects.filter(fired_at=None).aggregate(
        due=Min("due_at"), count=Count("pk"), failing=Count("pk", filter=Q(attempts__gt=0))
    )
    mail = Delivery.objects.filter(mail_due_at__isnull=False).aggregate(made=Min("notice__at"), count=Count("pk"))
    lag, oldest = (max(0.0, (now - (since or now)).total_seconds()) for since in (timers["due"], mail["made"]))
    values = time.time() - swept_at, lag, timers["count"], timers["failing"], mail["count"], oldest
    return {name: round(value, 1) for name, value in zip(MEANINGS, values, strict=True)}


@polled
@never_cache
@require_safe
def health(request: HttpRequest) -> JsonResponse:
    """200 only while the database answers and the sweep is running."""
    try:
        state: dict[str, Any] = {"database": True, "sweep": pulse().sweeping, **figures()}
    except Error:
        state = {"database": False, "sweep": False}
    return JsonResponse(state, status=200 if state["database"] and state["sweep"] else 503)


class Metrics(Call):
    read_right = Right.VIEW

    def perform_content_negotiation(self, request: Request, force: bool = False) -> Any:
        return super().perform_content_negotiation(request, force=True)

    @extend_schema(responses={(200, "text/plain"): OpenApiTypes.STR})
    def get(self, request: Request) -> HttpResponse:
        """The figures of /health/, in Prometheus's format."""
        lines = [
            f"# HELP watchdesk_{name} {MEANINGS[name]}\n# TYPE watchdesk_{name} gauge\nwatchdesk_{name} {value}\n"
            for name, value in figures().items()
        ]
        return HttpResponse("".join(lines), content_type="text/plain; version=0.0.4; charset=utf-8")
