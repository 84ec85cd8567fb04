import logging

import pytest

from config.logs import WithoutSecrets


def test_pages_allow_nothing_inline_and_nothing_from_elsewhere(county):
    policy = county.browser("member").get("/board/")["Content-Security-Policy"]
    assert {"default-src 'none'", "script-src 'self'", "style-src 'self'"} <= set(policy.split("; "))


@pytest.mark.parametrize(
    ("path", "megabytes"), [("/sign-in/", 26), ("/api/v1/tables/units/import/", 26), ("/history/", 261)]
)
def test_an_oversized_request_is_refused_before_it_is_read(client, path, megabytes):
    answer = client.generic("POST", path, b"x", CONTENT_LENGTH=str(megabytes * 2**20))
    assert (answer.status_code, f"larger than the {megabytes - 1} MB".encode() in answer.content) == (400, True)


@pytest.mark.parametrize(
    "text",
    [
        "Internal Server Error: /calendar/feed/SECRET.ics",
        "Internal Server Error: /setup/start/SECRET/",
        "Internal Server Error: /password/reset/MQ/SECRET/",
        "Cannot connect to redis://:SEC@RET@broker:6379/0",
        "postgresql://watchdesk:SECRET@database/watchdesk",
    ],
)
def test_the_log_holds_no_secret(text):
    line = WithoutSecrets().format(logging.makeLogRecord({"msg": text}))
    assert line.startswith(text[:20])
    assert "SEC" not in line
    assert "RET" not in line


def test_health_and_metrics_show_the_lag_and_the_mail_that_waits(county, client, settings):
    settings.MAIL_ENABLED = True
    county.report("823", 5)
    county.wait(minutes=29)
    county.clock.shift(65)  # the reminder for 0700 was due at 0630
    health = client.get("/health/").json()
    assert (health["sweep_lag_seconds"], health["undelivered_notices"]) == (5, 2)
    assert "\nwatchdesk_undelivered_notices 2\n" in county.api("member").get("/api/v1/metrics/").content.decode()
