"""From an officer's phone, to the board, to the announcement."""

import re
import time

from playwright.sync_api import expect

from tests.browser.screens import PHONE, fill_counts, follow, press, sign_in, status_of
from tests.harness.processes import wait_for

FOLLOWS_WITHIN_SECONDS = 2


def report(phone, board, engine, **counts):
    phone.goto("/stations/823/report/")
    fill_counts(phone, **counts)
    with phone.expect_response(lambda response: response.status == 302):
        press(phone, "Save report")
    saved = time.monotonic()
    # On every frame: `expect` looks less and less often, which would be counted against the board.
    board.wait_for_function(
        """wanted => document.querySelector('a[href="/units/E823/"] span').textContent.startsWith(wanted)""", arg=engine
    )
    assert time.monotonic() - saved < FOLLOWS_WITHIN_SECONDS


def test_a_report_reaches_the_board_and_the_next_announcement(visit, site):
    site.start()
    site.api("psc_supervisor").report("823", 0)
    board = visit(site, "/board/", "psc_dispatcher")
    expect(status_of(board, "E823")).to_have_text("UAS")
    board.evaluate("window.neverReloaded = true")
    phone = visit(site, "/", screen=PHONE)
    sign_in(phone, "station_officer")
    expect(phone.get_by_role("link", name="Station 823")).to_be_visible()

    # GO 06-29 §IV: five staff an engine and an ambulance, and two only the ambulance.
    report(phone, board, "AIQ", qualified=5, drivers=2, officers=1, emts=2)
    expect(phone.get_by_role("status")).to_contain_text("5 qualified: dedicated")
    expect(status_of(board, "A823")).to_have_text("AIQ")

    report(phone, board, "UAS", qualified=2, drivers=1, officers=1, emts=2)
    expect(phone.get_by_role("status")).to_contain_text("2 qualified: ems only", ignore_case=True)
    expect(status_of(board, "A823")).to_have_text("AIQ")
    assert board.evaluate("window.neverReloaded")

    site.clock.move_to("2026-06-09 07:00")
    wait_for("the announcement", lambda: site.api("psc_dispatcher").get("announcements/?day=2026-06-09")["count"])
    follow(board, "Announcements")
    follow(board, "0700 Tue 9 Jun 2026")
    script = board.locator(".script")
    expect(script).to_contain_text(re.compile(r"Engine 823, unavailable\W+(due to )?staffing", re.IGNORECASE))
    expect(script).not_to_contain_text("Ambulance 823,")
    expect(script).not_to_contain_text("is late")
    press(board, "Mark as transmitted")
    expect(board.get_by_text("Transmitted 0700")).to_be_visible()


def test_the_demo_signs_in_with_one_click(visit, on_sqlite):
    on_sqlite.start_embedded("demo")
    page = visit(on_sqlite, "/board/")

    press(page, "PSC dispatcher")

    expect(page.locator(".battalion")).to_have_count(7)
    expect(page.locator(".house")).to_have_count(45)
    expect(page.get_by_text("Sample county: all of its data is generated.")).to_be_visible()
