"""Sites for tests. A folder's conftest imports these.

Every clock starts at 0600 on Tuesday 9 June 2026. A failed test shows what its processes printed.
"""

from contextlib import contextmanager

import pytest

from tests.harness import stores
from tests.harness.sample import Sample
from tests.harness.sites import empty_site

__all__ = ["empty", "on_postgres", "on_sqlite", "running", "sample", "shared", "site"]

START = "2026-06-09 06:00"
_SAMPLE = pytest.StashKey()


@pytest.fixture(scope="session")
def sample(pytestconfig, tmp_path_factory, worker_id):
    # Kept on the config, since each conftest that imports this fixture gets a copy of it.
    if _SAMPLE not in pytestconfig.stash:
        own = tmp_path_factory.getbasetemp()
        pytestconfig.stash[_SAMPLE] = Sample(at=START, folder=own if worker_id == "master" else own.parent)
        pytestconfig.add_cleanup(pytestconfig.stash[_SAMPLE].close)
    return pytestconfig.stash[_SAMPLE]


@contextmanager
def _shown(opened):
    with opened as site:
        yield site
        print(site.output)


@pytest.fixture
def empty():
    """An empty folder, not started."""
    with _shown(empty_site(at=START)) as site:
        yield site


@pytest.fixture
def on_sqlite(sample):
    """The sample county, not started."""
    with _shown(sample.site()) as site:
        yield site


@pytest.fixture
def on_postgres(sample):
    """The sample county, not started."""
    try:
        stores.postgres_url(), stores.redis_url()
    except stores.Missing as missing:
        pytest.skip(str(missing))
    with _shown(sample.site(postgres=True)) as site:
        yield site


@pytest.fixture(params=["embedded", "deployed"])
def site(request):
    """The sample county in each mode, not started."""
    return request.getfixturevalue("on_sqlite" if request.param == "embedded" else "on_postgres")


@pytest.fixture
def running(on_sqlite):
    """The sample county, served in the embedded mode."""
    on_sqlite.start_embedded()
    return on_sqlite


@pytest.fixture(scope="module")
def shared(sample):
    """The same for a whole module, whose tests must not depend on what the others change."""
    with _shown(sample.site()) as site:
        site.start_embedded()
        yield site
