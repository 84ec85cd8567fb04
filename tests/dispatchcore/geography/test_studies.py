import io

import pytest
from django.core.management import call_command
from hypothesis import given
from hypothesis import strategies as st
from pypdf import PdfReader

from dispatchcore.rules.listings import Entry, Ruling, sort_keys, under
from dispatchcore.rules.studies import Contender, study_allowed

EXAMPLE = [
    {"miles": 1.2, "mph": 35, "single": 2, "barriers": 1},
    {"miles": 2.0, "mph": 45, "dual_lane": True, "single": 1, "multi": 1},
]


@pytest.mark.parametrize(("mutual_aid", "totals"), [(False, [3.2, 308.43]), (True, [3.7, 352.71])])
def test_the_worked_example(county, mutual_aid, totals):
    assert list(county.post("time-studies/calculate/", mutual_aid=mutual_aid, segments=EXAMPLE).values()) == totals


@pytest.mark.parametrize(
    ("bad", "cause"),
    [
        ({"mph": 0}, "speed"),
        ({"mph": -35}, "speed"),
        ({"miles": 0}, "distance"),
        ({"miles": -1}, "distance"),
        ({"multi": -1}, "count"),
    ],
)
def test_a_bad_segment_is_named(county, bad, cause):
    detail = county.post("time-studies/calculate/", segments=[EXAMPLE[0], EXAMPLE[1] | bad], expect=400)["detail"]
    assert detail.startswith("Segment 2:")
    assert cause in detail


@pytest.mark.parametrize(
    ("other", "inside", "allowed"),
    [
        (Contender("2", 2, 1.3), True, True),
        (Contender("2", 2, 1.31), True, False),
        (Contender("2", 2, 1.6), False, True),
        (Contender("2", 2, 1.61), False, False),
        (Contender("2", 2, 0.8, mutual_aid=True), True, True),
        (Contender("2", 2, 1.2, mutual_aid=True), False, False),
        (Contender("2", 8, 1.1), True, True),
        (Contender("2", 9, 1.1), True, False),
    ],
)
def test_when_a_study_is_allowed(other, inside, allowed):
    assert study_allowed(Contender("1", 1, 1.1), other, inside_beltway=inside, alarm_companies=8).allowed == allowed


@given(st.lists(st.tuples(st.integers(1, 30), st.integers(30, 40)), min_size=2, max_size=8), st.randoms())
def test_a_ruling_holds_in_any_listing_and_the_sort_keys_keep_the_order(figures, rng):
    listing = [Entry(pk, miles / 10, seconds) for pk, (miles, seconds) in enumerate(figures)]
    order = rng.sample(range(len(listing)), 2)
    ruling = Ruling(order, [Entry(order[0], 1.5, 35, "study")])
    result = under(ruling, listing, {0})
    assert [entry.station_id for entry in result if entry.station_id in order] == order
    assert [e for e in result if e.station_id not in order] == [e for e in listing if e.station_id not in order]
    assert under(ruling, result, {0}) == result
    assert sort_keys(result) == sorted(sort_keys(result))


class Case:
    """801 is 1.0 mi from the box at 20 mph, and 823 is 1.4 mi at 60."""

    def __init__(self, drawn):
        self.county, self.drawn = drawn.county, drawn
        drawn.road((0, 0), (1, 0), maxspeed="20 mph")
        drawn.road((1, 0), (9, 0), maxspeed="60 mph")
        for number, east in (("801", 0), ("823", 2.4), ("850", 9)):
            drawn.station(number, (east, 0))
        drawn.box((1, 0))
        drawn.build()
        memo = {"mileage_point": "Oak at Elm", "grounds": "Quicker. #panic() <b>"}
        self.pk = self.county.post(
            "challenges/", "volunteer_chief", box="0101", company="823", against=["801"], **memo
        )["id"]

    def do(self, step, by, **more):
        return self.county.post(f"challenges/{self.pk}/{step}/", by, **more)

    def fill(self, station, miles, mph, by="volunteer_chief"):
        path = f"/api/v1/challenges/{self.pk}/worksheets/{station}/"
        return self.county.api(by).put(path, {"segments": [{"street": "Elm", "miles": miles, "mph": mph}]})

    def submit(self, miles=1.4):
        self.fill("823", miles, 60)
        self.fill("801", 1, 20)
        self.do("sign", "volunteer_chief")
        return self.do("sign", "battalion_chief")

    def win(self):
        self.submit()
        self.do("study", "esc")
        self.do("decide", "esc", upheld=True, decision="823 is safer.")
        assert self.order() == "801 823 850"
        self.do("apply", "psc_supervisor")

    def order(self):
        return " ".join(self.drawn.listing())


