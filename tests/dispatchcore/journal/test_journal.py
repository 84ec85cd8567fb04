import pytest
from django.db import DatabaseError, transaction

from dispatchcore.journal.models import Entry


def texts(county, by, **query):
    return [entry["text"] for entry in county.get("journal/", by=by, **query)["results"]]


def test_the_database_refuses_to_change_or_delete_a_line(county):
    for attempt in (lambda: Entry.objects.update(text="nothing happened"), Entry.objects.all().delete):
        with pytest.raises(DatabaseError, match="cannot be edited"), transaction.atomic():
            attempt()


def test_it_says_who_and_how_and_can_be_searched(county):
    county.report("823", 6)
    county.wait(minutes=5)
    county.set_status("E823", "OOS", cause="apparatus", note="Air leak", by="station_officer")
    (entry,) = county.get("journal/", search="placed E823 air LEAK alder", topic="status")["results"][-1:]
    assert (entry["who"], entry["via"], entry["unit"]) == ("station_officer", "API", "E823")
    assert texts(county, "psc_supervisor", search="leak", until="2026-06-09T06:05:00-04:00") == []
    assert "Air leak" in county.browser("esc").get("/journal/?search=leak&unit=e823").text


def test_each_reads_only_their_own_stations(county):
    for number in ("823", "850", "801"):
        county.report(number, 6)
    seen = {name: len(texts(county, name, topic="staffing")) for name in ("station_officer", "battalion_chief", "esc")}
    assert seen == {"station_officer": 1, "battalion_chief": 2, "esc": 3}


def test_a_notice_is_acknowledged_by_its_own_reader_only(county):
    county.report("823", 6)
    (notice,) = county.get("notices/", by="battalion_chief", unread=True)["results"]
    county.post(f"notices/{notice['id']}/acknowledge/", by="volunteer_chief", expect=404)
    county.browser("battalion_chief").post("/notices/acknowledge/", {"notice": notice["id"]})
    assert county.get("notices/", by="battalion_chief", unread=True)["count"] == 0
    assert county.get("notices/", by="volunteer_chief", unread=True)["count"] == 1
