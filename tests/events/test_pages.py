"""What the pages do beyond calling a service, and the Master Calendar."""

import re

from icalendar import Calendar

from events.models import Event, PlanVersion
from tests.county import SIGNED
from tests.events.planner import ENDS, STARTS, at

AUTOSAVE = {"X-Autosave": "save"}


def hidden(page, name):
    return re.search(rf'name="{name}" value="([^"]*)"', page.text)[1]


def test_a_half_typed_draft_is_saved_and_a_stale_tab_cannot_undo_it(planner):
    officer = planner.county.browser("command_officer")
    url = officer.post("/events/new/").url
    assert officer.post("/events/new/").url == url
    fields = {"revision": 1, "commander": planner.county.user("command_officer").pk, "name": "Fa"}
    answer = officer.post(
        url, fields | {"units": ["E823", "A823", "E850"], "dedicated_command": "on"}, headers=AUTOSAVE
    ).json()
    assert ("needs an ICS-201" in answer["summary"], answer["fields"]) == (True, {"revision": 2})
    assert officer.post(url, fields | {"name": "Other"}, headers=AUTOSAVE).status_code == 409
    page = officer.post(url, fields | {"name": "Other"})
    assert (page.status_code, 'value="Other"' in page.text, Event.objects.get().name) == (400, True, "Fa")


def test_a_submitted_event_is_never_changed_by_typing(planner):
    event, officer = planner.approved(), planner.county.browser("command_officer")
    fields = {"revision": event.get()["revision"], "commander": planner.county.user("command_officer").pk, "name": "x"}
    statuses = [
        officer.post(f"/events/{event.pk}/edit/", fields, headers={"X-Autosave": how}).status_code
        for how in ("save", "preview")
    ]
    assert (statuses, event.get()["name"]) == ([409, 200], "Fair")


def test_an_offered_value_sent_back_goes_on_following_its_source(planner):
    event, officer = planner.supported(), planner.county.browser("command_officer")
    event.post("iap")
    url = f"/events/{event.pk}/iap/1/1/203/"
    page = officer.get(url)
    typed = {"seen": hidden(page, "seen"), "commanders": hidden(page, "commanders"), "deputy": "Alder"}
    assert (
        officer.post(
            url, typed | {"representatives.agency": ["Police", ""], "representatives.name": ["Birch", ""]}
        ).status_code
        == 302
    )
    event.change(commander="battalion_chief")
    staff = event.get("iap/1/")["document"]["periods"][0]["203"]
    assert (staff["commanders"], staff["deputy"], staff["representatives"]) == (
        "battalion_chief",
        "Alder",
        [{"agency": "Police", "name": "Birch"}],
    )
    stale = officer.post(url, typed | {"deputy": "Cedar"})
    assert (stale.status_code, 'value="Cedar"' in stale.text) == (400, True)


def test_the_bench_adds_groups_periods_and_attachments_and_moves_units(planner):
    event, officer = planner.supported(), planner.county.browser("command_officer")
    event.write_plan()
    url = f"/events/{event.pk}/iap/1/"
    for fields in (
        {"do": "add:204"},
        {"do": "place", "E823": "204-2"},
        {"do": "add:208"},
        {"do": "add-period"},
        {"do": "remove:208"},
    ):
        officer.post(f"{url}1/", fields | {"seen": hidden(officer.get(url), "seen")})
    officer.post(f"{url}1/", {"do": "remove:204-1", "seen": "from an old page"})
    first, second = event.get("iap/1/")["document"]["periods"]
    assert [[row["identifier"] for row in each["resources"]] for each in first["204"]] == [
        ["A823", "A850", "E850"],
        ["E823"],
    ]
    assert (first["to"][1], second["from"][1], second["204"][0]["report_at"]) == ("1400", "1400", "1330")
    assert (first["208"], bool(second["208"]), PlanVersion.objects.count()) == (None, True, 1)


def test_an_officer_sees_their_own_assignment_first_and_text_stays_text(planner):
    event = planner.planned(name="<b>Fair</b>")
    page = planner.county.browser("station_officer").get(f"/events/{event.pk}/iap/1/").text
    assert ("A823 and E823: Medical Group" in page, "0930 at Fairground" in page, "<b>Fair" in page) == (
        True,
        True,
        False,
    )


def test_the_month_agenda_and_call_sheet_show_events_and_training(planner):
    county = planner.county
    planner.planned()
    drill = county.post(
        "requests/",
        station="801",
        units=["PE801"],
        status="UAT",
        purpose="Drill",
        starts=at(STARTS),
        ends=at(ENDS),
        **SIGNED,
    )
    county.post(f"requests/{drill['id']}/approve/", by="duty_chief")
    chief = county.browser("duty_chief")
    for path in ("/calendar/", "/calendar/month/", "/calendar/sheet/?day=2026-06-20"):
        page = chief.get(path).text
        assert [word for word in ("Fair", "Fairground", "555-0100", "Drill", "1000") if word not in page] == []
    assert "Medical Group reports 0930 at Fairground" in page
    assert "Fair" not in chief.get("/calendar/month/?of=2026-08-01").text


def test_the_feed_is_private_follows_the_event_and_can_be_revoked(planner, client):
    county = planner.county
    event = planner.approved(name="Fair; rain, or\\ shine")
    url = county.post("calendar/feed/", by="member")["url"]

    def entries():
        return Calendar.from_ical(client.get(url).content).walk("VEVENT")

    (entry,) = entries()
    assert ("Fair; rain, or\\ shine" in entry["summary"], entry.start.isoformat()) == (True, at(STARTS))
    event.change(starts=at("2026-06-20 11:00"))
    assert [(each["uid"], each.start.isoformat()) for each in entries()] == [(entry["uid"], at("2026-06-20 11:00"))]
    event.post("cancel")
    assert entries() == []
    county.api("member").delete("/api/v1/calendar/feed/")
    assert client.get(url).status_code == 404


def test_removing_a_group_in_one_tab_neither_loses_nor_misplaces_what_is_typed_in_another(planner):
    event, officer = planner.supported(), planner.county.browser("command_officer")
    event.write_plan(f204=[{"group": name} for name in ("Medical", "Fire", "Third")])
    url = f"/events/{event.pk}/iap/1/"
    tabs = {form: hidden(officer.get(f"{url}1/{form}/"), "seen") for form in ("204-2", "204-3")}
    officer.post(f"{url}1/", {"do": "remove:204-1", "seen": hidden(officer.get(url), "seen")})
    for form, seen in tabs.items():
        for _ in range(2):
            page = officer.post(f"{url}1/{form}/", {"seen": seen, "group": "Typed here"})
            assert ("were rearranged" in page.text, 'value="Typed here"' in page.text) == (True, True)
            seen = hidden(page, "seen")
    assert [each["group"] for each in event.get("iap/1/")["periods"][0]["204"]] == ["Fire", "Third"]
