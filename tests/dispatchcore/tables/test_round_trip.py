import csv
import io
import zipfile
from datetime import date

import pytest
from django.db import transaction
from django.utils import timezone
from hypothesis import example, given, settings
from hypothesis import strategies as st
from python_calamine import CalamineWorkbook

from dispatchcore.department.models import Member, Station
from dispatchcore.department.services import roster
from dispatchcore.rules.access import COMMAND_LINE
from dispatchcore.rules.people import Qualification
from dispatchcore.web.downloads import download
from tests.county import ZONE, local
from tests.dispatchcore.tables.files import exported, load

FORMULAS = ["=1+1", "+1", "-1", "@SUM(A1)", "\t=1", " =1", "{=1}", "<r><t>a</t></r>", "http://example.test"]
characters = st.sampled_from(" ,;\t\n\r\"'=+-@|ab1.") | st.characters(codec="utf-8", min_codepoint=32)
texts = st.text(characters, max_size=20) | st.sampled_from([*FORMULAS, "Total", "name", "1.0", "_x000D_"])
codes = st.from_regex(r"[0-9]{1,5}(-?[A-Z])?", fullmatch=True)
positions = st.just((None, None)) | st.tuples(st.floats(-90, 90), st.floats(-180, 180))
stations = st.lists(st.tuples(codes, texts, texts, positions), max_size=3, unique_by=lambda row: row[0])
held = st.lists(st.sampled_from(Qualification), unique=True)
members = st.lists(st.tuples(codes, texts, texts, held), max_size=4, unique_by=lambda row: row[0])


@pytest.mark.parametrize("format", ["csv", "xlsx"])
@settings(max_examples=25)
@given(stations=stations, members=members)
@example(stations=[("01", "a  b", "'=1", (0.1 + 0.2, -1e-7)), ("1", "\r", "", (None, None))], members=[])
@example(stations=[("STA7", "", "", (None, None))], members=[("1", "", "", [])])
def test_an_export_imports_back_with_no_changes(db, format, stations, members):
    with transaction.atomic():
        places = [Station(number=n, name=a, address=b, latitude=y, longitude=x) for n, a, b, (y, x) in stations]
        roster.save(actor=COMMAND_LINE, rows=places)
        home = places[0] if places else None
        people = [
            Member(id_number=n, last_name=f"{a}x", first_name=b, qualifications=words, station=home)
            for n, a, b, words in members
        ]
        roster.save(actor=COMMAND_LINE, rows=people)
        for kind, rows in (("stations", places), ("members", people)):
            plan = load(kind, exported(kind, format))
            assert (plan.changes, plan.unchanged) == ([], len(rows))
        transaction.set_rollback(True)


@pytest.mark.parametrize("format", ["csv", "xlsx"])
def test_an_export_rebuilds_the_roster_in_an_empty_department(db, format):
    with transaction.atomic():
        load("stations", "number,name,battalion,lat,lon\n0101,=Oak,7,38.9,-76.9\n")
        load("units", "unit,station,type\nX1,0101,Tower\n")
        load("members", "id,last name,station,quals\n007,-Peña,0101,emt boat\n")
        files = {kind: (exported(kind, format), exported(kind)) for kind in ("stations", "units", "members")}
        transaction.set_rollback(True)
    for kind, (file, before) in files.items():
        assert load(kind, file).summary == "1 added, 0 changed and 0 unchanged"
        assert exported(kind) == before
    assert Station.objects.get().name == "=Oak"


def test_text_in_csv_cannot_start_a_formula():
    content = download("rows", ["text", "number"], [[text, -1.5] for text in FORMULAS[:6]]).content
    rows = list(csv.reader(io.StringIO(content.decode("utf-8-sig"))))
    assert rows[1:] == [[f"'{text}", "-1.5"] for text in FORMULAS[:6]]


def test_text_in_a_workbook_is_stored_as_text():
    content = download("rows", ["text"], [[text] for text in FORMULAS], format="xlsx").content
    sheet = CalamineWorkbook.from_filelike(io.BytesIO(content)).get_sheet_by_index(0)
    assert sheet.to_python()[1:] == [[text] for text in FORMULAS]
    assert b"<f>" not in zipfile.ZipFile(io.BytesIO(content)).read("xl/worksheets/sheet1.xml")


def test_other_values():
    row = [True, None, date(2026, 11, 1), local("2026-11-01 01:30", fold=1)]
    with timezone.override(ZONE):
        content = download("rows", list("abcd"), [row]).content
    assert content.decode().splitlines()[1] == "yes,,2026-11-01,2026-11-01T01:30:00-05:00"
