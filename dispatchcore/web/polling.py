"""For views that are asked every second."""

import threading
from collections.abc import Callable
from typing import Any, TypeVar

AnyView = TypeVar("AnyView", bound=Callable[..., Any])


def polled(view: AnyView) -> AnyView:
    """Mark a view for which the department's settings are not read beforehand."""
    view.polled = True  # type: ignore[attr-defined]
    return view


class Rendered:
    """A fragment that all viewers share, rendered once for each version."""

    def __init__(self) -> None:
        self._lock = threading.Lock()
        self._latest = ("", b"")

    def at(self, version: str, render: Callable[[], str]) -> bytes:
        with self._lock:
            if self._latest[0] != version:
                self._latest = (version, render().encode())
            return self._latest[1]
