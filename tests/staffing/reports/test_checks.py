def stations(county, by="battalion_chief"):
    return {each["station"]: each for group in county.get("checks/", by=by)["battalions"] for each in group["stations"]}


def test_officers_are_reminded_and_then_the_chief_is_told_who_is_missing(county):
    county.report("801", 6)
    county.clear_inboxes()
    county.go_to("2026-06-09 06:30")
    assert [notice.subject for notice in county.inbox("station_officer")] == ["Station 823: report staffing for 0700"]
    assert county.inbox("other_officer") == county.inbox("battalion_chief") == []
    county.report("823", 6)
    county.clear_inboxes()
    county.go_to("2026-06-09 06:50")
    assert [notice.subject for notice in county.inbox("battalion_chief")] == ["No 0700 report yet from Station 850"]
    assert county.inbox("other_chief") == []


def test_a_chief_sees_their_own_stations_who_has_reported_and_what_changed(county):
    county.report("823", 6)
    county.report("850", 6)
    county.go_to("2026-06-09 14:30")
    county.report("823", 2)
    found = stations(county)
    assert {number: each["reported"] for number, each in found.items()} == {"823": True, "850": False}
    assert {"6 → 2 qualified", "Dedicated → EMS only", "E823 AIQ → UAS"} <= set(found["823"]["changes"])
    assert found["850"]["changes"] == []
    county.go_to("2026-06-09 15:05")
    county.report("850", 6)
    assert [each["late"] for each in stations(county).values()] == [False, True]


def test_a_verification_lapses_when_the_staffing_changes_or_the_next_slot_opens(county):
    seen = county.report("823", 6)["id"]
    county.post("stations/823/verify/", by="battalion_chief", based_on=seen)
    county.report("823", 6)
    assert stations(county)["823"]["verified"]
    county.report("823", 5)
    assert not stations(county)["823"]["verified"]
    county.post("stations/823/verify/", by="battalion_chief", based_on=seen, expect=409)
    county.post("stations/823/verify/", by="battalion_chief")
    county.go_to("2026-06-09 13:00")
    assert not stations(county)["823"]["verified"]


def test_verifying_several_is_all_or_nothing(county):
    seen = " ".join(f"{county.station(number).pk}:{county.report(number, 6)['id']}" for number in ("823", "850"))
    county.report("850", 2)
    page = county.browser("battalion_chief").post("/checks/verify/", {"seen": seen}, follow=True)
    assert "Station 850 has reported again" in page.text
    assert not any(each["verified"] for each in stations(county).values())


def test_each_slot_has_its_own_duties(county):
    def duties():
        return {each["duty"]: each for each in county.get("checks/", by="battalion_chief")["battalions"][0]["duties"]}

    county.report("823", 6)
    assert "Back in service: E823, TK823 and A823." in duties()["overnight_uas"]["facts"]
    county.post("battalions/1/duties/", by="battalion_chief", duty="transfers", expect=400)
    county.browser("battalion_chief").post("/checks/1/duty/", {"duty": "overnight_uas", "note": "Phoned 850"})
    assert duties()["overnight_uas"]["done_at"]
    county.go_to("2026-06-09 14:00")
    assert list(duties()) == ["volunteers", "transfers"]
    county.go_to("2026-06-09 21:00")
    assert list(duties()) == ["overnight_personnel"]
