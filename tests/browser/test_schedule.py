import re

from playwright.sync_api import expect

from tests.browser.screens import PHONE, follow, press, status_of


def test_a_sick_call_opens_a_gap_that_an_offer_closes_and_the_report_is_one_tap(visit, running):
    officer = visit(running, "/stations/823/schedule/", "station_officer", screen=PHONE)
    officer.locator(".week [aria-current] + a").click()
    officer.locator("li", has_text="Firefighter, Driver").get_by_role("link", name="Sick call").first.click()
    press(officer, "Record it")
    expect(officer.get_by_role("status")).to_contain_text("is off")

    chief = visit(running, "/forecast/823/", "battalion_chief")
    expect(chief.locator("#gaps")).to_contain_text("One driver gives A823 a dedicated crew")
    follow(chief, "Offer: driver")
    press(chief, "Offer it")
    member = visit(running, "/", "member", screen=PHONE)
    press(member, "Accept")
    expect(member.get_by_role("status")).to_contain_text("It is filled")
    chief.goto("/forecast/823/")
    expect(chief.locator("#gaps")).to_contain_text("No gaps")

    running.clock.move_to("2026-06-10 06:55")
    officer.goto("/")
    press(officer, "As scheduled: 5 on duty")
    expect(officer.get_by_role("status")).to_contain_text("5 qualified: dedicated")
    expect(status_of(officer, "A823")).to_have_text(re.compile("^AIQ"))
    follow(officer, "Riding assignments")
    officer.get_by_label("Career supervisor").select_option(index=1)
    press(officer, "Save riding assignments")
    expect(officer.get_by_role("status")).to_contain_text("saved")


def test_a_browser_in_another_zone_shows_the_same_days(visit, shared):
    def shown(zone):
        page = visit(shared, "/schedule/?from=2026-10-20", "member", timezone_id=zone)
        return page.locator("#shifts").inner_text(), page.locator("#sick [name=starts]").input_value()

    assert shown("Pacific/Auckland") == shown("America/New_York") == shown("Pacific/Honolulu")
    assert "0700 to" in shown("Pacific/Auckland")[0]
