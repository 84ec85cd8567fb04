import gzip

import pytest
from django.core.management import CommandError, call_command

from dispatchcore.clock import jobs
from dispatchcore.geography.models import RoadMap
from dispatchcore.rules.dispatch.travel import seconds_for

CUT = (1, 0), (2, 0), (3, 0)


@pytest.fixture
def loop(drawn):
    """From 823 to the box is 6 miles round by the main road, and 4 by whatever is drawn along CUT."""
    drawn.road((0, 0), (1, 0), (1, 1), (3, 1), (3, 0), (4, 0))
    drawn.station("823", (0, 0))
    drawn.box((4, 0))
    return drawn


@pytest.mark.parametrize(
    ("tags", "miles"),
    [
        ({"highway": "tertiary"}, 4),
        ({"oneway": "yes"}, 4),
        ({"oneway": "-1"}, 6),
        ({"highway": "residential"}, 6),
        ({"highway": "service"}, 6),
        ({"highway": "service", "service": "parking_aisle"}, 6),
        ({"highway": "service", "service": "driveway"}, 6),
        ({"access": "private"}, 6),
        ({"access": "private", "motor_vehicle": "yes"}, 4),
        ({"highway": "footway"}, 6),
    ],
)
def test_each_exclusion(loop, tags, miles):
    loop.road(*CUT, **tags)
    loop.build()
    assert loop.trip() == (miles, miles * 120, "roads")


@pytest.mark.parametrize(("barrier", "miles"), [("gate", 6), ("lift_gate", 6), ("bollard", 6), ("toll_booth", 4)])
def test_no_route_passes_a_gate(loop, barrier, miles):
    loop.road(*CUT)
    loop.at((2, 0), barrier=barrier)
    loop.build()
    assert loop.trip()[0] == miles


@pytest.mark.parametrize(
    ("highway", "kind", "miles"),
    [("primary", "hazardous", 6), ("residential", "permissible", 4), ("service", "permissible", 4)],
)
def test_a_mark_counts_and_outlasts_an_import(loop, county, highway, kind, miles):
    way = loop.road(*CUT, highway=highway)
    loop.load()
    county.post("roads/marks/", way=way, kind=kind)
    loop.build()
    assert loop.trip()[0] == miles


def test_no_mark_opens_a_parking_lot(loop, county):
    way = loop.road(*CUT, highway="service", service="parking_aisle")
    loop.load()
    county.post("roads/marks/", way=way, kind="permissible", expect=409)


def test_a_residential_street_starts_or_ends_a_route_but_reaches_no_second_main_road(loop):
    loop.road(*CUT, highway="residential")
    loop.station("850", (1.5, 0))
    loop.box((2.5, 0), "0102")
    loop.box((3, 0), "0103")
    loop.build()
    assert [loop.trip("823", box)[0] for box in ("0102", "0103")] == [2.5, 5]
    assert [loop.trip("850", box)[0] for box in ("0101", "0102")] == [2.5, 1]


def test_the_time_is_that_of_the_worked_example(drawn, county):
    drawn.road((0, 0), (0.4, 0), (0.6, 0), (0.8, 0), (1.2, 0), maxspeed="35 mph", name="Oak")
    drawn.road((1.2, 0), (2, 0), (2.5, 0), (2.8, 0), (3.2, 0), maxspeed="45 mph", lanes="4", name="Elm")
    for place, highway in (((0.4, 0), "stop"), ((0.8, 0), "give_way"), ((2, 0), "traffic_signals"), ((3.2, 0), "stop")):
        drawn.at(place, highway=highway)
    drawn.at((0.6, 0), traffic_calming="hump")
    drawn.at((2.8, 0), highway="stop", direction="backward")
    for end in ((2.5, 1), (2.5, -1), (3, 1)):
        drawn.road((2.5, 0), end)
    drawn.station("823", (0, 0))
    drawn.station("801", (0, 0), mutual_aid=True)
    drawn.box((3.2, 0))
    drawn.build()
    assert (drawn.trip("823"), drawn.trip("801")) == ((3.2, 308.4, "roads"), (3.2, 352.7, "roads"))
    assert [tuple(each.values()) for each in county.get("boxes/0101/route/823/")["segments"]] == [
        ("Oak", 1.2, 35, False, 2, 0, 1),
        ("Elm", 2, 45, True, 1, 1, 0),
    ]


