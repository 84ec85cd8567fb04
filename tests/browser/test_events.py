"""Each path of GO 06-32 from request to termination, by the real roles."""

import json

from playwright.sync_api import expect

from tests.browser.screens import PHONE, follow, press, status_of


def describe(page, name, units):
    press(page, "Request an event")
    page.get_by_label("Name").fill(name)
    page.get_by_label("Starts").fill("2026-06-09T06:50")
    page.get_by_label("Location").fill("Fairground")
    page.get_by_label("Point of contact").fill("555-0100")
    page.get_by_label("Description").fill("A crowd of 2,000")
    for unit in units:
        page.get_by_label("Find a unit").fill(unit)
        page.get_by_label(unit, exact=True).check()


def test_the_notification_path(visit, running):
    running.api("psc_supervisor").report("823", 6)
    officer = visit(running, "/events/", "command_officer", screen=PHONE)
    officer.on("dialog", lambda dialog: dialog.accept())
    describe(officer, "Street fair", ["E823", "A823"])
    press(officer, "Draw an outline")
    for x, y in ((120, 120), (220, 120), (220, 220), (120, 120)):
        officer.locator("#map").click(position={"x": x, "y": y}, delay=80)
        officer.wait_for_timeout(80)  # the drawing tool ignores a second click that comes at once
    expect(officer.locator("#saved")).to_have_text("Saved.")

    # All of it outlasts a reload.
    officer.reload()
    expect(officer.get_by_label("Ends")).to_have_value("2026-06-09T10:50")
    expect(officer.locator("#map path")).to_have_count(1)
    expect(officer.locator("#summary")).to_contain_text("only a notification")
    press(officer, "Submit to the Duty Chief")
    expect(officer.get_by_role("heading", name="Street fair")).to_be_visible()

    chief = visit(running, officer.url, "duty_chief")
    expect(chief.locator("main")).to_contain_text("Left with no primary unit")
    press(chief, "Approve")
    follow(officer, "Home")
    officer.locator("li", has_text="Street fair").get_by_role("link", name="Command it").click()
    follow(officer, "Record the call")
    press(officer, "Record the call")

    psc = visit(running, "/", "psc_dispatcher")
    follow(psc, "Confirm its units")
    press(psc, "Confirm the units")
    board = visit(running, "/board/", "member")
    expect(status_of(board, "E823")).to_have_text("UAD")

    press(officer, "Release A823")
    expect(status_of(board, "A823")).to_have_text("AIQ")
    follow(officer, "Terminate the event")
    press(officer, "Terminate")
    expect(officer.locator("main")).to_contain_text("Not accounted for: E823")
    officer.get_by_label("E823").check()
    press(officer, "Terminate")
    expect(status_of(board, "E823")).to_have_text("AIQ")


def test_the_iap_path(visit, running, tmp_path):
    api = running.api("psc_supervisor")
    api.report("823", 9)
    box = api.get("boxes/")["results"][0]
    x, y = box["longitude"], box["latitude"]
    ring = [[x - 0.002, y - 0.002], [x + 0.002, y - 0.002], [x, y + 0.002], [x - 0.002, y - 0.002]]
    (file := tmp_path / "bounds.geojson").write_text(json.dumps({"type": "Polygon", "coordinates": [ring]}))

    officer = visit(running, "/events/", "command_officer")
    describe(officer, "Air show", ["E823", "A823", "A823B", "TK823"])
    officer.get_by_label("Or upload GeoJSON").set_input_files(file)
    expect(officer.locator("#map path")).to_have_count(1)
    press(officer, "Go on to the ICS-201")
    officer.get_by_label("Current and Planned Objectives").fill("Keep the runway clear")
    press(officer, "Submit to ESC")
    expect(officer.get_by_role("heading", name="Air show")).to_be_visible()
    esc = visit(running, officer.url, "esc")
    press(esc, "Support it")
    expect(esc.locator("main")).to_contain_text("Awaiting its IAP")

    press(officer, "Write the IAP")
    follow(officer, "The ICS-205 lists no channel")
    officer.get_by_label("Channel or talkgroup").fill("Tac 7")
    press(officer, "Next: ICS-204")
    expect(officer.get_by_label("Channel on the ICS-205")).to_have_value("Tac 7")
    officer.get_by_label("Group", exact=True).fill("Flight line")
    officer.get_by_label("Reporting time").fill("630")
    expect(officer.locator("#saved")).to_contain_text("must be a time like 0930")
    officer.get_by_label("Reporting time").fill("0630")
    press(officer, "Save and close")
    press(officer, "Submit to the Duty Chief")
    expect(officer.locator("main")).to_contain_text("Awaiting the Duty Chief")

    chief = visit(running, "/", "duty_chief")
    follow(chief, "Decide on its IAP")
    expect(chief.locator("main")).to_contain_text("Late")
    press(chief, "Approve and distribute")
    expect(chief.locator("main")).to_contain_text("Acknowledged by 0")
    crew = visit(running, chief.url, "station_officer", screen=PHONE)
    expect(crew.locator("main")).to_contain_text("0630 at Fairground")
    press(crew, "I have read it")
    expect(crew.locator("main")).to_contain_text("Acknowledged by 1")

    # The truck shares the engine's crew, so it is flagged.
    psc = visit(running, "/", "psc_dispatcher")
    follow(psc, "Confirm its units")
    press(psc, "Confirm the units")
    expect(psc.locator("li", has_text="Flagged for replacement")).to_contain_text("TK823")
    psc.get_by_role("button", name="Replace with").first.click()
    expect(psc.locator(".places .status.UAD")).to_have_count(4)
    officer.goto(psc.url)

    running.clock.move_to("2026-06-09 06:51")
    psc.goto("/dispatch/")
    for text in ("bls1", box["number"], "Hangar 2"):
        psc.keyboard.type(text)
        psc.keyboard.press("Enter")
    expect(psc.locator("#recommendation")).to_contain_text("This is inside Air show")
    psc.keyboard.press("Control+Enter")
    press(officer, "Send A823B")
    expect(psc.locator(".call", has_text="Hangar 2")).to_contain_text("who has sent A823B")
    press(officer, "Finish the call")
    expect(officer.locator(".inside")).to_have_count(0)

    follow(officer, "Terminate the event")
    expect(officer.get_by_role("checkbox")).to_have_count(4)
    for unit in officer.get_by_role("checkbox").all():
        unit.check()
    press(officer, "Terminate")
    expect(officer.locator("main")).to_contain_text("Terminated")
    assert api.get("units/E823/")["available"]
