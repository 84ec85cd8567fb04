from collections.abc import Callable
from typing import Any

from django.apps import AppConfig
from django.db import connection
from django.db.migrations.executor import MigrationExecutor
from django.db.models.signals import post_migrate


def after_migrate(app: AppConfig, prepare: Callable[[], None]) -> None:
    """Run `prepare` after each `migrate` that leaves the database current: only then do today's models fit it."""

    def receiver(**kwargs: Any) -> None:
        executor = MigrationExecutor(connection)
        if not executor.migration_plan(executor.loader.graph.leaf_nodes()):
            prepare()

    post_migrate.connect(receiver, sender=app, weak=False)
