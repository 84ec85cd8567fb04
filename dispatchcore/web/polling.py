"""For views that are asked every second."""

import gzip
import threading
import time
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, TypeVar

from django.conf import settings
from django.http import HttpRequest, HttpResponse

AnyView = TypeVar("AnyView", bound=Callable[..., Any])


def polled(view: AnyView) -> AnyView:
    """Mark a view for which the department's settings are not read beforehand."""
    view.polled = True  # type: ignore[attr-defined]
    return view


def stamped(version: str) -> str:
    """With when it was read, which tells the newer of two."""
    return f"{version}_{time.time_ns() // 1_000_000}"


@dataclass(frozen=True)
class _Rendering:
    version: str = ""
    stamp: int = 0
    at: float = 0
    plain: bytes = b""
    packed: bytes = b""


class Rendered:
    """A fragment that all viewers share. It is rendered once for each version, and only so often."""

    def __init__(self, render: Callable[[str], str]) -> None:
        self._render, self._lock, self._latest = render, threading.Lock(), _Rendering()

    def answer(self, request: HttpRequest, version: str) -> HttpResponse:
        """204 unless there is a rendering that is newer than the caller's."""
        (theirs, _, stamp), headers = request.GET.get("version", "").partition("_"), {"Cache-Control": "no-store"}
        latest = self._latest if theirs == version else self._current(version)
        # Only a stamp that is a little ahead is believed, so that a clock that is set back freezes no board.
        ahead = stamp.isdecimal() and len(stamp) < 20 and 0 < int(stamp) - latest.stamp < 2000
        if theirs in (version, latest.version) or ahead:
            return HttpResponse(status=204, headers=headers)
        body = latest.plain
        if "gzip" in request.META.get("HTTP_ACCEPT_ENCODING", ""):
            body, headers["Content-Encoding"] = latest.packed, "gzip"
        return HttpResponse(body, headers=headers | {"Content-Length": str(len(body))})

    def _current(self, version: str) -> _Rendering:
        with self._lock:
            if self._latest.version != version and time.monotonic() - self._latest.at >= settings.BOARD_RENDERED_EVERY:
                began, whole = time.monotonic(), stamped(version)
                plain = self._render(whole).encode()
                self._latest = _Rendering(version, int(whole.partition("_")[2]), began, plain, gzip.compress(plain, 3))
            return self._latest
