"""The shape of a response pattern (GO 03-11 §III). The patterns themselves are data that PSC edits."""

from dataclasses import dataclass

from dispatchcore.rules.wording import Labelled


class Circumstance(Labelled):
    RURAL = "rural", "N or R box"
    FIRE_DANGER = "fire_danger", "Fire danger class 3 to 5"
    ROADWAY = "roadway", "On a roadway"
    HIGHWAY = "highway", "Limited access highway"
    POTOMAC = "potomac", "On the Potomac"
    BETWEEN_STATIONS = "between_stations", "Between Metro stations"
    INNER_LOOP = "inner_loop", "Wilson Bridge, inner loop"
    OUTER_LOOP = "outer_loop", "Wilson Bridge, outer loop"
    BRIDGE = "bridge", "Wilson Bridge, either loop"
    INJURIES = "injuries", "Injuries reported"
    SCENE_SAFE = "scene_safe", "Police say the scene is safe"
    EXPLOSIVE = "explosive", "Could be explosive"
    IN_EVENT = "in_event", "Inside the event's bounds"
    OUTSIDE_EVENT = "outside_event", "Outside the event's bounds"
    HIGH_RISE = "high_rise", "High rise with its second alarm not yet filled out"


# These follow from the box, the day or the incident, so nobody ticks them.
DERIVED = frozenset({Circumstance.RURAL, Circumstance.FIRE_DANGER, Circumstance.BRIDGE, Circumstance.HIGH_RISE})
HIGH_FIRE_DANGER = 3


def with_implied(given: frozenset[Circumstance]) -> frozenset[Circumstance]:
    found = set(given)
    if found & {Circumstance.INNER_LOOP, Circumstance.OUTER_LOOP}:
        found |= {Circumstance.BRIDGE, Circumstance.HIGHWAY}
    if Circumstance.HIGHWAY in found:
        found.add(Circumstance.ROADWAY)
    return frozenset(found)


class Care(Labelled):
    ANY = "any", "With or without an ALS clinician"
    ALS = "als", "Only with an ALS clinician"
    BLS = "bls", "Only with no ALS clinician"


class Test(Labelled):
    """What a line depends on. X is the line's other resource, and N its number."""

    OVER = "over", "The closest X is over N seconds away, or there is none"
    WITHIN = "within", "The closest X is within N seconds"
    OVER_AND_CLOSER = "over_and_closer", "The closest X is over N seconds away, and this unit is closer"
    NO_FARTHER = "no_farther", "No X on the call is closer than this unit"
    FEWER = "fewer", "The lines above send fewer than N of X"
    FEWER_PEOPLE = "fewer_people", "The lines above send fewer than N people"
    LAST_IS = "last_is", "The line above sends an X"


class Response(Labelled):
    RESPOND = "respond", "Respond (emergency)"
    PROCEED = "proceed", "Proceed (non-emergency)"
    NOTIFY = "notify", "Notification only"


@dataclass(frozen=True)
class Resource:
    """What a slot asks for."""

    code: str
    name: str
    types: tuple[str, ...]  # of units equally close, the earlier type goes
    care: Care = Care.ANY
    specialty: bool = False
    stand_ins: tuple[str, ...] = ()


@dataclass(frozen=True)
class Line:
    resource: Resource
    count: int = 1
    task: str = ""
    opposite: bool = False
    test: Test | None = None
    of: Resource | None = None
    number: int = 0


@dataclass(frozen=True)
class Pattern:
    """The lines that apply in a call's circumstances."""

    lines: tuple[Line, ...]
    ambulance_first: bool = False
    emergency: bool = True
    stand_in_allowed: bool = False
