import io
from pathlib import Path
from typing import Any

from django.core.management.base import BaseCommand, CommandError, CommandParser

from dispatchcore.rules.access import COMMAND_LINE
from dispatchcore.rules.refusals import Refusal
from dispatchcore.tables import services
from dispatchcore.tables.management.printing import write_utf8
from dispatchcore.tables.registry import KINDS
from dispatchcore.web.downloads import csv_lines, write_xlsx


class Command(BaseCommand):
    help = "Print a table as UTF-8 CSV, with the columns that import_table takes."

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("kind", choices=list(KINDS))
        parser.add_argument("--xlsx", type=Path, metavar="FILE", help="write an Excel workbook to this file instead")

    def handle(self, *args: Any, **options: Any) -> None:
        kind, path = KINDS[options["kind"]], options["xlsx"]
        rows = services.exported_rows(actor=COMMAND_LINE, kind=kind)
        if not path:
            for line in csv_lines(kind.layout.names, rows):
                write_utf8(self.stdout, line)
            return
        try:
            book = io.BytesIO()
            write_xlsx(book, kind.layout.names, rows, title=kind.name, text_columns=kind.layout.text_names)
            path.write_bytes(book.getvalue())
        except Refusal as refusal:
            raise CommandError(refusal.message) from None
        except OSError as error:
            raise CommandError(f"Cannot write {path}: {error.strerror}.") from None
