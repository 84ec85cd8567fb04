from typing import Any

from rest_framework.permissions import SAFE_METHODS, BasePermission
from rest_framework.request import Request

from dispatchcore.rules.access import Actor, Right


class HasRight(BasePermission):
    """Closed by default: a view that names no right admits nobody."""

    def has_permission(self, request: Request, view: Any) -> bool:
        right = getattr(view, "read_right" if request.method in SAFE_METHODS else "write_right", None)
        if not isinstance(request.auth, Actor):
            return False
        if right is None and hasattr(view, str(request.method).lower()):
            return False
        request.auth.require(right or Right.VIEW)  # with no handler, the answer is 405
        return True
