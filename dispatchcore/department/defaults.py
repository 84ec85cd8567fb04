"""What `migrate` leaves in an empty department. It adds what is missing, and never undoes an edit."""

import tomllib
from pathlib import Path

from dispatchcore.department.models import Department, UnitType


def load() -> None:
    Department.objects.get_or_create(pk=1)
    types = tomllib.loads(Path(__file__).with_name("unit_types.toml").read_text(encoding="utf-8"))
    known = set(UnitType.objects.values_list("code", flat=True))
    UnitType.objects.bulk_create(UnitType(code=code, **fields) for code, fields in types.items() if code not in known)