@pytest.fixture
def case(drawn):
    return Case(drawn)


def test_a_challenge_changes_the_listing_and_nothing_overrides_it(case, county, tmp_path):
    case.win()
    assert (case.order(), case.drawn.trip()) == ("823 801 850", (1.4, 84, "study"))
    assert "upheld" in county.inbox("other_chief")[-2].subject
    case.drawn.build()
    (file := tmp_path / "listings.csv").write_text("box,station,miles,seconds\n0101,801,0.5,20\n0101,850,7,400")
    call_command("import_table", "listings", file)
    assert (case.order(), case.drawn.trip("801")) == ("823 801 850", (1, 180, "study"))
    case.do("set-aside", "esc", decision="The road was rebuilt.")
    case.drawn.build()
    assert case.order() == "801 823 850"


def test_a_denial_holds_the_order_too(case):
    case.submit()
    case.do("decide", "esc", upheld=False, decision="It stands.")
    case.drawn.station("823", (1.1, 0))
    case.drawn.build()
    assert case.order() == "801 823 850"


def test_two_people_sign_and_a_change_clears_their_signatures(case, county):
    county.user("volunteer_chief").roles.create(role="battalion_chief", battalion=county.station("823").battalion)
    case.do("sign", "volunteer_chief")
    case.do("sign", "volunteer_chief", expect=409)
    county.get(f"challenges/{case.pk}/", "other_chief", expect=404)
    assert case.fill("823", 1.4, 60).json()["volunteer_chief"] is None
    case.do("sign", "battalion_chief", revision=1, expect=409)
    assert case.submit()["state"] == "submitted"
    assert "submitted" in county.inbox("other_chief")[-1].subject
    assert (case.fill("823", 1, 60).status_code, case.fill("823", 1.3, 60, by="esc").status_code) == (409, 200)


def test_too_far_apart_there_is_no_study_and_mileage_decides(case):
    summary = case.submit(miles=1.51)["summary"]
    assert (summary["allowed"], summary["proposed"]) == (False, ["801", "823", "850"])
    assert "more than the 0.5 mi" in case.do("study", "esc", expect=409)["detail"]
    case.do("decide", "esc", upheld=True, decision="x", order=["823", "801"], expect=409)
    case.do("apply", "psc_supervisor", expect=409)


def test_the_close_boxes(case, county):
    case.drawn.box((1, 0), "0102", inside_beltway=True)
    case.drawn.build()
    assert county.get("time-studies/candidates/")["results"] == [
        {"box": "0101", "ahead": "801", "behind": "823", "apart": 0.4, "quicker_by": 96}
    ]


def test_one_pdf_holds_the_memo_the_worksheets_and_the_summary(case, county):
    case.win()
    pdf = PdfReader(io.BytesIO(county.browser("battalion_chief").get(f"/challenges/{case.pk}/pdf/").content))
    memo, own, rival, summary = (page.extract_text() for page in pdf.pages)
    assert "Quicker. #panic() <b>" in memo
    assert ("84.00 s" in own, "180.00 s" in rival) == (True, True)
    assert "823, 801, 850 (by time)" in summary
    assert "823 is safer." in summary


def test_the_worksheet_page_fills_in_from_the_route_and_names_a_bad_row(case, county):
    chief, path = county.browser("volunteer_chief"), f"/challenges/{case.pk}/worksheets/823/"
    sent = {"form-TOTAL_FORMS": 2, "form-INITIAL_FORMS": 0, "revision": 1}
    assert chief.post(path, sent | {"do": "route"}).context["totals"].total_seconds == 84
    page = chief.post(path, sent | {"do": "save", "form-0-miles": "1.4", "form-0-mph": "0"}).content.decode()
    assert "The speed must be more than 0" in page
    assert county.get(f"challenges/{case.pk}/", "volunteer_chief")["worksheets"][0]["segments"] == []


def test_a_winner_moves_up_and_nobody_else_gains_by_it():
    listing = [Entry(801, 1, 120), Entry(823, 1.2, 173), Entry(850, 1.4, 92)]
    assert [entry.station_id for entry in under(Ruling([850, 801]), listing, ())] == [850, 801, 823]


def test_a_draft_that_is_withdrawn_stays_private(case, county):
    case.do("withdraw", "volunteer_chief")
    county.get(f"challenges/{case.pk}/", "other_chief", expect=404)
