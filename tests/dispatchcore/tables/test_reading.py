import io
import zipfile

import pytest

from dispatchcore.tables import cells
from dispatchcore.tables.faults import MOST_FAULTS, BadRows, Undecided
from dispatchcore.tables.layout import MB
from dispatchcore.tables.reading.files import read
from dispatchcore.tables.registry import KINDS
from tests.dispatchcore.tables.files import open_document, reading, refusal, values, workbook

CLEAN = "number,name,latitude\n801,Peña Café,38.9\n802,Oak Hill,39\n"
ROWS = [["number", "name", "latitude"], [801, "Peña Café", 38.9], [802, "Oak Hill", 39]]
READ = [{"number": "801", "name": "Peña Café", "latitude": 38.9}, {"number": "802", "name": "Oak Hill", "latitude": 39}]
SAVED = {
    **{name: CLEAN.encode(name) for name in ("utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252")},
    "excel for mac": CLEAN.replace("\n", "\r").encode("mac_roman"),
    "unicode text": CLEAN.replace(",", "\t").replace("\n", "\r\n").encode("utf-16"),
    "decimal commas": CLEAN.replace(",", ";").replace(".", ","),
    "declared separator": "sep=~\n" + CLEAN.replace(",", "~"),
    "bars": CLEAN.replace(",", "|"),
    "titles": "Station\nPrinted,9 June\n,,\nStation,,Position\n" + CLEAN,
    "blank rows": CLEAN.replace("\n", "\n,,\n  \n\n"),
    "pages": "Stations\n" + CLEAN.replace("802", "Stations\nNUMBER,Name,Lat\n802"),
    "totals": CLEAN + "Total,2,\n",
    "spellings": CLEAN.replace("number,name,latitude", "Station No.,STATION_NAME,Lat (deg)"),
    "spaces": CLEAN.replace("Oak Hill", ' "Oak \xa0Hill\u200b" ').replace("801", " 801 "),
    "separate accents": CLEAN.replace("ñ", "n\u0303"),
    "dressed numbers": CLEAN.replace("801", "801.0").replace("802", "Station #802").replace("38.9", "38.9° N"),
    "a row twice": CLEAN + "802,Oak Hill,39.0\n",
    "empty last column": CLEAN.replace("\n", ",\n"),
    "xlsx": workbook(Notes=[["Ask before editing"]], Stations=[["Our stations"], [], *([None, *r] for r in ROWS)]),
    "ods": open_document(ROWS),
}


@pytest.mark.parametrize("form", SAVED)
def test_a_file_as_people_save_it_reads_as_a_clean_one(form):
    assert values(SAVED[form]) == READ


def test_what_was_passed_over_or_assumed_is_said():
    notes = reading("number,name,Phone,\n801,Peña,555,x\n801,Peña,,\nTotal,1\n".encode("cp1252")).notes
    assert notes == [
        "Read as Windows Western text (cp1252). Check that “Peña” is right.",
        "Columns ignored: C “Phone” and D.",
        "Not in the file, so left alone: battalion, address, latitude, longitude, staffing and mutual_aid.",
        "Skipped 1 exact duplicate of an earlier row.",
        "Skipped as totals: row 4.",
    ]


@pytest.mark.parametrize(("name", "encoding"), [("Дубрава", "cp1251"), ("Dvořák", "cp1250"), ("Peña", "mac_roman")])
def test_an_encoding_that_cannot_be_told_is_asked_for(name, encoding):
    content = f"number,name\n801,{name}\n".encode(encoding)
    with pytest.raises(Undecided, match=f"line 2 could say .*“{name}” \\({encoding}\\)"):
        values(content)
    assert values(content, encoding=encoding)[0]["name"] == name


@pytest.mark.parametrize("name", ["MUÑOZ", "O\u2019Neil", "DeJesús", "St. Mary\u2019s \u2013 East", "“Old” Größe"])
def test_ordinary_windows_text_needs_no_option(name):
    text = f"number,name\n801,{name}\n"
    assert values(text.encode("cp1252")) == values(text)


@pytest.mark.parametrize("encoding", ["klingon", "base64", "ascii"])
def test_a_wrong_encoding_is_refused(encoding):
    assert encoding in refusal(values, CLEAN, encoding=encoding)


