from pathlib import Path
from typing import Any

from django.core.management.base import BaseCommand, CommandError, CommandParser

from dispatchcore.rules.access import COMMAND_LINE
from dispatchcore.rules.refusals import Refusal
from dispatchcore.tables import services
from dispatchcore.tables.faults import Undecided
from dispatchcore.tables.management.printing import write_utf8
from dispatchcore.tables.plans import Plan
from dispatchcore.tables.reading.files import read
from dispatchcore.tables.registry import KINDS

CHANGES_PRINTED = 50


class Command(BaseCommand):
    help = "Import a CSV file or a workbook, all or nothing. Rows that are not in the file are left alone."

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("kind", choices=list(KINDS))
        parser.add_argument("file", type=Path)
        parser.add_argument("--dry-run", action="store_true", help="say what would change, and save nothing")
        parser.add_argument("--encoding", default="", help="of a CSV file, such as cp1252, when it cannot be told")
        parser.add_argument("--sheet", default="", help="the sheet's name, when a workbook holds several tables")

    def handle(self, *args: Any, **options: Any) -> None:
        kind, dry_run = KINDS[options["kind"]], options["dry_run"]
        content = _content(options["file"], kind.layout.limits.file_bytes)
        try:
            reading = read(content, kind.layout, encoding=options["encoding"], sheet=options["sheet"])
            service = services.preview if dry_run else services.import_table
            plan = service(actor=COMMAND_LINE, kind=kind, table=reading.table)
        except Undecided as question:
            raise CommandError(f"{question.message} The option is --{question.field}.") from None
        except Refusal as refusal:
            raise CommandError(refusal.message) from None
        outcome = f"Dry run of the {kind.name}, with nothing saved" if dry_run else f"Imported the {kind.name}"
        lines = [*_changes(plan, every=options["verbosity"] > 1), *plan.notes, *reading.notes]
        write_utf8(self.stdout, "\n".join([*lines, f"{outcome}: {plan.summary}.\n"]))


def _content(path: Path, most: int) -> bytes:
    try:
        with path.open("rb") as file:
            return file.read(most + 1)  # enough to know that it is too large
    except OSError as error:
        raise CommandError(f"Cannot read {path}: {error.strerror}.") from None


def _changes(plan: Plan, *, every: bool) -> list[str]:
    shown = plan.changes if every else plan.changes[:CHANGES_PRINTED]
    lines = [f"{each.action.label}: {each.subject}{each.details and ': '}{each.details}" for each in shown]
    if plan.total > len(shown):
        lines.append(f"And {plan.total - len(shown):,} more.{'' if every else ' To list them, add --verbosity 2.'}")
    return lines
