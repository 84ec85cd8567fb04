"""How the API knows its caller. `request.auth` is the actor."""

from typing import Any

from drf_spectacular.authentication import SessionScheme
from drf_spectacular.extensions import OpenApiAuthenticationExtension
from rest_framework import authentication
from rest_framework.exceptions import AuthenticationFailed
from rest_framework.request import Request

from dispatchcore.department.actors import actor_for
from dispatchcore.department.models import Token, User
from dispatchcore.department.services.tokens import digest_of
from dispatchcore.rules.access import Actor


class TokenAuthentication(authentication.TokenAuthentication):
    def authenticate_credentials(self, key: str) -> tuple[User, Actor]:
        live = Token.objects.filter(revoked_at=None, user__is_active=True).select_related("user")
        if token := live.filter(digest=digest_of(key)).first():
            return token.user, actor_for(token.user, via="API")
        raise AuthenticationFailed("The token is unknown or has been revoked.")


class SessionAuthentication(authentication.SessionAuthentication):
    """Lets a signed-in person try calls from the API page."""

    def authenticate(self, request: Request) -> tuple[User, Actor] | None:
        found = super().authenticate(request)
        return (found[0], actor_for(found[0], via="API")) if found else None


class TokenDescription(OpenApiAuthenticationExtension):  # type: ignore[no-untyped-call]
    target_class = TokenAuthentication
    name = "token"

    def get_security_definition(self, auto_schema: Any) -> dict[str, str]:
        return {"type": "apiKey", "in": "header", "name": "Authorization", "description": "`Token`, a space, the token"}


class SessionDescription(SessionScheme):  # type: ignore[no-untyped-call]
    target_class = "dispatchcore.department.authentication.SessionAuthentication"
