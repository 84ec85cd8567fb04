"""Real roads (© OpenStreetMap contributors, ODbL), against NetworkX on the same permitted roads."""

import math
from itertools import pairwise
from random import Random
from statistics import mean

import networkx
import osmium
import pytest
from django.core.management import call_command

from dispatchcore.geography.models import Box
from dispatchcore.geography.roads.tags import At, Use, read_node, read_way
from dispatchcore.rules.dispatch.travel import straight_miles


def test_yuma_gives_listings_that_agree_with_networkx(county, public_data):
    file, points, gates, legs, houses = public_data / "roads" / "yuma.osm.pbf", {}, set(), [], []
    for each in osmium.FileProcessor(file, osmium.osm.NODE | osmium.osm.WAY):
        tags, refs = dict(each.tags), [each.id] if each.is_node() else [node.ref for node in each.nodes]
        if each.is_node():
            points[each.id] = each.lat, each.lon
            gates |= {each.id} if read_node(tags) & At.GATE else set()
        elif (way := read_way(tags)) and way.use <= Use.RESIDENTIAL:
            pairs = [*pairwise(refs)] * way.forward + [*pairwise(reversed(refs))] * way.backward
            legs += [(a, b, way.use is Use.MAIN) for a, b in pairs if a in points and b in points]
        if tags.get("amenity") == "fire_station":
            houses.append(tuple(mean(points[ref][axis] for ref in refs) for axis in (0, 1)))

    on_main = {node for a, b, main in legs if main for node in (a, b)}
    graph = networkx.DiGraph()
    for a, b, main in (leg for leg in legs if leg[0] not in gates):
        miles = straight_miles(points[a], points[b])
        if main or a not in on_main:
            graph.add_edge((a, "out"), (b, "out"), weight=miles)
        if not main and b not in on_main:
            graph.add_edge((a, "out" if a in on_main else "in"), (b, "in"), weight=miles)
    nodes = sorted({a for a, _, _ in legs} - gates)
    # Each is put on the node nearest its fire station, so that both start from the same place.
    doors = [min(nodes, key=lambda node: straight_miles(points[node], house)) for house in houses]
    for number, door in enumerate(doors):
        county.add_station(str(number), latitude=points[door][0], longitude=points[door][1])
    targets = Random(12).sample(nodes, 150)
    Box.objects.bulk_create(Box(number=str(n), latitude=points[n][0], longitude=points[n][1]) for n in targets)

    call_command("import_roads", file)
    call_command("build_listings")

    trees = [networkx.single_source_dijkstra_path_length(graph, (door, "out")) for door in doors]
    compared = 0
    for target in targets:
        listing = {each["station"]: each for each in county.get(f"boxes/{target}/listing/")}
        for number, tree in enumerate(trees):
            miles = min(tree.get((target, layer), math.inf) for layer in ("out", "in"))
            found = listing[str(number)]
            assert found["origin"] == ("roads" if miles < math.inf else "estimate"), (number, target)
            if miles < math.inf:
                compared += 1
                assert found["miles"] == pytest.approx(miles, abs=0.011), (number, target)
    assert len(houses) == 7
    assert compared > 700
