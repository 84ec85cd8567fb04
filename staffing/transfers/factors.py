"""Which units may be moved, and the factors of GO 03-11 §III.K.6.c that keep one at home."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from datetime import datetime, timedelta
from functools import cached_property

import numpy as np
from django.db.models import Q, QuerySet

from dispatchcore.coverage.fleet import Post, able_together, by_home, moved
from dispatchcore.coverage.grid import Floats
from dispatchcore.coverage.models import Service
from dispatchcore.coverage.picture import Picture
from dispatchcore.department.selectors import calendar
from dispatchcore.incidents.models import Incident
from dispatchcore.incidents.plans import Addition, plan_addition
from dispatchcore.rules.wording import listed
from staffing.transfers.models import Transfer
from staffing.transfers.optimum import Array

REST = timedelta(minutes=30)
BOOKED_WITHIN = timedelta(hours=2)
SAME = 1e-9  # shares of demand that differ by less are equal


@dataclass(frozen=True, eq=False)
class Leaving:
    """One unit's leaving its station, after any that are listed before it."""

    post: Post
    second_crew: bool  # another unit of the service stays
    stands_down: list[Post]  # those left with no crew
    held: str  # why it is not proposed at all
    limits: list[tuple[Array, str]]  # the stations to which it is not proposed, and why

    @property
    def reluctance(self) -> int:
        return 2 * (not self.second_crew) + any(post.secondary for post in self.stands_down)

    def objections(self, row: int) -> list[str]:
        return [why for why in (self.held, *(why for barred, why in self.limits if barred[row])) if why]


def growing_fires() -> QuerySet[Incident]:
    grown = Q(working_fire=True) | Q(alarm__gt=1)
    return Incident.objects.filter(grown, closed_at=None, box__isnull=False).select_related("call_type", "box")


