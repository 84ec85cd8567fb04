import pytest

REVIEW = {"cause": "not_reported", "corrective_action": "=Report every departure"}


@pytest.fixture
def failure(watch):
    watch.list_station("823", 100)
    watch.county.report("823", 6)
    watch.dispatch("OUTSID1")
    watch.county.wait(seconds=120)
    watch.county.wait(seconds=10)
    watch.county.report("823", 3)
    watch.county.clear_inboxes()
    return watch.failures()[0]["id"]


def test_it_is_in_its_own_chiefs_queue_with_the_staffing_of_that_moment(county, failure):
    chief = county.browser("battalion_chief")
    assert f"/failures/{failure}/" in chief.get("/").text
    assert f"/failures/{failure}/" not in county.browser("other_chief").get("/").text
    page = chief.get(f"/failures/{failure}/").text
    assert ("6 qualified" in page, "3 qualified" in page, "dispatched E823" in page) == (True, False, True)
    assert county.get("failures/", by="other_chief")["count"] == 0


def test_the_chief_records_cause_and_action_once(county, failure):
    county.post(f"failures/{failure}/review/", by="battalion_chief", cause="slow", expect=400)
    county.browser("battalion_chief").post(f"/failures/{failure}/", REVIEW)
    assert county.get(f"failures/{failure}/").items() >= {"reviewed": True, "held": True, **REVIEW}.items()
    county.post(f"failures/{failure}/review/", by="battalion_chief", expect=409, **REVIEW)


def test_an_overdue_review_is_chased_daily_until_it_is_done(county, failure):
    def reminders():
        return sum(notice.subject.startswith("Review overdue") for notice in county.inbox("battalion_chief"))

    for hours, expected in ((71, 0), (1, 1), (24, 2)):
        county.wait(hours=hours)
        assert reminders() == expected
    county.post(f"failures/{failure}/review/", by="battalion_chief", **REVIEW)
    county.wait(hours=48)
    assert reminders() == 2


def test_a_voided_failure_stays_in_the_log_struck_out_and_its_hold_ends(county, failure):
    county.browser("psc_supervisor").post(f"/failures/{failure}/", {"reason": "Radio fault"})
    assert county.get("failures/")["results"][0].items() >= {"voided": True, "held": False}.items()
    assert (county.statuses("E823"), county.get("failures/repeats/")["unit"]) == ("AIQ", {})
    assert "<s>" in county.browser("esc").get("/failures/").text
    county.post(f"failures/{failure}/review/", by="battalion_chief", expect=409, **REVIEW)


def test_the_log_filters_charts_and_exports_text_as_text(county, failure):
    county.post(f"failures/{failure}/review/", by="battalion_chief", **REVIEW)
    assert [
        county.get("failures/", **query)["count"]
        for query in ({"unit": "e823"}, {"station": "850"}, {"state": "awaiting"})
    ] == [1, 0, 0]
    repeats = county.get("failures/repeats/")
    assert (repeats["station"], repeats["hour"]["06"], sum(repeats["cause"].values())) == ({"823": 1}, 1, 1)
    exported = county.browser("battalion_chief").get("/failures/?export=csv").text
    assert "2026-06-09T06:02:00-04:00,E823,823,1," in exported
    assert "'=Report every departure" in exported
