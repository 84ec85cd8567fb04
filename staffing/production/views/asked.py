"""What both reports' pages share."""

from collections.abc import Mapping
from typing import Any

from django.http import QueryDict

from dispatchcore.department.models import Battalion, Station
from dispatchcore.rules.refusals import BadInput
from dispatchcore.web.pages import Request


def query_of(request: Request) -> dict[str, Any]:
    """What the address asks for. With nothing asked, a chief or officer starts at their own place."""
    query: dict[str, Any] = request.GET.dict()
    for name, model in (("battalion", Battalion), ("station", Station)) if not query else ():
        own = model.objects.filter(pk__in=[getattr(grant, f"{name}_id") or 0 for grant in request.actor.grants]).first()
        if own:
            return {name: own.number}
    return query


def one_of(query: Mapping[str, Any], name: str, choices: Mapping[str, Any], default: str = "") -> str:
    chosen = str(query.get(name) or default or next(iter(choices)))
    if chosen not in choices:
        raise BadInput(f"Choose {name} from {', '.join(choices)}.")
    return chosen


def as_query(query: Mapping[str, Any]) -> QueryDict:
    """For links that keep what was asked."""
    kept = QueryDict(mutable=True)
    kept.update({name: value for name, value in query.items() if name != "format"})
    return kept


def narrowed(query: Mapping[str, Any], grouping: str, name: object) -> str:
    """The address of one group."""
    return "?" + as_query({key: value for key, value in query.items() if key != "by"} | {grouping: name}).urlencode()
