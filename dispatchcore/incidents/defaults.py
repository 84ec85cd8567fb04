"""Loads the order's patterns into a department. It adds what is missing, and never undoes an edit."""

import re
import tomllib
from pathlib import Path
from typing import Any

from django.db import transaction

from dispatchcore.incidents.models import CallType, Determinant, HazmatSign, PatternLine, Resource

_SHORT_LINE = re.compile(r"(?:(?P<count>\d+) )?(?P<send>\w+)(?: if (?P<when>\w+))?(?: unless (?P<unless>\w+))?")


@transaction.atomic
def load() -> None:
    source = tomllib.loads(Path(__file__).with_name("patterns.toml").read_text(encoding="utf-8"))
    known = set(Resource.objects.values_list("code", flat=True))
    Resource.objects.bulk_create(
        Resource(code=code, **each) for code, each in source["resources"].items() if code not in known
    )
    resources = Resource.objects.in_bulk(field_name="code")

    known = set(CallType.objects.values_list("code", flat=True))
    new = {code: each for code, each in source["calls"].items() if code not in known}
    CallType.objects.bulk_create(_call_type(code, each) for code, each in new.items())
    calls = CallType.objects.in_bulk(field_name="code")
    PatternLine.objects.bulk_create(
        _line(calls[code], 10 * place, line, resources)
        for code, each in new.items()
        for place, line in enumerate(each["lines"], start=1)
    )
    for code, each in new.items():
        if instead := each.get("instead"):
            values = {
                "instead": calls[instead["call"]],
                "instead_of": resources[instead["of"]],
                "instead_over": instead["over"],
            }
            CallType.objects.filter(code=code).update(**values)

    if not known:  # these can be removed in the admin, and must not come back
        Determinant.objects.bulk_create(
            Determinant(code=c, call_type=calls[t]) for c, t in source["determinants"].items()
        )
        HazmatSign.objects.bulk_create(
            HazmatSign(
                description=words, by_attachment=calls.get(levels[0]), by_text=calls[levels[1]] if levels[1:] else None
            )
            for words, levels in source["hazmat"].items()
        )


def _call_type(code: str, source: dict[str, Any]) -> CallType:
    call_type = CallType(
        code=code, **{name: value for name, value in source.items() if name not in ("lines", "instead")}
    )
    # "EMS call types, including rescue locals" (GO 06-29 §II.C)
    call_type.ambulance_first = call_type.category in ("als", "bls") or call_type.dispatched_as in (
        "Rescue Local",
        "Medic Local",
    )
    return call_type


def _line(
    call_type: CallType, position: int, source: str | dict[str, Any], resources: dict[str, Resource]
) -> PatternLine:
    """A line is a table, or in short "2 engine" or "tanker if rural"."""
    if isinstance(source, str):
        short = _SHORT_LINE.fullmatch(source)
        assert short, source
        source = {name: int(value) if name == "count" else value for name, value in short.groupdict().items() if value}
    fields = dict(source)
    action = next(action for action in PatternLine.Action.values if action in fields)
    subject = fields.pop(action)
    if action == PatternLine.Action.SEND:
        fields |= {"resource": resources[subject], "text": fields.pop("task", "")}
    else:
        fields["text"] = subject
    if "of" in fields:
        fields["of"] = resources[fields["of"]]
    return PatternLine(call_type=call_type, position=position, action=action, **fields)
