"""Rotations, and who is on them. A change never rewrites the hours that have been worked."""

from collections import Counter
from collections.abc import Sequence
from copy import copy
from datetime import date, time, timedelta
from typing import Any

from django.db.models import Q

from dispatchcore.clock.desk import writing
from dispatchcore.department.differences import differences
from dispatchcore.department.models import Member
from dispatchcore.department.selectors import department
from dispatchcore.department.services.records import save_record
from dispatchcore.journal import services as journal
from dispatchcore.journal.models import Topic
from dispatchcore.rules.access import Actor, Right
from dispatchcore.rules.refusals import BadInput, Conflict
from dispatchcore.rules.slots import operational_day
from dispatchcore.rules.wording import listed
from staffing.schedule.models import Period, Placement, Policy, Rotation
from staffing.schedule.rules.rotations import read_days, read_platoons
from staffing.schedule.selectors import require_scheduler
from staffing.schedule.services.watch import after_change, plan_midnight

_A_MONDAY = date(2026, 1, 5)
_USUAL: list[dict[str, Any]] = [
    {"name": "24/72", "days": "X---", "platoons": "A 0, B 1, C 2, D 3"},
    {"name": "24/48 with Kelly days", "days": "X--", "platoons": "A 0, B 1, C 2", "kelly_every": 7},
    {"name": "48/96", "days": "XX----", "platoons": "A 0, B 2, C 4"},
    {"name": "Day work", "days": "XXXXX--", "ends": time(15)},
]


def load_defaults() -> None:
    Policy.objects.get_or_create(pk=1)
    if not Rotation.objects.exists():
        Rotation.objects.bulk_create(Rotation(first_day=_A_MONDAY, **fields) for fields in _USUAL)


def save_rotation(*, actor: Actor, rotation: Rotation) -> None:
    """For those who are on it, a change begins with tomorrow's shifts."""
    actor.require(Right.ADMINISTER)
    read_days(rotation.days)
    with writing() as now:
        if Rotation.objects.filter(name__iexact=rotation.name, superseded=False).exclude(pk=rotation.pk or 0).exists():
            raise Conflict(f"There is already a rotation named {rotation.name}.", field="name")
        read_platoons(rotation.platoons)
        tomorrow = operational_day(now, department().zone) + timedelta(days=1)
        placed = Placement.objects.filter(rotation=rotation.pk or 0)
        ahead = list(placed.filter(Q(before=None) | Q(before__gt=tomorrow)))
        for each in ahead:
            _check(rotation, each.platoon, each.kelly, fields=("platoons", "kelly_every"))
        stored = Rotation.objects.filter(pk=rotation.pk or 0).first()
        begun = placed.filter(since__lt=tomorrow)
        if stored and {each.field for each in differences(stored, rotation)} - {"name"} and begun.exists():
            stored.pk, stored.superseded = None, True
            stored.save()
            continuing = [copy(each) for each in ahead if each.since < tomorrow]
            placed.filter(pk__in=[each.pk for each in continuing]).update(before=tomorrow)
            begun.update(rotation=stored)
            for each in continuing:
                each.pk, each.since = None, tomorrow
            Placement.objects.bulk_create(continuing, batch_size=500)
        save_record(actor=actor, row=rotation)
        after_change(actor, [each.member_id for each in ahead])


def place(
    *, actor: Actor, member: Member, rotation: Rotation | None, since: date, platoon: str = "", kelly: int = 0
) -> None:
    """From that day on. With no rotation, they come off the one that they have."""
    require_scheduler(actor, member)
    new = Placement(member=member, rotation=rotation, platoon=platoon.upper(), kelly=kelly) if rotation else None
    if new and rotation:
        new.platoon = new.platoon or member.platoon.upper() if rotation.platoons else ""
        _check(rotation, new.platoon, kelly)
        if not member.station:
            raise Conflict(f"{member.name} has no home station to work at.")
    replace_placements(actor, [(member, new)], since)


def place_platoons(*, actor: Actor, rotation: Rotation, since: date) -> int:
    """Career members on none, by the platoon on their record. Kelly days are dealt out evenly at each station."""
    actor.require(Right.ADMINISTER)
    with writing():
        placed = Placement.objects.filter(Q(before=None) | Q(before__gt=since)).values("member")
        free = Member.objects.filter(on_roster=True, station__isnull=False).exclude(pk__in=placed)
        platoons, dealt = read_platoons(rotation.platoons), Counter[object]()
        pairs: list[tuple[Member, Placement | None]] = []
        for member in free.exclude(kind=Member.Kind.VOLUNTEER):
            if (platoon := member.platoon.upper()) in platoons:
                dealt[member.station_id, platoon] += 1
                kelly = rotation.kelly_every and (dealt[member.station_id, platoon] - 1) % rotation.kelly_every + 1
                pairs.append((member, Placement(member=member, rotation=rotation, platoon=platoon, kelly=kelly)))
        replace_placements(actor, pairs, since)
        return len(pairs)


def replace_placements(actor: Actor, pairs: Sequence[tuple[Member, Placement | None]], since: date) -> None:
    """For callers that have checked the actor's right."""
    with writing():
        members = [member.pk for member, _ in pairs]
        earlier = Placement.objects.filter(member__in=members)
        earlier.filter(since__gte=since).delete()
        earlier.filter(Q(before=None) | Q(before__gt=since)).update(before=since)
        lines = []
        for member, new in pairs:
            if new:
                new.since = since
            text = f"{member} is on {new or 'no rotation'} from {since.day} {since:%b %Y}."
            lines.append(journal.line(actor, Topic.SCHEDULE, text, station_id=member.station_id))
        Placement.objects.bulk_create([new for _, new in pairs if new], batch_size=500)
        journal.record_all(lines)
        after_change(actor, members)


def after_roster_change(sender: type, *, actor: Actor, member_ids: set[int], **kwargs: Any) -> None:
    """Those who have left work no more shifts, and a new station or a lost qualification may touch a trade."""
    if sender is not Member:
        return
    plan_midnight()
    with writing() as now:
        left = Member.objects.filter(pk__in=member_ids, on_roster=False)
        Period.objects.filter(member__in=left, starts__gte=now).update(cancelled=True)
        if placed := list(left.filter(placements__isnull=False, placements__before=None)):
            tomorrow = operational_day(now, department().zone) + timedelta(days=1)
            replace_placements(actor, [(member, None) for member in placed], tomorrow)
        if member_ids:
            after_change(actor, member_ids)


def _check(rotation: Rotation, platoon: str, kelly: int, fields: tuple[str, str] = ("platoon", "kelly")) -> None:
    platoons = list(read_platoons(rotation.platoons))
    if platoon not in (platoons or [""]):
        has = f"has platoons {listed(platoons)}" if platoons else "has no platoons"
        raise BadInput(f"{rotation} {has}, so nobody on it can be in platoon “{platoon}”.", field=fields[0])
    if kelly > rotation.kelly_every or (rotation.kelly_every and not kelly):
        needs = f"a Kelly number from 1 to {rotation.kelly_every}" if rotation.kelly_every else "no Kelly number"
        raise BadInput(f"Each member on {rotation} has {needs}.", field=fields[1])
