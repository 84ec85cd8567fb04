import io

import pytest
from django.core.management import CommandError, call_command

from tests.dispatchcore.tables.files import as_bytes, workbook


def run(*args):
    out = io.StringIO()
    call_command(*map(str, args), stdout=out)
    return out.getvalue()


@pytest.fixture
def saved(tmp_path):
    def save(content):
        (tmp_path / "file").write_bytes(as_bytes(content))
        return tmp_path / "file"

    return save


def test_dry_run_import_and_export(db, saved):
    file = saved("number,name,phone\n801,Peña,555\n")
    said = run("import_table", "stations", file, "--dry-run")
    assert "Added: Station 801: name Peña" in said
    assert "Columns ignored: C “phone”." in said
    assert run("import_table", "stations", file).endswith(
        "Imported the stations: 1 added, 0 changed and 0 unchanged.\n"
    )
    assert run("export_table", "stations") == (
        "number,name,battalion,address,latitude,longitude,staffing,mutual_aid\r\n801,Peña,,,,,combination,no\r\n"
    )


def test_an_export_is_utf8_in_any_locale(county):
    county.add_station("860", name="Peña")
    out = io.TextIOWrapper(io.BytesIO(), encoding="ascii")
    call_command("export_table", "stations", stdout=out)
    assert "860,Peña".encode() in out.buffer.getvalue()


def test_a_workbook_is_written_and_read(county, tmp_path):
    run("export_table", "units", "--xlsx", tmp_path / "units.xlsx")
    assert "0 added, 0 changed and 12 unchanged" in run("import_table", "units", tmp_path / "units.xlsx")


def test_refusals_name_the_place_or_the_option(db, saved, tmp_path):
    with pytest.raises(CommandError, match="Row 2, column B “station”: There is no station “801”"):
        run("import_table", "units", saved("unit,station\nE801,801\n"))
    with pytest.raises(CommandError, match="No such file"):
        run("import_table", "units", tmp_path / "absent.csv")
    file = saved(workbook(Old=[["number"], [1]], New=[["number"], [2]]))
    with pytest.raises(CommandError, match="The option is --sheet"):
        run("import_table", "stations", file)
    assert "Added: Station 2" in run("import_table", "stations", file, "--sheet", "New")
