"""What an edit changes, in the words that the journal and an import's preview show."""

from dataclasses import dataclass
from datetime import datetime
from typing import Any

from django.core.exceptions import ValidationError
from django.db import models

from dispatchcore.department.selectors import clock_time
from dispatchcore.rules.refusals import BadInput

_UNTOLD = {"id", "password", "last_login"}


@dataclass(frozen=True)
class Difference:
    field: str
    label: str
    before: str
    after: str

    def __str__(self) -> str:
        return f"{self.label} from {self.before or 'blank'} to {self.after or 'blank'}"


def differences(stored: models.Model, edited: models.Model) -> list[Difference]:
    return [
        Difference(field.name, str(field.verbose_name), _shown(stored, field), _shown(edited, field))
        for field in _told_fields(edited)
        if field.value_from_object(stored) != field.value_from_object(edited)
    ]


def summary(row: models.Model) -> str:
    """A new row's values."""
    filled = ((field.verbose_name, _shown(row, field)) for field in _told_fields(row) if field.name != "on_roster")
    return "; ".join(
        value if value.lower().startswith(f"{label} ") else f"{label} {value}" for label, value in filled if value
    )


def check_fields(row: models.Model) -> None:
    """Refuse a value that its field does not allow. Relations are left to the database, which saves a query each."""
    try:
        row.clean_fields(exclude=[field.name for field in row._meta.fields if field.is_relation] + ["password"])
    except ValidationError as error:
        field, messages = next(iter(error.message_dict.items()))
        raise BadInput(" ".join(messages), field=field) from None


def _told_fields(row: models.Model) -> list["models.Field[Any, Any]"]:
    return [field for field in row._meta.fields if field.editable and field.name not in _UNTOLD]


def _shown(row: models.Model, field: "models.Field[Any, Any]") -> str:
    value = getattr(row, field.name)
    if isinstance(value, bool):
        return "yes" if value else "no"
    if isinstance(value, list):
        return ", ".join(map(str, value))
    if isinstance(value, dict):
        return ", ".join(f"{key} {each}" for key, each in sorted(value.items()))
    if isinstance(value, datetime):
        return clock_time(value)
    return "" if value is None else str(value)
