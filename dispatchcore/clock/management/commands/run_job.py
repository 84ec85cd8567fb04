import os
from typing import Any

from django.core.management.base import BaseCommand, CommandParser

from dispatchcore.clock import jobs


class Command(BaseCommand):
    help = "Run one piece of background work. The sweep starts this; nobody else need."
    requires_system_checks = []

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("id", type=int)

    def handle(self, *args: Any, **options: Any) -> None:
        if hasattr(os, "nice"):
            os.nice(10)
        jobs.run(options["id"])
