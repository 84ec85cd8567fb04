from pathlib import Path
from typing import Any

from django.core.management.base import CommandError, CommandParser
from django.db import Error

from dispatchcore.upkeep.backups import restore
from dispatchcore.web.commands import RefusingCommand


class Command(RefusingCommand):
    help = "Load a backup, made on either database, all or nothing."

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("file", type=Path)
        parser.add_argument("--overwrite", "--force", action="store_true", help="replace the department that is there")

    def handle(self, *args: Any, file: Path, overwrite: bool, **options: Any) -> None:
        try:
            self.stdout.write(f"Restored {restore(file, overwrite=overwrite):,} rows from {file}.")
        except Error as error:
            raise CommandError(f"The database refused it, and nothing was restored: {error}") from None
