import re
from html import unescape
from pathlib import Path

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile

from dispatchcore.department.models import Station
from dispatchcore.journal.models import Entry
from tests.dispatchcore.tables.files import as_bytes, load, values, workbook

IMPORT = "/tables/stations/import/"
FILE = "number,name,phone\n823,Oak Hill,555\n850,,\n860,Elm Park,\n"


@pytest.fixture
def browser(county, settings, tmp_path):
    settings.DATA_DIR = tmp_path
    return county.browser("administrator")


def upload(browser, content=FILE, path=IMPORT):
    return browser.post(path, {"file": SimpleUploadedFile("ours.csv", as_bytes(content))})


def hidden(response):
    fields = re.findall(r'<input type="hidden" name="(\w+)" value="([^"]*)"', response.text)
    return {name: unescape(value) for name, value in fields}


def test_preview_then_confirm_and_a_double_click_does_it_once(county, browser):
    preview = upload(browser)
    for said in ("name from blank to Oak Hill", "Station 860", "<strong>1</strong> unchanged", "C “phone”"):
        assert said in preview.text
    assert Station.objects.count() == 3

    assert browser.post(IMPORT, hidden(preview)).url == "/tables/"
    lines = Entry.objects.count()
    again = browser.post(IMPORT, hidden(preview), follow=True)
    assert "Imported the stations: 1 added, 1 changed and 1 unchanged." in again.text
    assert (county.station("823").name, Entry.objects.count()) == ("Oak Hill", lines)


def test_a_confirmation_after_the_roster_changed_is_previewed_again(county, browser):
    preview = upload(browser)
    load("stations", "number,name\n850,Birch Point\n")
    refused = browser.post(IMPORT, hidden(preview))
    assert "changed after the preview" in refused.text
    assert "name from Birch Point to blank" in refused.text
    assert county.station("823").name == ""
    assert browser.post(IMPORT, hidden(refused)).status_code == 302
    assert county.station("823").name == "Oak Hill"


def test_a_confirmation_that_has_become_impossible_lists_the_fault_once(county, browser):
    county.add_station("860")
    preview = upload(browser, "unit,station\nE860,860\n", "/tables/units/import/")
    Station.objects.filter(number="860").update(on_roster=False)
    refused = browser.post("/tables/units/import/", hidden(preview))
    assert refused.text.count("Station 860 has been retired.") == 1


@pytest.mark.parametrize(
    ("wanted", "to"), [("/setup/roster/", "/setup/roster/"), ("//example.test/", "/tables/"), ("x", "/tables/")]
)
def test_it_returns_only_to_this_site(browser, wanted, to):
    path = f"{IMPORT}?next={wanted}"
    assert browser.post(path, hidden(upload(browser, path=path))).url == to


@pytest.mark.parametrize(
    ("content", "answer"),
    [
        ("number,name\n860,Дубрава\n".encode("cp1251"), {"encoding": "cp1251"}),
        (workbook(Old=[["number"], [1]], New=[["number", "name"], [860, "Дубрава"]]), {"sheet": "New"}),
    ],
    ids=["encoding", "sheet"],
)
def test_a_question_is_answered_without_uploading_again(county, browser, content, answer):
    asked = upload(browser, content)
    assert f'<option value="{next(iter(answer.values()))}"' in asked.text
    browser.post(IMPORT, hidden(browser.post(IMPORT, hidden(asked) | answer)))
    assert county.station("860").name == "Дубрава"


def test_refusals_are_shown_on_the_form(browser):
    refused = upload(browser, "number,lat\n860,<b>\n")
    assert refused.status_code == 400
    assert "Row 2, column B “lat”" in refused.text
    assert "“&lt;b&gt;” is not a number" in refused.text
    assert "The file is empty." in upload(browser, "").text
    assert "Choose a file." in browser.post(IMPORT, {"sheet": ""}).text


def test_an_upload_is_its_owners_and_is_discarded(county, browser, settings):
    sent = hidden(upload(browser))
    assert "no longer kept" in county.browser("psc_supervisor").post(IMPORT, sent).text
    assert "no longer kept" in browser.post(IMPORT, sent | {"ticket": "../x"}).text
    county.wait(hours=2)
    assert not list((Path(settings.DATA_DIR) / "imports").iterdir())
    assert "no longer kept" in browser.post(IMPORT, sent).text


def test_an_officer_exports_their_own_members_and_cannot_import(county):
    county.add_member("1", "emt")
    county.add_member("2", "emt", station="801")
    officer = county.browser("station_officer")
    for format in ("csv", "xlsx"):
        response = officer.get("/tables/members/export/", {"format": format})
        assert response["Content-Disposition"] == f'attachment; filename="members.{format}"'
        assert [row["id_number"] for row in values(response.content, "members")] == ["1"]
    assert IMPORT not in officer.get("/tables/").text
    assert upload(officer).status_code == 403


def test_templates_and_wrong_addresses(browser):
    assert browser.get("/tables/units/template/?format=csv").content == "\ufeffdesignator,station,type\r\n".encode()
    assert values(browser.get("/tables/units/template/").content, "units") == []
    assert browser.get("/tables/units/export/?format=pdf").status_code == 400
    assert browser.get("/tables/hoses/import/").status_code == 404
