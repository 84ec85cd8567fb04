from datetime import datetime

from django.db.models import Q, QuerySet
from django.http import Http404

from dispatchcore.department.models import Member, User
from dispatchcore.rules.access import Actor, Right
from dispatchcore.rules.refusals import NotAllowed
from dispatchcore.web.scope import within
from staffing.schedule.models import Offer, Period, Trade, Vacancy


def own_member(actor: Actor) -> Member | None:
    own = Member.objects.filter(pk=actor.member_id or 0, on_roster=True).select_related("station")
    return own.first() if actor.member_id else None


def member_numbered(id_number: str) -> Member:
    if member := Member.objects.filter(id_number__iexact=id_number, on_roster=True).select_related("station").first():
        return member
    raise Http404(f"No member has the ID number {id_number}.")


def schedules(actor: Actor, member: Member) -> bool:
    """A member with no home station is scheduled only by those whose right is county-wide."""
    return actor.may(Right.SCHEDULE, member.station) if member.station else actor.reach(Right.SCHEDULE).everywhere


def require_scheduler(actor: Actor, member: Member, *, or_self: bool = False) -> None:
    if not (schedules(actor, member) or (or_self and own_member(actor) == member)):
        raise NotAllowed(f"Your role does not let you see or change the schedule of member {member.id_number}.")


def accounts_of(*members: Member) -> list[User]:
    return list(User.objects.filter(member__in=members, is_active=True))


def periods_for(actor: Actor) -> QuerySet[Period]:
    own = Q(member__account=actor.user_id or 0)
    scope = own | within(actor, Right.SCHEDULE, "member__station") | within(actor, Right.SCHEDULE)
    return Period.objects.filter(scope, cancelled=False).select_related("member__station", "station")


def trades_for(actor: Actor) -> QuerySet[Trade]:
    scope = Q(asker__account=actor.user_id or 0) | Q(taker__account=actor.user_id or 0)
    for path in ("station", "back_station", "asker__station", "taker__station"):
        scope |= within(actor, Right.SCHEDULE, path)
    return Trade.objects.filter(scope).select_related("asker", "taker", "station", "back_station")


def still_ahead(now: datetime) -> Q:
    standing = (*Trade.OPEN, Trade.State.APPROVED)
    return Q(state__in=standing) & (Q(ends__gt=now) | Q(back_ends__gt=now))


def trades_to_decide(actor: Actor, now: datetime) -> QuerySet[Trade]:
    wanting = Q(state=Trade.State.ACCEPTED) | (Q(state=Trade.State.APPROVED) & ~Q(flag=""))
    others = trades_for(actor).exclude(asker__account=actor.user_id or 0).exclude(taker__account=actor.user_id or 0)
    both = Q(back_station=None) | within(actor, Right.SCHEDULE, "back_station")
    return others.filter(wanting, both, still_ahead(now), within(actor, Right.SCHEDULE))


def vacancies_for(actor: Actor) -> QuerySet[Vacancy]:
    offered = Offer.objects.filter(member__account=actor.user_id or 0).values("vacancy")
    scope = within(actor, Right.SCHEDULE) | Q(pk__in=offered)
    return Vacancy.objects.filter(scope).select_related("station", "filled__member")


def open_offers(member: Member) -> QuerySet[Offer]:
    offers = Offer.objects.filter(member=member, declined=False, vacancy__state=Vacancy.State.OPEN)
    return offers.select_related("vacancy__station").order_by("vacancy__starts")
