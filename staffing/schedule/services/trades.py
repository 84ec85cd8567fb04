"""One asks, the other accepts, an officer approves. Only approval changes the schedule."""

from collections.abc import Callable, Sequence
from datetime import datetime

from dispatchcore.clock.desk import writing
from dispatchcore.department import recipients
from dispatchcore.department.models import Member, User
from dispatchcore.department.selectors import span
from dispatchcore.journal.models import Topic
from dispatchcore.journal.services import notify, record
from dispatchcore.rules.access import Actor, Right
from dispatchcore.rules.periods import check_period
from dispatchcore.rules.refusals import BadInput, Conflict, NotAllowed
from staffing.schedule.models import Trade
from staffing.schedule.selectors import accounts_of, own_member, require_scheduler, schedules
from staffing.schedule.services.checks import check_trade, refuse_clash, station_worked
from staffing.schedule.services.watch import after_change
from staffing.schedule.timelines import timeline_of

LONGEST_DAYS = 4
State = Trade.State


def ask(
    *,
    actor: Actor,
    member: Member,
    taker: Member,
    starts: datetime,
    ends: datetime,
    back_starts: datetime | None = None,
    back_ends: datetime | None = None,
) -> tuple[Trade, list[str]]:
    require_scheduler(actor, member, or_self=True)
    if member == taker:
        raise BadInput("Choose someone else.", field="taker")
    if bool(back_starts) != bool(back_ends):
        raise BadInput("Give both ends of the shift worked in return, or neither.", field="back_ends")
    with writing() as now:
        check_period(starts, ends, now=now, longest_days=LONGEST_DAYS)
        trade = Trade(asker=member, taker=taker, starts=starts, ends=ends, back_starts=back_starts, back_ends=back_ends)
        trade.station = station_worked(member, timeline_of(member, starts, ends), starts, ends, "starts")
        if back_starts and back_ends:
            check_period(back_starts, back_ends, now=now, longest_days=LONGEST_DAYS)
            theirs = timeline_of(taker, back_starts, back_ends)
            trade.back_station = station_worked(taker, theirs, back_starts, back_ends, "back_starts")
        warnings = check_trade(trade, now)
        trade.save()
        _tell(actor, trade, f"{member.name} asks {taker.name} for a trade", accounts_of(taker), warnings)
        return trade, warnings


def may_answer(actor: Actor, trade: Trade) -> bool:
    """An officer records the answer of a member who has no account."""
    own = own_member(actor)
    return own == trade.taker or (own != trade.asker and schedules(actor, trade.taker) and not accounts_of(trade.taker))


def may_decide(actor: Actor, trade: Trade) -> bool:
    everywhere = all(actor.may(Right.SCHEDULE, leg.station) for leg in trade.legs)
    return everywhere and own_member(actor) not in (trade.asker, trade.taker)


def may_withdraw(actor: Actor, trade: Trade) -> bool:
    return own_member(actor) in (trade.asker, trade.taker) or schedules(actor, trade.asker)


def accept(*, actor: Actor, trade: Trade) -> list[str]:
    with writing() as now:
        _begin(actor, trade, may_answer, "Only the member who was asked can answer.", [State.ASKED])
        warnings = _recheck(trade, now)
        _move(actor, trade, State.ACCEPTED, "To approve: the trade of", _approvers(trade), warnings)
        return warnings


def decline(*, actor: Actor, trade: Trade) -> list[str]:
    with writing():
        _begin(actor, trade, may_answer, "Only the member who was asked can answer.", [State.ASKED])
        _move(actor, trade, State.DECLINED, "Declined: the trade of")
        return []


def withdraw(*, actor: Actor, trade: Trade) -> list[str]:
    with writing():
        _begin(actor, trade, may_withdraw, "Only those in a trade can withdraw it.", Trade.OPEN)
        _move(actor, trade, State.WITHDRAWN, "Withdrawn: the trade of")
        return []


