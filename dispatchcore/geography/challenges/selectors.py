from django.db.models import Q, QuerySet

from dispatchcore.department.models import Station
from dispatchcore.geography.models import Challenge
from dispatchcore.rules.access import Actor, Right, Role
from dispatchcore.web.scope import within

State = Challenge.State


def challenges_for(actor: Actor) -> QuerySet[Challenge]:
    """A draft is its own company's affair. Once it is signed, the stations that it affects read it too."""
    touching = Challenge.affected.through.objects.filter(within(actor, Right.READ_RECORDS)).values("challenge")
    signed = Q(volunteer_chief__isnull=False, battalion_chief__isnull=False)
    signed &= within(actor, Right.READ_RECORDS, "company") | Q(pk__in=touching)
    found = Challenge.objects.filter(within(actor, Right.CHALLENGE, "company") | signed)
    return found.select_related("box", "company", "volunteer_chief", "battalion_chief")


def signs_as(actor: Actor, challenge: Challenge) -> Role | None:
    """The signature that is still wanting and is theirs to give. One person never gives both."""
    signers = {Role.VOLUNTEER_CHIEF: challenge.volunteer_chief_id, Role.BATTALION_CHIEF: challenge.battalion_chief_id}
    if challenge.state != State.DRAFT or actor.user_id in signers.values():
        return None
    return next(
        (role for role, signer in signers.items() if not signer and _chief(actor, role, challenge.company)), None
    )


def may_edit(actor: Actor, challenge: Challenge) -> bool:
    """The chiefs until it is signed; the Emergency Operations Command after."""
    if challenge.state == State.DRAFT:
        return actor.may(Right.CHALLENGE, challenge.company)
    return challenge.state in Challenge.UNDECIDED and actor.may(Right.DECIDE_LISTING)


def waiting_for(actor: Actor) -> list[Challenge]:
    states = [State.DRAFT] * actor.may(Right.CHALLENGE) + [State.UPHELD] * actor.may(Right.APPLY_LISTING)
    states += [State.SUBMITTED, State.STUDY] * actor.may(Right.DECIDE_LISTING)
    found = challenges_for(actor).filter(state__in=states) if states else []
    return [each for each in found if each.state != State.DRAFT or signs_as(actor, each)]


def _chief(actor: Actor, role: Role, station: Station) -> bool:
    return any(
        grant.role == role and (grant.station_id == station.pk or (grant.battalion_id or 0) == station.battalion_id)
        for grant in actor.grants
    )
