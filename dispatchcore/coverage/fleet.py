"""The county's units as coverage sees them: where each runs from, and with which crews."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace

from dispatchcore.incidents.models import UnitResponse
from dispatchcore.rules.crews import FreeCrew
from dispatchcore.rules.dispatch.patterns import Care, Resource
from dispatchcore.rules.matching import match
from dispatchcore.rules.units import Als, Category
from dispatchcore.status.models import StatusPeriod
from dispatchcore.status.models.history import unpacked


@dataclass(frozen=True, slots=True)
class Post:
    designator: str
    type: str
    home: int
    at: int  # a unit that is on its way to a transfer counts as there, so that the gap is not filled twice
    crews: tuple[FreeCrew, ...]  # none, if it cannot be sent
    als_unit: bool = False
    secondary: bool = False
    specialty: bool = False
    restricted: bool = False
    on_the_way: bool = False

    def crews_for(self, resource: Resource) -> list[str]:
        fits = self.type in resource.types
        return [crew.key for crew in self.crews if fits and (crew.als or resource.care is not Care.ALS)]

    def could_serve(self, resource: Resource) -> bool:
        return self.type in resource.types and (self.als_unit or resource.care is not Care.ALS)


def fleet(*, at_rest: bool = False) -> list[Post]:
    """`at_rest` is for a time to come: calls, drills and details are over, and everyone is home."""
    transfers = UnitResponse.objects.filter(ended_at=None, incident__covers__isnull=False)
    bound = {} if at_rest else dict(transfers.values_list("unit_id", "incident__covers"))
    rows = (
        StatusPeriod.as_at()
        .exclude(unit__type__category=Category.COMMAND)
        .order_by("unit__designator")
        .values_list(
            *"unit_id unit__designator unit__type__code unit__type__als unit__type__category".split(),
            *"unit__type__specialty station_id covering_id available divertible restricted ready".split(),
            *(["causes", "crews", "als"] if at_rest else []),
        )
    )
    posts = []
    for pk, name, code, als, category, specialty, home, covering, can_go, divertible, limited, ready, *more in rows:
        on_the_way = pk in bound and divertible
        at, crews = bound[pk] if on_the_way else covering or home, unpacked(ready) if can_go or on_the_way else ()
        if more:
            causes, keys, has_als = more
            at, crews = (
                home,
                crews or tuple(FreeCrew(k, 0, has_als) for k in keys if set(causes) <= {"detail", "training"}),
            )
        secondary = category == Category.SECONDARY
        posts.append(
            Post(name, code, home, at, crews, als != Als.NEVER, secondary, bool(specialty), limited, on_the_way)
        )
    return posts


def by_home(posts: Iterable[Post]) -> dict[int, list[Post]]:
    houses = defaultdict(list)
    for post in posts:
        houses[post.home].append(post)
    return houses


def able_together(posts: Sequence[Post], resource: Resource) -> list[Post]:
    """As many as could go at once, favouring the earlier. Vehicles would overstate it, since several share a crew."""
    able = [(post, [(post.home, key) for key in keys]) for post in posts if (keys := post.crews_for(resource))]
    crews = list(dict.fromkeys(crew for _, options in able for crew in options))
    going = match([[crews.index(crew) for crew in options] for _, options in able]).values()
    return [able[place][0] for place in sorted(going)]


def moved(posts: Sequence[Post], designator: str, to: int | None) -> list[Post]:
    """After a unit leaves with its crew for another station or, with none, out of the picture."""
    unit = next((post for post in posts if post.designator == designator), None)
    if unit is None or not unit.crews:
        return list(posts)
    house = [post for post in posts if post.home == unit.home]
    uses = Counter(crew.key for post in house for crew in post.crews)
    als = {crew.key for post in house for crew in post.crews if crew.als}
    # As the status rules choose: an ALS unit takes its clinician, and else the crew with the fewest other uses goes.
    crew = min(unit.crews, key=lambda each: ((each.key in als) != unit.als_unit, uses[each.key]))

    def after(post: Post) -> Post:
        if post is unit:
            return replace(post, crews=()) if to is None else replace(post, at=to, crews=(crew,))
        if post.home == unit.home:
            return replace(post, crews=tuple(each for each in post.crews if each.key != crew.key))
        return post

    return [after(post) for post in posts]
