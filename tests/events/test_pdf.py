import json
import math
import re
from concurrent.futures import ThreadPoolExecutor
from io import BytesIO

import pytest
from pypdf import PdfReader

from events.ics.pdf import Stamp, render
from events.ics.sketch import FEET_IN_A_DEGREE, sketch
from tests.events.sample_plan import COVER, NAMES, Everything, fair

APPROVED = Stamp(2, "Approved by Alder, Tue 9 Jun, 0600", False, False, "26-004512", ("06/09/2026", "0615"), True)
BLOCKS = {
    "201": "Incident Name|Incident Number|Date/Time Initiated|Map/Sketch|Situation Summary|Prepared by|"
    "Current and Planned Objectives|Current and Planned Actions|Current Organization|Resource Summary",
    "202": "Incident Name|Operational Period|Objective(s)|Operational Period Command Emphasis|Site Safety Plan|"
    "Incident Action Plan|Prepared by|Approved by Incident Commander",
    "203": "Incident Name|Operational Period|Incident Commander(s)|Agency/Organization|Planning Section|"
    "Logistics Section|Operations Section|Finance/Administration Section|Prepared by",
    "204": "Incident Name|Operational Period|Branch|Operations Personnel|Resources Assigned|Work Assignments|"
    "Special Instructions|Communications|Prepared by",
    "205": "Incident Name|Date/Time Prepared|Operational Period|Basic Radio Channel Use|Special Instructions|"
    "Prepared by",
    "206": "Incident Name|Operational Period|Medical Aid Stations|Transportation|Hospitals|"
    "Special Medical Emergency Procedures|Prepared by|Approved by",
    "208": "Incident Name|Operational Period|Safety Message|Site Safety Plan|Prepared by",
}


def read(plan, stamp=APPROVED, **options):
    return PdfReader(BytesIO(render(plan, stamp, **options)))


def pages(plan, stamp=APPROVED, **options):
    return [" ".join(page.extract_text().split()) for page in read(plan, stamp, **options).pages]


def of_form(number, printed):
    return [page for page in printed if f"(ICS {number})" in page]


def squeezed(*texts):
    return "".join("".join(texts).split())


def missing(entries, printed):
    text = squeezed(*printed)
    return [entry for entry in entries if squeezed(entry) not in text]


def only(plan, *numbers):
    """Reading a page back is slow, so a test leaves out what it can."""
    plan["periods"][0] |= {number: None for number in ("206", "208") if number not in numbers}
    if "204" not in numbers:
        plan["periods"][0]["204"] = []
    return plan


@pytest.fixture(scope="module")
def printed():
    return pages(json.loads(json.dumps(fair(sample=True))))


@pytest.fixture(scope="module")
def briefing():
    return pages(fair(), briefing_only=True)


@pytest.mark.parametrize("number", BLOCKS)
def test_every_numbered_block_is_printed(number, printed, briefing):
    titles = [f"{place}. {title}" for place, title in enumerate(BLOCKS[number].split("|"), start=1)]
    assert missing(titles, of_form(number, printed + briefing)) == []


def test_the_contents_give_each_forms_page(printed):
    listed = re.findall(r"ICS (20\d), \D+(\d+)", printed[0])
    assert [number for number, _ in listed] == ["202", "203", "204", "204", "205", "206", "208"]
    assert all(f"(ICS {number})" in printed[int(page) - 1] for number, page in listed)


def test_the_cover_describes_the_event(printed):
    facts = [COVER.department, COVER.name, COVER.when, COVER.location, COVER.commander, COVER.contact]
    assert missing([*facts, "E801, E802", "Version 2", APPROVED.status], printed[:1]) == []


def test_every_page_is_numbered_and_a_sample_says_so(printed, briefing):
    assert all(f"Page {number} of 9" in page and "Generated sample" in page for number, page in enumerate(printed, 1))
    assert not any("Generated sample" in page for page in briefing)


def test_pages_are_letter_size_and_only_the_radio_plan_is_landscape():
    sizes = [(page.mediabox.width, page.mediabox.height) for page in read(fair()).pages]
    assert sizes == [(612, 792)] * 6 + [(792, 612)] + [(612, 792)] * 2


def test_the_briefing_is_four_pages_with_the_map_and_number(briefing):
    assert [re.search(r"ICS 201, Page (\d)", page)[1] for page in briefing] == list("1234")
    assert missing(["Station 820", "26-004512"], briefing[:1]) == []


def test_an_approved_plan_is_signed_and_unmarked(printed):
    assert all("Submitted in Watchdesk" in page and "06/09/2026 0615" in page for page in printed[2:])
    assert not any("DRAFT" in page or "SUPERSEDED" in page for page in printed)


