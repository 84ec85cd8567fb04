"""Brings a station's status into line with its facts. Every change that can alter a unit ends here."""

import re
from dataclasses import asdict, dataclass
from datetime import datetime
from typing import Any

from django.db.models import F, Q

from dispatchcore.clock.desk import writing
from dispatchcore.department import recipients
from dispatchcore.department.models import Station, Unit
from dispatchcore.journal import services as journal
from dispatchcore.journal.models import Topic
from dispatchcore.rules.access import Actor
from dispatchcore.rules.crews import Crew
from dispatchcore.rules.refusals import Conflict
from dispatchcore.rules.shortfalls import why_model
from dispatchcore.rules.staffing import Model
from dispatchcore.rules.status import UNAVAILABLE, Status
from dispatchcore.rules.units import Category
from dispatchcore.rules.wording import listed
from dispatchcore.status.changes import availability_changed, service_changed
from dispatchcore.status.facts import StationFacts, gather
from dispatchcore.status.models import Posting, Restriction, StationPeriod, StatusPeriod, StatusRequest
from dispatchcore.status.models.history import packed

RESTRICTION_BEGINS = (
    "is on closest available restriction: no BLS transport unit has a crew. Its suppression units go only when "
    "closest, until the battalion chief lifts it (GO 06-29 §V.E)."
)


@dataclass(frozen=True)
class _Change:
    unit: Unit
    before: StatusPeriod
    after: StatusPeriod

    @property
    def new_status(self) -> bool:
        return self.before.status != self.after.status

    @property
    def lost_or_back(self) -> bool:
        return self.new_status and bool({self.before.status, self.after.status} & set(UNAVAILABLE))

    @property
    def crew_moved(self) -> bool:
        return self.before.crew_out != self.after.crew_out and not self.after.on_call


def refresh(station_id: int, *, actor: Actor, because: str) -> StationFacts:
    """`because` is the sentence that heads the chiefs' notice, if the change needs one."""
    with writing() as now:
        facts = gather(Station.objects.get(pk=station_id), now)
        settle(facts, actor=actor, because=because, now=now)
        return facts


def settle(facts: StationFacts, *, actor: Actor, because: str, now: datetime) -> None:
    """For a service that has already gathered the facts, under the same lock."""
    current = StationPeriod.as_at().filter(station=facts.station).first()
    was_restricted = bool(current and current.restricted) and facts.station.restrictions.filter(ends=None).exists()
    restricted = _settle_restriction(facts, was_restricted, actor, now)
    _settle_station(facts, current, restricted, now)
    changes = _settle_units(facts, restricted, now)
    # A crew that leaves on a call is the day's work. One that leaves for training or a detail is a loss.
    for_a_cause = any(change.before.causes != change.after.causes for change in changes)
    moved = [change for change in changes if for_a_cause and change.crew_moved and not change.new_status]
    _record([change for change in changes if change.new_status] + moved, actor)
    told = [change for change in changes if change.lost_or_back] + moved
    _tell_chiefs(facts.station, told, because, newly_restricted=restricted and not was_restricted)
    if any(change.before.available != change.after.available or change.new_status for change in changes):
        availability_changed.send(Unit)
    for change in changes:
        if change.after.on_call and change.new_status and Status.OOS in (change.before.status, change.after.status):
            service_changed.send(Unit, actor=actor, unit=change.unit, in_service=change.after.status != Status.OOS)


def after_roster_change(*, actor: Actor, station_ids: set[int], member_ids: set[int], **kwargs: Any) -> None:
    moved = StatusRequest.objects.filter(state__in=StatusRequest.OPEN).annotate(home=F("units__station"))
    if request := moved.exclude(station=F("home")).first():
        raise Conflict(f"A unit cannot change station while its request is open: {request}, at {request.station}.")
    riding = StationPeriod.as_at().filter(report__members__in=member_ids).values_list("station_id", flat=True)
    for station_id in sorted(station_ids | set(riding)):
        refresh(station_id, actor=actor, because=f"{actor.name} changed the roster.")


def after_settings_change(*, actor: Actor, **kwargs: Any) -> None:
    for station_id in Station.objects.filter(on_roster=True).values_list("pk", flat=True):
        refresh(station_id, actor=actor, because=f"{actor.name} changed the settings.")


def _settle_restriction(facts: StationFacts, was_restricted: bool, actor: Actor, now: datetime) -> bool:
    station = facts.station
    if facts.restriction_cause_stands and not was_restricted:
        Restriction.objects.create(station=station, starts=now)
        journal.record(actor, Topic.RESTRICTION, f"{station} {RESTRICTION_BEGINS}", station_id=station.pk)
        return True
    if was_restricted and not any(unit.bls_transport for unit in facts.apparatus):
        restriction = station.restrictions.get(ends=None)
        restriction.ends, restriction.note = max(now, restriction.starts), "It no longer has a BLS transport unit."
        restriction.save()
        text = f"The restriction at {station} ended. {restriction.note}"
        journal.record(actor, Topic.RESTRICTION, text, station_id=station.pk)
        return False
    return was_restricted


