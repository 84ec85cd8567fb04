"""Dispatching and directing transfers (GO 03-11 §III.K.6; GO 06-29 §VII.A.2, §VIII.D)."""

from collections.abc import Sequence
from dataclasses import replace
from datetime import datetime

from dispatchcore.clock.deadlines import timer
from dispatchcore.clock.desk import writing
from dispatchcore.clock.models import Deadline
from dispatchcore.coverage.fleet import fleet
from dispatchcore.coverage.models import Service
from dispatchcore.coverage.picture import Picture, picture
from dispatchcore.department import recipients
from dispatchcore.department.models import Station, Unit, User
from dispatchcore.department.selectors import clock_time, department
from dispatchcore.incidents.models import CallType, Incident
from dispatchcore.incidents.services import dispatching, responses
from dispatchcore.incidents.services.notes import read_out, remark
from dispatchcore.rules.access import TIMER, Actor, Right, Role
from dispatchcore.rules.refusals import BadInput, Conflict, Refusal, Stale
from dispatchcore.rules.slots import end_of_day, next_slot
from dispatchcore.rules.units import Category
from dispatchcore.status.models import StatusPeriod
from staffing.transfers.advice import MOST_MOVES, Advice, Move, weigh
from staffing.transfers.models import Transfer, Watch
from staffing.transfers.services.course import cancel, chiefs_of, end, refuse, send_home, tell

State = Transfer.State
Wanted = Sequence[tuple[Unit, Station]]
STILL_WORTH = 0.75  # of the gain that was shown
ROUNDING = 1e-6  # of a gain in a page's address


def consider(
    wanted: Wanted, now: datetime, code: str = "", *, carrying_out: Transfer | None = None, later: bool = False
) -> Advice:
    """What these moves would do. Those that no order or judgement can allow are refused.

    For moves to be made `later`, the calls that their crews are on now will be over.
    """
    if not 1 <= len(wanted) <= MOST_MOVES:
        raise BadInput(f"Name from 1 to {MOST_MOVES} moves.", field="unit")
    if len({unit.pk for unit, _ in wanted}) < len(wanted):
        raise BadInput("A unit can go to only one station.", field="unit")
    county = picture()
    for unit, to in wanted:
        _check(unit, to, carrying_out, later=later)
    if later:
        county = _back_from_calls(county, wanted)
    service = county.service(code) if code else _service_of(county, wanted[0][0])
    for unit, _ in wanted:
        if unit.type.code not in service.resource.rule.types:
            raise BadInput(f"{unit} does not count under {service}.", field="unit")
    moves = [(unit.designator, to.pk) for unit, to in wanted]
    return weigh(county, service, now, moves, carrying_out.pk if carrying_out else 0)


def caution(transfer: Transfer, now: datetime) -> str:
    """What whoever carries out a directed transfer should know first."""
    if transfer.state != State.DIRECTED:
        return ""
    try:
        return _caution(transfer, _weighed_again(transfer, now))
    except Refusal as refusal:
        return refusal.message


def dispatch(
    *, actor: Actor, wanted: Wanted, consulted: str, note: str = "", service: str = "", gain: float | None = None
) -> list[Transfer]:
    """`gain` is what a recommendation promised for these moves. With it, one that has gone stale is refused."""
    actor.require(Right.TRANSFER)
    if not consulted.strip():
        raise BadInput("Name the Duty Chief whom you consulted (GO 03-11 §III.K.6.b).", field="consulted")
    with writing() as now:
        advice = _still_good(wanted, now, service, gain)
        made = _made(advice, wanted, now, consulted=consulted, note=note, recommended=gain is not None)
        for transfer, move in zip(made, advice.moves, strict=True):
            _send(actor, transfer, move, now)
        return made


