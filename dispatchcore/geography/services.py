from collections.abc import Mapping, Sequence
from datetime import timedelta

from django.db import transaction
from django.utils import timezone

from dispatchcore.clock.desk import writing
from dispatchcore.department.differences import check_fields, differences, summary
from dispatchcore.department.services.records import save_record
from dispatchcore.geography import selectors
from dispatchcore.geography.models import Box, Hazard, Listing, Position
from dispatchcore.geography.selectors import tidy_box
from dispatchcore.journal import services as journal
from dispatchcore.journal.models import Topic
from dispatchcore.rules.access import Actor, Right
from dispatchcore.rules.dispatch.codes import plain_address
from dispatchcore.rules.listings import Entry, by_time, under
from dispatchcore.rules.refusals import BadInput, Conflict
from dispatchcore.rules.wording import listed

CLOCK_SKEW = timedelta(minutes=1)
MOST_NAMED = 20


def check_box(box: Box) -> None:
    box.number = tidy_box(box.number)
    if (box.latitude is None) != (box.longitude is None):
        raise BadInput(
            "Give both latitude and longitude, or neither.", field="latitude" if box.latitude is None else "longitude"
        )
    check_fields(box)


def save_boxes(*, actor: Actor, boxes: Sequence[Box]) -> None:
    """Add or change boxes, all or none."""
    actor.require(Right.ADMINISTER)
    for box in boxes:
        check_box(box)
    with writing():
        stored = Box.objects.in_bulk([box.pk for box in boxes if box.pk])
        taken = {number for pk, number in Box.objects.values_list("pk", "number") if pk not in stored}
        for box in boxes:
            if box.number in taken:
                raise Conflict(f"There is already a box {box.number}.", field="number")
            taken.add(box.number)
        added = [box for box in boxes if not box.pk]
        edits = [(box, found) for box in boxes if box.pk and (found := differences(stored[box.pk], box))]
        Box.objects.bulk_create(added, batch_size=500)
        fields = [field.name for field in Box._meta.fields if not field.primary_key]
        changed = [box for box, _ in edits]
        Box.objects.bulk_create(
            changed, batch_size=500, update_conflicts=True, update_fields=fields, unique_fields=["id"]
        )
        texts = [f"Changed {box}: {'; '.join(map(str, found))}." for box, found in edits]
        if added:
            texts.append(f"Added {added[0]}: {summary(added[0])}." if len(added) == 1 else f"Added {_some(added)}.")
        journal.record_all(journal.line(actor, Topic.ROSTER, text) for text in texts)


def publish_listings(
    *, actor: Actor, listings: Mapping[Box, Sequence[Entry]], because: str = "Imported", in_order: bool = False
) -> None:
    """Each replaces its box's listing whole, but for what challenges have decided. Unless `in_order`, time decides."""
    actor.require(Right.ADMINISTER)
    if not listings:
        return
    with writing() as now:
        ids = [box.pk for box in listings]
        for start in range(0, len(ids), 500):
            Listing.objects.filter(box__in=ids[start : start + 500], ends=None).update(ends=now)
        ordered = listings if in_order else {box: by_time(entries) for box, entries in listings.items()}
        told = {"starts": now, "by": actor.name, "because": because}
        rows = (Listing(box=box, entries=entries, **told) for box, entries in as_decided(ordered).items())
        Listing.objects.bulk_create(rows, batch_size=200)
        journal.record(actor, Topic.LISTING, f"Published the dispatch listings of {_some(list(listings))}. {because}.")


def as_decided(listings: Mapping[Box, Sequence[Entry]]) -> dict[Box, Sequence[Entry]]:
    """Nothing overrides a decided challenge."""
    decided, neighbours, stations = selectors.rulings(), selectors.mutual_aid(), selectors.station_points()
    result = dict(listings)
    for box in listings:
        for ruling in decided.get(box.pk, ()):
            result[box] = under(ruling, selectors.filled_out(box, result[box], stations), neighbours)
    return result


def save_hazard(*, actor: Actor, hazard: Hazard) -> None:
    words = plain_address(hazard.address).split()
    if not words and (hazard.address or not hazard.box):
        raise BadInput("Give an address, a box, or both.", field="address")
    hazard.first_word = words[0] if words else ""
    save_record(actor=actor, row=hazard)


def record_positions(*, actor: Actor, positions: Sequence[Position]) -> int:
    """Returns how many were newer than what was known.

    They arrive every few seconds and decide nothing by themselves, so they take neither the lock nor a journal line.
    """
    now = timezone.now()
    for position in positions:
        actor.require(Right.RESPOND, position.unit.station)
        check_fields(position)
        if position.at > now + CLOCK_SKEW:
            raise BadInput(f"The position of {position.unit} is stamped in the future.", field="at")
    newer = 0
    with transaction.atomic():
        for position in sorted(positions, key=lambda each: (each.unit_id, each.at)):
            values = {"latitude": position.latitude, "longitude": position.longitude, "at": min(position.at, now)}
            if not Position.objects.filter(unit=position.unit, at__lte=values["at"]).update(**values):
                newer += Position.objects.get_or_create(unit=position.unit, defaults=values)[1]
            else:
                newer += 1
    return newer


def _some(boxes: Sequence[Box]) -> str:
    rest = [f"{len(boxes) - MOST_NAMED:,} more"] if len(boxes) > MOST_NAMED else []
    return f"{'boxes' if boxes[1:] else 'box'} {listed([*(box.number for box in boxes[:MOST_NAMED]), *rest])}"
