"""Coverage at one moment: which boxes have an available unit within each service's limit."""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from datetime import datetime
from typing import Any, Self

import numpy as np
from numpy.typing import NDArray

from dispatchcore.clock import desk
from dispatchcore.coverage.demand import demand
from dispatchcore.coverage.fleet import Post, fleet, moved
from dispatchcore.coverage.grid import Floats, Grid, grid
from dispatchcore.coverage.models import Service
from dispatchcore.rules.refusals import BadInput
from dispatchcore.rules.wording import listed


@dataclass(frozen=True, eq=False)
class Picture:
    grid: Grid
    demand: Floats
    demand_from: str
    services: list[Service]
    posts: list[Post]

    def service(self, code: str) -> Service:
        if found := next((each for each in self.services if each.code == code), None):
            return found
        raise BadInput(f"The service is {listed((each.code for each in self.services), 'or')}.", field="service")

    def post(self, designator: str) -> Post | None:
        return next((post for post in self.posts if post.designator == designator), None)

    def serving(self, service: Service) -> list[Post]:
        resource = service.resource.rule
        return [post for post in self.posts if post.crews_for(resource)]

    def staffed(self, service: Service) -> set[int]:
        return {post.at for post in self.serving(service)}

    def normally_staffed(self, service: Service) -> set[int]:
        resource = service.resource.rule
        return {post.home for post in self.posts if post.could_serve(resource)}

    def seconds(self, stations: Iterable[int]) -> Floats:
        """For each box, from the closest of these."""
        rows = [self.grid.row_of[station] for station in stations if station in self.grid.row_of]
        return np.asarray(self.grid.seconds[rows].min(axis=0, initial=np.inf))

    def covered(self, service: Service, stations: Iterable[int] | None = None) -> NDArray[np.bool_]:
        return self.seconds(self.staffed(service) if stations is None else stations) <= service.limit

    def share(self, service: Service, stations: Iterable[int] | None = None) -> float:
        return round(float(self.demand[self.covered(service, stations)].sum()), 12)

    def normal(self, service: Service) -> float:
        """With every unit on the roster at home and available."""
        return self.share(service, self.normally_staffed(service))

    def after(self, moves: Iterable[tuple[str, int | None]]) -> Self:
        posts = self.posts
        for designator, to in moves:
            posts = moved(posts, designator, to)
        return replace(self, posts=posts)

    def drawn(self, service: Service) -> dict[str, Any]:
        """What the map needs, beside its cells."""
        seconds, units = self.seconds(self.staffed(service)), dict[int, list[str]]()
        for post in self.serving(service):
            units.setdefault(post.at, []).append(f"{post.designator}{' (on its way)' if post.on_the_way else ''}")
        normal = self.normally_staffed(service)
        return {
            "limit": service.limit,
            "seconds": np.where(np.isinf(seconds), -1, np.ceil(seconds)).astype(int).tolist(),
            "posts": [
                [number, latitude, longitude, units.get(pk, []), pk in normal]
                for pk, number, latitude, longitude in self.grid.stations
                if latitude is not None and longitude is not None
            ],
        }


def picture(*, at: datetime | None = None) -> Picture:
    """Now; or with `at`, at a time to come, on the staffing now reported."""
    county, now = grid(), desk.now()
    shares, source = demand(county, at or now, now)
    return Picture(county, shares, source, list(Service.objects.select_related("resource")), fleet(at_rest=bool(at)))
