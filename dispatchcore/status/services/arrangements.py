"""Commitments, exceptions and dedications: each changes a station's crews for a period, and lapses by itself."""

from collections.abc import Sequence
from datetime import datetime

from dispatchcore.clock.deadlines import timer
from dispatchcore.clock.desk import writing
from dispatchcore.clock.models import Deadline
from dispatchcore.department import recipients
from dispatchcore.department.differences import check_fields
from dispatchcore.department.models import Unit
from dispatchcore.department.selectors import span
from dispatchcore.journal.models import Topic
from dispatchcore.journal.services import notify, record
from dispatchcore.rules.access import TIMER, Actor, Role
from dispatchcore.rules.crews import CrewKind
from dispatchcore.rules.periods import check_period
from dispatchcore.rules.refusals import BadInput, Conflict
from dispatchcore.rules.units import Category
from dispatchcore.status.facts import StationFacts
from dispatchcore.status.models import Arrangement, Commitment, Dedication, StaffingException
from dispatchcore.status.services.refresh import refresh
from dispatchcore.status.services.requests import check_units
from dispatchcore.status.signature import Signature

KINDS: dict[str, type[Arrangement]] = {model.kind: model for model in (Commitment, StaffingException, Dedication)}


def commit(*, actor: Actor, commitment: Commitment, units: Sequence[Unit]) -> Commitment:
    """One that starts later takes effect only if the report standing then can support it."""
    actor.require(Commitment.right, commitment.station)
    by = Signature(commitment.last_name, commitment.id_number)
    with writing() as now:
        check_units(commitment.station, units)
        if sum(unit.category is Category.SUPPRESSION for unit in set(units)) < 2:
            raise BadInput("Name at least two suppression units (GO 06-29 §VI.B).", field="units")
        if not any(unit.apparatus.bls_transport for unit in units):
            raise BadInput("Include a BLS transport unit (GO 06-29 §VI.A).", field="units")
        if any(unit.category not in (Category.SUPPRESSION, Category.TRANSPORT) for unit in units):
            raise BadInput("A commitment names primary units only.", field="units")
        _save(actor, commitment, now, longest_days=31)
        commitment.units.set(units)
        facts = _announce(actor, commitment, f"made by {by}")
        if commitment.starts <= now:
            _check_kept(facts, units)
        return commitment


def _check_kept(facts: StationFacts, units: Sequence[Unit]) -> None:
    if not facts.staffing or facts.staffing.lineup.suppression < 2:
        reported = facts.pool.totals.in_words() if facts.pool else "nothing yet"
        raise Conflict(
            "Two suppression crews and an EMS crew need 9 qualified, with 3 drivers, 3 EMTs and 2 officers "
            f"(GO 06-29 §IV, §VI.B). The station has reported {reported}. Report the staffing first."
        )
    for unit in units:
        if not facts.standings[unit.designator].available:
            raise Conflict(f"{facts.standings[unit.designator].reason}.", field="units")


def record_exception(*, actor: Actor, exception: StaffingException) -> StaffingException:
    actor.require(StaffingException.right)
    with writing() as now:
        if exception.suppression_crews + exception.ems_crews < 2:
            raise BadInput("One crew needs no exception.", field="ems_crews")
        _save(actor, exception, now, longest_days=366)
        _announce(actor, exception, f"approved by {exception.decided_by}")
        return exception


def dedicate(*, actor: Actor, dedication: Dedication) -> Dedication:
    actor.require(Dedication.right)
    unit = dedication.unit
    with writing() as now:
        if unit.category is not Category.SECONDARY or not unit.on_roster:
            raise BadInput(f"{unit} is not a secondary unit on the roster.", field="unit")
        dedication.station = unit.station
        _save(actor, dedication, now, longest_days=366)
        staffing = _announce(actor, dedication, f"at the request of {dedication.requested_by}").staffing
        crews = staffing.crews_for(unit.apparatus) if staffing else []
        if dedication.starts <= now and not any(crew.kind is CrewKind.SPECIALTY for crew in crews):
            raise Conflict(
                f"{unit.station} has not reported a further qualified crew of three for {unit}, beside its primary "
                "crews (GO 03-11 §I.D.2). It stays cross-staffed."
            )
        return dedication


def end_early(*, actor: Actor, arrangement: Arrangement) -> None:
    actor.require(arrangement.right, arrangement.station)
    with writing() as now:
        if not type(arrangement).standing(now).filter(pk=arrangement.pk).update(withdrawn_at=now):
            raise Conflict("That has already ended.")
        arrangement.withdrawn_at = now
        arrangement_turns.clear(_subject(arrangement))
        _tell(actor, arrangement, f"{arrangement} at {arrangement.station} was ended early by {actor.name}.")


@timer("arrangement-turns")
def arrangement_turns(deadline: Deadline, now: datetime) -> None:
    kind, pk = deadline.subject.split(":")
    arrangement = KINDS[kind]._default_manager.get(pk=pk)
    text = f"{arrangement} at {arrangement.station} {'lapsed' if deadline.due_at >= arrangement.ends else 'began'}."
    record(TIMER, Topic.STAFFING, text, station_id=arrangement.station_id)
    refresh(arrangement.station_id, actor=TIMER, because=text)


def _save(actor: Actor, arrangement: Arrangement, now: datetime, *, longest_days: int) -> None:
    check_fields(arrangement)
    check_period(arrangement.starts, arrangement.ends, now=now, longest_days=longest_days)
    arrangement.starts = max(arrangement.starts, now)  # the past is not rewritten
    same = {"unit": arrangement.unit} if isinstance(arrangement, Dedication) else {"station": arrangement.station}
    rivals = type(arrangement).standing(arrangement.starts).filter(starts__lt=arrangement.ends, **same)
    if rival := rivals.first():
        raise Conflict(f"It overlaps another: {rival}, {span(rival.starts, rival.ends)}. End that one first.")
    arrangement.recorded_by = actor.name
    arrangement.save()
    for moment in (arrangement.starts, arrangement.ends):
        if moment > now:
            arrangement_turns.set(moment, _subject(arrangement))


def _announce(actor: Actor, arrangement: Arrangement, how: str) -> StationFacts:
    period = span(arrangement.starts, arrangement.ends)
    return _tell(actor, arrangement, f"{arrangement} at {arrangement.station}, {period}, {how}.")


def _tell(actor: Actor, arrangement: Arrangement, text: str) -> StationFacts:
    station = arrangement.station
    record(actor, Topic.STAFFING, text, station_id=station.pk)
    people = recipients.chiefs(station) + recipients.station_leaders(station) + recipients.holding(Role.PSC_SUPERVISOR)
    subject = f"{station}: {arrangement.kind} {'ended' if arrangement.withdrawn_at else 'recorded'}"
    others = [person for person in people if person.pk != actor.user_id]
    notify(others, subject=subject, body=text, link=station.get_absolute_url())
    return refresh(station.pk, actor=actor, because=text)


def _subject(arrangement: Arrangement) -> str:
    return f"{arrangement.kind}:{arrangement.pk}"
