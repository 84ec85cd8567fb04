"""Run as a child process: puts nine copies of the stored year before it, each shifted by the year's length."""

import os
import sys

import django

COPIES = 9


def grow() -> None:
    from django.db import connection, transaction
    from django.db.models import F, Max, Min, Model

    from dispatchcore.status.models import StationPeriod, StatusPeriod
    from staffing.production.models import PastResponse, ResponseDay, Tally
    from staffing.production.performance import days

    first, last = Tally.objects.aggregate(Min("starts"), Max("ends")).values()
    seconds, sqlite = int((last - first).total_seconds()), connection.vendor == "sqlite"

    def copy(model: type[Model], changed: dict[str, str], where: str) -> None:
        names = [str(field.column) for field in model._meta.fields if not field.primary_key]
        values = ", ".join(changed.get(name, f'"{name}"') for name in names)
        table, columns = model._meta.db_table, ", ".join(f'"{name}"' for name in names)
        with transaction.atomic(), connection.cursor() as cursor:
            cursor.execute(f"INSERT INTO {table} ({columns}) SELECT {values} FROM {table} WHERE {where}")

    newest = {
        model: model.objects.aggregate(pk=Max("pk", default=0))["pk"] for model in (StatusPeriod, Tally, PastResponse)
    }
    for years in range(1, COPIES + 1):
        back = years * seconds
        shifted = {
            name: f"datetime({name}, '-{back} seconds')" if sqlite else f"{name} - interval '{back} seconds'"
            for name in ("starts", "ends", "status_since")
        }
        # The reasons are never read for a report, and would treble the disk that this takes.
        copy(StatusPeriod, shifted | {"reason": "''"}, f"id <= {newest[StatusPeriod]} AND ends IS NOT NULL")
        copy(Tally, shifted, f"id <= {newest[Tally]}")
        earlier = {name: f"{name} - {back}" for name in ("dispatched", "en_route", "on_scene", "cleared")}
        copy(PastResponse, earlier | {"key": f"key / 2 + {years}"}, f"id <= {newest[PastResponse]}")
    StationPeriod.objects.filter(pk=StationPeriod.objects.earliest("pk").pk).update(
        starts=F("starts") - COPIES * (last - first)
    )
    if "records" in sys.argv:
        _copy_records(seconds)
        return
    known = ResponseDay.objects.earliest("day").day
    days.changed(range(known - COPIES * seconds // 86400 - 1, known + 1))
    while days.pack_some():
        pass


def _copy_records(seconds: int) -> None:
    """On PostgreSQL: ten years of reports, calls, journal lines and notices too. Older rows take lower numbers."""
    from django.db import connection, models

    from dispatchcore.incidents.models import Incident, UnitResponse
    from dispatchcore.journal.models import Delivery, Entry, Notice
    from dispatchcore.status.models import StaffingReport, StationPeriod

    copied: dict[type[models.Model], tuple[str, int]] = {
        StaffingReport: ("true", COPIES),
        StationPeriod: ("ends IS NOT NULL", COPIES),
        Incident: ("closed_at IS NOT NULL", COPIES),
        UnitResponse: ("incident_id NOT IN (SELECT id FROM incidents_incident WHERE closed_at IS NULL)", COPIES),
        # The sample has about a day of these.
        **dict.fromkeys((Entry, Notice, Delivery), ("true", 3650)),
    }
    with connection.cursor() as cursor:
        for model, (where, copies) in copied.items():
            step, values = COPIES * seconds // copies, {}
            for field in model._meta.concrete_fields:
                value = f'"{field.column}"'
                if field.primary_key or (field.related_model in copied and not field.null) or field.name == "report":
                    value += " - n * 10000000::bigint"
                elif isinstance(field, models.DateTimeField):
                    value = "now()" if field.name == "acknowledged_at" else f"{value} - n * interval '{step} seconds'"
                elif field.unique:
                    value += " || '-' || n"
                values[f'"{field.column}"'] = value
            table = model._meta.db_table
            source = f"{table}, generate_series(1, {copies}) n WHERE id > 0 AND {where}"
            cursor.execute(
                f"INSERT INTO {table} ({', '.join(values)}) SELECT {', '.join(values.values())} FROM {source}"
            )
        cursor.execute("VACUUM ANALYZE")


if __name__ == "__main__":
    os.environ.setdefault("DJANGO_SETTINGS_MODULE", "config.settings")
    django.setup()
    grow()
