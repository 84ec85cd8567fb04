"""Run as a child process: lays nine more copies of the sample county beside it, each staffed as it is."""

import os
import sys
from copy import copy
from typing import Any

import django
from django.db import connection
from django.db.models import F

COPIES, DEGREES_APART = 9, 0.22


def grow() -> None:
    from dispatchcore.clock.desk import writing
    from dispatchcore.coverage.models import Service
    from dispatchcore.department.models import Station, Unit
    from dispatchcore.department.services import roster
    from dispatchcore.geography.models import Listing
    from dispatchcore.geography.services import publish_listings, save_boxes
    from dispatchcore.rules.access import COMMAND_LINE as actor
    from dispatchcore.rules.listings import Entry
    from dispatchcore.rules.status import Status
    from dispatchcore.rules.units import Category
    from dispatchcore.status.services.reports import OnDuty, report_staffing
    from dispatchcore.status.services.units import set_status
    from dispatchcore.status.signature import Signature

    by = Signature("Sample", "0")
    stations, units = list(Station.objects.all()), list(Unit.objects.select_related("type"))
    listings = list(Listing.objects.filter(ends=None).select_related("box"))
    counts = {station.pk: station.reports.latest("pk").counts for station in stations}
    with writing():
        Service.objects.update(least_gain=F("least_gain") / (COPIES + 1))  # a point is now ten times the demand
        for place in range(1, COPIES + 1):
            twins = {station.pk: copy(station) for station in stations}
            boxes = [copy(listing.box) for listing in listings]
            for row in (*twins.values(), *boxes):
                row.pk, row.number = None, f"{place}{row.number}"  # type: ignore[attr-defined]
                row.longitude += place * DEGREES_APART  # type: ignore[attr-defined]
            roster.save(actor=actor, rows=list(twins.values()))
            fleet = [
                Unit(designator=f"{u.designator}-{place}", station=twins[u.station_id], type=u.type) for u in units
            ]
            roster.save(actor=actor, rows=fleet)
            for pk, twin in twins.items():
                report_staffing(actor=actor, station=twin, on_duty=OnDuty(counts=counts[pk]), by=by)
            for unit in (unit for unit in fleet if unit.category is Category.COMMAND):
                set_status(actor=actor, unit=unit, status=Status.AIQ, by=by)
            if "members" in sys.argv:
                _copy_schedule(twins, place)
                continue
            save_boxes(actor=actor, boxes=boxes)
            moved = [[Entry(twins[pk].pk, *trip) for pk, *trip in listing.entries] for listing in listings]
            publish_listings(actor=actor, listings=dict(zip(boxes, moved, strict=True)), in_order=True)
    if connection.vendor == "postgresql":
        with connection.cursor() as cursor:
            cursor.execute("ANALYZE")  # as autovacuum would have, long before a county grew tenfold


def _copy_schedule(twins: dict[int, Any], place: int) -> None:
    from dispatchcore.department.models import Member
    from staffing.schedule.models import Period, Placement

    members: dict[int, Any] = Member.objects.filter(station__in=twins).in_bulk()
    rows: list[Any] = [*Placement.objects.filter(member__in=members), *Period.objects.filter(member__in=members)]
    for member in members.values():
        member.pk, member.id_number, member.station = None, f"{place}-{member.id_number}", twins[member.station_id]
    Member.objects.bulk_create(members.values())
    for row in rows:
        row.pk, row.member = None, members[row.member_id]
        if isinstance(row, Period) and row.station_id:
            row.station = twins[row.station_id]
    for model in (Placement, Period):
        model.objects.bulk_create([row for row in rows if isinstance(row, model)], batch_size=500)  # type: ignore[misc]


if __name__ == "__main__":
    os.environ.setdefault("DJANGO_SETTINGS_MODULE", "config.settings")
    django.setup()
    grow()
