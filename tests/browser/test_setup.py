"""From `watchdesk serve` on an empty folder to a working board."""

import re

from playwright.sync_api import expect

from tests.browser.screens import fill_counts, follow, press, sign_in, status_of
from tests.harness.processes import wait_for
from tests.harness.seed import PASSWORD

TABLES = {
    "stations": "Number,Name,Battalion\n12,Elm Hill,1\n14,Oak Ford,1\n",
    "units": "Designator,Station\nE12,12\nA12,12\nE14,14\n",
    "members": "ID number,Last name,Station,Qualifications\n1001,Alder,12,firefighter driver emt\n",
}


def test_the_one_time_link_leads_to_a_working_board(visit, empty):
    server = empty.start_embedded()
    link = wait_for("the link", lambda: re.search(r"http://\S+/setup/start/\S+", server.output))[0]

    page = visit(empty, link)
    for name, text in {
        "full_name": "Pat Alder",
        "username": "pat",
        "password1": PASSWORD,
        "password2": PASSWORD,
    }.items():
        page.locator(f"[name={name}]").fill(text)
    press(page, "Continue")

    page.get_by_label("Department name").fill("Elm County Fire")
    page.get_by_label("Time zone").select_option("America/Chicago")
    page.get_by_label("Baltimore County").check()
    press(page, "Continue")

    for kind, rows in TABLES.items():
        follow(page, f"Import {kind}")
        file = {"name": f"{kind}.csv", "mimeType": "text/csv", "buffer": rows.encode()}
        page.locator("[type=file]").set_input_files(file)
        press(page, "Preview the changes")
        press(page, "Import these changes")
        expect(page.get_by_text(f"{len(rows.splitlines()) - 1} on the roster")).to_be_visible()
    follow(page, "Continue")
    press(page, "Finish and open the board")
    expect(page.locator(".unit span")).to_have_text(["UAS"] * 3)

    second = visit(empty, "about:blank")
    assert second.goto(link).status == 403
    expect(second.get_by_text("This set-up link has been used")).to_be_visible()
    second.goto("/stations/12/report/")
    expect(second.get_by_role("heading", name="Elm County Fire")).to_be_visible()
    expect(second.get_by_role("button")).to_have_text(["Sign in"])  # no one-click roles

    sign_in(second, "pat")
    fill_counts(second, qualified=5, drivers=2, officers=1, emts=2)
    second.get_by_label("Last name").fill("Alder")
    second.get_by_label("ID number", exact=True).fill("1001")
    press(second, "Save report")
    expect(status_of(page, "E12")).to_have_text("AIQ")

    page.goto("/setup/")
    expect(page.get_by_label("Baltimore County")).to_be_checked()
    empty.clock.move_to("2026-06-09 08:00")  # 0700 in Chicago
    wait_for("the announcement", lambda: page.goto("/announcements/1/").ok)
    expect(page.locator(".script")).to_contain_text("Engine 14, unavailable")
    expect(page.locator(".script")).not_to_contain_text("is late")
