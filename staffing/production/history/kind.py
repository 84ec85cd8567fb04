from collections.abc import Iterator
from datetime import UTC, datetime

from django.utils import timezone

from dispatchcore.department.selectors import department
from dispatchcore.rules.access import Actor
from dispatchcore.tables.layout import Column, Layout
from dispatchcore.tables.registry import Kind, Streamed
from dispatchcore.web.downloads import Cell
from staffing.production.history.services import as_plan
from staffing.production.history.source import LIMITS
from staffing.production.models import ResponseDay
from staffing.production.performance import records


def _rows(actor: Actor) -> Iterator[list[Cell]]:
    """Watchdesk's own responses, and those imported."""
    with timezone.override(department().zone):
        for day in list(ResponseDay.objects.order_by("day").values_list("day", flat=True)):
            for row in sorted(
                records.between(day * records.DAY, (day + 1) * records.DAY), key=lambda r: (r.dispatched, r.unit)
            ):
                times = (row.dispatched, row.en_route, row.on_scene, row.cleared)
                dispatched, *later = (None if at is None else datetime.fromtimestamp(at, UTC) for at in times)
                yield [row.unit, dispatched, row.incident, row.call_type, *later]


KIND = Kind(
    name="responses",
    about="A CAD's history, one row for each unit on each call. It counts in response times, and changes no status.",
    layout=Layout(
        columns=(
            Column("unit", "On the roster or not", required=True),
            Column("dispatched", "A date and time", required=True),
            Column("incident", "The call's number"),
            Column("call_type", "One of yours, or the CAD's own"),
            Column("en_route", "A date and time, or a time"),
            Column("on_scene", "The same"),
            Column("cleared", "The same"),
        ),
        key=("unit", "dispatched"),
        limits=LIMITS,
    ),
    plan=Streamed(run=as_plan, page="history"),
    rows=_rows,
)
