"""What the OpenAPI description says of every call."""

from typing import Any

from drf_spectacular.openapi import AutoSchema
from drf_spectacular.utils import OpenApiParameter, OpenApiResponse
from rest_framework import serializers

_REFUSALS = {
    400: "Bad input",
    401: "No valid token",
    403: "Not allowed",
    404: "Not found",
    409: "A rule or a stale edit forbids it",
}


class RefusalSerializer(serializers.Serializer[Any]):
    detail = serializers.CharField()

    def get_fields(self) -> dict[str, Any]:
        # Declared here because a serializer already has an attribute named `fields`.
        return super().get_fields() | {"fields": serializers.DictField(child=serializers.ListField())}


class Schema(AutoSchema):
    """Adds what every call has in common: its refusals, and for a write the idempotency key."""

    def get_override_parameters(self) -> list[Any]:
        if self.method == "GET":
            return []
        about = "Any text up to 100 characters. A repeat within two days gets the first answer and does nothing."
        return [OpenApiParameter("Idempotency-Key", str, OpenApiParameter.HEADER, description=about)]

    def _get_response_bodies(self, direction: Any = "response") -> Any:
        refusals = _REFUSALS if self.method == "GET" else _REFUSALS | {415: "The body is of another media type"}
        shared = {
            str(code): self._get_response_for_code(OpenApiResponse(RefusalSerializer, about), str(code))  # type: ignore[no-untyped-call]
            for code, about in refusals.items()
        }
        return shared | super()._get_response_bodies(direction)
