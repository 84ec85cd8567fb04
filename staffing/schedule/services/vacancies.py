"""A vacancy is offered in rounds, least overtime first, and the first to accept has it."""

from collections import Counter
from collections.abc import Sequence
from datetime import datetime, timedelta

from django.db.models import Q

from dispatchcore.clock.deadlines import timer
from dispatchcore.clock.desk import writing
from dispatchcore.clock.models import Deadline
from dispatchcore.department import recipients
from dispatchcore.department.models import Member, Station
from dispatchcore.department.selectors import department, span
from dispatchcore.journal.models import Topic
from dispatchcore.journal.services import notify, record
from dispatchcore.rules.access import TIMER, Actor, Right
from dispatchcore.rules.periods import check_period
from dispatchcore.rules.refusals import Conflict, NotAllowed
from dispatchcore.rules.wording import listed
from staffing.schedule.models import Offer, Period, Policy, Vacancy
from staffing.schedule.rules.timeline import Kind, Timeline, within
from staffing.schedule.selectors import accounts_of, own_member
from staffing.schedule.services.checks import refuse_clash
from staffing.schedule.services.watch import after_change
from staffing.schedule.timelines import AROUND, timeline_of, timelines

LONGEST = timedelta(days=2)
OVERTIME_COUNTS_FOR = timedelta(days=365)
State = Vacancy.State


def candidates(vacancy: Vacancy, now: datetime) -> list[tuple[Member, float]]:
    """Career members from anywhere, and the station's own volunteers. Of equal overtime, the nearer comes first."""
    station, policy, zone = vacancy.station, Policy.current(), department().zone
    volunteer = Q(kind=Member.Kind.VOLUNTEER)
    pools = {Station.Staffing.CAREER: ~volunteer, Station.Staffing.VOLUNTEER: Q(station=station)}
    pool = pools.get(Station.Staffing(station.staffing), ~volunteer | Q(station=station))
    members = Member.objects.filter(pool, on_roster=True).select_related("station")
    overtime = Counter[int]()
    worked = Period.objects.filter(kind=Kind.OVERTIME, cancelled=False, ends__gt=now - OVERTIME_COUNTS_FOR)
    for member_id, starts, ends in worked.values_list("member", "starts", "ends"):
        overtime[member_id] += round((ends - starts).total_seconds())
    last_day = (vacancy.ends - timedelta(seconds=1)).astimezone(zone).date()

    def qualified(member: Member) -> bool:
        person = member.person_on(last_day)
        return person.counts and person.qualifications >= set(vacancy.needs)

    def order(member: Member) -> tuple[int, bool, bool, str]:
        battalion = member.station.battalion_id if member.station else None
        return overtime[member.pk], member.station != station, battalion != station.battalion_id, member.id_number

    people = timelines(members, vacancy.starts - AROUND, vacancy.ends + AROUND)
    fit = [m for m, timeline in people.items() if qualified(m) and _rested(timeline, vacancy, policy)]
    return [(member, overtime[member.pk] / 3600) for member in sorted(fit, key=order)]


def offer(*, actor: Actor, station: Station, starts: datetime, ends: datetime, needs: Sequence[str]) -> Vacancy:
    actor.require(Right.OFFER, station)
    with writing() as now:
        check_period(starts, ends, now=now, longest_days=LONGEST.days)
        vacancy = Vacancy(station=station, starts=max(starts, now), ends=ends, needs=sorted(set(needs)))
        vacancy.offered_by = actor.name
        vacancy.save()
        if not _round(actor, vacancy, now, Policy.current().offer_to):
            raise Conflict(f"No qualified, rested member is free for {_in_words(vacancy)}.")
        _plan_round(vacancy, now)
        return vacancy


def accept(*, actor: Actor, vacancy: Vacancy, member: Member | None = None) -> Vacancy:
    with writing() as now:
        member = _open_offer(actor, vacancy, member, now).member
        refuse_clash(member, timeline_of(member, vacancy.starts, vacancy.ends), max(vacancy.starts, now), vacancy.ends)
        if member not in dict(candidates(vacancy, now)):
            raise Conflict(f"{member.name} is no longer qualified and rested for it.")
        kind = Kind.COMMITMENT if member.kind == Member.Kind.VOLUNTEER else Kind.OVERTIME
        period = Period(member=member, kind=kind, station=vacancy.station, recorded_at=now, recorded_by=actor.name)
        period.starts, period.ends = max(vacancy.starts, now), vacancy.ends
        period.save()
        vacancy.filled = period
        _close(actor, vacancy, State.FILLED, f"{member.name} has taken the vacancy")
        after_change(actor, [member.pk])
        return vacancy