@pytest.mark.parametrize(("stamp", "word"), [(Stamp(), "DRAFT"), (Stamp(draft=False, superseded=True), "SUPERSEDED")])
def test_a_plan_not_in_force_is_marked_across_and_under_every_page(stamp, word):
    assert all(page.count(word) >= 2 and "Submitted" not in page for page in pages(only(fair()), stamp))


def test_only_what_is_included_is_ticked(printed):
    def ticked(page):
        return re.findall(r"X ?(ICS 20\d|Map)", page)

    assert ticked(printed[2]) == ["ICS 203", "ICS 204", "ICS 205", "ICS 206", "ICS 208", "Map"]
    bare = pages(only(fair(bounds=[])))
    assert ticked(bare[2]) == ["ICS 203", "ICS 205"]
    assert "No bounds have been drawn" in bare[1]


def test_an_assignment_says_where_and_when_to_report(printed):
    assert missing(["Report to: Gate 2, by the grandstand", "Reporting time: 0645"], printed[4:5]) == []


def test_a_division_is_under_its_branch_however_that_was_typed():
    plan = only(fair())
    plan["periods"][0]["203"]["branches"][0]["branch"] = "FIRE"
    assert re.search("Division A.*FIRE.*Division B", of_form("203", pages(plan))[0])


def test_forty_units_a_long_objective_and_accents_are_all_there():
    objectives = " ".join(f"Objective {number} is to staff the first office." for number in range(72))
    plan = fair(units=40, lists=1, objectives=objectives)
    printed = pages(plan)
    lists = of_form("204", printed)
    assert len(objectives) > 3000
    assert objectives in printed[2]
    assert missing([*plan["units"], *NAMES], lists) == []
    assert ["(continued)" in page for page in lists] == [False, True]
    assert missing([COVER.name, "Date From: 06/13/2026", "Division: A", "Resource Identifier"], lists[1:]) == []


def test_the_longest_text_and_table_run_on():
    words = [f"w{number:04}" for number in range(3333)]
    plan = fair(units=200, objectives=" ".join(words))
    assert missing(words + plan["units"], pages(plan, briefing_only=True)) == []


@pytest.mark.parametrize("pattern", ["Wren{}", "{} #a $b$ *c* _d_ @x <a> \\n \\ \"e\" 'f' ] // `g` -- ~"])
def test_every_blank_is_printed_as_it_was_typed(pattern):
    everything = Everything(pattern, rows=1)
    assert missing(everything.entries, pages(everything.plan)) == []
    assert missing(everything.in_briefing, pages(everything.plan, briefing_only=True)) == []


@pytest.mark.parametrize("word", ["Q" * 300, "Q" + " ." * 300])
def test_a_word_wider_than_the_page_wraps(word):
    lines = read(fair(objectives=word), briefing_only=True).pages[1].extract_text().splitlines()
    assert squeezed(word) in squeezed(*lines)
    assert max(len(line) for line in lines) < 210


def test_threads_each_get_their_own_plan():
    plans = [only(fair(name=f"Fair {number}")) for number in range(4)]
    with ThreadPoolExecutor(4) as pool:
        together = list(pool.map(lambda plan: render(plan, APPROVED), plans))
    assert together == [render(plan, APPROVED) for plan in plans]
    assert len(set(together)) == 4


def test_the_map_is_true_to_its_latitude_and_scale_bar():
    drawn = sketch([[[(10, 59.995), (10.02, 59.995), (10.02, 60.005), (10, 60.005)]]], [], 500, 400)
    south_west, south_east, north_east, _ = drawn["shapes"][0][0]
    tall = south_east[1] - north_east[1]
    assert south_east[0] - south_west[0] == pytest.approx(tall, abs=0.1)
    assert drawn["bar"]["label"] == "1,000 ft"
    assert drawn["bar"]["length"] == pytest.approx(tall * 1000 / (0.01 * FEET_IN_A_DEGREE), abs=0.1)


def test_a_far_station_is_pointed_to_from_the_edge():
    near, far, _ = sketch(COVER.bounds, COVER.stations, 500, 400)["stations"]
    assert (near["label"], near["bearing"]) == ("Station 820", None)
    assert far["label"] == "Station 845, 3.1 mi SW"
    assert 0 < far["at"][0] < 20
    assert 200 < far["at"][1] < 400


def test_stations_in_one_place_have_separate_labels():
    first, second = sketch(COVER.bounds, [("1", 38.9, -76.75), ("2", 38.9, -76.75)], 500, 400)["stations"]
    assert math.dist(first["label_at"], second["label_at"]) >= 12
