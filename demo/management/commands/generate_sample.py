from typing import Any

from django.core.management.base import CommandParser

from demo.generate import CALLS_A_DAY, DAYS, SEED, generate
from dispatchcore.web.commands import RefusingCommand


class Command(RefusingCommand):
    help = "Fill an empty, migrated database with the generated sample county."

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("--seed", type=int, default=SEED)
        parser.add_argument("--days", type=int, default=DAYS, choices=range(1, 367), metavar="N", help="of history")
        parser.add_argument("--calls-a-day", type=int, default=CALLS_A_DAY, choices=range(1, 1001), metavar="N")

    def handle(self, *args: Any, seed: int, **options: Any) -> None:
        generate(seed, options["days"], options["calls_a_day"])
