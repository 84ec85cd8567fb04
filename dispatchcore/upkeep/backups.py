"""Making a backup, and restoring one. Both are safe while the department is running."""

import os
import secrets
import subprocess
import zipfile
from collections.abc import Iterator
from contextlib import contextmanager
from json import dumps
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

from django.conf import settings
from django.core.management import call_command
from django.core.management.color import no_style
from django.db import connection, transaction
from django.db.migrations.executor import MigrationExecutor
from django.db.migrations.loader import MigrationLoader
from django.utils import timezone

from dispatchcore.clock import bulk
from dispatchcore.clock.children import PACKAGES, WATCHDESK
from dispatchcore.clock.models import Desk, Heartbeat
from dispatchcore.department.models import Station, User
from dispatchcore.geography.models import Box
from dispatchcore.journal import seal
from dispatchcore.rules.refusals import BadInput, Conflict
from dispatchcore.upkeep import archive


def back_up(path: Path) -> int:
    """Of one moment, in whatever state of migration the database is. Returns the number of rows."""
    if path.exists() and path.stat().st_size:
        try:
            with archive.opened(path):
                pass
        except BadInput:
            raise Conflict(f"{path} exists and is not a backup, so it is left alone.") from None
    with TemporaryDirectory(dir=path.parent) as folder, _snapshot():
        loader = MigrationLoader(connection)
        if not (applied := sorted(loader.applied_migrations)):
            raise Conflict(f"There is no department in {settings.DATABASES['default']['NAME']} to back up.")
        (draft := Path(folder) / "draft").touch(mode=0o600)
        with zipfile.ZipFile(draft, "w", zipfile.ZIP_DEFLATED, compresslevel=3) as file:
            listed = {model._meta.db_table: _dump(model, file) for model in archive.tables(_apps(loader, applied))}
            told = {"format": archive.FORMAT, "made": timezone.now().isoformat(), "migrations": applied}
            file.writestr(archive.MANIFEST, dumps(told | {"tables": listed}))
        with draft.open("rb") as written:
            os.fsync(written.fileno())
        draft.replace(path)
    return sum(table["rows"] for table in listed.values())


def restore(path: Path, *, overwrite: bool = False) -> int:
    """All or nothing. One from an earlier release is first brought up to date, in a scratch database."""
    with archive.opened(path) as (file, manifest):
        known, applied = set(MigrationLoader(None).graph.nodes), {tuple(each) for each in manifest["migrations"]}
        if applied - known:
            raise Conflict("That backup was made by a later release of Watchdesk. Upgrade first.")
        _refuse_to_overwrite(overwrite)
        if applied != known:
            with TemporaryDirectory(dir=settings.DATA_DIR) as folder:
                _in_scratch(Path(folder), "upgrade_backup", str(path.resolve()), str(upgraded := Path(folder) / "new"))
                return restore(upgraded, overwrite=overwrite)
        call_command("migrate", verbosity=0, interactive=False)
        with transaction.atomic():
            Desk.objects.update(version="")  # takes the desk's lock
            _refuse_to_overwrite(overwrite)
            with seal.lifted():
                rows = _load(file, manifest)
            Desk.objects.update(version=secrets.token_hex(8))
            Heartbeat.objects.update(swept_at=0)
        if connection.vendor == "postgresql":
            with connection.cursor() as cursor:
                cursor.execute("ANALYZE")
        return rows


def upgrade(old: Path, new: Path) -> None:
    """Takes a backup through the migrations that have come since, in this process's database, which must be new."""
    if connection.introspection.table_names():
        raise Conflict("A backup is upgraded only in a new database.")
    with archive.opened(old) as (file, manifest):
        executor, applied = MigrationExecutor(connection), {tuple(each) for each in manifest["migrations"]}
        whole = executor.migration_plan(executor.loader.graph.leaf_nodes(), clean_start=True)
        executor.migrate(None, plan=[step for step in whole if (step[0].app_label, step[0].name) in applied])
        with transaction.atomic():
            _load(file, manifest)
    call_command("migrate", verbosity=0, interactive=False)
    back_up(new)


def _refuse_to_overwrite(overwrite: bool) -> None:
    present = connection.introspection.table_names()
    if not overwrite and any(each._meta.db_table in present and each.objects.exists() for each in (Station, User, Box)):
        raise Conflict("This database already holds a department. To replace all of it, add --overwrite.")


@contextmanager
def _snapshot() -> Iterator[None]:
    """A transaction that sees one moment, and holds up no writer."""
    with connection.cursor() as cursor:
        cursor.execute("BEGIN" if connection.vendor == "sqlite" else "BEGIN ISOLATION LEVEL REPEATABLE READ READ ONLY")
        try:
            yield
        finally:
            cursor.execute("ROLLBACK")


def _apps(loader: MigrationLoader, applied: Any) -> Any:
    if unknown := [key for key in map(tuple, applied) if key not in loader.graph.nodes]:
        raise Conflict(f"The database has a migration of a later release: {'.'.join(unknown[0])}. Use that release.")
    return loader.project_state([tuple(key) for key in applied]).apps


def _dump(model: archive.Model, file: zipfile.ZipFile) -> dict[str, Any]:
    fields, count = model._meta.concrete_fields, 0
    rows = model._base_manager.order_by("pk").values_list(*(field.attname for field in fields))
    with file.open(f"{model._meta.db_table}.jsonl", "w", force_zip64=True) as lines:
        for row in rows.iterator(500):
            lines.write(archive.line_of(row))
            count += 1
    return {"columns": [field.column for field in fields], "rows": count}


def _load(file: zipfile.ZipFile, manifest: dict[str, Any]) -> int:
    models, total = archive.tables(_apps(MigrationLoader(None), manifest["migrations"])), 0
    with connection.cursor() as cursor:
        for statement in connection.ops.sql_flush(no_style(), [model._meta.db_table for model in models]):
            cursor.execute(statement)
        for model in models:
            table = manifest["tables"][model._meta.db_table]
            bulk.insert(model, table["columns"], archive.rows_of(file, model, table["columns"]))
            if model._base_manager.count() != table["rows"]:
                raise BadInput(f"The backup's {model._meta.db_table} has lost or gained rows, so nothing was restored.")
            total += table["rows"]
        connection.check_constraints()
        for statement in connection.ops.sequence_reset_sql(no_style(), models):
            cursor.execute(statement)
    return total


def _in_scratch(folder: Path, *command: str) -> None:
    env = os.environ | {"WATCHDESK_DATA_DIR": str(folder), "DATABASE_URL": ""}
    done = subprocess.run([*WATCHDESK, *command], env=env, cwd=PACKAGES, capture_output=True, text=True)
    if done.returncode:
        raise BadInput(f"The backup could not be brought up to date, so nothing was restored.\n{done.stderr}")