def test_mileage_orders_the_listing_and_the_recommendation(drawn, watch, county):
    drawn.road((0, 0), (1, 0), maxspeed="15 mph")
    drawn.road((1, 0), (3, 0), maxspeed="60 mph")
    drawn.station("823", (0, 0))
    drawn.station("850", (3, 0))
    drawn.station("801", (1.6, 0), mutual_aid=True)
    drawn.box((1, 0))
    for number in ("823", "850", "801"):
        county.report(number, 6, als=1)
    drawn.build()
    assert list(drawn.listing()) == ["823", "801", "850"]
    engines = [unit for unit in watch.recommend("STRUCF4")["units"] if "E8" in unit["designator"]]
    assert [(unit["designator"], unit["seconds"]) for unit in engines] == [("E823", 240), ("PE801", 66), ("E850", 120)]


def test_points_that_the_roads_cannot_serve_are_reported_and_keep_an_estimate(loop, capsys):
    loop.road((4, 0), (5, 0), (6, 0))
    loop.at((5, 0), barrier="gate")
    loop.box((6, 0), "0102")
    loop.box((0, 3), "0103")
    loop.station("850", (4, -2))
    loop.build()
    printed = capsys.readouterr().out
    for line in (
        "Box 0102 cannot be reached",
        "Box 0103 is over 0.25 mi",
        "Station 850 is over",
        "801 has no position",
    ):
        assert line in printed
    assert loop.trip(box="0103") == (3.9, pytest.approx(seconds_for(3.9), abs=0.1), "estimate")
    assert loop.trip(box="0102")[2] == "estimate"
    assert list(loop.listing())[:2] == ["850", "823"]
    call_command("export_table", "listings")
    assert capsys.readouterr().out.splitlines()[1:] == ["0101,823,6.0,720.0"]


def test_a_rebuild_takes_effect_only_when_published_and_never_when_stale(loop, county):
    def rebuilt():
        jobs.run(job := county.post("roads/rebuilds/", expect=202)["id"])
        return county.get(f"roads/jobs/{job}/")["result"]["rebuild"]

    way = loop.road(*CUT)
    loop.station("850", (3, 1))
    loop.station("823", (2.5, 0))
    loop.build()
    first = rebuilt()
    county.post("roads/marks/", way=way, kind="hazardous")
    loop.station("823", (0, 0))
    county.post(f"roads/rebuilds/{first}/publish/", expect=409)
    second = rebuilt()
    assert county.get("roads/rebuilds/")["results"][0]["changes"][0]["after"] == ["850", "823"]
    assert loop.trip()[0] == 1.5
    county.post(f"roads/rebuilds/{second}/publish/")
    assert loop.trip()[0] == 6
    assert [each["entries"][0]["station"] for each in county.get("boxes/0101/history/")["results"]] == ["850", "823"]


def test_a_mutual_aid_station_with_no_units_is_listed_but_never_asked_to_report(loop, county):
    county.add_station("106", mutual_aid=True)
    loop.station("106", (3, 0))
    loop.build()
    assert next(iter(loop.listing())) == "106"
    assert "106" not in county.get("announcements/preview/", slot="0700")["text"]
    assert county.browser("member").get("/stations/106/").status_code == 404


def test_a_file_from_an_editor_reads_the_same(loop):
    head, *rows, foot = loop.xml().replace('id="', 'id="-').replace('ref="', 'ref="-').splitlines()
    loop.file.write_text("\r\n".join(["\ufeff" + head, *reversed(rows), foot]))
    call_command("import_roads", loop.file.rename(loop.file.with_suffix(".txt")))
    call_command("build_listings")
    assert loop.trip()[0] == 6


@pytest.mark.parametrize(
    ("spoil", "cause"),
    [
        (lambda xml: xml[:-40], "damaged"),
        (lambda xml: b"", "not OpenStreetMap"),
        (gzip.compress, "Unpack it"),
        (lambda xml: xml.replace(b"highway", b"waterway"), "no roads"),
        (lambda xml: xml.replace(b'lat="0.0', b'lat="x'), "damaged"),
    ],
)
def test_a_bad_file_is_refused_and_the_roads_stay(loop, spoil, cause):
    loop.load()
    loop.file.write_bytes(spoil(loop.xml().encode()))
    with pytest.raises(CommandError, match=cause):
        call_command("import_roads", loop.file)
    assert RoadMap.objects.get().roads == 1


def test_a_point_along_an_excluded_road_is_not_reached_across_country(loop):
    loop.road((4, 0), (0.5, -0.2), (0, -0.2), access="private")
    loop.box((0.2, -0.2))
    loop.build()
    assert loop.trip()[2] == "estimate"