@pytest.mark.parametrize(
    ("content", "said"),
    [
        ("", "The file is empty."),
        ("801,Oak\n", "Put one above the table, with the column number."),
        ("name,address\nOak,1 Elm\n", "Row 1: There is no number column, only “name” and “address”."),
        ("Station,Number\n1,2\n", "Row 1, column B “Number”: This and column A “Station” both mean number."),
        ("number,name\n801,Oak\n\n801,Elm\n", "Row 4, column B “name”: Row 2 also has number “801”"),
        ("number,address\n801,1 Elm, Rear\n", "Row 2: “Rear” is beyond the last heading."),
        ('number,name\n801,"Oak\n802,Elm\n', "Row 2: A quotation mark"),
        ("number,name\n801,Oak\nname,number\nElm,802\n", "Row 3: These headings differ from those in row 1."),
        ("number,name\n801,Oak\nnumber,name,lat\n802,Elm,1\n", "Row 1: These headings differ from those in row 3."),
        ("number,name\n801,#REF!\n", "Row 2, column B “name”: “#REF!” is a spreadsheet's error"),
        ("number\n1.23E+11\n", "Format the column as text"),
        ("number\nNaN\n", "stands for a missing value"),
        ("number,name\n801,Peña\n802,Caf".encode() + b"\xe9", "mixes UTF-8 with another encoding"),
        ("<html><table><tr><td>number", "web page"),
        (b"%PDF-1.7\n", "not a spreadsheet"),
        (SAVED["xlsx"][:500], "damaged"),
        (b"\xd0\xcf\x11\xe0" + bytes(600), "damaged"),
    ],
    ids=lambda value: value if isinstance(value, str) else "bytes",
)
def test_a_doubtful_file_is_refused_with_its_cause(content, said):
    assert said in refusal(values, content)


def test_faults_are_capped():
    lines = refusal(values, "number,lat\n" + "".join(f"{n},north\n" for n in range(500))).splitlines()
    assert lines[0] == "The file has more than 50 faults, so nothing was imported."
    assert len(lines) == 1 + MOST_FAULTS


@pytest.mark.parametrize(
    ("text", "number"),
    [("1,5", 1.5), ("0,125", 0.125), ("1,234.5", 1234.5), ("1.234,5", 1234.5), ("1 234", 1234), ("\u22122", -2)],
)
def test_numbers(text, number):
    assert cells.Number(-10_000, 10_000)(text) == number


def test_a_comma_is_settled_only_by_the_range():
    assert "could be 1.234 or 1234" in refusal(cells.Number(0, 10_000), "1,234")
    assert cells.LATITUDE("38,963") == 38.963
    assert cells.LONGITUDE("76.9 W") == -76.9


@pytest.mark.parametrize(
    ("text", "code"),
    [("0101", "0101"), ("'0101", "0101"), ('="0101"', "0101"), ("90,101", "90101"), ("8.23E+02", "823")],
)
def test_codes(text, code):
    assert cells.code(text) == code


def test_several_sheets_are_asked_about():
    content = workbook(Old=[["number"], [1]], New=ROWS)
    with pytest.raises(Undecided) as caught:
        values(content)
    assert (caught.value.field, caught.value.choices) == ("sheet", ["Old", "New"])
    assert values(content, sheet="new") == READ
    assert "no sheet “Newer”" in refusal(values, content, sheet="Newer")


def test_a_hidden_sheet_is_no_rival():
    assert values(workbook(lambda book: book.worksheets()[1].hide(), New=ROWS, Old=[["number"], [1]])) == READ


def test_a_workbook_is_read_as_excel_shows_it():
    def finish(book):
        sheet = book.worksheets()[0]
        sheet.write_number("A2", 101, book.add_format({"num_format": "0000"}))
        sheet.merge_range("B2:B3", "Battalion 1")

    content = workbook(finish, Sheet=[["number", "battalion"], [], [802]])
    assert values(content) == [{"number": "0101", "battalion": "1"}, {"number": "802", "battalion": "1"}]


def test_a_failed_formula_is_not_taken_for_a_blank():
    content = workbook(lambda book: book.worksheets()[0].write_formula("B2", "=NA()", None, "#N/A"), Sheet=ROWS)
    assert "Row 2, column B “name”: “#N/A”" in refusal(values, content)


@pytest.mark.parametrize("cell", ["A5000", "ZZ1", "XFD1048576"])
def test_a_value_far_from_the_table_is_refused(cell):
    content = workbook(lambda book: book.worksheets()[0].write(cell, "x"), Sheet=ROWS)
    assert "A sheet may reach row 2,100 and column 200." in refusal(values, content)


def test_limits():
    rows = "number\n" + "".join(f"{n}\n" for n in range(1000))
    assert len(values(rows)) == 1000
    assert "more than 1,000 rows" in refusal(values, rows + "1000\n")
    assert "more than 200 columns" in refusal(values, "number" + ",x" * 200)
    assert "larger than 10 MB" in refusal(values, b"x" * (10 * MB + 1))
    packed = io.BytesIO()
    with zipfile.ZipFile(packed, "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("xl/sharedStrings.xml", bytes(65 * MB))
    assert "unpacks to more than 64 MB" in refusal(values, packed.getvalue())


def test_a_point_among_decimal_commas_is_not_guessed_at():
    table = read(b"number;demand\n1;35,5\n2;1.200\n", KINDS["boxes"].layout).table
    with pytest.raises(BadRows, match=r"Row 3.*may be thousands"):
        table.faults.refuse_any()
