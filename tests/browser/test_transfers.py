"""Working fire, prompt, transfer, arrival, a call run from the new station, and return."""

import re

from playwright.sync_api import expect

from tests.browser.screens import follow, press


def box_at(api, number):
    station = api.get(f"stations/{number}/")
    boxes = [box for page in (1, 2) for box in api.get(f"boxes/?page_size=1000&page={page}")["results"]]
    return min(boxes, key=lambda box: sum(abs(box[key] - station[key]) for key in ("latitude", "longitude")))["number"]


def test_a_working_fire_brings_a_transfer_that_runs_a_call_and_returns(visit, running):
    api = running.api("psc_supervisor")
    fire = api.post("incidents/", call_type="STRUCF4", box="2006", address="9 Oak Lane")["id"]
    supervisor = visit(running, f"/calls/{fire}/", "psc_supervisor")
    follow(supervisor, "Working fire")
    expect(supervisor.locator(".pick").first).to_be_visible()
    supervisor.keyboard.press("Control+Enter")
    expect(supervisor.locator(".tag", has_text="Working fire")).to_be_visible()

    supervisor.goto("/coverage/")
    expect(supervisor.locator("#live")).to_contain_text("Working fire at 9 Oak Lane")
    see = supervisor.get_by_role("link", name=re.compile(r"^See \w+ to")).first
    _, unit, _, station = see.get_attribute("aria-label").split()
    see.click()
    expect(supervisor.locator(".map canvas")).to_have_count(2)
    supervisor.get_by_label("I have consulted them").check()
    press(supervisor, "Dispatch the transfer")
    row = supervisor.locator("li", has_text=f"{unit} to Station {station}")
    expect(row).to_contain_text("On its way")

    console = visit(running, "/dispatch/", "psc_dispatcher")
    expect(console.locator("#live")).to_contain_text(f"proceed for a transfer to Station {station}")
    press(console, f"{unit} responding with 3")
    press(console, f"{unit} arrived")
    expect(row).to_contain_text("Covering")
    board = visit(running, "/board/", "member")
    guest = board.locator(f'.house[data-name^="{station} "] .guest', has_text=unit)
    expect(guest).to_contain_text("AIQ")

    console.get_by_label("Call type").focus()
    for text in ("outsid1", box_at(api, station), "3 Ash Court"):
        console.keyboard.type(text)
        console.keyboard.press("Enter")
    expect(console.locator(f"#pick-{unit}")).to_be_checked()
    console.keyboard.press("Control+Enter")
    expect(console.locator(".sent")).to_contain_text(f"is at Station {station}")
    for name in ("responding with 3", "on scene", "cleared"):
        press(console, f"{unit} {name}")

    api.post(f"incidents/{fire}/close/")
    expect(row).to_contain_text("available again")
    press(supervisor, f"Send {unit} home")
    expect(guest).to_have_count(0)
