"""Calls as the console, a call's page and the API show them."""

from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass

from django.db.models import Prefetch, Q, QuerySet

from dispatchcore.incidents.models import Bid, Gap, Incident, Prompt, UnitResponse
from dispatchcore.rules.dispatch.turnout import least_crew
from dispatchcore.rules.units import Category

State = UnitResponse.State
_URGENCY = list(Prompt.Kind.values)


@dataclass(frozen=True)
class UnitLine:
    response: UnitResponse
    due: int | None  # among like units still on the call, where there are several

    @property
    def counts(self) -> list[int]:
        """The crew counts offered as buttons."""
        category = self.response.unit.category
        if category is Category.COMMAND:
            return [1]
        least = 1 if category is Category.TERTIARY else least_crew(category)
        return sorted({*range(least, least + (4 if category is Category.SUPPRESSION else 3)), self.likeliest})

    @property
    def likeliest(self) -> int:
        return self.response.expected_crew or least_crew(self.response.unit.category)


@dataclass(frozen=True)
class CallView:
    incident: Incident
    units: list[UnitLine]
    gaps: list[Gap]
    bids: list[Bid]

    @property
    def active(self) -> list[UnitLine]:
        return [line for line in self.units if not line.response.ended_at]

    @property
    def awaiting(self) -> bool:
        return bool(self.gaps) or any(line.response.state == State.DISPATCHED for line in self.active)


def incidents() -> QuerySet[Incident]:
    responses = UnitResponse.objects.select_related("unit__type", "station", "covering", "resource", "failure")
    return Incident.objects.select_related(
        "call_type", "box", "opposite_box", "area", "within__incident"
    ).prefetch_related(
        Prefetch("event_units", UnitResponse.objects.select_related("unit")),
        Prefetch("responses", responses),
        Prefetch("gaps", Gap.objects.filter(closed_at=None).select_related("resource"), to_attr="open_gaps"),
        Prefetch("bids", Bid.objects.filter(state=Bid.State.PENDING).select_related("unit"), to_attr="open_bids"),
    )


def view_of(incident: Incident) -> CallView:
    """`incident` comes from `incidents`."""
    return CallView(incident, in_due_order(incident.responses.all()), incident.open_gaps, incident.open_bids)  # type: ignore[attr-defined]


def open_calls() -> list[CallView]:
    """Those that wait on a unit come first."""
    return sorted(map(view_of, incidents().filter(closed_at=None)), key=lambda call: not call.awaiting)


def in_due_order(responses: Iterable[UnitResponse]) -> list[UnitLine]:
    responses = list(responses)
    groups = list(dict.fromkeys(response.fills for response in responses))
    responses.sort(key=lambda r: (groups.index(r.fills), bool(r.ended_at), r.opposite, r.travel_order, r.pk))
    totals, seen = Counter(r.fills for r in responses if not r.ended_at), Counter[str]()
    lines = []
    for response in responses:
        seen[response.fills] += 1
        lines.append(
            UnitLine(response, seen[response.fills] if totals[response.fills] > 1 and not response.ended_at else None)
        )
    return lines


def open_prompts(scope: Q | None = None) -> list[Prompt]:
    """The most pressing first. A call's response checks go in the order of its listing (GO 03-11 §II.H)."""
    found = Prompt.objects.filter(scope or Q(), done_at=None).select_related("incident", "response__unit")
    return sorted(
        found,
        key=lambda p: (_URGENCY.index(p.kind), p.incident_id or 0, p.response.travel_order if p.response else 0, p.pk),
    )


def searched(words: str) -> QuerySet[Incident]:
    found = incidents()
    for word in words.split():
        exact = Q(call_type__code=word.upper()) | Q(box__number=word.upper())
        by_unit = Q(pk__in=UnitResponse.objects.filter(unit__designator=word.upper()).values("incident"))
        found = found.filter(Q(number__icontains=word) | Q(address__icontains=word) | exact | by_unit)
    return found
