"""From what a dispatcher or a CAD says to a call type."""

import re
from collections.abc import Iterable
from dataclasses import dataclass
from datetime import datetime

from django.db.models import QuerySet

from dispatchcore.department.selectors import department
from dispatchcore.incidents.models import CallType, Determinant, FireDanger, HazmatSign
from dispatchcore.rules.dispatch.codes import determinant_keys, determinant_parts
from dispatchcore.rules.refusals import BadInput
from dispatchcore.rules.slots import operational_day
from dispatchcore.rules.wording import listed

Kind = CallType.Kind


def dispatchable() -> QuerySet[CallType]:
    return CallType.objects.filter(in_use=True, kind__in=(Kind.CALL, Kind.TASK_FORCE, Kind.MUTUAL_AID))


def call_type_for(text: str, *, field: str = "call_type") -> CallType:
    """By its code, another name for it, or a determinant code."""
    types = dispatchable()
    # An unescaped "+" in a query string arrives as a space, and no call type is named plain ALS or BLS.
    wanted = re.sub(r"^(ALS|BLS)$", r"\1+", squeezed(text))
    if found := types.filter(code=wanted).first():
        return found
    if parts := determinant_parts(text):
        keys = determinant_keys(parts)
        mapped = dict(
            Determinant.objects.filter(code__in=keys, call_type__in_use=True).values_list("code", "call_type")
        )
        if key := next((key for key in keys if key in mapped), None):
            return types.get(pk=mapped[key])
        raise BadInput(f"No call type is mapped to the determinant {keys[0]}. Enter the call type.", field=field)
    for call_type in types.exclude(aliases=""):
        if wanted in names_of(call_type):
            return call_type
    like = list(types.filter(code__startswith=wanted[:5]).values_list("code", flat=True)[:8]) if wanted else []
    hint = f" Did you mean {listed(like, 'or')}?" if like else ""
    raise BadInput(f"There is no call type {text.strip()}.{hint}", field=field)


def squeezed(text: str) -> str:
    return re.sub(r"[\s_-]", "", text).upper()


def names_of(call_type: CallType) -> set[str]:
    return {squeezed(name) for name in (call_type.code, *call_type.aliases.split(",")) if name.strip()}


def determinant_in(text: str) -> str:
    return "-".join(determinant_parts(text) or [])


def fire_danger(now: datetime) -> tuple[FireDanger, bool]:
    """The class in force, and whether it was set for today. Until it is, the last one holds."""
    today = operational_day(now, department().zone)
    found = FireDanger.objects.filter(day__lte=today).first()
    return found or FireDanger(day=today), bool(found and found.day == today)


@dataclass(frozen=True)
class HazmatAdvice:
    call_type: CallType | None
    readings: list[str]


def hazmat_level(signs: Iterable[HazmatSign], *, listed_site: bool) -> HazmatAdvice:
    """The highest level that any sign gives. Where Attachment B and the text differ, both are shown."""
    levels, readings = [], []
    for sign in signs:
        sources = (("Attachment B", sign.by_attachment), ("the order's text", sign.by_text))
        levels += [call_type for _, call_type in sources if call_type]
        readings.append(
            f"{sign}: {'; '.join(f'{call_type} by {source}' for source, call_type in sources if call_type)}"
        )
    if listed_site and (highest := highest_hazmat_level()):
        levels.append(highest)
        readings.append(f"The location is in the hazard file: {highest} by Attachment B")
    return HazmatAdvice(max(levels, key=lambda each: each.hazmat_level or 0, default=None), readings)


def highest_hazmat_level() -> CallType | None:
    return dispatchable().exclude(hazmat_level=None).order_by("-hazmat_level").first()
