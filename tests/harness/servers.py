"""A PostgreSQL and a Redis of a test's own, on loopback, which it may stop and start."""

import os
import shutil
import subprocess
from contextlib import suppress
from pathlib import Path

import redis

from tests.harness.processes import HOST, Process, free_port, wait_for
from tests.harness.stores import Missing


class Postgres:
    def __init__(self, folder: Path) -> None:
        found = shutil.which("initdb") or max(Path("/usr/lib/postgresql").glob("*/bin/initdb"), default=None)
        if not found:
            raise Missing("PostgreSQL's initdb is not installed")
        self._bin, self._folder, port = Path(found).resolve().parent, folder, free_port()
        self._user = "postgres" if os.geteuid() == 0 else None  # it will not run as root
        if self._user:
            shutil.chown(folder, self._user)
        self.url, self._options = f"postgresql://drill@{HOST}:{port}/postgres", f"-h {HOST} -p {port} -k '' -F"
        self._run(
            "initdb", "--username", "drill", "--auth", "trust", "--encoding", "UTF8", "--locale", "C", "--no-sync"
        )

    def start(self) -> None:
        self._run("pg_ctl", "start", "--log", "log", "--options", self._options)

    def crash(self) -> None:
        """With no checkpoint, so that it must recover from its log."""
        if (self._folder / "data" / "postmaster.pid").exists():
            self._run("pg_ctl", "stop", "--mode", "immediate")

    def _run(self, program: str, *args: str) -> None:
        command = [self._bin / program, "--pgdata", "data", *args]
        subprocess.run(command, cwd=self._folder, user=self._user, check=True, stdout=subprocess.DEVNULL)


class Redis:
    def __init__(self, folder: Path) -> None:
        if not shutil.which("redis-server"):
            raise Missing("redis-server is not installed")
        self._folder, self._port = folder, free_port()
        self._process: Process | None = None
        self.url = f"redis://{HOST}:{self._port}/0"

    def start(self) -> None:
        command = ["redis-server", "--bind", HOST, "--port", str(self._port), "--save", ""]
        self._process = Process(command, env=os.environ, cwd=self._folder, log=self._folder / "redis.log")
        wait_for("Redis to answer", self._answers)

    def crash(self) -> None:
        if self._process:
            self._process.kill()

    def flush(self) -> None:
        with redis.Redis.from_url(self.url) as server:
            server.flushall()

    def _answers(self) -> bool:
        with suppress(redis.ConnectionError), redis.Redis.from_url(self.url) as server:
            return bool(server.ping())
        return False
