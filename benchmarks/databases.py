import os
from collections.abc import Iterator

from tests.harness.sample import Sample
from tests.harness.sites import Site


def on_each_database(sample: Sample) -> Iterator[tuple[str, Site]]:
    """A copy of the sample county on SQLite, and then on PostgreSQL if TEST_POSTGRES_URL is set."""
    for name in ["SQLite", *(["PostgreSQL"] if os.environ.get("TEST_POSTGRES_URL") else [])]:
        with sample.site(postgres=name == "PostgreSQL") as site:
            yield name, site