def approve(*, actor: Actor, trade: Trade) -> list[str]:
    with writing() as now:
        _begin(actor, trade, may_decide, _NOT_THE_OFFICER, [State.ACCEPTED])
        warnings = _recheck(trade, now)
        trade.decided_by, trade.decided_at = actor.name, now
        leaders = [leader for leg in trade.legs for leader in recipients.station_leaders(leg.station)]
        _move(actor, trade, State.APPROVED, "Approved: the trade of", leaders, warnings)
        after_change(actor, [trade.asker_id, trade.taker_id])
        return warnings


def deny(*, actor: Actor, trade: Trade) -> list[str]:
    with writing() as now:
        _begin(actor, trade, may_decide, _NOT_THE_OFFICER, [State.ACCEPTED])
        trade.decided_by, trade.decided_at = actor.name, now
        _move(actor, trade, State.DENIED, "Denied: the trade of")
        return []


def cancel(*, actor: Actor, trade: Trade) -> list[str]:
    """A leg that has been worked stands, and only the one that is still ahead is dropped."""
    with writing() as now:
        _begin(actor, trade, may_decide, _NOT_THE_OFFICER, [State.APPROVED])
        begun, ahead = ([leg for leg in trade.legs if (leg.starts < now) == past] for past in (True, False))
        if not ahead:
            raise Conflict("That trade has begun. Record leave or overtime for the rest of it.")
        for leg in ahead:
            given = timeline_of(leg.giver, leg.starts, leg.ends)
            refuse_clash(leg.giver, given, leg.starts, leg.ends)
        if begun:
            trade.asker, trade.taker, trade.station, trade.starts, trade.ends = begun[0]
            trade.back_station = trade.back_starts = trade.back_ends = None
        state, what = (State.APPROVED, "Now one way only") if begun else (State.CANCELLED, "Cancelled")
        _move(actor, trade, state, f"{what}: the trade of")
        after_change(actor, [trade.asker_id, trade.taker_id])
        return []


STEPS = {step.__name__: step for step in (accept, decline, withdraw, approve, deny, cancel)}
_NOT_THE_OFFICER = "A trade is decided by someone who keeps the schedule of all its stations, and is not part of it."


def _approvers(trade: Trade) -> list[User]:
    here, there = trade.station, trade.back_station or trade.station
    if here.battalion_id != there.battalion_id:
        return recipients.duty_chiefs()
    return (recipients.station_leaders(here) if here == there else []) or recipients.battalion_chiefs(here)


def _begin(actor: Actor, trade: Trade, may: Callable[[Actor, Trade], bool], why: str, states: Sequence[str]) -> None:
    trade.refresh_from_db()
    if not may(actor, trade):
        raise NotAllowed(why)
    if trade.state not in states:
        raise Conflict(f"That cannot be done: the trade is {trade.get_state_display().lower()}.")


def _recheck(trade: Trade, now: datetime) -> list[str]:
    if any(leg.ends <= now for leg in trade.legs):
        raise Conflict("That shift is over.")
    trade.asker, trade.taker = (Member.objects.get(pk=pk) for pk in (trade.asker_id, trade.taker_id))
    return check_trade(trade, now)


def _move(
    actor: Actor, trade: Trade, state: str, what: str, also: Sequence[User] = (), warnings: Sequence[str] = ()
) -> None:
    trade.state, trade.flag = state, ""
    trade.save()
    _tell(actor, trade, f"{what} {trade}", [*accounts_of(trade.asker, trade.taker), *also], warnings)


def _tell(actor: Actor, trade: Trade, subject: str, people: Sequence[User], warnings: Sequence[str]) -> None:
    legs = [f"{leg.taker.name} at {leg.station}, {span(leg.starts, leg.ends)}." for leg in trade.legs]
    text = " ".join([f"{subject}.", *legs, *warnings])
    record(actor, Topic.SCHEDULE, text, station_id=trade.station_id)
    others = [person for person in people if person.pk != actor.user_id]
    notify(others, subject=subject, body=text, link=trade.get_absolute_url())
