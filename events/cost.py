"""What saying yes to an event would cost."""

from dataclasses import dataclass, replace

from django.db.models import Q

from dispatchcore.clock import desk
from dispatchcore.coverage.cost import Effect, Taken, cost_of_booking
from dispatchcore.department.models import CalendarEntry, Station, Unit
from dispatchcore.department.selectors import calendar, in_order
from dispatchcore.rules.status import Cause, Loss
from dispatchcore.status.facts import StationFacts, gather
from dispatchcore.status.models import StatusRequest
from events.models import Event, EventUnit
from events.selectors import units_of


@dataclass(frozen=True)
class Clash:
    what: str
    link: str
    units: list[str]
    booked: bool  # or else only asked for


@dataclass(frozen=True)
class AtStation:
    station: Station
    loses: list[str]
    keeps: list[str]  # primary units

    @property
    def bare(self) -> bool:
        return not self.keeps


@dataclass(frozen=True)
class Cost:
    clashes: list[Clash]
    stations: list[AtStation]
    meanwhile: list[CalendarEntry]
    coverage: list[Effect]


def cost_of(event: Event) -> Cost:
    """On the staffing now reported, with whatever else is booked at any time during the event."""
    starts, ends = event.span
    own, during = units_of(event), Q(starts__lt=ends, ends__gt=starts)
    entries = list(calendar(starts, ends).exclude(pk=event.calendar_entry_id or 0))
    requests = list(StatusRequest.objects.filter(during, state=StatusRequest.State.PENDING).prefetch_related("units"))
    asked = Event.objects.filter(during, state=Event.State.REQUESTED, calendar_entry=None).exclude(pk=event.pk)

    def shared(units: list[Unit]) -> list[str]:
        return [str(each) for each in own if each.unit in units]

    clashes = [Clash(str(each), each.link, shared(list(each.units.all())), True) for each in entries]
    for other in asked.prefetch_related("units__unit"):
        clashes.append(Clash(str(other), other.get_absolute_url(), shared([u.unit for u in other.units.all()]), False))
    gone = {name: with_crew for each in entries for name, with_crew in each.taken.items()}
    for request in requests:
        clashes.append(Clash(str(request), request.get_absolute_url(), shared(list(request.units.all())), False))
    stations = [_at(station, event, gone, _taken(own)) for station in in_order({each.unit.station for each in own})]
    coverage = cost_of_booking(_taken(own), starts, ends, entry=event.calendar_entry_id)
    return Cost([clash for clash in clashes if clash.units], stations, entries, coverage)


def _taken(units: list[EventUnit]) -> dict[str, bool]:
    return {each.unit.designator: not each.extra_crew for each in units}


def _at(station: Station, event: Event, gone: Taken, wanted: Taken) -> AtStation:
    facts = gather(station, max(desk.now(), event.span[0]))
    # Today's calls, drills and details will be over by then.
    passing = (Cause.DETAIL, Cause.TRAINING)
    at_rest = [
        replace(
            each,
            call="",
            covering="",
            aboard=None,
            losses=tuple(loss for loss in each.losses if loss.cause not in passing),
        )
        for each in facts.unit_facts
    ]
    before = _without(replace(facts, unit_facts=at_rest), gone)
    after = _without(before, wanted)
    had = [unit for unit in facts.units if before.standings[unit.designator].available]
    left = [unit for unit in had if after.standings[unit.designator].available]
    return AtStation(station, [str(u) for u in had if u not in left], [str(u) for u in left if u.is_primary])


def _without(facts: StationFacts, taken: Taken) -> StationFacts:
    for takes_crew in (True, False):
        names = [name for name, with_crew in taken.items() if with_crew == takes_crew]
        facts = facts.with_loss(names, Loss(Cause.DETAIL, "booked", takes_crew))
    return facts
