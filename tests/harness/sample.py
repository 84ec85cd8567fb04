"""The sample county, generated once for each kind of database and copied for each site."""

import shutil
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager

from tests.harness import stores
from tests.harness.sites import Site, empty_site


class Sample:
    """Its accounts are named for their roles. Station roles are at 823, which has not reported for the slot in hand."""

    def __init__(self, *, at: str | None = None, days: int = 3, calls_a_day: int = 100) -> None:
        """`at` is when it is generated, and when its sites' clocks start. Without it they keep the real time."""
        self._at, self._history = at, [f"--days={days}", f"--calls-a-day={calls_a_day}"]
        self._originals: dict[bool, Site] = {}
        self._cleanup = ExitStack()

    @contextmanager
    def site(self, *, postgres: bool = False) -> Iterator[Site]:
        original = self._original(postgres)
        with ExitStack() as cleanup:
            copy = postgres and cleanup.enter_context(stores.database(copy_of=original.env["DATABASE_URL"]))
            site = cleanup.enter_context(empty_site(at=self._at))
            shutil.copytree(original.data, site.data)
            shutil.copy(original.credentials, site.credentials)
            if copy:
                site.env["DATABASE_URL"] = copy
            yield site

    def close(self) -> None:
        self._cleanup.close()

    def _original(self, postgres: bool) -> Site:
        if postgres not in self._originals:
            site = self._cleanup.enter_context(empty_site(at=self._at))
            if self._at:
                site.clock.advance(minutes=-2)  # so that all of it is in every copy's past
            if postgres:
                site.env["DATABASE_URL"] = self._cleanup.enter_context(stores.database())
            seed = site.launch("tests.harness.seed", str(site.credentials), *self._history)
            if seed.wait(15 * 60):
                raise RuntimeError(f"The sample county was not generated:\n{seed.output}")
            self._originals[postgres] = site
        return self._originals[postgres]
