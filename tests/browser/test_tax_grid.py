from playwright.sync_api import expect

from tests.browser.screens import PHONE, follow, press


def test_a_challenge_goes_from_memo_to_a_changed_recommendation(visit, running):
    api = running.api("psc_supervisor")
    taken = running.api("battalion_chief").get("challenges/1/")["box"]
    close = api.get("time-studies/candidates/?station=823&first_due=true")["results"]
    for each in (each for each in close if each["behind"] == "823" and each["box"] != taken):
        first_due = api.get(path := f"recommendation/?call_type=OUTSID1&box={each['box']}")["units"][0]["designator"]
        if each["ahead"] in first_due:
            break

    chief = visit(running, f"/boxes/{each['box']}/", "volunteer_chief", screen=PHONE)
    follow(chief, "Challenge this listing")
    chief.get_by_label("Mileage point").fill("Oak Road at Wren Lane")
    chief.get_by_label("Specifics").fill("Our road is faster.")
    press(chief, "Save the memo")
    for station in ("823", each["ahead"]):
        follow(chief, f"Worksheet of Station {station}")
        press(chief, "Fill in from the computed route")
        before = chief.locator("#totals h2").inner_text()
        if station != "823":
            chief.get_by_label("Barriers").first.fill("9")
            expect(chief.locator("#totals h2")).not_to_have_text(before)
        press(chief, "Save the worksheet")
    expect(chief.get_by_text("A study is allowed.")).to_be_visible()
    chief.get_by_role("button", name="Sign", exact=True).click()
    expect(chief.get_by_role("status")).to_have_text("Signed.")

    def opened(role):
        page = visit(running, "/", role)
        page.get_by_role("link", name=f"Station 823's challenge of Box {each['box']}", exact=True).click()
        return page

    (second := opened("battalion_chief")).get_by_role("button", name="Sign", exact=True).click()
    expect(second.get_by_role("status")).to_have_text("Signed.")
    press(esc := opened("esc"), "Confirm the need for a study")
    esc.get_by_label("In writing").fill("The study favours 823.")
    press(esc, "Uphold it")
    expect(esc.get_by_role("status")).to_contain_text("Upheld")
    assert api.get(path)["units"][0]["designator"] == first_due
    press(psc := opened("psc_supervisor"), "Apply the change")
    expect(psc.get_by_role("status")).to_contain_text("Applied")
    assert api.get(path)["units"][0]["designator"] == "E823"

    psc.goto("/roads/?find=Birch")
    follow(psc, "Birch")
    psc.get_by_label("Hazardous").check()
    press(psc, "Save the mark")
    press(psc, "Rebuild the listings")
    expect(psc.get_by_role("heading", name="Listings from the roads")).to_be_visible(timeout=60_000)
