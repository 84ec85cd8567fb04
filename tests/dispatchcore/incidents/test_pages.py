import re

import pytest

from dispatchcore.incidents.models import CallType, Incident, Resource
from dispatchcore.journal.models import Entry
from tests.dispatchcore.department.test_admin import opened

CALL = {"call_type": "outsid1", "box": "0101", "address": "12 <Elm> Street"}
LIVE = {"HX-Request": "true"}


@pytest.fixture
def console(watch):
    watch.list_station("823", 100)
    watch.county.report("823", 6)
    watch.station(200, "E2 A2")
    return watch.county.browser("psc_dispatcher")


def as_shown(page):
    """The form fields that a recommendation arrives with."""
    hidden = dict(re.findall(r'name="(shown|shown_for)" value="([^"]*)"', page.text))
    return hidden | {"units": re.findall(r'name="units" value="(\w+)" checked', page.text)}


def test_nothing_is_sent_until_the_recommendation_has_been_seen(console):
    page = console.post("/dispatch/", CALL)
    assert ("Check it, and transmit" in page.text, Incident.objects.count()) == (True, 0)
    sent = console.post("/dispatch/", CALL | as_shown(page), follow=True)
    assert "Engine 823, respond for an outside fire.\n12 &lt;Elm&gt; Street." in sent.text


def test_a_recommendation_for_another_call_type_is_not_sent(console):
    shown = as_shown(console.post("/dispatch/recommend/", CALL))
    assert console.post("/dispatch/", CALL | shown | {"call_type": "BLS1"}).status_code == 400


def test_a_unit_taken_meanwhile_is_refused_with_the_next_ticked_and_the_typing_kept(watch, console):
    shown = as_shown(console.post("/dispatch/recommend/", CALL))
    watch.dispatch("OUTSID1")
    page = console.post("/dispatch/", CALL | shown | {"details": "Behind the shed"})
    assert ("The next is E2." in page.text, "Behind the shed" in page.text, as_shown(page)["units"]) == (
        True,
        True,
        ["E2"],
    )


def test_ticking_the_next_due_is_an_alteration(console):
    shown = as_shown(console.post("/dispatch/recommend/", CALL)) | {"units": ["E2"]}
    page = console.post("/dispatch/recommend/", CALL | shown)
    assert ("give the reason" in page.text, "Engine 2, respond" in page.text) == (True, True)
    assert console.post("/dispatch/", CALL | shown).status_code == 400
    assert console.post("/dispatch/", CALL | shown | {"reason": "Bridge shut"}).status_code == 302


def test_the_officer_responds_with_one_tap_from_home(watch, console):
    call, officer = watch.dispatch("OUTSID1"), watch.county.browser("station_officer")
    (button,) = re.findall(r'value="(responding:[\d:]+)" class="primary"', officer.get("/").text)
    assert "E823: responding with 4" in officer.post("/calls/button/", {"do": button}, headers=LIVE).text
    assert (
        "does not let you"
        in watch.county.browser("other_officer").post("/calls/button/", {"do": button}, headers=LIVE).text
    )
    assert call.states() == {"E823": "responding"}


@pytest.mark.parametrize(
    ("typed", "answer"),
    [
        ("e823 4", "responding with 4"),
        ("E823 s", "on scene"),
        ("E823 1", "driver-only"),
        ("E2 c", "not on a call"),
        ("X9 r", "no unit X9"),
        ("E823", "Type a unit"),
    ],
)
def test_the_consoles_shorthand(watch, console, typed, answer):
    watch.dispatch("OUTSID1")
    assert answer in console.post("/dispatch/shorthand/", {"typed": typed}, headers=LIVE).text


def test_an_upgrade_from_the_page_shows_only_the_balance(watch, console):
    call = watch.dispatch("OUTSID1")
    shown = as_shown(console.get(f"/calls/{call.pk}/add/?what=upgrade:OUTSID2"))
    assert shown["units"] == ["A823"]
    console.post(f"/calls/{call.pk}/add/", shown | {"what": "upgrade:OUTSID2"})
    assert call.read()["call_type"] == "OUTSID2"


def test_each_form_on_a_calls_page_records_its_part(watch, console):
    call = watch.dispatch("STRUCF2")
    responses = {each.unit.designator: each.pk for each in Incident.objects.get().responses.all()}
    forms = {
        "update": {"response": responses["E2"], "text": "smoke showing"},
        "command": {"kind": "incident", "commander": "Engine 2"},
        "aid": {"gap": call.read()["unfilled"][0]["id"], "mutual_aid": "City Engine 7"},
        "remark": {"text": "Utility called"},
        "hold": {"keep": responses["E2"]},
    }
    for task, fields in forms.items():
        assert (
            console.post(
                f"/calls/{call.pk}/", {"task": task} | {f"{task}-{k}": v for k, v in fields.items()}
            ).status_code
            == 302
        )
    timeline = " ".join(call.remarks(flagged=False))
    assert all(
        text in timeline
        for text in ("smoke showing", "command: Engine 2", "City Engine 7", "Utility called", "E823 cancelled")
    )


def test_the_pack_and_the_printout(watch, console):
    call = watch.dispatch("OUTSID2", details="Gate code 1234")
    pack = console.get("/backup/pack/").text
    assert all(text in pack for text in ("<b>0101</b> 823 2<", "4 × Engine", "<s>E823</s> On call", "tracking form"))  # noqa: RUF001
    printout = console.get(re.search(r"/calls/printouts/\d+/", console.get(f"/calls/{call.pk}/").text)[0]).text
    assert ("Station 823: E823 A823" in printout, "Gate code 1234" in printout) == (True, True)


def lines_form(call_type, **first_line):
    lines = list(call_type.lines.all())
    form = {"lines-TOTAL_FORMS": len(lines), "lines-INITIAL_FORMS": len(lines)}
    for index, line in enumerate(lines):
        fields = {"id": line.pk, "position": line.position, "action": line.action, "count": line.count, "number": 0}
        fields |= {"resource": line.resource_id, "call_type": call_type.pk} | (first_line if index == 0 else {})
        form |= {f"lines-{index}-{name}": value for name, value in fields.items()}
    return form


def test_a_supervisor_edits_a_pattern_and_tries_it_at_a_box(watch, console):
    supervisor, call_type = watch.county.browser("psc_supervisor"), CallType.objects.get(code="OUTSID1")
    path, form = opened(supervisor, call_type)
    assert (
        "Choose the resource that X" in supervisor.post(path, form | lines_form(call_type, test="over", number=5)).text
    )
    assert supervisor.post(path, form | lines_form(call_type, count=2)).status_code == 302
    assert "count from 1 to 2" in Entry.objects.first().text
    assert "Someone changed this" in supervisor.post(path, form | lines_form(call_type, count=3)).text
    assert "Engine 823, Engine 2, respond" in supervisor.get("/patterns/OUTSID1/?box=0101").text
    assert not Incident.objects.exists()


def test_a_resource_cannot_name_a_type_that_does_not_exist(watch):
    supervisor = watch.county.browser("psc_supervisor")
    path, form = opened(supervisor, Resource.objects.get(code="truck"))
    assert "No unit type has the prefix TRK" in supervisor.post(path, form | {"types": "TRK TW"}).text
