"""Shifts from a roster that is kept elsewhere. A file and the API both come through here."""

from collections import defaultdict
from collections.abc import Callable, Sequence
from datetime import datetime

from dispatchcore.clock.desk import writing
from dispatchcore.department.models import Station
from dispatchcore.department.selectors import department
from dispatchcore.journal.models import Topic
from dispatchcore.journal.services import record
from dispatchcore.rules.access import Actor, Right
from dispatchcore.rules.periods import check_period
from dispatchcore.rules.refusals import BadInput
from dispatchcore.tables.plans import Action, Change, Plan
from staffing.schedule.models import Period
from staffing.schedule.rules.timeline import Kind
from staffing.schedule.services.periods import LONGEST_DUTY_DAYS
from staffing.schedule.services.watch import after_change

Refuse = Callable[[int, str | None, str], None]  # the row, its column, and the cause
MOST_SHOWN = 2_000


def plan_shifts(
    rows: Sequence[tuple[int, Period]],
    refuse: Refuse,
    *,
    replacing: tuple[datetime, datetime] | None = None,
    keep_units: bool = False,
) -> Plan:
    """A shift replaces any imported earlier that it overlaps. So go all that begin in `replacing` and are not sent."""
    zone, stations = department().zone, Station.objects.in_bulk()

    def in_words(shift: Period) -> str:
        starts, ends = shift.starts.astimezone(zone), shift.ends.astimezone(zone)
        where = f"{stations[shift.station_id or 0]}{f', {shift.unit}' if shift.unit else ''}"
        return f"{where}, {starts.day} {starts:%b %Y %H%M} to {ends.day} {ends:%b %H%M}"

    times = [at for _, shift in rows for at in (shift.starts, shift.ends)] + list(replacing or ())
    stored: dict[int, list[Period]] = defaultdict(list)
    kinds = (Kind.ROSTER, Kind.OVERTIME, Kind.COMMITMENT)
    standing = Period.objects.filter(kind__in=kinds, cancelled=False)
    for period in standing.filter(starts__lt=max(times), ends__gt=min(times)) if times else ():
        stored[period.member_id].append(period)
    added: list[Period] = []
    dropped = {
        period.pk: period
        for periods in stored.values()
        for period in periods
        if replacing and period.kind == Kind.ROSTER and replacing[0] <= period.starts < replacing[1]
    }

    plan, latest = Plan(), dict[int, tuple[int, Period]]()
    for row, shift in sorted(rows, key=lambda each: (each[1].starts, each[0])):
        touched = [each for each in stored[shift.member_id] if each.starts < shift.ends and each.ends > shift.starts]
        try:
            check_period(shift.starts, shift.ends, now=None, longest_days=LONGEST_DUTY_DAYS)
            other_row, other = latest.get(shift.member_id, (0, None))
            if other and other.ends > shift.starts:
                raise BadInput(
                    f"Row {other_row} has {shift.member} on duty then too: {in_words(other)}.", field="starts"
                )
            for each in touched:
                if each.kind != Kind.ROSTER and each.station_id != shift.station_id:
                    what = each.get_kind_display().lower()
                    raise BadInput(
                        f"{shift.member} has {what} then: {in_words(each)}. Cancel it first.", field="starts"
                    )
        except BadInput as refusal:
            refuse(row, refusal.field, refusal.message)
            continue
        latest[shift.member_id] = row, shift
        before = [each for each in touched if each.kind == Kind.ROSTER]
        if keep_units:
            shift.unit = next((each.unit for each in before if each.station_id == shift.station_id), "")
        if [_substance(each) for each in before] == [_substance(shift)]:
            dropped.pop(before[0].pk, None)
            plan.unchanged += 1
            continue
        added.append(shift)
        dropped |= {each.pk: each for each in before}
        action = Action.CHANGED if before else Action.ADDED
        if len(plan.changes) < MOST_SHOWN:
            instead = f", in place of {'; '.join(map(in_words, before))}" if before else ""
            plan.add(Change(row, action, str(shift.member), in_words(shift) + instead))
        else:
            plan.counts[action] += 1
    if dropped:
        plan.notes.append(f"Shifts imported earlier that are dropped: {len(dropped):,}.")

    def apply(actor: Actor) -> None:
        actor.require(Right.ADMINISTER)
        if not added and not dropped:
            return
        with writing() as now:
            gone = list(dropped)
            for start in range(0, len(gone), 5_000):
                Period.objects.filter(pk__in=gone[start : start + 5_000]).update(cancelled=True)
            for shift in added:
                shift.kind, shift.recorded_at, shift.recorded_by = Kind.ROSTER, now, actor.name
            Period.objects.bulk_create(added, batch_size=1_000)
            record(actor, Topic.SCHEDULE, f"Imported the roster: {plan.summary}. {' '.join(plan.notes)}".strip())
            after_change(actor, {each.member_id for each in (*added, *dropped.values())})

    plan.apply = apply
    return plan


def _substance(shift: Period) -> tuple[object, ...]:
    return shift.station_id, shift.starts, shift.ends, shift.unit
