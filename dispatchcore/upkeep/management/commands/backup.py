from pathlib import Path
from typing import Any

from django.core.management.base import CommandParser

from dispatchcore.upkeep.backups import back_up
from dispatchcore.web.commands import RefusingCommand


class Command(RefusingCommand):
    help = "Write the whole department to one file. It is safe while the department is running."

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("file", type=Path)

    def handle(self, *args: Any, file: Path, **options: Any) -> None:
        self.stdout.write(f"Backed up {back_up(file):,} rows to {file}.")
