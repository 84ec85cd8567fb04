"""Unit hours (GO 06-29 §I.A)."""

import io
from datetime import timedelta
from random import Random

import pytest
from django.db import transaction
from django.utils import timezone
from pypdf import PdfReader

from dispatchcore.department.models import Unit
from dispatchcore.department.services import roster
from dispatchcore.rules.access import COMMAND_LINE
from staffing.production import timers
from staffing.production.hours.report import FIGURES, Production, Scope
from staffing.production.hours.tallies import tally_next
from staffing.production.models import Tally
from tests.county import SIGNED, from_now, local

NOTHING_LOST = dict.fromkeys(["apparatus", "equipment", "staffing", "training", "detail"], 0)


def hours(county, since="2026-06-09 06:00", until=None, **query):
    span = {"from": local(since).isoformat(), "to": local(until).isoformat() if until else from_now()}
    return county.api("esc").get("/api/v1/production/", span | query).json()


def some(answer, names):
    return [pytest.approx(answer[name]) for name in names.split()]


def tally_everything():
    while tally_next(timezone.now()):
        pass


def test_a_shared_crews_time_is_produced_once(county, watch):
    watch.list_station("823", 100)
    county.report("823", 3)
    county.wait(hours=1)
    call = watch.dispatch("BLS1")
    call.say("A823", "responding", crew=2)
    county.wait(minutes=30)
    call.say("A823", "cleared")
    county.wait(minutes=30)
    figures = "potential produced first_unit_only dedicated utilized cross_staffed"
    assert some(hours(county, unit="E823"), figures) == [2, 1.5, 1.5, 0, 0, 0.5]
    assert some(hours(county, unit="A823"), figures) == [2, 0.5, 0.5, 0, 0.5, 1.5]
    assert some(hours(county, unit="TK823"), figures) == [2, 0, 0, 0, 0, 2]
    assert some(hours(county, station="823", primary=True), "potential produced") == [6, 2]


def test_the_next_unit_produces_while_the_first_is_oos(county):
    county.report("823", 5)
    county.set_status("E823", "OOS", cause="equipment")
    county.wait(seconds=1)
    assert hours(county, unit="E823")["lost"] == NOTHING_LOST | {"equipment": pytest.approx(1 / 3600)}
    assert some(hours(county, unit="TK823"), "dedicated") == [1 / 3600]


def test_each_cause_and_both_reliabilities(county, watch):
    watch.list_station("823", 100)
    county.wait(hours=1)  # not yet reported
    county.report("823", 5)
    for status, length in (("UAT", 2), ("UAD", 3)):
        span = {"starts": from_now(), "ends": from_now(hours=length)}
        asked = county.post("requests/", station="823", units=["A823"], status=status, purpose="x", **span, **SIGNED)
        county.post(f"requests/{asked['id']}/approve/", by="duty_chief")
        county.wait(hours=length)
    county.set_status("A823", "OOS", cause="apparatus")
    county.set_status("A823", "OOS", cause="equipment")
    county.wait(hours=2)
    county.set_status("A823", "AIQ")
    watch.dispatch("BLS1")
    county.wait(seconds=120)
    county.wait(seconds=7080)  # held, after failing to respond
    answer = hours(county, unit="A823")
    assert answer["lost"] == pytest.approx(
        {"apparatus": 2, "equipment": 0, "staffing": 3 - 1 / 30, "training": 2, "detail": 3}
    )
    assert some(answer, "potential utilized unit_reliability staffing_reliability") == [
        10,
        1 / 30,
        0.8,
        1 - (3 - 1 / 30) / 10,
    ]


@pytest.mark.parametrize(("day", "length"), [("2026-10-31", 25), ("2027-03-13", 23), ("2026-06-20", 24)])
def test_a_unit_that_never_changes_has_every_hour_of_any_day(county, day, length):
    county.report("823", 5)
    county.clock.move_to(local(f"{day} 07:00") + timedelta(days=2))
    until = (local(f"{day} 07:00") + timedelta(hours=length)).isoformat()
    for _ in range(2):
        answer = county.get("production/", unit="E823", **{"from": local(f"{day} 07:00").isoformat(), "to": until})
        assert (answer["potential"], answer["produced"], answer["reports_due"]) == (length, length, 3)
        tally_everything()


