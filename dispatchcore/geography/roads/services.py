"""Importing and marking roads, and building the listings from them."""

import math
from collections.abc import Sequence
from pathlib import Path
from typing import Any

from django.db.models import Count, Sum

from dispatchcore.clock import jobs
from dispatchcore.clock.desk import writing
from dispatchcore.clock.models import Job
from dispatchcore.department.actors import actor_for
from dispatchcore.department.models import Station, User
from dispatchcore.department.selectors import department
from dispatchcore.geography import selectors
from dispatchcore.geography.models import Box, Challenge, Listing, Rebuild, RoadMap, RoadMark
from dispatchcore.geography.roads import osm
from dispatchcore.geography.roads import selectors as stored
from dispatchcore.geography.roads.network import Network
from dispatchcore.geography.roads.permitted import FARTHEST
from dispatchcore.geography.roads.routing import Router
from dispatchcore.geography.roads.tags import OPENED_BY_A_MARK, USE_WORDS, Use
from dispatchcore.geography.services import as_decided, publish_listings
from dispatchcore.journal.models import Topic
from dispatchcore.journal.services import record
from dispatchcore.rules.access import Actor, Right
from dispatchcore.rules.listings import Entry, Source, by_mileage
from dispatchcore.rules.refusals import BadInput, Conflict, Stale
from dispatchcore.rules.wording import counted, named
from dispatchcore.web import uploads
from dispatchcore.web.once import fingerprint_of

MOST_NAMED = 6
_MEASURED = (Source.IMPORTED, Source.STUDY)


def import_roads(*, actor: Actor, path: Path, name: str, progress: jobs.Progress = jobs.unwatched) -> str:
    """Returns what to say of it."""
    actor.require(Right.ADMINISTER)
    network, lacking = osm.read(path, progress)
    made = save_roads(actor=actor, network=network, name=name, credit=osm.CREDIT)
    said = f"Imported {made.roads:,} roads, with {made.nodes:,} nodes."
    if lacking:
        said += f" The file lacks {lacking:,} more, and roads are broken there, as at an extract's edge."
    return said


def save_roads(*, actor: Actor, network: Network, name: str, credit: str) -> RoadMap:
    """They replace those imported before. No listing changes until a rebuild is published."""
    actor.require(Right.ADMINISTER)
    content, counts = network.packed(), {"roads": len(network.names), "nodes": len(network.points)}
    with writing() as now:
        RoadMap.objects.defer("content").delete()
        made = RoadMap.objects.create(name=name[:255], credit=credit, at=now, content=content, **counts)
        record(actor, Topic.LISTING, f"Imported {made.roads:,} roads from {made.name}.")
        return made


def mark_road(*, actor: Actor, way: int, kind: str, note: str = "") -> str:
    """With no kind, the mark is taken off. Returns what was done."""
    actor.require(Right.ADMINISTER)
    road = stored.way_numbered(way)
    if kind and not road:
        raise BadInput(f"The map has no road numbered {way}.", field="way")
    if road and kind == RoadMark.Kind.PERMISSIBLE and road["mapped"] not in (Use.MAIN, *OPENED_BY_A_MARK):
        raise Conflict(f"{USE_WORDS[road['mapped']]}. No mark makes that permissible (GO 03-12 §1).", field="kind")
    with writing():
        before = RoadMark.objects.filter(way=way).first()
        if road and kind:
            RoadMark.objects.update_or_create(way=way, defaults={"name": road["name"], "kind": kind, "note": note})
            text = f"Marked {road['name']} (way {way}) as {kind}. {note}".strip()
        elif before:
            before.delete()
            text = f"Took the mark off {before.name} (way {way})."
        else:
            raise Conflict("That road has no mark.")
        record(actor, Topic.LISTING, text)
        return text


def rebuild(*, actor: Actor, progress: jobs.Progress = jobs.unwatched) -> Rebuild:
    """Works out every listing, outside the lock, and changes none."""
    actor.require(Right.ADMINISTER)
    progress(0.02, "Reading the roads")
    began, current, boxes = basis(), selectors.listings(), list(Box.objects.all())
    stations = list(Station.objects.filter(on_roster=True))
    listings, problems = _worked_out(stations, boxes, current, progress)
    decided, numbers, points = (
        as_decided(listings),
        {each.pk: each.number for each in stations},
        selectors.station_points(),
    )
    altered = {box: entries for box, entries in decided.items() if entries != current.get(box.pk, [])}
    companies, held = department().alarm_companies, selectors.rulings()
    changes: list[dict[str, Any]] = []
    for box, entries in altered.items():
        was = selectors.filled_out(box, current.get(box.pk, []), points)
        before, after = ([numbers[entry.station_id] for entry in each[:companies]] for each in (was, entries))
        if before != after:
            changes.append({"box": box.number, "before": before, "after": after, "decided": box.pk in held})
    changes.sort(key=lambda each: each["before"][:1] == each["after"][:1])  # a new first due matters most
    with writing() as now:
        Rebuild.objects.exclude(listings={}).update(listings={})
        told = {"at": now, "by": actor.name, "altered": len(altered), "changes": changes, "problems": problems}
        return Rebuild.objects.create(basis=began, listings={box.pk: each for box, each in altered.items()}, **told)


