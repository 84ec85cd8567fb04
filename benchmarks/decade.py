"""Run as a child process: puts nine copies of the stored year before it, each shifted by the year's length."""

import os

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

    newest = {model: model.objects.aggregate(pk=Max("pk"))["pk"] for model in (StatusPeriod, Tally, PastResponse)}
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
    known = ResponseDay.objects.earliest("day").day
    days.changed(range(known - COPIES * seconds // 86400 - 1, known + 1))
    while days.pack_some():
        pass


if __name__ == "__main__":
    os.environ.setdefault("DJANGO_SETTINGS_MODULE", "config.settings")
    django.setup()
    grow()
