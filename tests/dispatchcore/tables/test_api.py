from django.core.files.uploadedfile import SimpleUploadedFile

from dispatchcore.department.models import Station
from tests.dispatchcore.tables.files import as_bytes, load, workbook

FILE = "number,name\n823,Oak Hill\n"


def send(county, content=FILE, *, query="", by="administrator", key="", **options):
    data = {"file": SimpleUploadedFile("ours.csv", as_bytes(content)), **options}
    path = f"/api/v1/tables/stations/import/{query}"
    return county.api(by).post(path, data, format="multipart", headers={"Idempotency-Key": key})


def test_a_dry_run_saves_nothing_however_it_is_asked_for(county):
    change = {"row": 2, "action": "changed", "subject": "Station 823", "details": "name from blank to Oak Hill"}
    for response in (send(county, dry_run="true"), send(county, query="?dry_run=1")):
        assert response.json()["changes"] == [change]
    assert county.station("823").name == ""
    assert send(county).json()["changed"] == 1
    assert county.station("823").name == "Oak Hill"


def test_a_stale_dry_run_is_refused(county):
    fingerprint = send(county, dry_run="true").json()["fingerprint"]
    load("stations", "number,name\n823,Elm Park\n")
    assert send(county, previewed=fingerprint).status_code == 409
    assert county.station("823").name == "Elm Park"


def test_an_idempotency_key_knows_a_file_by_its_content(county):
    first = send(county, key="k").json()
    assert send(county, key="k").json() == first
    assert send(county, "number\n860\n", key="k").status_code == 409
    assert Station.objects.count() == 3


def test_refusals(county):
    refused = send(county, "number,staffing\n1,robots\n,career\n")
    assert refused.status_code == 400
    assert [line[:16] for line in refused.json()["fields"]["file"]] == ["Row 2, column B ", "Row 3, column A "]
    assert list(send(county, workbook(A=[["number"]], B=[["number"]])).json()["fields"]) == ["sheet"]
    assert send(county, by="station_officer").status_code == 403
    as_json = county.api("administrator").post("/api/v1/tables/stations/import/", {"file": FILE})
    assert as_json.status_code in (400, 415)


def test_export_and_the_list_of_kinds(county):
    response = county.api("station_officer").get("/api/v1/tables/units/export/", headers={"Accept": "text/csv"})
    assert response.text.startswith("designator,station,type\r\nPA801,801,PA\r\n")
    units = next(kind for kind in county.get("tables/")["results"] if kind["name"] == "units")
    assert [column["name"] for column in units["columns"] if column["required"]] == ["designator", "station"]
    assert "Choose stations" in county.get("tables/hoses/export/", expect=404)["detail"]


def test_the_description_shows_files_going_in_and_out(county):
    paths = county.api("administrator").get("/api/v1/schema/", headers={"Accept": "application/json"}).json()["paths"]
    sent, answered = paths["/api/v1/tables/{kind}/import/"]["post"], paths["/api/v1/tables/{kind}/export/"]["get"]
    assert list(sent["requestBody"]["content"]) == ["multipart/form-data"]
    assert "text/csv" in answered["responses"]["200"]["content"]
