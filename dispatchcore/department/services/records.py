"""Saves one row of reference data that PSC keeps, with its journal line."""

from django.db import models

from dispatchcore.clock.desk import writing
from dispatchcore.department.differences import check_fields, differences, summary
from dispatchcore.journal.models import Topic
from dispatchcore.journal.services import record
from dispatchcore.rules.access import Actor, Right


def save_record(*, actor: Actor, row: models.Model) -> None:
    actor.require(Right.ADMINISTER)
    check_fields(row)
    with writing():
        stored = type(row)._default_manager.filter(pk=row.pk).first()
        found = differences(stored, row) if stored else []
        row.save()
        if not stored:
            record(actor, Topic.ROSTER, f"Added the {row._meta.verbose_name} {row}: {summary(row)}.")
        elif found:
            record(actor, Topic.ROSTER, f"Changed the {row._meta.verbose_name} {row}: {'; '.join(map(str, found))}.")


def remove_record(*, actor: Actor, row: models.Model) -> None:
    """Only for rows that no history refers to."""
    actor.require(Right.ADMINISTER)
    with writing():
        record(actor, Topic.ROSTER, f"Removed the {row._meta.verbose_name} {row}.")
        row.delete()
