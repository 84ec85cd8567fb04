"""What holds for every main page."""

import pytest
from axe_playwright_python.sync_playwright import Axe
from playwright.sync_api import expect

from tests.browser.screens import DESK, PHONE, overflow

PAGES = {
    None: "/sign-in/ /password/reset/",
    "station_officer": "/ /stations/823/ /stations/823/report/ /units/E823/ /stations/823/request/ "
    "/stations/823/commitment/ /account/ /schedule/ /stations/823/schedule/ /trades/1/ /forecast/823/ /hours/",
    "battalion_chief": "/ /checks/ /restrictions/ /notices/ /failures/ /failures/26/ /production/ /performance/ "
    "/challenges/1/ /challenges/1/worksheets/823/ /boxes/2010/ /close-boxes/",
    "duty_chief": "/ /requests/ /requests/5/ /calendar/ /duty/ /coverage/ /transfers/ /transfers/1/ /forecast/",
    "psc_supervisor": "/ /board/ /announcements/ /announcements/1/ /stations/ /exceptions/ /condition/ /journal/",
    "psc_dispatcher": "/dispatch/ /calls/ /calls/27/ /calls/27/add/?what=force:WFD /patterns/ALS1/?box=2010 /backup/",
    "command_officer": "/events/ /events/1/ /events/1/day/ /events/1/iap/1/ /events/2/edit/ /events/4/iap/1/ "
    "/events/4/iap/1/1/204-1/ /calendar/month/ /calendar/sheet/",
    "administrator": "/tables/ /tables/stations/import/ /setup/ /setup/roster/ /roads/?way=9 "
    "/admin/incidents/calltype/1/change/ /admin/geography/hazard/1/change/",
}


def faults(page):
    found = Axe().run(page, options={"resultTypes": ["violations"], "preload": False}).response["violations"]
    serious = [fault for fault in found if fault["impact"] in ("serious", "critical")]
    return [f"{fault['id']} at {[node['target'] for node in fault['nodes'][:3]]}" for fault in serious]


# Between them the two runs see both layouts and both sets of colours.
@pytest.mark.parametrize(("screen", "scheme"), [(PHONE, "light"), (DESK, "dark")], ids=["light phone", "dark desk"])
@pytest.mark.parametrize("role", PAGES)
def test_no_page_has_a_serious_fault_or_scrolls_sideways(visit, shared, role, screen, scheme):
    page, found = visit(shared, "about:blank", role, screen=screen, color_scheme=scheme), []
    for path in PAGES[role].split():
        response = page.goto(path)
        assert (response.status, response.url) == (200, shared.url + path)
        found += [f"{path}: {fault}" for fault in faults(page)]
        if pixels := overflow(page)[0]:
            found.append(f"{path}: scrolls {pixels} px sideways")
    assert not found, "\n".join(found)


def test_the_api_page_needs_nothing_from_elsewhere(visit, shared):
    page, asked = visit(shared, "about:blank", "member"), []
    page.on("request", lambda request: asked.append(request.url))

    page.goto("/api/")
    page.get_by_role("button", name="/api/v1/battalions/").first.click()
    page.get_by_role("button", name="Try it out").click()
    page.get_by_role("button", name="Execute").click()

    expect(page.locator(".live-responses-table")).to_contain_text('"count": 7')
    assert [url for url in asked if not url.startswith((f"{shared.url}/", "data:", "blob:"))] == []