def publish(*, actor: Actor, made: Rebuild) -> Rebuild:
    actor.require(Right.ADMINISTER)
    with writing() as now:
        made = Rebuild.objects.get(pk=made.pk)
        if made.published_at:
            raise Conflict("It has already been published.")
        if is_stale(made):
            raise Stale("The roads, stations, boxes or listings have changed since it was worked out. Rebuild again.")
        boxes = Box.objects.in_bulk()
        listings = {boxes[int(pk)]: [Entry(*entry) for entry in entries] for pk, entries in made.listings.items()}
        publish_listings(actor=actor, listings=listings, because="Built from the roads", in_order=True)
        made.listings, made.published_at = {}, now
        made.save(update_fields=["listings", "published_at"])
        return made


def is_stale(made: Rebuild) -> bool:
    return made.basis != basis() or Rebuild.objects.filter(pk__gt=made.pk).exists()


def basis() -> str:
    return fingerprint_of(
        [
            list(RoadMap.objects.values_list("pk", "mark")),
            stored.marks(),
            list(Station.objects.filter(on_roster=True).values_list("pk", "latitude", "longitude", "mutual_aid")),
            list(Box.objects.values_list("pk", "latitude", "longitude")),
            Listing.objects.filter(ends=None).aggregate(Count("pk"), Sum("mark")),
            list(Challenge.objects.filter(state__in=Challenge.BINDING).values_list("pk")),
        ]
    )


def start_import(*, actor: Actor, file: Any) -> Job:
    actor.require(Right.ADMINISTER)
    osm.check_size(file.size)
    given = {"ticket": uploads.hold(actor, file.chunks()), "name": file.name}
    return Job.objects.create(kind="roads", given=given, user_id=actor.user_id)


def start_rebuild(*, actor: Actor) -> Job:
    actor.require(Right.ADMINISTER)
    if not stored.road_map():
        raise Conflict("Import the roads first.")
    waiting = Job.objects.filter(kind="rebuild", state=Job.State.WAITING).first()
    return waiting or Job.objects.create(kind="rebuild", given={}, user_id=actor.user_id)


@jobs.job("roads")
def _import(job: Job, progress: jobs.Progress) -> dict[str, Any]:
    actor = actor_for(User.objects.get(pk=job.user_id or 0))
    path = uploads.held(actor, job.given["ticket"])
    return {"done": import_roads(actor=actor, path=path, name=job.given["name"], progress=progress)}


@jobs.job("rebuild")
def _rebuild(job: Job, progress: jobs.Progress) -> dict[str, Any]:
    return {"rebuild": rebuild(actor=actor_for(User.objects.get(pk=job.user_id or 0)), progress=progress).pk}


def _worked_out(
    stations: list[Station], boxes: list[Box], current: dict[int, list[Entry]], progress: jobs.Progress
) -> tuple[dict[Box, Sequence[Entry]], list[dict[str, str]]]:
    """Where the roads give no answer, a measured figure is kept, and otherwise there is an estimate."""
    points, placed = selectors.station_points(), [box for box in boxes if box.point]
    homes = {station: point for station in stations if (point := points[station.pk])}
    router = Router(stored.roads(), list(homes.values()), [box.point for box in placed if box.point])
    far = f"is over {FARTHEST} mi from any permissible road"
    everything: list[Station | Box] = [*stations, *boxes]
    problems = [_problem(each, "has no position") for each in everything if each.latitude is None]
    trips = {}
    for place, station in enumerate(homes):
        progress(0.15 + 0.7 * place / len(homes), f"Finding the routes from {station}")
        miles, seconds = router.trips(place, mutual_aid=station.mutual_aid)
        if router.station_nodes[place] < 0 or (placed and math.isinf(miles.min())):
            problems.append(_problem(station, far if router.station_nodes[place] < 0 else "has no route to any box"))
        else:
            trips[station.pk] = miles.round(2).tolist(), seconds.round(1).tolist()

    progress(0.9, "Comparing the listings")
    listings: dict[Box, Sequence[Entry]] = {}
    neighbours, roads = selectors.mutual_aid(), Source.ROADS.value
    for place, box in enumerate(placed):
        found = {pk: Entry(pk, m[place], s[place], roads) for pk, (m, s) in trips.items() if m[place] < math.inf}
        cut_off = [station.number for station in stations if station.pk in trips and station.pk not in found]
        if router.box_nodes[place] < 0:
            problems.append(_problem(box, f"{far}, or is on an excluded one"))
        elif cut_off:
            some = named("Station", cut_off) if len(cut_off) <= MOST_NAMED else counted(len(cut_off), "station")
            problems.append(_problem(box, f"cannot be reached from {some if found else 'any station'}"))
        kept = {entry.station_id: entry for entry in current.get(box.pk, ()) if entry.source in _MEASURED}
        entries = (
            found.get(pk) or kept.get(pk) or selectors.estimate(pk, home, box.point) for pk, home in points.items()
        )
        listings[box] = by_mileage(filter(None, entries), neighbours)
    return listings, problems


def _problem(subject: Station | Box, what: str) -> dict[str, str]:
    return {"box": subject.number if isinstance(subject, Box) else "", "text": f"{subject} {what}."}
