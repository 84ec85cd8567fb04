"""The county board, left open."""

import pytest
from playwright.sync_api import expect

from tests.browser.screens import overflow, status_of


def test_filters_survive_an_update_and_reach_the_wall(visit, shared):
    api = shared.api("station_officer")
    api.report("823", 5)
    board = visit(shared, "/board/", "psc_dispatcher")
    shown, find = board.locator(".unit:visible b"), board.get_by_role("searchbox")
    board.get_by_label("Show", exact=True).select_option("transport")
    find.fill("823")
    expect(shown).to_have_text(["A823", "A823B"])

    api.report("823", 0)

    expect(status_of(board, "A823")).to_have_text("UAS")
    expect(shown).to_have_text(["A823", "A823B"])
    expect(find).to_have_value("823")
    expect(find).to_be_focused()

    board.get_by_label("Show", exact=True).select_option("available")
    find.fill("A823")
    expect(board.get_by_text("No unit matches that filter.")).to_be_visible()
    api.report("823", 2)
    expect(shown).to_have_text(["A823", "A823B"])

    board.get_by_role("link", name="Wall mode", exact=True).click()
    expect(board.get_by_role("link", name="Leave wall mode")).to_be_visible()
    expect(shown).to_have_text(["A823", "A823B"])


def test_an_update_leaves_the_keyboard_where_it_was(visit, shared):
    api = shared.api("station_officer")
    api.report("823", 5)
    board = visit(shared, "/board/", "psc_dispatcher")
    engine = board.locator('a[href="/units/E823/"]')
    engine.focus()

    api.report("823", 2)

    expect(engine).to_contain_text("UAS")
    expect(engine).to_be_focused()


@pytest.mark.parametrize("path", ["/board/", "/board/?wall"])
def test_the_county_fits_one_screen(visit, shared, path):
    board = visit(shared, path, "psc_dispatcher")

    expect(board.locator(".unit:not(.guest):visible")).to_have_count(250)
    assert overflow(board) == [0, 0]


def test_the_board_says_when_its_server_is_lost_and_recovers(visit, running):
    board = visit(running, "/board/?wall", "psc_dispatcher")
    lost = board.get_by_text("No contact with the server.")
    expect(lost).to_be_hidden()

    running.kill()
    expect(lost).to_be_in_viewport()
    assert board.locator("#lost").bounding_box()["y"] == 0

    running.start()
    running.api("station_officer").report("823", 2)
    expect(status_of(board, "E823")).to_have_text("UAS")
    expect(lost).to_be_hidden()


def test_the_board_says_when_the_sweep_has_stopped(visit, on_postgres):
    site = on_postgres
    site.wait_for_health(200, worker := site.worker(), site.beat(), site.gunicorn())
    board = visit(site, "/board/?wall", "psc_dispatcher")
    stopped = board.get_by_text("Timers have stopped.")
    expect(stopped).to_be_hidden()

    worker.kill()
    site.clock.advance(seconds=11)
    expect(stopped).to_be_in_viewport()
    assert board.locator("#warnings").bounding_box()["y"] == 0

    site.worker()
    expect(stopped).to_be_hidden()


def test_condition_2_reaches_open_pages_and_disturbs_no_form(visit, running):
    wall = visit(running, "/board/?wall", "psc_dispatcher")
    form = visit(running, "/stations/823/report/", "station_officer")
    admin = visit(running, "/admin/", "psc_supervisor")
    form.get_by_label("Note").fill("Half typed")

    running.api("psc_supervisor").post("condition/", level=2, reason="Ice storm")

    for page in (wall, form, admin):
        expect(page.get_by_text("Condition 2: Ice storm")).to_be_in_viewport()
    expect(form.get_by_label("Note")).to_have_value("Half typed")
    assert overflow(wall) == [0, 0]
