import io
from datetime import datetime

import pytest
from django.core.management import CommandError, call_command
from xlsxwriter import Workbook

from dispatchcore.department.models import Member
from tests.staffing.schedule.house import at

HEAD = "id_number,station,starts,ends\n"


@pytest.fixture
def take(house, tmp_path):
    house.hire("1")

    def run(content, *options, kind="roster"):
        (file := tmp_path / "table").write_bytes(content if isinstance(content, bytes) else content.encode())
        call_command("import_table", kind, str(file), *options, stdout=(out := io.StringIO()))
        return out.getvalue()

    return run


@pytest.mark.parametrize(
    "content",
    [
        HEAD + "1,823,2026-06-13T11:00:00Z,2026-06-14T07:00:00-04:00",
        HEAD + "1,Station 823,6/13/26 7:00 AM,6/14/26 7:00 AM",
        "Employee ID;Stn;Shift Start;Shift End\n1;823;13.06.2026 07:00;07:00",
        "Badge,Station,Date,Start Time,End Time\n1,823,2026-06-13,0700,0700",
    ],
)
def test_a_shift_is_read_as_people_write_it(house, take, content):
    take(content)
    assert house.duty("1") == [("13 07:00", "14 07:00", "823")]


def test_midnight_in_a_workbook_is_midnight(house, take):
    with Workbook(file := io.BytesIO(), {"default_date_format": "m/d/yy h:mm"}) as book:
        sheet = book.add_worksheet()
        sheet.write_row(0, 0, HEAD.strip().split(","))
        sheet.write_row(
            1, 0, [1, 823, datetime.fromisoformat("2026-06-13 18:00"), datetime.fromisoformat("2026-06-14")]
        )
    take(file.getvalue())
    assert house.duty("1") == [("13 18:00", "14 00:00", "823")]


def test_an_unclear_order_of_dates_is_asked(house, take):
    with pytest.raises(CommandError, match="--dates"):
        take(content := HEAD + "1,823,06/10/2026 07:00,06/11/2026 07:00")
    take(content, "--dates=mdy")
    assert house.duty("1") == [("10 07:00", "11 07:00", "823")]


@pytest.mark.parametrize(
    ("row", "cause"),
    [
        ("2,823,2026-06-15 07:00,15:00", "No member"),
        ("1,801,2026-06-13 22:00,23:00", "Row 2 has Member1"),
        ("1,823,2026-06-15,2026-06-16", "not a date with a time"),
        ("1,823,2026-06-15 07:00,2026-06-15 06:00", "after the start"),
        ("1,823,2026-11-01 01:30,07:00", "happens twice"),
    ],
)
def test_one_bad_row_refuses_the_file(house, take, row, cause):
    with pytest.raises(CommandError, match=f"Row 3, column .*{cause}"):
        take(f"{HEAD}1,823,2026-06-13 07:00,07:00\n{row}")
    assert house.duty("1") == []


def test_an_export_imports_unchanged_and_a_correction_replaces(house, take):
    take(HEAD + "1,823,2026-06-13 07:00,07:00")
    call_command("export_table", "roster", stdout=(out := io.StringIO()))
    assert out.getvalue().splitlines()[0] == "id_number,station,starts,ends,unit"
    assert "0 added, 0 changed and 1 unchanged" in take(out.getvalue())
    assert "1 changed" in take(HEAD + "1,801,2026-06-13 08:00,15:00")
    assert house.duty("1") == [("13 08:00", "13 15:00", "801")]


def test_the_api_can_replace_a_whole_period(house, county):
    house.crew()
    kept = {"id_number": "1", "station": "823", "starts": at("10 07:00"), "ends": at("11 07:00")}
    assert county.post("roster/", shifts=[kept], **{"from": at("10 00:00"), "to": at("12 00:00")})["unchanged"] == 1
    assert house.outlook() == [("10 07:00", 1, "unavailable")]


def test_expiry_dates_come_in_with_the_members(take):
    take('id_number,last_name,expires\n1,Member1,"EMT: 2027-03-31; driver 2028-01-15"', kind="members")
    assert Member.objects.get().expires == {"emt": "2027-03-31", "driver": "2028-01-15"}
    with pytest.raises(CommandError, match="like: emt 2027-03-31"):
        take("id_number,last_name,expires\n1,Member1,emt 3/4/27", kind="members")


def test_dates_may_stand_in_columns_of_their_own_and_an_absent_unit_is_left_alone(house, take):
    take("ID,Station,Start Date,Start Time,End Date,End Time,Unit\n1,823,6/13/2026,07:00,6/15/2026,07:00,E823")
    assert "1 unchanged" in take("ID,Station,Start Date,End Date\n1,823,6/13/2026 07:00,6/15/2026 07:00")
    assert [(line["hours"], line["unit"]) for line in house.lines("1", "09 07:00", "20 07:00")] == [(48, "E823")]