def test_only_time_on_the_roster_counts_and_it_stays_with_the_station_that_it_was_at(county):
    unit = Unit.objects.get(designator="TK823")
    for change in ({"station": county.station("801")}, {"on_roster": False}):
        county.wait(hours=2)
        for name, value in change.items():
            setattr(unit, name, value)
        roster.save(actor=COMMAND_LINE, rows=[unit])
    county.wait(hours=2)
    answer = hours(county, "2026-06-01 00:00", "2026-07-01 00:00", unit="TK823", by="station")
    assert (answer["potential"], {each["name"]: each["potential"] for each in answer["groups"]}) == (
        4,
        {"801": 2, "823": 2},
    )


def test_it_is_set_against_the_period_before(county):
    county.wait(hours=2)
    county.report("823", 5)
    county.wait(hours=2)
    answer = hours(county, "2026-06-09 08:00", unit="E823")
    assert (answer["staffing_reliability"], answer["before"]["staffing_reliability"]) == (1, 0)


def test_for_any_history_the_hours_add_up_and_splitting_changes_no_total(county, watch):
    watch.list_station("850", 100)
    start, _ = timezone.now(), [county.api(name) for name in ("psc_supervisor", "psc_dispatcher")]
    for seed in range(4):
        rng, calls = Random(seed), []
        with transaction.atomic():
            for _ in range(25):
                county.clock.shift(timedelta(microseconds=rng.randrange(int(rng.choice([1e3, 1e8, 6e10])))))
                unit, roll, anyhow = (
                    rng.choice(["E850", "E850B", "A850", "MD850", "HM850"]),
                    rng.random(),
                    (200, 201, 409),
                )
                if roll < 0.3:
                    county.report(
                        "850", rng.randrange(11), specialties=["hazmat"] * rng.randrange(2), expect=(200, 201, 400)
                    )
                elif roll < 0.6:
                    county.set_status(unit, rng.choice(["OOS", "AIQ", "UAS"]), cause="apparatus", expect=anyhow)
                elif roll < 0.85 or not calls:
                    calls.append(watch.dispatch(rng.choice(["BLS1", "OUTSID1"])))
                else:
                    calls.pop().post("close")
            end, scope = timezone.now(), Scope(station="850")
            cuts = [start, *sorted(start + (end - start) * rng.random() for _ in range(3)), end]
            raw = Production(scope, start, end).whole
            tally_everything()
            whole, parts = (
                Production(scope, start, end),
                [Production(scope, *cuts[at : at + 2]).whole for at in range(4)],
            )
            assert (Tally.objects.exists(), raw.ticks.sum()) == (True, 5 * ((end - start) // timedelta(microseconds=1)))
            assert raw["potential"] == pytest.approx(raw["produced"] + raw["cross_staffed"] + raw["lost"], abs=1e-9)
            for split in ([whole.whole], parts, whole.by("unit").values(), [each for *_, each in whole.trend()]):
                assert sum(each.ticks for each in split).tolist() == raw.ticks.tolist()
            transaction.set_rollback(True)
        county.clock.move_to(start)


def test_every_figure_opens_to_periods_that_add_up_to_it(county):
    for heads in (5, 3, 2):
        county.report("823", heads)
        county.set_status("TK823", "OOS" if heads == 3 else "AIQ", cause="equipment", expect=(200, 409))
        county.wait(hours=20)
    report = Production(Scope(station="823"), local("2026-06-09 12:00"), local("2026-06-11 12:00"))
    span = {"from": report.since.isoformat(), "to": report.until.isoformat(), "station": "823"}
    for figure in FIGURES:
        periods = county.get("production/periods/", figure=figure, **span)["periods"]
        total = sum((local(each["ends"][:19]) - local(each["starts"][:19]) for each in periods), timedelta())
        assert total / timedelta(hours=1) == report.whole[figure], figure


def test_the_heat_map_reports_on_time_and_restrictions(county):
    county.report("823", 5)
    county.go_to("2026-06-09 15:00")
    county.report("823", 0)
    county.go_to("2026-06-09 16:30")
    county.report("823", 5)
    county.go_to("2026-06-09 17:00")
    county.post("stations/823/lift/", by="battalion_chief")
    county.go_to("2026-06-09 22:01")
    county.report("823", 5)
    answer = hours(county, station="823", primary=True)
    assert (answer["staffing_gaps"][1][14:18], answer["staffing_gaps"][2][14]) == ([0, 3, 1.5, 0], None)
    assert (answer["reports_due"], answer["reports_on_time"], answer["hours_restricted"]) == (3, 2, 2)
    chief = county.browser("battalion_chief")
    late = chief.get("/production/periods/?figure=late&station=823").context["rows"]
    assert [(each.due, each.reported) for each in late] == [(local("2026-06-09 22:00"), timezone.now())]
    gap = "/production/periods/?figure=staffing&unit=E823&weekday=1&hour={}"
    assert [len(chief.get(gap.format(hour)).context["rows"]) for hour in (14, 15, 16, 17)] == [0, 1, 1, 0]


@pytest.fixture
def poor_week(county):
    county.report("823", 5)
    county.report("850", 9, als=1)
    county.go_to("2026-06-15 07:00")
    county.report("823", 0)
    county.go_to("2026-06-22 07:00")
    return county


def test_the_chiefs_page_leads_with_where_why_and_which_way(poor_week):
    page = poor_week.browser("battalion_chief").get("/production/?battalion=1&first=2026-06-15&last=2026-06-21")
    assert page.context["answer"] == [
        "Battalion 1 lost 504 of 1,176 primary unit hours (42.9%), 100% of them to staffing.",
        "Most was lost at Station 823 (504 h).",
        "That is worse than the period before, when 0.0% was lost.",
    ]
    assert str(poor_week.browser("battalion_chief").get("/production/").context["report"].scope) == "Battalion 1"
    strips = poor_week.browser("esc").get("/production/?unit=e823&first=2026-06-14&last=2026-06-15").context["timeline"]
    assert [[(part["kind"], part["width"]) for part in strip["parts"]] for strip in strips] == [
        [("staffing", "100.000")],
        [("dedicated", "100.000")],
    ]


def test_the_exports_and_the_monthly_pdf(poor_week):
    api, span = poor_week.api("esc"), "from=2026-06-15T07:00-04:00&to=2026-06-22T07:00-04:00"
    lines = api.get(f"/api/v1/production/export/?{span}&by=station&battalion=1&primary=true").text.splitlines()
    assert [line.split(",")[:3] for line in lines[:2]] == [
        ["station", "potential", "produced"],
        ["823", "504.0", "0.0"],
    ]
    assert poor_week.browser("esc").get("/production/?format=xlsx").content.startswith(b"PK")
    pdf = PdfReader(io.BytesIO(api.get("/api/v1/production/monthly/?month=2026-06&battalion=1").content))
    text = " ".join(" ".join(page.extract_text().split()) for page in pdf.pages)
    assert ("Battalion 1, June 2026, so far" in text, "Station 823 (504 h)" in text) == (True, True)
    assert api.get("/api/v1/production/monthly/?month=2020-01").status_code == 200


def test_each_chief_gets_one_digest_of_their_own_place_on_monday(poor_week):
    poor_week.clock.move_to(local("2026-06-21 08:00"))
    timers.start()
    for moment in ("2026-06-22 07:10", "2026-06-22 07:11", "2026-06-23 07:10", "2026-06-23 07:11"):
        poor_week.go_to(moment)
    digests = {
        name: [n for n in poor_week.inbox(name) if "the week" in n.subject]
        for name in ("battalion_chief", "esc", "member")
    }
    assert {name: [n.subject for n in found] for name, found in digests.items()} == {
        "battalion_chief": ["Battalion 1: the week from 15 Jun"],
        "esc": ["The county: the week from 15 Jun"],
        "member": [],
    }
    assert ("lost 504 of 1,176" in digests["battalion_chief"][0].body, Tally.objects.exists()) == (True, True)


@pytest.mark.parametrize(
    ("query", "status"),
    [
        ({"unit": "E999"}, 404),
        ({"station": "9"}, 400),
        ({"from": "2026-06-09"}, 400),
        ({"from": "2026-06-09T00:00Z", "to": "2026-06-01T00:00Z"}, 400),
    ],
)
def test_a_bad_question_is_refused(county, query, status):
    county.get("production/", expect=status, **query)
