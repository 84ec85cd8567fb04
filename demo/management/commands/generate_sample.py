from typing import Any

from django.core.management.base import BaseCommand, CommandError, CommandParser

from demo.generate import SEED, generate
from dispatchcore.rules.refusals import Refusal


class Command(BaseCommand):
    help = "Fill an empty, migrated database with the generated sample county."

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("--seed", type=int, default=SEED)

    def handle(self, *args: Any, seed: int, **options: Any) -> None:
        try:
            generate(seed)
        except Refusal as refusal:
            raise CommandError(refusal.message) from None
