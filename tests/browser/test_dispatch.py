"""A call is dispatched, fails, is replaced, released and reviewed, by the real roles and a real worker."""

import re

from playwright.sync_api import expect

from tests.browser.screens import PHONE, follow, press, status_of


def box_of_823(site):
    """The sample's boxes are a grid, and this is the one that the station stands in."""
    api = site.api("psc_dispatcher")
    station, boxes = (
        api.get("stations/823/"),
        [api.get(f"boxes/?page_size=1000&page={page}")["results"] for page in (1, 2)],
    )
    apart = lambda box: abs(box["latitude"] - station["latitude"]) + abs(box["longitude"] - station["longitude"])  # noqa: E731
    return min(boxes[0] + boxes[1], key=apart)["number"]


def enter(console, *fields):
    for text in fields:
        console.keyboard.type(text)
        console.keyboard.press("Enter")


def test_a_call_is_dispatched_fails_is_replaced_released_and_reviewed(visit, site):
    site.start()
    console = visit(site, "/dispatch/", "psc_dispatcher")
    enter(console, "outsid1", box_of_823(site), "12 Elm Street")
    expect(console.locator("#recommendation")).to_contain_text("Alert Local Alarm")
    expect(console.locator("#pick-E823")).to_be_checked()
    console.keyboard.press("Control+Enter")
    expect(console.locator(".sent")).to_contain_text("Engine 823, respond for an outside fire.")
    call = console.locator(".call", has_text="12 Elm Street")
    expect(call.get_by_role("timer")).to_have_text(re.compile(r"^[01]:\d\d$"))

    # What is being typed for the next call outlasts every update.
    console.get_by_label("Address").fill("Half typed")
    site.clock.advance(seconds=60)
    expect(console.get_by_text("Communications to Engine 823, are you responding?")).to_be_visible()
    site.clock.advance(seconds=60)
    expect(console.get_by_text("Phone Station 823")).to_be_visible()
    expect(console.get_by_text("Replacing E823")).to_be_visible()
    replacement = call.locator(".call-unit > b").inner_text()
    assert "823" not in replacement
    console.keyboard.press("Alt+u")
    enter(console, f"{replacement} 4")
    expect(call).to_contain_text("Responding, 4")
    expect(console.get_by_label("Address")).to_have_value("Half typed")

    board = visit(site, "/board/", "member")
    expect(status_of(board, "E823")).to_have_text("UAS")
    expect(status_of(board, replacement)).to_have_text("On call")
    press(visit(site, "/", "duty_chief", screen=PHONE), "Release E823")
    expect(status_of(board, "E823")).to_have_text("AIQ")

    chief = visit(site, "/", "battalion_chief", screen=PHONE)
    follow(chief, "E823 on OUTSID1")
    expect(chief.get_by_text("6 qualified (3 drivers")).to_be_visible()
    chief.get_by_label("The alert was not heard").check()
    chief.get_by_label("Corrective action").fill("Speaker replaced")
    press(chief, "Record the review")
    expect(chief.get_by_text("The review is recorded.")).to_be_visible()
    assert site.api("esc").get("failures/?unit=E823")["results"][0]["reviewed"]


def test_the_loser_of_a_unit_is_offered_the_next_and_the_officer_answers_with_one_tap(visit, running):
    box, phone = box_of_823(running), visit(running, "/", "station_officer", screen=PHONE)
    console = visit(running, "/dispatch/", "psc_dispatcher")
    enter(console, "outsid1", box, "3 Oak Lane")
    expect(console.locator("#recommendation")).to_contain_text("3 Oak Lane")
    running.api("psc_supervisor").post("incidents/", call_type="OUTSID1", box=box, address="12 Elm Street")

    press(console, "Transmit")
    offered = re.search(
        r"E823 cannot be sent: on call \S+ The next is (\w+)", console.get_by_role("alert").inner_text()
    )[1]
    expect(console.locator(f"#pick-{offered}")).to_be_checked()
    press(console, "Transmit")
    expect(console.locator(".call", has_text="3 Oak Lane")).to_contain_text(offered)

    press(phone, "E823 responding with 4")
    expect(console.locator(".call", has_text="12 Elm Street")).to_contain_text("Responding, 4")
