"""The coverage that a booking would cost."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from datetime import datetime

from dispatchcore.coverage.picture import Picture, picture
from dispatchcore.department.selectors import calendar
from dispatchcore.status.models import StatusRequest

Taken = Mapping[str, bool]  # by designator: whether the station's crew goes too


@dataclass(frozen=True)
class Effect:
    service: str
    name: str
    before: float
    after: float

    @property
    def points(self) -> float:
        return round(100 * (self.after - self.before), 1)


def effects(before: Picture, after: Picture) -> list[Effect]:
    return [Effect(each.code, each.name, before.share(each), after.share(each)) for each in before.services]


def cost_of_booking(taken: Taken, starts: datetime, ends: datetime, *, entry: int | None = None) -> list[Effect]:
    """On top of whatever else is booked then, apart from its own calendar `entry`. With no boxes, there is none."""
    county = picture(at=starts)
    if not county.grid.boxes:
        return []
    others = calendar(starts, ends).exclude(pk=entry or 0)
    before = _without(county, {name: with_crew for each in others for name, with_crew in each.taken.items()})
    return effects(before, _without(before, taken))


def cost_of_request(request: StatusRequest) -> list[Effect]:
    taken = {unit.designator: request.takes_crew for unit in request.units.all()}
    return cost_of_booking(taken, request.starts, request.ends, entry=request.calendar_entry_id)


def _without(county: Picture, taken: Taken) -> Picture:
    county = county.after((name, None) for name, with_crew in taken.items() if with_crew)
    return replace(
        county, posts=[replace(post, crews=()) if post.designator in taken else post for post in county.posts]
    )
