from datetime import timedelta

import pytest
from django.utils import timezone

from dispatchcore.department.models import Department
from dispatchcore.department.services.settings import save_settings
from dispatchcore.rules.access import COMMAND_LINE
from staffing.reports.models import Announcement
from tests.county import SIGNED, ZONE, from_now, local


def made():
    return [(f"{each.day:%d} {each.slot}", each.state) for each in Announcement.objects.order_by("due_at")]


def test_it_is_made_at_the_slot_once_and_names_primary_units_aloud(county):
    county.report("823", 2)
    county.go_to("2026-06-09 06:59:59")
    assert made() == []
    county.go_to("2026-06-09 07:00")
    county.go_to("2026-06-09 07:00:01")
    assert made() == [("09 0700", "on_time")]
    text = Announcement.objects.get().text
    assert "Engine 823, unavailable due to staffing." in text
    assert not any(word in text for word in ("Ambulance 823", "Brush", "Battalion Chief 881", "Hazmat", "E823"))
    assert "No staffing report from Stations 801 and 850." in text


@pytest.mark.parametrize(("start", "hours"), [("2026-03-07 06:30", 47), ("2026-10-31 06:30", 49)])
def test_each_slot_comes_once_on_time_across_a_clock_change(county, start, hours):
    county.clock.move_to(local(start))
    county.restart_timers()
    for _ in range(2 * hours):
        county.go_to(timezone.now() + timedelta(minutes=30))
    announcements = Announcement.objects.order_by("due_at")
    assert [f"{each.made_at.astimezone(ZONE):%H%M}" for each in announcements] == ["0700", "1500", "2200"] * 2
    assert {each.state for each in announcements} == {"on_time"}


def test_after_an_outage_the_latest_is_issued_late_from_current_status(county):
    county.report("823", 6)
    fields = {"station": "823", "units": ["E823"], "status": "UAT", "purpose": "Drill", **SIGNED}
    request = county.post("requests/", starts=from_now(), ends=from_now(hours=17), **fields)
    county.post(f"requests/{request['id']}/approve/", by="duty_chief")
    county.clear_inboxes()
    county.go_to("2026-06-10 01:00")
    assert made() == [("09 0700", "missed"), ("09 1500", "missed"), ("09 2200", "late")]
    latest = Announcement.objects.first()
    assert ("as of 0100" in latest.text, "Engine 823" in latest.text) == (True, False)
    assert county.inbox("station_officer") == []  # no reminders for slots that have gone
    county.go_to("2026-06-10 07:00")
    assert made()[3:] == [("10 0700", "on_time")]


def test_a_new_time_zone_moves_the_next_and_repeats_none(county):
    county.go_to("2026-06-09 07:00")
    settings = Department.objects.get()
    settings.time_zone = "America/Chicago"
    save_settings(actor=COMMAND_LINE, settings=settings)
    county.go_to("2026-06-09 08:00")
    county.go_to("2026-06-09 15:00")
    assert made() == [("09 0700", "on_time")]
    county.go_to("2026-06-09 16:00")
    assert made()[1:] == [("09 1500", "on_time")]


def test_it_is_kept_as_made_and_marked_transmitted_once(county):
    county.go_to("2026-06-09 07:00")
    first = county.get("announcements/")["results"][0]
    county.report("823", 6)
    county.browser("psc_dispatcher").post(f"/announcements/{first['id']}/transmitted/")
    county.post(f"announcements/{first['id']}/transmitted/", expect=409)
    kept = county.get(f"announcements/{first['id']}/")
    assert (kept["text"], kept["transmitted_by"]) == (first["text"], "psc_dispatcher")


def test_a_preview_saves_nothing(county):
    county.report("823", 6)
    county.set_status("TK823", "OOS", cause="equipment")
    assert "Station 823: Truck 823, out of service." in county.get("announcements/preview/", slot="2200")["text"]
    county.get("announcements/preview/", slot="0800", expect=400)
    assert made() == []


def test_a_setting_that_puts_a_reminder_or_a_slot_in_the_past_loses_neither(county):
    settings = Department.objects.get()
    county.go_to("2026-06-09 06:20")
    settings.remind_officers_minutes = 45
    save_settings(actor=COMMAND_LINE, settings=settings)
    county.wait(seconds=1)
    assert len(county.inbox("station_officer")) == 1
    settings.time_zone = "America/Halifax"
    save_settings(actor=COMMAND_LINE, settings=settings)
    county.wait(seconds=1)
    assert made() == [("09 0700", "late")]
