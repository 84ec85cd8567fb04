from collections.abc import Iterator, Sequence
from dataclasses import replace
from datetime import datetime, timedelta

from django.db.models import Q, QuerySet

from dispatchcore.coverage.picture import Picture
from dispatchcore.rules.access import Actor, Right
from dispatchcore.rules.wording import listed
from dispatchcore.status.models import StatusPeriod
from dispatchcore.web.downloads import Cell
from dispatchcore.web.scope import within
from staffing.transfers.models import Transfer

State = Transfer.State
SETTLE = timedelta(minutes=20)
HEADINGS = (
    "id made unit from_station to_station service state recommended covered_before covered_after reason directed_by "
    "consulted note dispatched_by call dispatched arrived ended outcome"
).split()


def transfers() -> QuerySet[Transfer]:
    return Transfer.objects.select_related("unit__type", "from_station", "to_station", "service__resource", "incident")


def log(
    *, unit: str = "", station: str = "", state: str = "", since: datetime | None = None, until: datetime | None = None
) -> QuerySet[Transfer]:
    filters = {"unit__designator__iexact": unit, "state": state, "made_at__gte": since, "made_at__lt": until}
    at_station = Q(from_station__number__iexact=station) | Q(to_station__number__iexact=station) if station else Q()
    return transfers().filter(at_station, **{name: value for name, value in filters.items() if value})


def exported(found: QuerySet[Transfer]) -> Iterator[list[Cell]]:
    for each in found.iterator():
        call = each.incident
        yield [
            *(each.pk, each.made_at, str(each.unit), each.from_station.number, each.to_station.number),
            *(
                each.service.code,
                each.state,
                each.recommended,
                round(each.covered_before, 4),
                round(each.covered_after, 4),
            ),
            *(each.reason, each.directed_by, each.consulted, each.note, each.dispatched_by),
            *((call.number, call.dispatched_at) if call else (None, None)),
            *(each.arrived_at, each.ended_at, each.outcome),
        ]


def directed_for(actor: Actor) -> list[Transfer]:
    """Those that the person can carry out: a battalion chief's leave from, or go to, the battalion."""
    if not actor.may(Right.CARRY_OUT):
        return []
    either = within(actor, Right.CARRY_OUT, "from_station") | within(actor, Right.CARRY_OUT, "to_station")
    return list(transfers().filter(either, state=State.DIRECTED).order_by("due_at"))


def why_return(county: Picture, open_transfers: Sequence[Transfer], now: datetime) -> dict[int, str]:
    """By id, for each covering unit that should go home."""
    covering = [each for each in open_transfers if each.state == State.COVERING]
    periods = {each.unit_id: each for each in StatusPeriod.as_at().filter(unit__in=[each.unit_id for each in covering])}
    return {each.pk: why for each in covering if (why := _why_return(county, each, periods[each.unit_id], now))}


def _why_return(county: Picture, transfer: Transfer, period: StatusPeriod, now: datetime) -> str:
    service, name, there = transfer.service, transfer.unit.designator, transfer.to_station_id
    if period.on_call:
        return ""
    if period.causes or period.restricted:
        return f"{name} is {period.status if period.causes else 'under a closest available restriction'}."
    if back := [post.designator for post in county.serving(service) if post.at == post.home == there]:
        return f"{listed(back)} {'is' if len(back) == 1 else 'are'} available again at {transfer.to_station}."
    if transfer.arrived_at and now - transfer.arrived_at < SETTLE:
        return ""
    posts = [replace(post, at=post.home) if post.designator == name else post for post in county.posts]
    at_home = replace(county, posts=posts).share(service)
    if at_home - county.share(service) > service.least_gain / 100:
        return f"{name} would now cover more from {transfer.from_station}."
    if there not in county.normally_staffed(service) and at_home >= county.normal(service) - 1e-9:
        return "Coverage is back to normal."
    return ""
