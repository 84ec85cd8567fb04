"""Limits on what the API accepts."""

import io
import re
from collections.abc import Mapping
from datetime import date, datetime
from typing import IO, Any

from django.conf import settings
from django.utils.dateparse import parse_datetime
from rest_framework import pagination, parsers, serializers
from rest_framework.exceptions import ParseError

DEEPEST_JSON = 20
YEARS = range(1990, 2200)

_STRINGS = re.compile(rb'"(?:[^"\\]++|\\.)*+"?', re.DOTALL)


class JSONParser(parsers.JSONParser):
    def parse(
        self, stream: IO[Any], media_type: str | None = None, parser_context: Mapping[str, Any] | None = None
    ) -> Any:
        body = stream.read(settings.DATA_UPLOAD_MAX_MEMORY_SIZE + 1)
        if len(body) > settings.DATA_UPLOAD_MAX_MEMORY_SIZE:
            raise ParseError("The request is larger than 1 MB.")
        depth = 0
        for bracket in re.finditer(rb"[\[\]{}]", _STRINGS.sub(b"", body)):
            depth += 1 if bracket[0] in b"[{" else -1
            if depth > DEEPEST_JSON:
                raise ParseError(f"The JSON is nested more than {DEEPEST_JSON} deep.")
        return super().parse(io.BytesIO(body), media_type, parser_context)


class Pagination(pagination.PageNumberPagination):
    page_size_query_param = "page_size"
    max_page_size = 1000


class MomentField(serializers.DateTimeField):
    """A time with its offset: without one, an hour each autumn is ambiguous."""

    def to_internal_value(self, value: Any) -> datetime:
        try:
            # An unescaped "+" in a query string arrives as a space.
            moment = parse_datetime(re.sub(r"(:\d\d(?:\.\d+)?) (\d\d:?\d\d)$", r"\1+\2", value))
        except (TypeError, ValueError):
            moment = None
        if moment is None or moment.tzinfo is None or moment.year not in YEARS:
            raise serializers.ValidationError("Give an ISO 8601 time with an offset, like 2026-03-08T07:00:00-04:00.")
        return moment


class DayField(serializers.DateField):
    def to_internal_value(self, value: Any) -> date:
        if (day := super().to_internal_value(value)).year not in YEARS:
            raise serializers.ValidationError(f"Check the year: {day.year}.")
        return day


class Input(serializers.Serializer[Any]):
    """The shape of what a call is sent."""


class PeriodQuery(Input):
    def get_fields(self) -> dict[str, Any]:
        # Declared here because `from` is a keyword.
        return super().get_fields() | {"from": MomentField(required=False), "to": MomentField(required=False)}
