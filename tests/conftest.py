import os
from pathlib import Path

import pytest
import time_machine
from django.db import connection
from hypothesis import HealthCheck, settings

from tests.county import County, local
from tests.watch import Watch

settings.register_profile(
    "seeded", derandomize=True, deadline=None, database=None, suppress_health_check=list(HealthCheck)
)
settings.load_profile("seeded")


def pytest_collection_modifyitems(items):
    """The second pass is for PostgreSQL's sake, so it leaves out the tests that use no database."""
    if os.environ.get("TEST_DATABASE") == "postgresql":
        uses = {"db", "transactional_db", "django_db_setup"}
        items[:] = [item for item in items if uses & set(item.fixturenames) or item.get_closest_marker("django_db")]


@pytest.hookimpl(wrapper=True)
def pytest_runtest_makereport():
    report = yield
    if report.skipped and os.environ.get("TEST_NO_SKIPS"):
        report.outcome, report.longrepr = "failed", f"A skip is a failure here: {report.longrepr[-1]}"
    return report


@pytest.fixture
def clock():
    """Stopped at 0600 on an ordinary Tuesday, until the test moves it."""
    with time_machine.travel(local("2026-06-09 06:00"), tick=False) as traveller:
        yield traveller


@pytest.fixture
def county(db, clock):
    return County(clock)


@pytest.fixture
def committed_county(transactional_db, clock):
    """For tests with threads, which see only what is committed."""
    yield County(clock)
    if connection.vendor == "sqlite":
        # The flush that follows must empty the journal. It puts the triggers back afterwards.
        with connection.cursor() as cursor:
            cursor.execute("DROP TRIGGER journal_no_delete")


@pytest.fixture
def public_data():
    folder = Path(__file__).resolve().parents[2] / "shared" / "data"
    if not folder.is_dir():
        pytest.skip("the folder of real public files is not beside the project")
    return folder


@pytest.fixture
def watch(county):
    return Watch(county)