def _settle_station(facts: StationFacts, current: StationPeriod | None, restricted: bool, now: datetime) -> None:
    station, staffing, report = facts.station, facts.staffing, facts.report
    own_report = station.reports.filter(derived=False).first() if report and report.derived else report
    values = {
        "battalion_id": station.battalion_id,
        "report_id": report.pk if report else None,
        "reported_at": own_report.at if own_report else None,
        "model": staffing.model if staffing else Model.UNAVAILABLE,
        "reason": why_model(staffing) if staffing else "No staffing has been reported (GO 06-29 §I.B)",
        "qualified": staffing.pool.totals.qualified if staffing else 0,
        "crews": [crew_record(crew) for crew in staffing.crews] if staffing else [],
        "restricted": restricted,
        "restriction_cause_stands": facts.restriction_cause_stands,
    }
    watched = station.on_roster and bool(facts.units or not station.mutual_aid)
    if current and watched and _holds(current, values):
        return
    if current:
        now = current.ends = max(now, current.starts)  # the system clock can step back
        current.save(update_fields=["ends"])
    if watched:
        StationPeriod.objects.create(station=station, starts=now, **values)


def crew_record(crew: Crew) -> dict[str, Any]:
    return {
        "key": crew.key,
        "kind": crew.kind.value,
        "size": crew.size,
        "als": crew.als,
        "units": [unit.designator for unit in crew.units],
        "riders": list(crew.riders),
    }


def _settle_units(facts: StationFacts, restricted: bool, now: datetime) -> list[_Change]:
    present_or_retired = Q(unit__in=facts.units) | Q(station=facts.station, unit__on_roster=False)
    current = {period.unit_id: period for period in StatusPeriod.as_at().filter(present_or_retired)}
    now = max([now, *(period.starts for period in current.values())])  # the system clock can step back
    opened, changes = [], []
    for unit in facts.units:
        standing = facts.standings[unit.designator]
        values = asdict(standing) | {
            "station_id": facts.station.pk,
            "covering_id": unit.posting.covering_id if hasattr(unit, "posting") else None,
            "available": standing.available,
            "causes": list(standing.causes),
            "crews": list(standing.crews),
            "ready": packed(standing.ready),
            "restricted": restricted and unit.category is Category.SUPPRESSION,
        }
        before = current.get(unit.pk)
        if before and _holds(before, values):
            del current[unit.pk]
            continue
        since = before.status_since if before and before.status == standing.status else now
        opened.append(StatusPeriod(unit=unit, starts=now, status_since=since, **values))
        if before:
            changes.append(_Change(unit, before, opened[-1]))
    if current:
        StatusPeriod.objects.filter(pk__in=[period.pk for period in current.values()]).update(ends=now)
    StatusPeriod.objects.bulk_create(opened)
    # A unit that comes back from being unavailable is in quarters until it says otherwise.
    if lost := [change.unit for change in changes if change.before.status == Status.AOR and change.after.causes]:
        Posting.objects.filter(unit__in=lost).update(on_radio=False)
    return changes


def _holds(period: StatusPeriod | StationPeriod, values: dict[str, Any]) -> bool:
    return all(getattr(period, name) == value for name, value in values.items())


def _record(changes: list[_Change], actor: Actor) -> None:
    journal.record_all(
        journal.line(
            actor,
            Topic.STATUS,
            f"{change.after.reason}.{f' It was {change.before.status}.' if change.new_status else ''}",
            station_id=change.after.station_id,
            unit_id=change.unit.pk,
        )
        for change in changes
    )


def _tell_chiefs(station: Station, told: list[_Change], because: str, *, newly_restricted: bool) -> None:
    """One notice for one report, however many units it changes."""
    if not told and not newly_restricted:
        return
    groups: dict[str, list[str]] = {}
    for change in sorted(told, key=lambda change: not _is_lost(change.after)):
        after = change.after
        word = after.status if after.causes else "crew out" if after.crew_out else "back in service"
        groups.setdefault(word, []).append(change.unit.designator)
    headlines = [f"{listed(designators)} {word}" for word, designators in groups.items()]
    lines = [because, *_reasons([change.after for change in told if _is_lost(change.after)])]
    people = recipients.chiefs(station)
    if newly_restricted:
        headlines.insert(0, "closest available restriction")
        lines.append(f"{station} {RESTRICTION_BEGINS}")
        people += recipients.duty_chiefs(both_sides=True)
    journal.notify(
        people,
        subject=f"{station}: {'; '.join(headlines)}",
        body="\n".join(lines),
        link=station.get_absolute_url(),
        urgent=newly_restricted or any(_is_lost(change.after) for change in told),
    )


def _is_lost(period: StatusPeriod) -> bool:
    return bool(period.causes) or period.crew_out


def _reasons(periods: list[StatusPeriod]) -> list[str]:
    """A sentence for each reason, however many units have it."""
    units: dict[str, list[str]] = {}
    for period in periods:
        designator, _, reason = period.reason.partition(" ")
        units.setdefault(reason, []).append(designator)
    return [
        f"{listed(names)} {re.sub('^is', 'are', reason) if names[1:] else reason}." for reason, names in units.items()
    ]
