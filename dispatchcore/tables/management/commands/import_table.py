from pathlib import Path
from typing import IO, Any

from django.core.management.base import BaseCommand, CommandError, CommandParser
from django.utils import timezone

from dispatchcore.department.selectors import department
from dispatchcore.rules.access import COMMAND_LINE
from dispatchcore.rules.refusals import Refusal
from dispatchcore.tables import services
from dispatchcore.tables.faults import Undecided
from dispatchcore.tables.management.printing import write_utf8
from dispatchcore.tables.plans import Plan
from dispatchcore.tables.reading.files import read
from dispatchcore.tables.registry import KINDS, Kind, Options, Streamed

CHANGES_PRINTED = 50


class Command(BaseCommand):
    help = "Import a CSV file or a workbook, all or nothing. Rows that are not in the file are left alone."

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("kind", choices=list(KINDS))
        parser.add_argument("file", type=Path)
        parser.add_argument("--dry-run", action="store_true", help="say what would change, and save nothing")
        parser.add_argument("--encoding", default="", help="of a CSV file, such as cp1252, when it cannot be told")
        parser.add_argument("--sheet", default="", help="the sheet's name, when a workbook holds several tables")
        parser.add_argument("--dates", default="", help="mdy, dmy or ymd, when the order cannot be told")
        history = parser.add_argument_group("for responses")
        history.add_argument("--time-zone", default="", help="of times with no offset; by default the department's")
        history.add_argument("--column", action="append", default=[], metavar="NAME=HEADING", help="correct a column")

    def handle(self, *args: Any, **options: Any) -> None:
        kind, dry_run, path = KINDS[options["kind"]], options["dry_run"], options["file"]
        given = Options(
            name=path.name,
            columns={name.strip(): heading for name, _, heading in (each.partition("=") for each in options["column"])},
            **{name: options[name] for name in ("encoding", "sheet", "dates", "time_zone")},
        )
        try:
            with path.open("rb") as file, timezone.override(department().zone):
                plan = _import(kind, file, given, dry_run)
        except OSError as error:
            raise CommandError(f"Cannot read {path}: {error.strerror}.") from None
        except Undecided as question:
            raise CommandError(f"{question.message} The option is --{question.field}.") from None
        except Refusal as refusal:
            raise CommandError(refusal.message) from None
        outcome = f"Dry run of the {kind.name}, with nothing saved" if dry_run else f"Imported the {kind.name}"
        changes = [] if isinstance(kind.plan, Streamed) else _changes(plan, every=options["verbosity"] > 1)
        write_utf8(self.stdout, "\n".join([*changes, *plan.notes, f"{outcome}: {plan.summary}.\n"]))


def _import(kind: Kind, file: IO[bytes], given: Options, dry_run: bool) -> Plan:
    if isinstance(kind.plan, Streamed):
        return kind.plan.run(COMMAND_LINE, file, given, dry_run)
    content = file.read(kind.layout.limits.file_bytes + 1)  # enough to know that it is too large
    reading = read(content, kind.layout, encoding=given.encoding, sheet=given.sheet, dates=given.dates)
    service = services.preview if dry_run else services.import_table
    plan = service(actor=COMMAND_LINE, kind=kind, table=reading.table)
    plan.notes += reading.notes
    return plan


def _changes(plan: Plan, *, every: bool) -> list[str]:
    shown = plan.changes if every else plan.changes[:CHANGES_PRINTED]
    lines = [f"{each.action.label}: {each.subject}{each.details and ': '}{each.details}" for each in shown]
    if plan.total > len(shown):
        lines.append(f"And {plan.total - len(shown):,} more.{'' if every else ' To list them, add --verbosity 2.'}")
    return lines
