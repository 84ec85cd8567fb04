from pathlib import Path
from typing import Any

from django.core.management.base import CommandParser

from dispatchcore.geography.roads.services import import_roads
from dispatchcore.rules.access import COMMAND_LINE
from dispatchcore.web.commands import RefusingCommand


class Command(RefusingCommand):
    help = "Load the roads of an .osm or .osm.pbf file, in place of any loaded before. No listing changes."

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("file", type=Path)

    def handle(self, *args: Any, file: Path, **options: Any) -> None:
        done = import_roads(actor=COMMAND_LINE, path=file, name=file.name)
        self.stdout.write(f"{done} Next, run build_listings.")
