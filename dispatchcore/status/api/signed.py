from typing import Any

from rest_framework import serializers

from dispatchcore.status.signature import Signature
from dispatchcore.web.api_input import Input


class Signed(Input):
    last_name = serializers.CharField(max_length=100)
    id_number = serializers.CharField(max_length=20)


class NoteInput(Input):
    note = serializers.CharField(max_length=500, default="", allow_blank=True)


def signature_in(sent: dict[str, Any]) -> Signature:
    """Takes the signature out of what was sent."""
    return Signature(sent.pop("last_name"), sent.pop("id_number"))
