import io

import pytest
from django.core.management import CommandError, call_command

from dispatchcore.geography.models import Box, Listing

BOXES = "Box #,Lat,Long,Area,Inside Beltway,Demand\n0101,38.9,-76.9,hydrant,Y,12\n0102,,,Rural,,\n"
LISTINGS = "Box,Station,Mileage,Seconds\n0101,850,1.5,4:20\n0101,Station 823,2,\n"


@pytest.fixture
def load(county, tmp_path):
    def run(kind, text):
        (tmp_path / "table.csv").write_text(text, encoding="utf-8")
        output = io.StringIO()
        call_command("import_table", kind, tmp_path / "table.csv", stdout=output)
        return output.getvalue()

    run("boxes", BOXES)
    return run


def exported(kind):
    output = io.StringIO()
    call_command("export_table", kind, stdout=output)
    return output.getvalue()


def order(county):
    return [(each["station"], each["seconds"], each["basis"]) for each in county.get("boxes/0101/listing/")]


def test_a_box_keeps_its_zero(load):
    assert list(Box.objects.values_list("number", "area", "inside_beltway")) == [
        ("0101", "hydrant", True),
        ("0102", "R", False),
    ]


def test_a_listing_gives_the_order_and_a_missing_time_comes_from_its_miles(county, load):
    load("listings", LISTINGS)
    assert order(county) == [
        ("823", 60 * (0.65 + 1.7 * 2), "listing"),
        ("850", 260, "listing"),
        ("801", None, "unknown"),
    ]


def test_importing_again_or_importing_the_export_changes_nothing(load):
    load("listings", LISTINGS)
    for kind, text in (("boxes", BOXES), ("listings", LISTINGS)):
        for again in (text, exported(kind)):
            assert "0 added, 0 changed and 2 unchanged" in load(kind, again)
    assert Listing.objects.count() == 1


def test_a_later_file_leaves_other_stations_alone_and_drops_a_time_for_other_miles(county, load):
    load("listings", LISTINGS)
    load("listings", "box,station,miles\n0101,850,1\n")
    assert order(county)[:2] == [("850", 141, "listing"), ("823", 243, "listing")]


@pytest.mark.parametrize(
    ("kind", "text", "cause"),
    [
        ("boxes", "number\n101\n", "there is Box 0101"),
        ("boxes", "number,area\n0103,swamp\n", "Use hydrant, N or R"),
        ("boxes", "number,latitude\n0103,38.9\n", "both latitude and longitude"),
        ("listings", "box,station,miles\n0101,823,1\n101,850,1\n", "Row 3, column A"),
        ("listings", "box,station,miles\n0101,999,1\n", "no station"),
        ("listings", "box,station,miles\n0101,823,-1\n", "out of range"),
        ("listings", "box,station,miles\n0101,823,1\n0101,823,2\n", "Keep one"),
    ],
)
def test_a_doubtful_file_is_refused_whole(load, kind, text, cause):
    with pytest.raises(CommandError, match=cause):
        load(kind, text)
    assert (Box.objects.count(), Listing.objects.count()) == (2, 0)
