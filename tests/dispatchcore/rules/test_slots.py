from datetime import UTC, date, datetime, timedelta
from zoneinfo import ZoneInfo

import pytest
from hypothesis import given
from hypothesis import strategies as st

from dispatchcore.rules.announcements import StationLine, announcement
from dispatchcore.rules.slots import Slot, latest_slot, next_slot, operational_day, slot_in_hand
from dispatchcore.rules.status import Status
from tests.county import ZONE, local


def test_0300_belongs_to_the_day_before():
    assert operational_day(local("2026-06-09 03:00"), ZONE) == date(2026, 6, 8)
    assert operational_day(local("2026-06-09 07:00"), ZONE) == date(2026, 6, 9)


@pytest.mark.parametrize(("day", "hours"), [(date(2026, 3, 7), 23), (date(2026, 10, 31), 25), (date(2026, 6, 9), 24)])
def test_a_clock_change_makes_the_day_23_or_25_hours(day, hours):
    slot = Slot(day, "0700", ZONE)
    assert slot.shifted(3).at - slot.at == timedelta(hours=hours)


@given(
    st.datetimes(datetime(2024, 1, 1), datetime(2030, 1, 1), timezones=st.just(UTC)),  # noqa: DTZ001
    st.sampled_from(["America/New_York", "Europe/London", "Australia/Lord_Howe", "Asia/Kathmandu", "UTC"]),
)
def test_every_moment_lies_between_two_neighbouring_slots(moment, zone):
    zone = ZoneInfo(zone)
    last, coming = latest_slot(moment, zone), next_slot(moment, zone)
    assert last.at <= moment < coming.at <= last.at + timedelta(hours=10)
    assert [f"{slot.at.astimezone(zone):%H%M}" for slot in (last, coming)] in (
        ["0700", "1500"],
        ["1500", "2200"],
        ["2200", "0700"],
    )


@pytest.mark.parametrize(("time", "name"), [("04:59", "2200"), ("05:00", "0700"), ("07:30", "0700"), ("13:00", "1500")])
def test_the_slot_in_hand(time, name):
    assert slot_in_hand(local(f"2026-06-09 {time}"), ZONE, timedelta(hours=2)).name == name


STATIONS = [
    StationLine("801", "1", (("Engine 801", Status.OOS), ("Ambulance 801", Status.AOR)), True, True),
    StationLine("805", "1", (("Engine 805", Status.AIQ),), True, False),
    StationLine("823", "1", (("Engine 823", Status.UAS), ("Truck 823", Status.UAT)), False, False),
    StationLine("856", "1", (), True, True),
]


def test_0700_announces_each_unavailable_primary_unit():
    text = announcement(Slot(date(2026, 6, 9), "0700", ZONE), STATIONS)
    lost = "Engine 801, out of service.\nEngine 823, unavailable due to staffing.\nTruck 823, unavailable for training."
    assert lost in text
    assert "Ambulance 801" not in text
    assert "No staffing report from Station 823.\nNo battalion chief's verification for Stations 805 and 823." in text


@pytest.mark.parametrize("name", ["1500", "2200"])
def test_later_slots_announce_stations_whole_ones_first(name):
    lines = announcement(Slot(date(2026, 6, 9), name, ZONE), STATIONS).splitlines()
    assert [line for line in lines if line.startswith("Station")] == [
        "Station 823: Engine 823, unavailable due to staffing; Truck 823, unavailable for training.",
        "Station 801: Engine 801, out of service.",
    ]
