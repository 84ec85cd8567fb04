import io

import pytest
from django.core.management import call_command

from dispatchcore.status.models import StaffingReport
from tests.county import SIGNED

REPORT = {"qualified": 2, "drivers": 1, "officers": 0, "emts": 1, "als": 0, **SIGNED}
PATH = "/api/v1/stations/823/staffing/"


def test_the_openapi_description_is_valid_and_complete(db):
    output = io.StringIO()
    call_command("spectacular", "--validate", "--fail-on-warn", stdout=output)
    assert "/api/v1/units/{designator}/status/" in output.getvalue()


def test_lists_are_paged_and_times_carry_the_departments_offset(county):
    page = county.get("units/", page_size=2)
    assert (list(page), page["count"], len(page["results"])) == (["count", "next", "previous", "results"], 12, 2)
    assert page["results"][0]["status_since"] == "2026-06-09T06:00:00-04:00"


def test_a_key_used_for_a_different_request_is_refused(county):
    api, key = county.api("station_officer"), {"Idempotency-Key": "k"}
    codes = [api.post(PATH, REPORT | {"qualified": heads}, headers=key).status_code for heads in (2, 2, 3)]
    assert (codes, StaffingReport.objects.count()) == ([201, 201, 409], 1)


@pytest.mark.parametrize(
    ("body", "cause"),
    [
        ("{", "JSON parse error"),
        ("[" * 100_000, "nested more than 20"),
        ('"' + "x" * 1_100_000 + '"', "larger than 1 MB"),
        ("[]", "Expected a dictionary"),
        ("null", "No data provided"),
        (b"\xff\xfe", "JSON parse error"),
        ('{"qualified": NaN}', "JSON parse error"),
        ('{"qualified": ' + "9" * 5000 + "}", "JSON parse error"),
    ],
    ids=lambda value: str(value)[:20],
)
def test_a_bad_body_is_refused_in_the_one_format(county, body, cause):
    response = county.api("station_officer").post(PATH, body, content_type="application/json")
    assert (response.status_code, set(response.json())) == (400, {"detail", "fields"})
    assert cause in response.json()["detail"]


@pytest.mark.parametrize("text", ["a\x00b", "\ud800"])
def test_text_that_cannot_be_stored_is_refused(county, text):
    body = (
        '{"status": "AOR", "id_number": "1", "last_name": "'
        + text.encode("unicode_escape").decode().replace("x00", "u0000")
        + '"}'
    )
    response = county.api("station_officer").post("/api/v1/units/E823/status/", body, content_type="application/json")
    assert list(response.json()["fields"]) == ["last_name"]


@pytest.mark.parametrize("path", ["units/X1/", "stations/1/", "requests/999999999999999999999999/", "nothing/"])
def test_what_is_not_there_is_a_json_404(county, path):
    assert set(county.get(path, expect=404)) == {"detail", "fields"}
