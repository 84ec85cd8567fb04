"""Imports and exports, for the pages, the API and the commands alike."""

from django.http import HttpResponse

from dispatchcore.clock.desk import writing
from dispatchcore.rules.access import Actor, Right
from dispatchcore.rules.refusals import Stale
from dispatchcore.tables.plans import Plan
from dispatchcore.tables.reading.table import Table
from dispatchcore.tables.registry import Kind
from dispatchcore.web.downloads import Rows, download


def preview(*, actor: Actor, kind: Kind, table: Table) -> Plan:
    """What importing would do. Nothing is saved."""
    actor.require(Right.ADMINISTER)
    assert callable(kind.plan)
    table = table.afresh()
    plan = kind.plan(table)
    table.faults.refuse_any()
    return plan


def import_table(*, actor: Actor, kind: Kind, table: Table, previewed: str = "") -> Plan:
    """All or nothing. With the fingerprint of a preview, it does exactly what that showed, or refuses."""
    actor.require(Right.ADMINISTER)
    with writing():
        plan = preview(actor=actor, kind=kind, table=table)
        if previewed and previewed != plan.fingerprint:
            raise Stale(f"The {kind.name} changed after the preview, so nothing was imported. Check the changes again.")
        plan.apply(actor)
        return plan


def exported_rows(*, actor: Actor, kind: Kind) -> Rows:
    actor.require(Right.READ_RECORDS)
    return kind.rows(actor)


def as_download(kind: Kind, rows: Rows, *, format: str, byte_order_mark: bool = True) -> HttpResponse:
    names, text = kind.layout.names, kind.layout.text_names
    return download(kind.name, names, rows, format=format, text_columns=text, byte_order_mark=byte_order_mark)
