from typing import Any

from django.conf import settings
from django.core.management import call_command
from django.core.management.base import BaseCommand, CommandError, CommandParser
from django.urls import reverse

from config.server import Server
from dispatchcore.department.selectors import department
from dispatchcore.department.services import setup


class Command(BaseCommand):
    help = "Migrate, then serve the department with its timers running."

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("--port", type=int, default=8000)
        parser.add_argument("--host", default="127.0.0.1", help="the address to listen on; see also WATCHDESK_URL")

    def handle(self, *args: Any, host: str, port: int, **options: Any) -> None:
        try:
            server = Server(host, port)
        except (OSError, OverflowError, ValueError) as error:
            raise CommandError(f"Cannot listen on {host}, port {port}: {error}. Choose another with --port.") from None
        self.prepare()
        server.start_timers()
        address = settings.SITE_URL or f"http://127.0.0.1:{server.port}"
        self.stdout.write(f"Watchdesk is running at {address}/ with its data in {settings.DATA_DIR}. Ctrl-C stops it.")
        self.welcome(address)
        self.stdout.flush()
        server.run()

    def prepare(self) -> None:
        call_command("migrate", verbosity=0, interactive=False)

    def welcome(self, address: str) -> None:
        if department().is_sample:
            self.stdout.write("This folder holds the sample county. Its one-click sign-in needs `watchdesk demo`.")
        elif key := setup.new_key():
            self.stdout.write(
                f"To set it up, open this link, which works once:\n{address}{reverse('setup-start', args=[key])}"
            )
