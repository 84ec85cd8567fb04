"""Importing a CAD's history. It sets off no timer, notice or change of status."""

from dataclasses import asdict
from datetime import UTC, datetime, timedelta
from typing import IO, Any
from zoneinfo import ZoneInfo

import numpy as np
from django.db import transaction
from django.utils import timezone

from dispatchcore.clock import bulk, jobs
from dispatchcore.clock.desk import writing
from dispatchcore.clock.models import Job
from dispatchcore.department.actors import actor_for
from dispatchcore.department.models import User
from dispatchcore.department.models.settings import time_zones
from dispatchcore.department.selectors import department
from dispatchcore.journal.models import Topic
from dispatchcore.journal.services import record
from dispatchcore.rules.access import Actor, Right
from dispatchcore.rules.refusals import BadInput, Conflict
from dispatchcore.rules.wording import listed
from dispatchcore.tables.cells import quoted
from dispatchcore.tables.faults import Unreadable
from dispatchcore.tables.plans import Action, Plan
from dispatchcore.tables.registry import Options
from dispatchcore.web import uploads
from dispatchcore.web.once import fingerprint_of
from staffing.production.history import columns, reading
from staffing.production.history.known import BATCH, NewRows
from staffing.production.history.source import Source
from staffing.production.models import ColumnChoice, HistoryImport, PastResponse
from staffing.production.performance import days, records

ROWS_NAMED = 10
ABANDONED_AFTER = timedelta(hours=6)
_COLUMNS = ("source_id", "key", "incident", "unit", "call_type", *columns.TIMES)


def columns_of(source: Source, options: Options) -> tuple[columns.Places, dict[str, str]]:
    """What the person chose; else what was chosen before for these headings; else what the headings suggest."""
    remembered = ColumnChoice.objects.filter(headings=fingerprint_of(source.headings)).first()
    return columns.recognise(
        source.headings, source.sample, (remembered.columns if remembered else {}) | options.columns
    )


def import_history(
    *, actor: Actor, file: IO[bytes], options: Options, dry_run: bool = False, progress: jobs.Progress = jobs.unwatched
) -> HistoryImport:
    """Rows are written in short batches, and count from one last commit. A dry run's answer is not saved."""
    actor.require(Right.ADMINISTER)
    source, zone = Source(file, options), _zone(options.time_zone)
    places, doubts = columns_of(source, options)
    columns.require_settled(source.headings, source.sample, places, doubts)
    history = reading.read(
        source, places, order=options.dates, zone=zone, today=timezone.localdate(), progress=progress
    )
    if history.rows and not len(history.times):
        raise Unreadable(
            f"No row has a date and time that can be read under {quoted(source.headings[places['dispatched']])}."
        )
    made = HistoryImport(name=options.name[:255], by=actor.name, started_at=timezone.now(), rows=history.rows)
    used = listed(f"{quoted(source.headings[places[name]])} as {name}" for name in columns.LABELS if name in places)
    ignored = [
        quoted(heading) for place, heading in enumerate(source.headings) if heading and place not in places.values()
    ]
    made.notes = [f"Read {used}.", *([f"Columns ignored: {listed(ignored)}."] if ignored else []), *history.notes]
    made.flaws, dispatched = history.flaws, history.times[:, 0]
    made.known = len(history.flaws.get(reading.REPEATED, ()))
    made.unread = history.rows - len(dispatched) - made.known
    if len(dispatched):
        made.first_at, made.last_at = (datetime.fromtimestamp(pick(dispatched), UTC) for pick in (np.min, np.max))
    if not dry_run:
        _clear_abandoned()
        made.save()
    touched: set[int] = set()
    new_rows = NewRows(history, made)
    for done, batch in new_rows:
        progress(0.5 + 0.4 * done, "Saving the responses")
        if batch and not dry_run:
            with transaction.atomic():
                bulk.insert(PastResponse, _COLUMNS, batch)
            touched |= {int(row[5] // records.DAY) for row in batch}
            bulk.give_way()
    if new_rows.in_another_zone:
        made.notes.append(
            f"Already imported in another time zone, and not added again: {new_rows.in_another_zone:,}. "
            "To correct their zone, withdraw the earlier import, and import this file again."
        )
    if not dry_run:
        _finish(
            actor,
            made,
            touched,
            {name: source.headings[places[name]] if name in places else "" for name in columns.LABELS},
            source,
        )
        while days.pack_some():
            progress(0.95, "Preparing the reports")
    return made


def withdraw(*, actor: Actor, made: HistoryImport) -> None:
    """Its rows stop counting at once."""
    actor.require(Right.ADMINISTER)
    with writing() as now:
        if (
            not HistoryImport.objects.filter(pk=made.pk, withdrawn_at=None)
            .exclude(done_at=None)
            .update(withdrawn_at=now)
        ):
            raise Conflict(f"{made} has already been withdrawn.")
        if made.first_at and made.last_at:
            days.changed_between(made.first_at, made.last_at)
        record(actor, Topic.ROSTER, f"Withdrew the CAD history in {made}.")


def as_plan(actor: Actor, file: IO[bytes], options: Options, dry_run: bool) -> Plan:
    made = import_history(actor=actor, file=file, options=options, dry_run=dry_run)
    plan = Plan(unchanged=made.known, notes=list(made.notes))
    plan.counts |= {Action.ADDED: made.added, Action.CHANGED: made.changed}
    for words, rows in made.flaws.items():
        more = f" and {len(rows) - ROWS_NAMED:,} more" if len(rows) > ROWS_NAMED else ""
        plan.notes.append(
            f"{words}: {len(rows):,} of {made.rows:,} (row {', '.join(map(str, rows[:ROWS_NAMED]))}{more})."
        )
    return plan


def start(*, actor: Actor, ticket: str, options: Options) -> Job:
    actor.require(Right.ADMINISTER)
    return Job.objects.create(
        kind="history", user_id=actor.user_id, given={"ticket": ticket, "options": asdict(options)}
    )


@jobs.job("history")
def in_the_background(job: Job, progress: jobs.Progress) -> dict[str, Any]:
    actor = actor_for(User.objects.get(pk=job.user_id or 0))
    with uploads.held(actor, job.given["ticket"]).open("rb") as file:
        return {
            "import": import_history(
                actor=actor, file=file, options=Options(**job.given["options"]), progress=progress
            ).pk
        }


def _zone(name: str) -> ZoneInfo:
    if name and name not in dict(time_zones()):
        raise BadInput(f"{quoted(name)} is not a time zone. One is America/Los_Angeles.", field="time_zone")
    return ZoneInfo(name) if name else department().zone


def _finish(actor: Actor, made: HistoryImport, touched: set[int], chosen: dict[str, str], source: Source) -> None:
    with writing() as now:
        made.done_at = now
        made.save()
        days.changed(touched)
        ColumnChoice.objects.update_or_create(headings=fingerprint_of(source.headings), defaults={"columns": chosen})
        record(
            actor, Topic.ROSTER, f"Imported CAD history from {made}: {made.added:,} added, {made.changed:,} changed."
        )


def _clear_abandoned() -> None:
    """The rows of an import that was cut off never counted."""
    for made in HistoryImport.objects.filter(done_at=None, started_at__lt=timezone.now() - ABANDONED_AFTER):
        while ids := list(made.responses.values_list("pk", flat=True)[:BATCH]):
            made.responses.filter(pk__range=(min(ids), max(ids))).delete()
            bulk.give_way()
        made.delete()
