from typing import Any

from django.core.management.base import CommandParser

from dispatchcore.geography.roads.services import publish, rebuild
from dispatchcore.rules.access import COMMAND_LINE
from dispatchcore.web.commands import RefusingCommand


class Command(RefusingCommand):
    help = "Work out every box's dispatch listing from the roads, and publish them."

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("--dry-run", action="store_true", help="leave them on the Roads page, unpublished")

    def handle(self, *args: Any, dry_run: bool, **options: Any) -> None:
        made = rebuild(actor=COMMAND_LINE)
        if not dry_run:
            publish(actor=COMMAND_LINE, made=made)
        for problem in made.problems:
            self.stdout.write(f"{problem['text']} It keeps its imported figures, or an estimate.")
        outcome = "Not published" if dry_run else "Published"
        self.stdout.write(
            f"{outcome}: new figures for {made.altered:,} boxes, and a new order for {len(made.changes):,}."
        )
