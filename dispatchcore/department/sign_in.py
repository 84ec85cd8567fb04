import unicodedata
from typing import Any

from django.http import HttpRequest


def attempted_name(request: HttpRequest, credentials: dict[str, Any] | None) -> str:
    """Failed sign-ins are counted by name, however it is capitalised."""
    name = (credentials or {}).get("username") or request.POST.get("username", "")
    return unicodedata.normalize("NFKC", name).strip().lower()[:150]
