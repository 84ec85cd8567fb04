"""Reads an OpenStreetMap file. Its content decides how, never its name."""

from collections.abc import Sequence
from pathlib import Path

from dispatchcore.clock.jobs import Progress, unwatched
from dispatchcore.geography.roads.network import Network
from dispatchcore.geography.roads.tags import Way, read_node, read_way
from dispatchcore.rules.refusals import BadInput

MOST_BYTES, MOST_NODES = 250 * 1024 * 1024, 2_000_000
CREDIT = "© OpenStreetMap contributors (ODbL)"
_TOO_LARGE = "Cut out your county and its neighbours, and import that."


def check_size(size: int) -> None:
    if size > MOST_BYTES:
        raise BadInput(f"The file is larger than {MOST_BYTES // 2**20} MB. {_TOO_LARGE}", field="file")


def read(path: Path, progress: Progress = unwatched) -> tuple[Network, int]:
    """With the number of nodes that the roads name and the file lacks."""
    import osmium  # here, so that start-up stays quick

    check_size(path.stat().st_size)
    file = osmium.io.File(str(path.resolve()), _format(path))
    ways: dict[int, tuple[str, Way, Sequence[int]]] = {}
    wanted: set[int] = set()
    nodes: dict[int, tuple[float, float, int]] = {}
    try:
        # Twice through, so that the order of nodes and ways in the file does not matter.
        for way in osmium.FileProcessor(file, osmium.osm.WAY).with_filter(osmium.filter.KeyFilter("highway")):
            assert isinstance(way, osmium.osm.Way)
            if way.visible and (facts := read_way(tags := dict(way.tags))):
                refs = [node.ref for node in way.nodes]
                ways[way.id] = (tags.get("name") or tags.get("ref") or "Unnamed road")[:200], facts, refs
                wanted.update(refs)
                progress(0.2, "Reading the roads")
                if len(wanted) > MOST_NODES:
                    raise BadInput(f"Its roads have more than {MOST_NODES:,} nodes. {_TOO_LARGE}", field="file")
        reader = osmium.FileProcessor(file, osmium.osm.NODE)
        if wanted and min(wanted) > 0 and max(wanted) < 2**36:  # what its quick filter can hold
            reader = reader.with_filter(osmium.filter.IdFilter(wanted))
        for node in reader if wanted else ():
            assert isinstance(node, osmium.osm.Node)
            if node.id in wanted and node.location.valid():
                nodes[node.id] = node.lat, node.lon, read_node(dict(node.tags)) if len(node.tags) else 0
                progress(0.3 + 0.6 * len(nodes) / len(wanted), "Reading their points")
    except (RuntimeError, ValueError, IndexError, osmium.InvalidLocationError) as error:
        raise BadInput(f"The file is damaged, or is not OpenStreetMap data: {error}", field="file") from None
    if not len((network := Network.of(ways, nodes)).pieces):
        raise BadInput("The file has no roads, or lacks their nodes. Export the ways with their nodes.", field="file")
    return network, len(wanted) - len(nodes)


def _format(path: Path) -> str:
    with path.open("rb") as file:
        head = file.read(64)
    if b"OSMHeader" in head:
        return "pbf"
    if head.lstrip(b"\xef\xbb\xbf\xff\xfe\0 \t\r\n").startswith(b"<"):
        return "osm"
    packed = head.startswith((b"\x1f\x8b", b"BZh", b"PK"))
    advice = "Unpack it first." if packed else "Give an .osm or .osm.pbf file."
    raise BadInput(f"This is not OpenStreetMap data. {advice}", field="file")
