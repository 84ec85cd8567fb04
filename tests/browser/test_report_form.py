"""The staffing report on a phone. Station 823 has E823, E823B, TK823, A823 and A823B."""

import re

import pytest
from playwright.sync_api import expect

from tests.browser.screens import PHONE, count, fill_counts, follow, press, status_of


@pytest.fixture
def phone(visit, shared):
    """The form, after a report of five."""
    shared.api("station_officer").report("823", 5)
    return visit(shared, "/stations/823/report/", "station_officer", screen=PHONE)


def test_the_preview_follows_the_steppers_and_saves_nothing(phone, shared):
    outcome = phone.locator("#outcome")
    expect(count(phone, "Qualified")).to_have_value("5")
    expect(outcome).to_contain_text("Dedicated. Same units as now.")

    press(phone, "One fewer: Qualified")
    expect(outcome).to_contain_text("First unit only.")
    press(phone, "One fewer: Qualified")
    press(phone, "One fewer: Qualified")
    expect(outcome).to_contain_text(re.compile(r"EMS only\.\s+Loses .*E823"))
    expect(outcome).to_be_in_viewport()
    assert shared.api("station_officer").get("units/E823/")["status"] == "AIQ"


def test_counts_stay_possible(phone):
    press(phone, "One fewer: Qualified")
    expect(count(phone, "Drivers")).to_have_value("4")
    press(phone, "One more: Qualified")
    expect(count(phone, "Qualified")).to_have_value("5")
    expect(count(phone, "Drivers")).to_have_value("4")
    press(phone, "One fewer: ALS clinicians")
    expect(count(phone, "ALS clinicians")).to_have_value("0")


def test_the_preview_says_what_would_gain_a_unit_and_keeps_the_cursor(phone):
    fill_counts(phone, qualified=2, drivers=1, officers=0, emts=0)

    expect(phone.locator("#preview")).to_contain_text(re.compile(r"one more EMT staffs A823", re.IGNORECASE))
    expect(phone.locator("#outcome")).to_contain_text("Unavailable.")
    expect(count(phone, "EMTs")).to_be_focused()


def test_reporting_by_name(phone):
    phone.get_by_label("By name").check()
    expect(count(phone, "Qualified")).to_be_hidden()
    roll = phone.locator(".roll label")
    crew = roll.filter(has_text="Driver").filter(has_text="EMT")
    for person in (crew.nth(0), crew.nth(1), roll.filter(has_text="Probationary").first):
        person.click()

    # A probationary member never counts, so these three are two.
    expect(phone.locator("#outcome")).to_contain_text("EMS only.")
    press(phone, "Save report")

    expect(phone.get_by_role("status")).to_contain_text("2 qualified")
    follow(phone, "Report a change")
    expect(phone.locator(".roll input:checked")).to_have_count(3)


def test_no_change_is_one_tap_from_the_home_page(visit, running):
    phone = visit(running, "/", "station_officer", screen=PHONE)
    expect(phone.get_by_text("No 0700 report")).to_be_visible()
    button = phone.get_by_role("button", name="No change: still 6 on duty")
    expect(button).to_be_in_viewport()

    button.tap()

    expect(phone.get_by_text("0700 report in")).to_be_visible()
    expect(status_of(phone, "E823")).to_contain_text("AIQ")
