"""Databases and keys of a test's own, on the servers that TEST_POSTGRES_URL and TEST_REDIS_URL name."""

import os
import secrets
from collections.abc import Iterator
from contextlib import contextmanager
from urllib.parse import urlsplit

import psycopg
import redis
from psycopg.sql import SQL, Identifier


class Missing(Exception):
    """Something that this machine has not been given."""


def postgres_url() -> str:
    return _named("TEST_POSTGRES_URL", "PostgreSQL")


def redis_url() -> str:
    return _named("TEST_REDIS_URL", "Redis")


def _named(variable: str, server: str) -> str:
    if url := os.environ.get(variable):
        return url
    raise Missing(f"{server} is needed, and {variable} is not set")


@contextmanager
def database(*, copy_of: str | None = None) -> Iterator[str]:
    """The URL of a new database, which is dropped afterwards."""
    name = f"watchdesk_{secrets.token_hex(6)}"
    template = urlsplit(copy_of).path.lstrip("/") if copy_of else "template0"
    with psycopg.connect(postgres_url(), autocommit=True) as server:
        server.execute(SQL("CREATE DATABASE {} TEMPLATE {}").format(Identifier(name), Identifier(template)))
        try:
            yield urlsplit(postgres_url())._replace(path=f"/{name}").geturl()
        finally:
            server.execute(SQL("DROP DATABASE {} WITH (FORCE)").format(Identifier(name)))


@contextmanager
def redis_prefix() -> Iterator[str]:
    """A prefix for keys, which are deleted afterwards."""
    prefix = f"watchdesk-{secrets.token_hex(6)}:"
    with redis.Redis.from_url(redis_url()) as server:
        server.ping()
        try:
            yield prefix
        finally:
            for key in server.scan_iter(f"{prefix}*"):
                server.delete(key)