def direct(
    *, actor: Actor, wanted: Wanted, at_1500: bool = False, note: str = "", service: str = "", gain: float | None = None
) -> list[Transfer]:
    """PSC's supervisor, or the battalion chief at either end, then carries it out."""
    actor.require(Right.DIRECT_TRANSFER)
    with writing() as now:
        slot = next_slot(now, zone := department().zone)
        while slot.name != "1500":
            slot = slot.shifted(1)
        due = slot.at if at_1500 else now
        advice = _still_good(wanted, now, service, gain, later=at_1500)
        made = _made(advice, wanted, now, directed_by=actor.name, due_at=due, note=note, recommended=gain is not None)
        for transfer in made:
            when = f"for {clock_time(due)}" if at_1500 else "now"
            tell(actor, transfer, _those_who_carry_out(transfer), f"directed {when}", note, urgent=not at_1500)
            for moment in (*([due] if at_1500 else []), end_of_day(due, zone)):
                directed_due.set(moment, transfer.pk)
        return made


def carry_out(*, actor: Actor, transfer: Transfer, note: str = "") -> None:
    if not actor.may(Right.CARRY_OUT, transfer.to_station):
        actor.require(Right.CARRY_OUT, transfer.from_station)
    with writing() as now:
        transfer.refresh_from_db()
        if transfer.state != State.DIRECTED:
            raise Stale(f"This transfer has moved on: {transfer.get_state_display().lower()}.")
        advice = _weighed_again(transfer, now)
        warning = _caution(transfer, advice)
        transfer.recommended &= not _doubts(advice, transfer.covered_after - transfer.covered_before)
        transfer.reason = f"{advice.moves[0].reason} {warning}".strip()
        transfer.covered_before, transfer.covered_after = advice.covered_before, advice.covered_after
        transfer.note = f"{transfer.note} {note}".strip()
        _send(actor, transfer, advice.moves[0], now)
        if warning:
            to = [*recipients.duty_chiefs(), *recipients.holding(Role.PSC_SUPERVISOR)]
            tell(actor, transfer, to, "needs another look", f"It was carried out as directed. {warning}", urgent=True)


STEPS = {"carry-out": carry_out, "refuse": refuse, "cancel": cancel, "return": send_home}


@timer("transfer-directed")
def directed_due(deadline: Deadline, now: datetime) -> None:
    transfer = Transfer.objects.get(pk=deadline.subject)
    if transfer.state != State.DIRECTED or transfer.due_at is None:
        return
    if now < end_of_day(transfer.due_at, department().zone):
        tell(
            TIMER,
            transfer,
            _those_who_carry_out(transfer),
            "is due",
            f"Directed by {transfer.directed_by}. {caution(transfer, now)}".strip(),
            urgent=True,
        )
    else:
        end(transfer, State.LAPSED, "Nobody carried it out that day.", now)
        tell(TIMER, transfer, recipients.duty_chiefs(), "lapsed", transfer.outcome)


def _check(unit: Unit, to: Station, carrying_out: Transfer | None, *, later: bool) -> None:
    period = StatusPeriod.as_at().filter(unit=unit).first()
    if not Station.objects.filter(pk=to.pk, on_roster=True).exclude(pk=period.station_id if period else 0).exists():
        raise BadInput(f"Choose a station on the roster other than the home of {unit}.", field="to_station")
    if period is None or not (period.available or (later and _only_busy(period))):
        raise Conflict(f"{period.reason if period else f'{unit} is retired'}. It cannot be moved.", field="unit")
    if period.restricted:
        raise Conflict(
            f"{unit} is under a closest available restriction, so it is never moved (GO 06-29 §V.E).", field="unit"
        )
    if other := unit.transfers.filter(ended_at=None).exclude(pk=carrying_out.pk if carrying_out else 0).first():
        raise Conflict(f"{unit} already has a transfer, to {other.to_station}. End that one first.", field="unit")


def _only_busy(period: StatusPeriod) -> bool:
    return bool(period.on_call or period.crew_out) and not period.causes


def _back_from_calls(county: Picture, wanted: Wanted) -> Picture:
    homes = {unit.station_id for unit, _ in wanted if not (post := county.post(unit.designator)) or not post.crews}
    rested = {post.designator: post for post in fleet(at_rest=True) if post.home in homes}
    return replace(county, posts=[rested.get(post.designator, post) for post in county.posts])


