"""Turnout, and the measures of GO 03-11 §III."""

from django.utils import timezone
from hypothesis import given, settings
from hypothesis import strategies as st

from staffing.production.models import ResponseDay
from staffing.production.performance import days
from tests.county import from_now
from tests.staffing.production.history import figures, take


def at(seconds, minute=0):
    return f"2026-05-20 10:{minute + seconds // 60:02}:{seconds % 60:02}"


def test_own_turnout_counts_late_responses_and_says_what_it_leaves_out(county, watch):
    for number in range(1, 6):
        watch.station(100 + number, f"E{number}")
    for number, seconds in ((1, 60), (2, 61)):
        call = watch.dispatch("OUTSID1", units=[f"E{number}"])
        county.clock.shift(seconds)
        call.say(f"E{number}", "responding", crew=3)
    watch.dispatch("OUTSID1").post("close")
    call = watch.dispatch("OUTSID1")
    county.wait(seconds=120)
    call.post("close")
    turnout = county.get("performance/", by="esc")["turnout"]
    assert figures(turnout) == (2, 3, 61, 1)
    assert turnout["left_out"] == {"failed to respond": 1, "cancelled before it responded": 2}


def test_each_call_type_is_judged_by_its_own_measures_from_the_first_dispatch(county, watch):
    for number, unit in enumerate(["E1", "E2", "E3", "E4", "TK5", "TK6", "SQ7", "PA8", "A9", "HM10 E10"], start=1):
        watch.station(100 + number, unit, als=1)
    fire, medical = watch.dispatch("STRUCF4"), watch.dispatch("ALS2")
    county.clock.shift(30)
    for call in (fire, medical):
        for unit in call.states():
            call.say(unit, "responding", crew=4 if call is fire else 3)
    for call, unit, seconds in [
        (medical, "E10", 269),
        (fire, "E2", 22),
        *((fire, name, 133) for name in ("E1", "E3", "TK5")),
    ]:
        county.clock.shift(seconds)
        call.say(unit, "on_scene")
    answer = county.get("performance/")
    assert figures(answer["first_arriving"]) == (2, 0, 321, 1)  # 4:59 is within ALS2's limit; 5:21 is over 5:20
    assert figures(answer["fifteen_firefighters"]) == (1, 0, 720, 1)
    assert (answer["first_als"]["left_out"], answer["specialty"]["count"]) == ({"no such unit arrived": 1}, 0)


def test_imported_calls_use_the_roster_and_keep_unknown_names(county):
    take(
        f"1,e 823,ALS 1,{at(0)},{at(50)},{at(240)},",
        f"1,PA801,ALS 1,{at(30)},{at(100)},{at(540)},",
        f"2,M99,ALS1,{at(0, 20)},{at(10, 20)},{at(100, 20)},",
        f"3,E823,Cat in tree,{at(0, 30)},,{at(700, 30)},",
        f"4,HM850,HAZBOX,{at(0)},{at(10)},{at(1280)},",
        f",A823,BLS1,{at(0, 40)},{at(20, 40)},{at(90, 40)},",
    )
    answer = county.get("performance/", **{"by": "psc_supervisor"})
    assert (figures(answer["first_als"]), answer["first_als"]["left_out"]) == (
        (1, 1, 540, 0),
        {"a unit that is not on the roster": 1},
    )
    assert (figures(answer["first_arriving"], "count judged"), answer["first_arriving"]["left_out"]) == (
        (4, 3),
        {"no incident number": 1},
    )
    assert figures(answer["specialty"]) == (1, 0, 1280, 1)

    def names(grouping):
        found = county.api("esc").get(f"/api/v1/performance/?by={grouping}").json()["turnout"]["groups"]
        return {each["name"]: each["count"] for each in found}

    assert names("unit") == {"A823": 1, "E823": 1, "HM850": 1, "M99": 1, "PA801": 1}
    assert names("station") == {"801": 1, "823": 2, "850": 1, "Not on the roster": 1}
    assert (names("call_type"), names("hour")) == ({"ALS1": 3, "BLS1": 1, "Cat in tree": 0, "HAZBOX": 1}, {"1000": 5})
    assert county.get("performance/", battalion="2")["turnout"]["p90"] == 70


def test_baltimores_limits_follow_the_hour(county, watch):
    watch.follow_baltimore()
    take("1,E823,,2026-05-20 22:59:00,2026-05-20 22:59:46,,", "2,E823,,2026-05-20 23:00:00,2026-05-20 23:01:30,,")
    assert [county.get("performance/", hour=hour)["turnout"]["within"] for hour in (22, 23)] == [0, 1]


def test_a_call_belongs_to_the_period_of_its_first_dispatch(county):
    take(
        "7,E1,X,2026-05-20 19:59:50,,,",
        "7,E2,X,2026-05-20 20:00:10,2026-05-20 20:00:20,2026-05-20 20:01:50,",
        "7,E1,X,2025-05-20 10:00,,2025-05-20 10:09,",
    )
    before, after = (
        county.get("performance/", **{end: "2026-05-21T00:00:00Z", other: far})
        for end, other, far in (("to", "from", "2026-01-01T00:00Z"), ("from", "to", from_now()))
    )
    assert (
        before["first_arriving"]["p90"],
        before["turnout"]["count"],
        after["first_arriving"]["count"],
        after["turnout"]["count"],
    ) == (120, 0, 0, 1)


def test_the_90th_percentile_is_by_nearest_rank(county):
    @settings(max_examples=12)
    @given(st.lists(st.integers(0, 1500), min_size=1, max_size=30))
    def check(times):
        made = take(*(f"{n},E{n % 3},X,{at(0)},{at(seconds)},," for n, seconds in enumerate(times)))
        smallest = min(each for each in times if 10 * sum(other <= each for other in times) >= 9 * len(times))
        assert figures(county.get("performance/")["turnout"]) == (
            len(times),
            0,
            smallest,
            sum(each <= 60 for each in times),
        )
        county.api("psc_supervisor").delete(f"/api/v1/history/{made.pk}/")

    check()


def test_a_late_change_to_a_packed_day_shows(county, watch):
    watch.station(100, "A1")
    call = watch.dispatch("BLS1")
    call.say("A1", "responding", crew=3)
    arrived = from_now(seconds=200)
    county.wait(days=3)
    assert (days.pack_some(), ResponseDay.objects.get().packed is None) == (True, False)
    call.say("A1", "on_scene", at=arrived)
    assert county.get("performance/", to=timezone.now().isoformat())["first_arriving"]["p90"] == 200
