"""What holds for every request: a limit on its size, a line in the log if it writes, and the pages' policy."""

import logging
import time
from collections.abc import Callable
from urllib.parse import urlsplit

from django.conf import settings
from django.http import HttpRequest, HttpResponse

from dispatchcore.web.errors import bare

log = logging.getLogger(__name__)

Handler = Callable[[HttpRequest], HttpResponse]

MB = 1024 * 1024
LARGEST, LARGEST_IMPORT = 25 * MB, 260 * MB
_LARGE_IMPORTS = ("/history/", "/roads/start/", "/api/v1/roads/", "/api/v1/tables/responses/import/")
_POLICY = (
    "default-src 'none'; script-src 'self'; style-src 'self'; connect-src 'self'; img-src 'self' data:{tiles}; "
    "form-action 'self'; base-uri 'none'; frame-ancestors 'none'"
)


def guard(get_response: Handler) -> Handler:
    tiles = urlsplit(settings.MAP_TILES.replace("{s}", "*"))
    policy = _POLICY.format(tiles=f" {tiles.scheme}://{tiles.netloc}" if tiles.netloc else "")

    def handle(request: HttpRequest) -> HttpResponse:
        began, response = time.monotonic(), _too_large(request) or get_response(request)
        if response.get("Content-Type", "").startswith("text/html"):
            response["Content-Security-Policy"] = policy
        if request.method not in ("GET", "HEAD") and log.isEnabledFor(logging.INFO):
            # The route and not the path, and never the query or the body, since any of those may hold a secret.
            route = request.resolver_match.route if request.resolver_match else "?"
            who = getattr(vars(request).get("user"), "pk", None)
            took = 1000 * (time.monotonic() - began)
            log.info("%s /%s by account %s: %s in %.0f ms", request.method, route, who, response.status_code, took)
        return response

    return handle


def _too_large(request: HttpRequest) -> HttpResponse | None:
    """Before any of it is read."""
    length, most = (
        request.META.get("CONTENT_LENGTH") or "0",
        LARGEST_IMPORT if request.path in _LARGE_IMPORTS else LARGEST,
    )
    if len(length := str(length)) < 15 and length.isdecimal() and int(length) <= most:
        return None
    return bare(request, 400, f"That is larger than the {most // MB} MB that can be sent here, so nothing was saved.")
