"""What every API call shares: the check of role, one way to write, and one error format."""

import json
from collections.abc import Callable
from typing import Any, ClassVar

from django.core.exceptions import RequestDataTooBig
from django.http import Http404
from rest_framework import exceptions, generics
from rest_framework.renderers import JSONRenderer
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.serializers import BaseSerializer
from rest_framework.views import exception_handler

from dispatchcore.clock.desk import writing
from dispatchcore.rules.access import NOBODY, Actor, Right
from dispatchcore.rules.refusals import BadInput, Refusal
from dispatchcore.web.errors import status_of
from dispatchcore.web.once import fingerprint_of, once


class Call(generics.GenericAPIView[Any]):
    read_right: ClassVar[Right | None] = None
    write_right: ClassVar[Right | None] = None
    http_method_names = ["get", "head", "post", "put", "patch", "delete"]

    @property
    def actor(self) -> Actor:
        auth = getattr(self.request, "auth", None)
        return auth if isinstance(auth, Actor) else NOBODY

    def initial(self, request: Request, *args: Any, **kwargs: Any) -> None:
        super().initial(request, *args, **kwargs)
        if "%00" in request.get_full_path():
            raise BadInput("The address holds a character that is not text.")

    def sent(self, serializer: type[BaseSerializer[Any]]) -> dict[str, Any]:
        return _valid(serializer(data=self.request.data))

    def asked(self, serializer: type[BaseSerializer[Any]]) -> dict[str, Any]:
        return _valid(serializer(data=self.request.query_params.dict()))

    def write(self, act: Callable[[], BaseSerializer[Any]], *, status: int = 200) -> Response:
        """With an Idempotency-Key, the answer is kept in the same transaction. Otherwise it is made after the lock."""
        if not (key := self.request.headers.get("Idempotency-Key", "")):
            with writing():
                done = act()
            return Response(done.data, status=status)
        answer = once(
            actor=self.actor,
            key=key,
            fingerprint=fingerprint_of([self.request.method, self.request.path, self.request.data]),
            act=lambda: json.loads(JSONRenderer().render(act().data)),
        )
        return Response(answer, status=status)


class ListCall(Call, generics.ListAPIView[Any]):
    pass


def refusal_response(error: Exception, context: dict[str, Any]) -> Response | None:
    """Every refusal is {"detail": a sentence, "fields": {name: [sentences]}}."""
    if isinstance(error, RequestDataTooBig):
        error = BadInput("The request is larger than 1 MB.")
    if isinstance(error, Refusal):
        fields = {error.field: [error.message]} if error.field else {}
        return Response({"detail": error.message, "fields": fields}, status=status_of(error))
    if isinstance(error, Http404):
        error = exceptions.NotFound(*error.args)
    response = exception_handler(error, context)
    if response is not None and isinstance(error, exceptions.ValidationError):
        details = error.detail if isinstance(error.detail, dict) else {"non_field_errors": error.detail}
        fields = {str(name): _sentences(detail) for name, detail in details.items()}
        summary = " ".join(f"{name}: {' '.join(found)}" for name, found in fields.items())
        response.data = {"detail": summary.removeprefix("non_field_errors: "), "fields": fields}
    elif response is not None:
        response.data = {"detail": str(response.data["detail"]), "fields": {}}
    return response


def _valid(serializer: BaseSerializer[Any]) -> dict[str, Any]:
    serializer.is_valid(raise_exception=True)
    return dict(serializer.validated_data)


def _sentences(detail: Any) -> list[str]:
    if isinstance(detail, dict | list):
        parts = detail.values() if isinstance(detail, dict) else detail
        return [sentence for part in parts for sentence in _sentences(part)]
    return [str(detail)]