def decline(*, actor: Actor, vacancy: Vacancy, member: Member | None = None) -> Vacancy:
    with writing() as now:
        made = _open_offer(actor, vacancy, member, now)
        made.declined = True
        made.save()
        text = f"{made.member.name} declined the vacancy for {_in_words(vacancy)}."
        record(actor, Topic.SCHEDULE, text, station_id=vacancy.station_id)
        _round(actor, vacancy, now, 1)
        return vacancy


def withdraw(*, actor: Actor, vacancy: Vacancy, member: Member | None = None) -> Vacancy:
    actor.require(Right.OFFER, vacancy.station)
    with writing() as now:
        _require_open(vacancy, now)
        _close(actor, vacancy, State.WITHDRAWN, "Withdrawn: the vacancy")
        return vacancy


STEPS = {step.__name__: step for step in (accept, decline, withdraw)}


@timer("vacancy-round", rank=7)
def next_round(deadline: Deadline, now: datetime) -> None:
    vacancy = Vacancy.objects.get(pk=deadline.subject)
    if now >= vacancy.ends:
        _close(TIMER, vacancy, State.LAPSED, "Nobody took the vacancy")
    elif _round(TIMER, vacancy, now, Policy.current().offer_to):
        _plan_round(vacancy, now)
    else:
        next_round.set(vacancy.ends, vacancy.pk)
        body = (
            f"Every qualified, rested member has been offered the vacancy for {_in_words(vacancy)}. It is still open."
        )
        chiefs = recipients.chiefs(vacancy.station)
        notify(chiefs, subject=f"Not filled yet: {vacancy}", body=body, link=vacancy.get_absolute_url())


def _rested(timeline: Timeline, vacancy: Vacancy, policy: Policy) -> bool:
    return not (
        timeline.busy(vacancy.starts, vacancy.ends)
        or within(timeline.on, vacancy.starts - timedelta(hours=policy.rest_hours), vacancy.starts)
        or timeline.run_with(vacancy.starts, vacancy.ends) > policy.consecutive_hours
    )


def _round(actor: Actor, vacancy: Vacancy, now: datetime, size: int) -> bool:
    """Earlier offers stay open."""
    asked = set(vacancy.offers.values_list("member", flat=True))
    chosen = [(member, hours) for member, hours in candidates(vacancy, now) if member.pk not in asked][:size]
    if chosen:
        Offer.objects.bulk_create(Offer(vacancy=vacancy, member=m, overtime=hours, at=now) for m, hours in chosen)
        members = [member for member, _ in chosen]
        text = f"Offered the vacancy for {_in_words(vacancy)} to {listed(member.name for member in members)}."
        record(actor, Topic.SCHEDULE, text, station_id=vacancy.station_id)
        subject, body = f"Offered to you: {_in_words(vacancy)}", "The first to accept has it."
        notify(accounts_of(*members), subject=subject, body=body, link=vacancy.get_absolute_url(), urgent=True)
    return bool(chosen)


def _plan_round(vacancy: Vacancy, now: datetime) -> None:
    next_round.set(min(vacancy.ends, now + timedelta(minutes=Policy.current().offer_minutes)), vacancy.pk)


def _open_offer(actor: Actor, vacancy: Vacancy, member: Member | None, now: datetime) -> Offer:
    """A chief can record the answer of a member whom they have phoned."""
    own = own_member(actor)
    if member and member != own:
        actor.require(Right.OFFER, vacancy.station)
    if not (made := vacancy.offers.filter(member=(member or own or 0)).first()):
        raise NotAllowed(f"This vacancy has not been offered to {member.name if member else 'you'}.")
    _require_open(vacancy, now)
    if made.declined:
        raise Conflict(f"{made.member.name} has declined it.")
    return made


def _require_open(vacancy: Vacancy, now: datetime) -> None:
    vacancy.refresh_from_db()
    if vacancy.filled:
        raise Conflict(f"{vacancy.filled.member.name} has already taken it.")
    if vacancy.state != State.OPEN or now >= vacancy.ends:
        raise Conflict("That vacancy is no longer open.")


def _close(actor: Actor, vacancy: Vacancy, state: str, what: str) -> None:
    vacancy.state = state
    vacancy.save()
    next_round.clear(vacancy.pk)
    text = f"{what} for {_in_words(vacancy)}"
    record(actor, Topic.SCHEDULE, f"{text}.", station_id=vacancy.station_id)
    people = recipients.chiefs(vacancy.station) + recipients.station_leaders(vacancy.station)
    people += accounts_of(*(each.member for each in vacancy.offers.filter(declined=False).select_related("member")))
    others = [person for person in people if person.pk != actor.user_id]
    notify(others, subject=text, body=f"{text}.", link=vacancy.get_absolute_url())


def _in_words(vacancy: Vacancy) -> str:
    return f"one {vacancy.seat} at {vacancy.station}, {span(vacancy.starts, vacancy.ends)}"
