"""Hundreds of tests start from the same rows. Copying them in is far quicker than working them out again."""

import re

from django.db import connection

_WRITE = re.compile(r'(?:INSERT(?: OR IGNORE)? INTO|UPDATE|DELETE FROM) "?(\w+)')


class Replay:
    def __init__(self):
        self._kept = {}

    def apply(self, build, key):
        """Builds the first time for each key. A test that commits always builds."""
        if not connection.in_atomic_block:
            build()
        elif key in self._kept:
            _copy_in(self._kept[key])
        else:
            self._kept[key] = _tables_written_by(build)


def _copy_in(tables):
    with connection.cursor() as cursor:
        for table, (columns, rows) in tables.items():
            cursor.execute(f"DELETE FROM {table}")
            names, values = ", ".join(map(connection.ops.quote_name, columns)), ", ".join(["%s"] * len(columns))
            cursor.executemany(f"INSERT INTO {table} ({names}) VALUES ({values})", rows)


def _tables_written_by(build):
    written, tables = set(), {}

    def note(execute, sql, *more):
        written.update(_WRITE.findall(sql[:80]))
        return execute(sql, *more)

    with connection.execute_wrapper(note):
        build()
    with connection.cursor() as cursor:
        for table in written:
            cursor.execute(f"SELECT * FROM {table}")
            tables[table] = [column[0] for column in cursor.description], cursor.fetchall()
    return tables
