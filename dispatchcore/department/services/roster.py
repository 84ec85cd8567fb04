"""Battalions, stations, unit types, units and members. The admin, the API and imports all save through here."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any

from dispatchcore.clock.desk import writing
from dispatchcore.department.changes import roster_changed
from dispatchcore.department.differences import check_fields, differences, summary
from dispatchcore.department.models import Battalion, Member, Station, Unit, UnitType
from dispatchcore.journal import services as journal
from dispatchcore.journal.models import Entry, Topic
from dispatchcore.rules.access import Actor, Right
from dispatchcore.rules.people import Qualification
from dispatchcore.rules.refusals import BadInput, Conflict
from dispatchcore.rules.units import PRIMARY, Als, Category, tidy_designator
from dispatchcore.rules.wording import listed

Row = Battalion | Station | UnitType | Unit | Member


def save(*, actor: Actor, rows: Sequence[Row]) -> None:
    """Add or change rows of one kind, all or none. A row that has not changed is left alone."""
    actor.require(Right.ADMINISTER)
    if not rows:
        return
    model: Any = type(rows[0])
    with writing():
        for row in rows:
            check(row)
        _check_keys(rows)
        relations = [field.name for field in model._meta.fields if field.is_relation]
        stored = model.objects.select_related(*relations).in_bulk([row.pk for row in rows if row.pk])
        added = [row for row in rows if not row.pk]
        edits = [(row, found) for row in rows if row.pk and (found := differences(stored[row.pk], row))]

        model.objects.bulk_create(added, batch_size=500)
        if edits:
            fields = {difference.field for _, found in edits for difference in found}
            # An upsert, which is many times quicker than `bulk_update`.
            changed = [row for row, _ in edits]
            model.objects.bulk_create(
                changed, batch_size=500, update_conflicts=True, update_fields=fields, unique_fields=["id"]
            )
        lines = [_line(actor, row, f"Added {row}: {summary(row)}.") for row in added]
        lines += [_line(actor, row, f"Changed {row}: {'; '.join(map(str, found))}.") for row, found in edits]
        journal.record_all(lines)

        touched = [*added, *(row for row, _ in edits), *(stored[row.pk] for row, _ in edits)]
        roster_changed.send(
            model,
            actor=actor,
            station_ids={pk for row in touched for pk in _KINDS[model].stations(row)},
            member_ids={row.pk for row, _ in edits if isinstance(row, Member)},
        )


def check(row: Row) -> None:
    """Tidy one row, and refuse it if it breaks a rule. Nothing is saved."""
    _KINDS[type(row)].check(row)
    check_fields(row)


def _check_station(station: Station) -> None:
    if (station.latitude is None) != (station.longitude is None):
        missing = "latitude" if station.latitude is None else "longitude"
        raise BadInput("Give both latitude and longitude, or neither.", field=missing)
    if station.pk and not station.on_roster and (units := station.units.filter(on_roster=True)):
        raise Conflict(f"Move or retire {listed(map(str, units))} before retiring {station}.", field="on_roster")


def _check_type(unit_type: UnitType) -> None:
    if unit_type.specialty and unit_type.category != Category.SECONDARY:
        raise BadInput("Only a secondary unit needs a specialty qualification.", field="specialty")
    if unit_type.als == Als.REQUIRED and unit_type.category not in PRIMARY:
        raise BadInput("Only a primary unit can be made to need an ALS clinician.", field="als")


def _check_unit(unit: Unit) -> None:
    unit.designator = tidy_designator(unit.designator)
    if unit.on_roster and not unit.station.on_roster:
        raise Conflict(f"{unit.station} has been retired.", field="station")


def _check_member(member: Member) -> None:
    if unknown := [word for word in member.qualifications if word not in list(Qualification)]:
        known = listed(Qualification, "or")
        raise BadInput(f"“{unknown[0]}” is not a qualification. Use {known}.", field="qualifications")
    member.qualifications = [q.value for q in Qualification if q in member.qualifications]
    if Qualification.PROBATIONARY in member.expires:
        raise BadInput("Probation does not end by itself. Remove the word when it is over.", field="expires")
    member.expires = {word: member.expires[word] for word in member.qualifications if word in member.expires}


@dataclass(frozen=True)
class _Kind:
    key: str
    check: Callable[[Any], None]
    stations: Callable[[Any], list[int]]  # whose status a change can alter


_KINDS: dict[type, _Kind] = {
    Battalion: _Kind("number", lambda row: None, lambda row: []),
    Station: _Kind("number", _check_station, lambda row: [row.pk]),
    UnitType: _Kind("code", _check_type, lambda row: list(row.units.values_list("station_id", flat=True))),
    Unit: _Kind("designator", _check_unit, lambda row: [row.station_id]),
    Member: _Kind("id_number", _check_member, lambda row: []),
}


def _check_keys(rows: Sequence[Row]) -> None:
    model: Any = type(rows[0])
    key = _KINDS[model].key
    edited = {row.pk for row in rows}
    taken = {value.upper() for pk, value in model.objects.values_list("pk", key) if pk not in edited}
    for row in rows:
        value = getattr(row, key).upper()
        if value in taken:
            raise Conflict(f"There is already a {model._meta.verbose_name} {value}.", field=key)
        taken.add(value)


def _line(actor: Actor, row: Row, text: str) -> Entry:
    station_id = row.pk if isinstance(row, Station) else getattr(row, "station_id", None)
    return journal.line(
        actor, Topic.ROSTER, text, station_id=station_id, unit_id=row.pk if isinstance(row, Unit) else None
    )