class Factors:
    def __init__(self, county: Picture, service: Service, now: datetime, carrying_out: int = 0) -> None:
        self.county, self.service, self.now, self._carrying_out = county, service, now, carrying_out
        self.resource, self.houses = service.resource.rule, by_home(county.posts)
        self._others = [(each, each.resource.rule) for each in county.services if each != service]
        self._reaching: dict[int, tuple[set[int], Array]] = {}

    @cached_property
    def reach(self) -> Array:
        return self.county.grid.seconds <= self.service.limit

    @cached_property
    def present(self) -> Array:
        counts = np.zeros(len(self.county.grid.stations), dtype=int)
        for house in self.houses.values():
            for post in able_together(house, self.resource):
                counts[self.county.grid.row_of[post.at]] += 1
        return counts

    @cached_property
    def gains(self) -> Floats:
        """For each station: the demand, now uncovered, that a unit there would cover."""
        return np.asarray(self.reach[:, self._uncovered] @ self.county.demand[self._uncovered])

    def each_leaving(self) -> Iterator[Leaving]:
        """Station by station, the units that could leave one after another. The last may be a held one."""
        for house in self.houses.values():
            while choices := [self.leaving(post, house) for post in house if self._is_free(post)]:
                best = min(
                    choices,
                    key=lambda each: (bool(each.held), len(each.limits), each.reluctance, self._rank(each.post)),
                )
                yield best
                if best.held:
                    break
                house = moved(house, best.post.designator, None)

    def leaving(self, post: Post, house: Sequence[Post] | None = None) -> Leaving:
        house = self.houses[post.home] if house is None else house
        after = moved(house, post.designator, None)
        down = [was for was, now in zip(house, after, strict=True) if was.crews and not now.crews and was is not post]
        stays = any(each.crews_for(self.resource) and each.at == post.home for each in after)
        limits = [*self._near_fires([post, *down]), *self._other_services(post, house, after)]
        return Leaving(post, stays, down, self._held(post, down), limits)

    def loss_beside(self, unit: str, others: Sequence[str]) -> tuple[float, str]:
        """The most that another service loses by one unit's leaving, once the others have left; and that in words."""
        before = self.county.after((name, None) for name in others)
        after, worst = before.after([(unit, None)]), (0.0, "")
        for service, _ in self._others:
            had = before.staffed(service)
            if (loss := self._lost(service, had, had - after.staffed(service))) > worst[0]:
                worst = loss, _would_lose(service, loss, f" with {listed(others)} gone too")
        return worst

    def win_beside(self, row: int, others: Sequence[int]) -> float:
        """The demand, now uncovered, that a unit at one station would cover and units at the others would not."""
        return float(self.county.demand[self._uncovered & self.reach[row] & ~self.reach[list(others)].any(0)].sum())

    def objection_beside(self, move: tuple[str, int], others: Sequence[tuple[str, int]]) -> str:
        """Each move of a set, a unit and a station's row, is judged as if it were made last."""
        if not others:
            return ""
        loss, why = self.loss_beside(move[0], [name for name, _ in others])
        return why if self.win_beside(move[1], [row for _, row in others]) < loss - SAME else ""

    @cached_property
    def _uncovered(self) -> Array:
        return ~self.county.covered(self.service)

    def _is_free(self, post: Post) -> bool:
        return bool(post.crews_for(self.resource)) and post.at == post.home and not post.restricted

    def _rank(self, post: Post) -> tuple[bool, int]:
        """A plain unit goes before a paramedic or dual-purpose one."""
        return post.als_unit, self.resource.types.index(post.type)

    def _held(self, post: Post, down: list[Post]) -> str:
        if specialty := [each.designator for each in down if each.specialty]:
            return f"its crew is the only one for {listed(specialty)} (§III.K.6.c.7)"
        return next(
            (self._spoken_for[each.designator] for each in (post, *down) if each.designator in self._spoken_for), ""
        )

    @cached_property
    def _spoken_for(self) -> dict[str, str]:
        booked = calendar(self.now, self.now + BOOKED_WITHIN).filter(ends__gt=self.now, units__isnull=False)
        found = {
            name: f"{name} is booked for {title}" for name, title in booked.values_list("units__designator", "title")
        }
        recent = Transfer.objects.filter(
            Q(state=Transfer.State.DIRECTED) | Q(ended_at__gt=self.now - REST, incident__isnull=False)
        )
        for name, ended in recent.exclude(pk=self._carrying_out).values_list("unit__designator", "ended_at"):
            found[name] = (
                f"{name} was on a transfer in the last half hour" if ended else f"{name} has a directed transfer"
            )
        return found

    @cached_property
    def _next_alarms(self) -> list[tuple[Incident, set[str]]]:
        plans = [plan_addition(fire, Addition(alarm=fire.alarm + 1), self.now) for fire in growing_fires()]
        return [(plan.incident, {seat.unit.designator for seat in plan.selection.seats}) for plan in plans]

    def _near_fires(self, going: list[Post]) -> Iterator[tuple[Array, str]]:
        """A unit that is due on the next alarm may move toward the fire, and never away from it."""
        grid = self.county.grid
        for fire, due in self._next_alarms:
            to_the_fire = grid.seconds[:, grid.column_of[fire.box_id or 0]]
            for post in (post for post in going if post.designator in due):
                farther = to_the_fire > to_the_fire[grid.row_of[post.home]]
                why = f"{post.designator} is due on the next alarm at {fire.address} (§III.K.6.c.8)"
                yield farther if post is going[0] else np.ones_like(farther), why

    def _other_services(self, post: Post, house: Sequence[Post], after: list[Post]) -> Iterator[tuple[Array, str]]:
        """A crew is not taken from a service that would lose more than this one wins."""
        for service, resource in self._others:
            had, has = (
                any(each.crews_for(resource) and each.at == post.home for each in posts) for posts in (house, after)
            )
            if had and not has and (loss := self._lost(service, self._cover(service)[0], {post.home})):
                yield self.gains < loss - SAME, _would_lose(service, loss)

    def _cover(self, service: Service) -> tuple[set[int], Array]:
        """The stations that have the service now, and how many of them reach each box."""
        if service.pk not in self._reaching:
            staffed = self.county.staffed(service)
            self._reaching[service.pk] = staffed, self._reached_by(service, staffed)
        return self._reaching[service.pk]

    def _reached_by(self, service: Service, stations: set[int]) -> Array:
        grid = self.county.grid
        return np.asarray((grid.seconds[[grid.row_of[each] for each in stations]] <= service.limit).sum(axis=0))

    def _lost(self, service: Service, had: set[int], emptied: set[int]) -> float:
        """The demand that, of the stations which had the service, only the emptied ones reach."""
        if not emptied:
            return 0
        staffed, reaching = self._cover(service)
        left = reaching - self._reached_by(service, staffed - had)
        return float(self.county.demand[(left > 0) & (left == self._reached_by(service, emptied))].sum())


def _would_lose(service: Service, loss: float, beside: str = "") -> str:
    return f"{service} would lose {100 * loss:.1f} points{beside} (§III.K.6.c.2-4)"
