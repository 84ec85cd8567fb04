"""Triggers that make the journal append-only.

They are set after every migration and not in one, because SQLite drops a table's triggers when it alters the table.
"""

from collections.abc import Iterator
from contextlib import contextmanager

from django.db import connection

_MESSAGE = "The journal cannot be edited"
_TRIGGERS = {
    "sqlite": [
        f"CREATE TRIGGER IF NOT EXISTS journal_no_{verb} BEFORE {verb} ON journal_entry "
        f"BEGIN SELECT RAISE(ABORT, '{_MESSAGE}'); END"
        for verb in ("update", "delete")
    ],
    "postgresql": [
        "CREATE OR REPLACE FUNCTION journal_refuse() RETURNS trigger LANGUAGE plpgsql AS "
        f"$$ BEGIN RAISE integrity_constraint_violation USING MESSAGE = '{_MESSAGE}'; END $$",
        "CREATE OR REPLACE TRIGGER journal_sealed BEFORE UPDATE OR DELETE ON journal_entry "
        "FOR EACH ROW EXECUTE FUNCTION journal_refuse()",
    ],
}


def seal() -> None:
    with connection.cursor() as cursor:
        for statement in _TRIGGERS[connection.vendor]:
            cursor.execute(statement)


@contextmanager
def lifted() -> Iterator[None]:
    """For a restore, inside its transaction, so that nobody else ever sees the journal unsealed."""
    if connection.vendor == "sqlite":  # PostgreSQL empties a table without its triggers
        with connection.cursor() as cursor:
            cursor.execute("DROP TRIGGER IF EXISTS journal_no_delete")
    yield
    seal()
