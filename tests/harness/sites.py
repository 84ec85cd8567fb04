"""One installation of Watchdesk: a data folder, a database, a port, and the processes that run on them."""

import json
import os
import re
import sys
from collections.abc import Callable, Iterator, Mapping
from contextlib import ExitStack, contextmanager
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Literal

from config.folders import ROOT
from tests.harness import stores
from tests.harness.client import Answer, Api, request
from tests.harness.clock import Clock
from tests.harness.processes import HOST, Process, free_port, wait_for

# What would point a child at a real department, or at the in-process tests' settings.
_NOT_INHERITED = ("WATCHDESK_", "DATABASE_URL", "REDIS_URL", "EMAIL_URL", "DJANGO_", "CELERY_", "GUNICORN_", "PYTEST_")


def _service(name: str) -> list[str]:
    """The very command that is deployed."""
    unit = (ROOT / "deploy" / f"watchdesk-{name}.service").read_text()
    command = unit.partition("ExecStart=/opt/watchdesk/bin/")[2].splitlines()[0]
    return re.sub(r"--bind \S+", "", command).replace("%%", "%").split()  # a test chooses its own port


class Site:
    """Make one with `empty_site` or `Sample.site`. Nothing runs until it is started."""

    def __init__(self, folder: Path, cleanup: ExitStack, at: str | None) -> None:
        self.port = free_port()
        self.url = f"http://{HOST}:{self.port}"
        self.data, self.cwd, self.credentials = folder / "data", folder / "cwd", folder / "credentials.json"
        self.cwd.mkdir()
        self.processes: list[Process] = []
        self._folder, self._cleanup = folder, cleanup
        self.env = {name: value for name, value in os.environ.items() if not name.startswith(_NOT_INHERITED)}
        self.env |= {"WATCHDESK_DATA_DIR": str(self.data), "PYTHONPATH": str(ROOT), "PYTHONUNBUFFERED": "1"}
        self.env.pop("PYTHONDONTWRITEBYTECODE", None)  # compiling afresh makes each start a quarter slower
        if at:
            self.clock = Clock(folder / "clock", at)
            self.env["HARNESS_CLOCK"] = str(self.clock.path)

    # The two ways to run. Each returns once /health/ answers 200.

    def start(self) -> None:
        """Deployed if it is on PostgreSQL, and otherwise embedded."""
        if "DATABASE_URL" in self.env:
            self.wait_for_health(200, self.worker(), self.beat(), self.gunicorn())
        else:
            self.start_embedded()

    def start_embedded(self, command: str = "serve") -> Process:
        server = self.watchdesk(command, "--port", str(self.port))
        self.wait_for_health(200, server)
        return server

    # Single processes. Each returns at once.

    def watchdesk(self, *args: str) -> Process:
        return self.launch("manage", *args)

    def gunicorn(self, workers: int | None = 2) -> Process:
        options = ["--bind", f"{HOST}:{self.port}", *(["--workers", str(workers)] if workers else [])]
        # HOME, so that it keeps nothing in the user's.
        return self.launch(*_service("web"), *options, env={"HOME": str(self._folder), "XDG_RUNTIME_DIR": ""})

    def boards(self, port: int) -> Process:
        process = self.launch(*_service("boards"), "--bind", f"{HOST}:{port}", env={"HOME": str(self._folder)})
        os.setpriority(os.PRIO_PGRP, process.pid, 5)  # as its service file does
        return process

    def worker(self, queue: str = "timers") -> Process:
        return self._celery(queue)

    def beat(self) -> Process:
        return self._celery("beat")

    def _celery(self, service: str) -> Process:
        if "REDIS_URL" not in self.env:
            prefix = self._cleanup.enter_context(stores.redis_prefix())
            self.env |= {"REDIS_URL": stores.redis_url(), "HARNESS_REDIS_PREFIX": prefix}
        return self.launch(*_service(service), "--loglevel", "INFO", env={"CELERY_SKIP_CHECKS": "1"})

    def launch(self, module: str, *args: str, env: Mapping[str, str] | None = None) -> Process:
        command = [sys.executable, "-m", "tests.harness.launch", module, *args]
        log = self._folder / f"{len(self.processes)}.log"
        self.processes.append(Process(command, env={**self.env, **(env or {})}, cwd=self.cwd, log=log))
        return self.processes[-1]

    def kill(self) -> None:
        for process in self.processes:
            process.kill()

    def hold_next(
        self, during: Literal["request", "sweep"], topic: str, then: Callable[[], object] = lambda: None
    ) -> Process:
        """The process that next writes a journal line on that topic, stopped before its commit."""
        (self._folder / f"hold-{during}-{topic}").touch()
        then()
        held = wait_for(f"a write on {topic}", lambda: next(self._folder.glob("held-*"), None))
        held.unlink()
        return next(process for process in self.processes if held.name == f"held-{process.pid}")

    # Looking in.

    def get(self, path: str, *, role: str | None = None) -> Answer:
        return request(self.port, path, headers={"Cookie": f"sessionid={self.session(role)}"} if role else {})

    def api(self, role: str) -> Api:
        return Api(self.port, json.loads(self.credentials.read_text())[role]["token"])

    def session(self, role: str) -> str:
        """The `sessionid` cookie of that sample account."""
        return str(json.loads(self.credentials.read_text())[role]["session"])

    def wait_for_health(self, status: int, *needed: Process) -> None:
        def reached() -> bool:
            for process in needed:
                if not process.running:
                    raise RuntimeError(f"A process ended early:\n{process.output}")
            try:
                return self.get("/health/").status == status
            except ConnectionError:
                return False

        wait_for(f"/health/ to answer {status}", reached)

    @property
    def output(self) -> str:
        return "\n".join(process.output for process in self.processes)


@contextmanager
def empty_site(*, at: str | None = None) -> Iterator[Site]:
    """On SQLite. With `at`, it has a `clock` that starts then; without, it keeps the real time."""
    with ExitStack() as cleanup:
        site = Site(Path(cleanup.enter_context(TemporaryDirectory(prefix="watchdesk-site-"))).resolve(), cleanup, at)
        try:
            yield site
        finally:
            site.kill()
