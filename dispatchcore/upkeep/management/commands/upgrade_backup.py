from pathlib import Path
from typing import Any

from django.core.management.base import CommandParser

from dispatchcore.upkeep.backups import upgrade
from dispatchcore.web.commands import RefusingCommand


class Command(RefusingCommand):
    help = "Bring the backup of an earlier release up to date. Restore runs this; nobody else need."

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("old", type=Path)
        parser.add_argument("new", type=Path)

    def handle(self, *args: Any, old: Path, new: Path, **options: Any) -> None:
        upgrade(old, new)
