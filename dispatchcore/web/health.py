from django.db import Error
from django.http import HttpRequest, JsonResponse
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_safe

from dispatchcore.clock.desk import pulse
from dispatchcore.web.polling import polled


@polled
@never_cache
@require_safe
def health(request: HttpRequest) -> JsonResponse:
    """200 only while the database answers and the sweep is running."""
    try:
        state = {"database": True, "sweep": pulse().sweeping}
    except Error:
        state = {"database": False, "sweep": False}
    return JsonResponse(state, status=200 if all(state.values()) else 503)
