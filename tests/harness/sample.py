"""The sample county, generated once and copied for each site. A backup and a restore take it to PostgreSQL."""

import shutil
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from pathlib import Path
from tempfile import TemporaryDirectory

from filelock import FileLock

from tests.harness import stores
from tests.harness.processes import Process
from tests.harness.sites import Site, empty_site


class Sample:
    """Its accounts are named for their roles. Station roles are at 823, which has not reported for the slot in hand."""

    def __init__(
        self, *, at: str | None = None, days: int = 3, calls_a_day: int = 100, folder: Path | None = None
    ) -> None:
        """`at` is when it is generated, and when its sites' clocks start. Processes that share `folder` share it."""
        self._at, self._history = at, [f"--days={days}", f"--calls-a-day={calls_a_day}"]
        self._cleanup, self._template = ExitStack(), ""
        self._folder = folder or Path(self._cleanup.enter_context(TemporaryDirectory(prefix="watchdesk-sample-")))

    @contextmanager
    def site(self, *, postgres: bool = False) -> Iterator[Site]:
        self._generate()
        with ExitStack() as cleanup:
            copy = postgres and cleanup.enter_context(stores.database(copy_of=self._on_postgres()))
            site = cleanup.enter_context(empty_site(at=self._at))
            shutil.copytree(self._folder / "data", site.data)
            shutil.copy(self._folder / "credentials.json", site.credentials)
            if copy:
                site.env["DATABASE_URL"] = copy
            yield site

    def restore_to(self, url: str) -> None:
        with self.site() as site:
            with FileLock(self._folder / "lock"):
                if not (backup := self._folder / "backup.zip").exists():
                    _finish(site.watchdesk("backup", str(backup)))
            site.env["DATABASE_URL"] = url
            _finish(site.watchdesk("restore", str(backup)))

    def close(self) -> None:
        self._cleanup.close()

    def _generate(self) -> None:
        with FileLock(self._folder / "lock"), empty_site(at=self._at) as site:
            if not (self._folder / "credentials.json").exists():
                if self._at:
                    site.clock.advance(minutes=-2)  # so that all of it is in every copy's past
                _finish(site.launch("tests.harness.seed", str(site.credentials), *self._history))
                for made in (site.data, site.credentials):
                    shutil.move(made, self._folder)

    def _on_postgres(self) -> str:
        if not self._template:
            self.restore_to(url := self._cleanup.enter_context(stores.database()))
            self._template = url
        return self._template


def _finish(process: Process) -> None:
    if process.wait(30 * 60):
        raise RuntimeError(f"The sample county was not made:\n{process.output}")
