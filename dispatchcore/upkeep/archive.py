"""A backup's format, which is the same for either database.

It is a zip file. `manifest.json` names the format, the migrations that had been applied, and each table's columns and
number of rows. `TABLE.jsonl` has a JSON list for each row, with times in ISO 8601 and bytes in Base64.
"""

import json
import zipfile
from base64 import b64decode, b64encode
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from datetime import date, time
from pathlib import Path
from typing import Any
from zlib import error as ZlibError

from django.db import connection, models

from dispatchcore.rules.refusals import BadInput

FORMAT, MANIFEST = "watchdesk-backup-1", "manifest.json"
Model = type[models.Model]


def tables(apps: Any) -> list[Model]:
    return [model for model in apps.get_models(include_auto_created=True) if not model._meta.proxy]


def line_of(row: tuple[Any, ...]) -> bytes:
    return json.dumps(row, default=_plain, separators=(",", ":")).encode() + b"\n"


def rows_of(archive: zipfile.ZipFile, model: Model, columns: list[str]) -> Iterator[list[Any]]:
    """As the database takes them."""
    fields = {field.column: field for field in model._meta.concrete_fields}
    readers = [(place, read) for place, name in enumerate(columns) if (read := _reader(fields[name]))]
    with archive.open(f"{model._meta.db_table}.jsonl") as lines:
        for row in map(json.loads, lines):
            for place, read in readers:
                row[place] = read(row[place])
            yield row


@contextmanager
def opened(path: Path) -> Iterator[tuple[zipfile.ZipFile, dict[str, Any]]]:
    """Damage is refused wherever it turns up, since each part's checksum is tested as it is read."""
    try:
        with zipfile.ZipFile(path) as archive:
            manifest = json.loads(archive.read(MANIFEST)) if MANIFEST in archive.namelist() else {}
            if not isinstance(manifest, dict) or manifest.get("format") != FORMAT:
                raise BadInput(f"{path} is not a backup that this release of Watchdesk can read.")
            yield archive, manifest
    except (zipfile.BadZipFile, ZlibError, EOFError, ValueError, LookupError) as error:
        raise BadInput(f"{path} is damaged, or is not a Watchdesk backup: {error}") from None


def _plain(value: object) -> str:
    if isinstance(value, date | time):
        return value.isoformat()
    if isinstance(value, bytes | memoryview):
        return b64encode(value).decode()
    raise TypeError(f"A backup cannot hold a {type(value).__name__}")


def _reader(field: "models.Field[Any, Any]") -> Callable[[Any], Any] | None:
    if isinstance(field, models.JSONField):
        return lambda value: None if value is None and field.null else connection.ops.adapt_json_value(value, None)
    if isinstance(field, models.BinaryField):
        return lambda value: None if value is None else b64decode(value)
    if isinstance(field, models.DateField | models.TimeField):
        return lambda value: field.get_db_prep_value(field.to_python(value), connection, prepared=True)
    return None