def _service_of(county: Picture, unit: Unit) -> Service:
    post = county.post(unit.designator)
    serves = [each for each in county.services if post and post.crews_for(each.resource.rule)]
    if not serves:
        raise BadInput(f"{unit} is not an engine, a special service or a transport unit.", field="unit")
    return serves[-1] if unit.category is Category.TRANSPORT else serves[0]


def _still_good(wanted: Wanted, now: datetime, service: str, gain: float | None, *, later: bool = False) -> Advice:
    if gain is None:
        return consider(wanted, now, service, later=later)
    try:
        advice = consider(wanted, now, service, later=later)
    except Conflict as refusal:
        raise Stale(f"The recommendation has gone stale: {refusal.message}") from None
    if why := _doubts(advice, gain):
        raise Stale(f"The recommendation has gone stale: {why[0]}. Look at the new one.")
    return advice


def _doubts(advice: Advice, shown: float) -> list[str]:
    staffed = advice.before.staffed(advice.service)
    why = [f"Station {move.to_station} has a unit again" for move in advice.moves if move.to in staffed]
    why += [objection for move in advice.moves for objection in move.objections]
    if _has_fallen(advice.gain, shown):
        why.append(f"it would now win {100 * advice.gain:.1f} points, not {100 * shown:.1f}")
    return why


def _has_fallen(gain: float, shown: float) -> bool:
    """One move of a good set may be shown, by itself, as a loss."""
    return gain < shown - (1 - STILL_WORTH) * abs(shown) - ROUNDING


def _weighed_again(transfer: Transfer, now: datetime) -> Advice:
    return consider([(transfer.unit, transfer.to_station)], now, transfer.service.code, carrying_out=transfer)


def _caution(transfer: Transfer, advice: Advice) -> str:
    shown, said = transfer.covered_after - transfer.covered_before, []
    if advice.gain < -ROUNDING:
        said.append(f"It now loses {-100 * advice.gain:.1f} points of coverage.")
    elif _has_fallen(advice.gain, shown):
        said.append(f"It now wins {100 * advice.gain:.1f} points, not {100 * shown:.1f}.")
    return " ".join([*said, *(f"It would not be recommended: {why}." for why in advice.moves[0].objections)])


def _made(advice: Advice, wanted: Wanted, now: datetime, **fields: object) -> list[Transfer]:
    Watch.objects.filter(service=advice.service).update(prompt="")
    return [
        Transfer.objects.create(
            unit=unit,
            from_station=unit.station,
            to_station=to,
            service=advice.service,
            state=State.DIRECTED,
            reason=move.reason,
            covered_before=advice.covered_before,
            covered_after=advice.covered_before + move.gain,
            made_at=now,
            **fields,
        )
        for (unit, to), move in zip(wanted, advice.moves, strict=True)
    ]


def _send(actor: Actor, transfer: Transfer, move: Move, now: datetime) -> None:
    """As a call for service, with its turnout timer (§III.K.6.d)."""
    to = transfer.to_station
    for failed in Incident.objects.filter(transfer__unit=transfer.unit, closed_at=None):
        responses.mark_closed(actor, failed, now)
    incident = Incident(
        call_type=CallType.objects.filter(kind=CallType.Kind.TRANSFER).earliest("pk"),
        covers=to,
        address=", ".join(filter(None, [str(to), to.address]))[:200],
        nature=f"a transfer to {to}",
    )
    transmission = dispatching.send_out(actor, incident, dispatching.Choice([transfer.unit.designator]))
    transmission.responses.update(seconds=move.seconds, basis="estimate")
    read_out(transmission)
    transfer.state, transfer.incident, transfer.dispatched_by = State.DISPATCHED, incident, actor.name
    transfer.save()
    authority = f"Directed by {transfer.directed_by}" if transfer.directed_by else f"{transfer.consulted} was consulted"
    remark(actor, incident, f"{authority}. {transfer.reason} {transfer.note}".strip())
    to_tell = [*chiefs_of(transfer), *recipients.duty_chiefs(), *recipients.station_leaders(to)]
    tell(actor, transfer, to_tell, "dispatched", f"{authority}. {transfer.reason}")


def _those_who_carry_out(transfer: Transfer) -> list[User]:
    return [*recipients.holding(Role.PSC_SUPERVISOR), *chiefs_of(transfer)]
