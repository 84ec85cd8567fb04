"""The sample county's roads, the listings that follow from them, and a challenge."""

from random import Random

from demo.boxes import COLUMNS, ROWS
from demo.county import GENERATOR, OWN_STATION
from demo.names import BIRDS, TREES
from dispatchcore.department.actors import actor_for
from dispatchcore.department.models import Station, User
from dispatchcore.geography.challenges import services as challenges
from dispatchcore.geography.due import close_calls
from dispatchcore.geography.models import Box
from dispatchcore.geography.roads import services
from dispatchcore.geography.roads.network import Network
from dispatchcore.geography.roads.selectors import route
from dispatchcore.geography.roads.tags import Way, read_node, read_way
from dispatchcore.rules.access import Role

BLOCK = 3  # boxes between one main road and the next
RAILROAD, GATED = 33, (47, 38)  # a row of level crossings; a box with a gate on every side


def build(rng: Random) -> None:
    """A street joins each box to the next, with a bend between them."""
    points = [box.point for box in Box.objects.order_by("number") if box.point]
    nodes: dict[int, tuple[float, float, int]] = {}
    ways: dict[int, tuple[str, Way, list[int]]] = {}
    for place, point in enumerate(points):
        row, column = divmod(place, COLUMNS)
        signals = row % BLOCK == column % BLOCK == 1 and rng.random() < 0.7
        nodes[place] = *point, read_node({"highway": "traffic_signals"} if signals else {})
    lines = [[row * COLUMNS + column for column in range(COLUMNS)] for row in range(ROWS)]
    for number, line in [*enumerate(lines), *enumerate(map(list, zip(*lines, strict=True)))]:
        across, main = line[1] - line[0] == 1, number % BLOCK == 1
        tags = _tags(number)
        name = f"{(TREES if across else BIRDS)[number % len(TREES if across else BIRDS)]} {_ENDINGS[main][across]}"
        for start in range(1 - BLOCK, len(line), BLOCK):
            refs: list[int] = []
            for node in line[max(start, 0) : start + BLOCK + 1]:
                if refs:
                    nodes[len(nodes)] = _bend(rng, nodes, refs[-1], node, main)
                    refs.append(len(nodes) - 1)
                refs.append(node)
            way = read_way(tags)
            if way and refs[1:]:
                ways[len(ways) + 1] = name, way, refs
    services.save_roads(
        actor=GENERATOR, network=Network.of(ways, nodes), name="a generated map", credit="Generated roads"
    )
    for use, kind, note in ((0, "hazardous", "Blind curve at the quarry"), (1, "permissible", "The main way through")):
        way_id = rng.choice([pk for pk, (_, way, refs) in ways.items() if way.use == use and len(refs) > 2 * BLOCK])
        services.mark_road(actor=GENERATOR, way=way_id, kind=kind, note=note)
    services.publish(actor=GENERATOR, made=services.rebuild(actor=GENERATOR))


def challenge() -> None:
    """Signed by the volunteer chief, and waiting for the battalion chief."""
    own, chief = Station.objects.get(number=OWN_STATION), actor_for(User.objects.get(username=Role.VOLUNTEER_CHIEF))
    close = next(each for each in close_calls(first_due=True, at=[own.pk]) if each.behind.station == own)
    routes = {station: route(station, close.box).segments for station in (own, close.ahead.station)}
    made = challenges.open_challenge(
        actor=chief,
        box=close.box,
        company=own,
        against=[close.ahead.station],
        mileage_point=f"The corner on {routes[own][-1].street}",
        grounds="Our route is a little longer, but it is on faster roads. We ask for a time and safety study.",
    )
    for station, segments in routes.items():
        challenges.save_worksheet(actor=chief, challenge=made, station=station, segments=segments)
    challenges.sign(actor=chief, challenge=made)


_ENDINGS = (("Lane", "Street"), ("Avenue", "Road"))


def _tags(number: int) -> dict[str, str]:
    if number % BLOCK != 1:
        return {"highway": "residential", "maxspeed": "30 mph"}
    if number % (3 * BLOCK) == 1:
        return {"highway": "primary", "maxspeed": "55 mph", "lanes": "4"}
    return {"highway": "secondary", "maxspeed": "45 mph"}


def _bend(
    rng: Random, nodes: dict[int, tuple[float, float, int]], a: int, b: int, main: bool
) -> tuple[float, float, int]:
    tags = {"traffic_calming": "hump"} if not main and rng.random() < 0.15 else {}
    tags |= {"railway": "level_crossing"} if (a // COLUMNS, b // COLUMNS) == (RAILROAD, RAILROAD + 1) else {}
    tags |= {"barrier": "gate"} if GATED[0] * COLUMNS + GATED[1] in (a, b) else {}
    latitude, longitude = ((nodes[a][i] + nodes[b][i]) / 2 + rng.gauss(0, 0.0002 if main else 0.0005) for i in (0, 1))
    return latitude, longitude, read_node(tags)
