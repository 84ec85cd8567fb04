from pathlib import Path
from typing import Any

from django.core.management.base import BaseCommand, CommandError, CommandParser

from dispatchcore.geography.roads.services import import_roads
from dispatchcore.rules.access import COMMAND_LINE
from dispatchcore.rules.refusals import Refusal


class Command(BaseCommand):
    help = "Load the roads of an .osm or .osm.pbf file, in place of any loaded before. No listing changes."

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("file", type=Path)

    def handle(self, *args: Any, file: Path, **options: Any) -> None:
        try:
            made = import_roads(actor=COMMAND_LINE, path=file, name=file.name)
        except OSError as error:
            raise CommandError(f"Cannot read {file}: {error.strerror}.") from None
        except Refusal as refusal:
            raise CommandError(refusal.message) from None
        self.stdout.write(f"Imported {made.roads:,} roads, with {made.nodes:,} nodes. Next, run build_listings.")
