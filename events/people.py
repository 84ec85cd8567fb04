"""Who may do what to one event, and who is told of it."""

from collections.abc import Callable, Iterable
from functools import partial

from django.db.models import Q, QuerySet

from dispatchcore.department import recipients
from dispatchcore.department.models import DutyTour, Station, User
from dispatchcore.department.selectors import tours_on_duty
from dispatchcore.geography.selectors import station_points
from dispatchcore.rules.access import HOLDERS, Actor, Right, Role
from dispatchcore.rules.bounds import Bounds, miles_outside
from dispatchcore.rules.refusals import NotAllowed
from dispatchcore.rules.wording import listed
from events.models import Event, PlanVersion

SURROUNDING_MILES = 3
OWN_REQUEST = "Nobody approves their own request."


def allowed(check: Callable[..., None], *args: object) -> bool:
    try:
        check(*args)
    except NotAllowed:
        return False
    return True


def is_owner(actor: Actor, event: Event) -> bool:
    return actor.may(Right.PLAN_EVENT) and actor.user_id in (event.requested_by_id, event.commander_id)


def require_reader(actor: Actor, event: Event) -> None:
    """A draft is its author's. Members see an event once it is on the calendar."""
    if is_owner(actor, event):
        return
    if event.requested_at is None:
        raise NotAllowed("That event is still its author's draft.")
    if event.calendar_entry_id is None:
        require_weigher(actor, event)


def require_weigher(actor: Actor, event: Event) -> None:
    """Its cost names other requests, which members do not read unless they stand in as its approver."""
    if not actor.may(Right.READ_RECORDS) and not allowed(require_approver, actor, event):
        actor.require(Right.READ_RECORDS)


def require_plan_reader(actor: Actor, plan: PlanVersion) -> None:
    require_reader(actor, plan.event)
    if not (
        plan.was_approved or is_owner(actor, plan.event) or actor.may(Right.DECIDE) or actor.may(Right.SUPPORT_EVENT)
    ):
        raise NotAllowed("That version of the IAP has not been approved.")


def require_owner(actor: Actor, event: Event) -> None:
    if not is_owner(actor, event):
        raise NotAllowed("Only the officer who requested this event, or its Event IC, can do that.")


def require_commander(actor: Actor, event: Event) -> None:
    if not (actor.may(Right.PLAN_EVENT) and actor.user_id == event.commander_id):
        raise NotAllowed(f"Only the Event IC, {event.commander}, can do that (GO 06-32 §I.D.1).")


def require_canceller(actor: Actor, event: Event) -> None:
    require_reader(actor, event)
    if not (actor.may(Right.DECIDE) or actor.may(Right.SUPPORT_EVENT)):
        require_owner(actor, event)


def require_approver(actor: Actor, event: Event, tours: list[DutyTour] | None = None) -> None:
    if actor.user_id in (event.requested_by_id, event.commander_id):
        raise NotAllowed(OWN_REQUEST)
    if event.needs_iap:
        actor.require(Right.SUPPORT_EVENT)
    elif not (scheduled := _scheduled_chiefs(event, tours)):
        actor.require(Right.DECIDE)
    elif not actor.grants or actor.user_id not in [each.pk for each in scheduled]:
        who = listed(map(str, scheduled), "or")
        raise NotAllowed(f"The Duty Chief for the day of the event decides: {who} (GO 06-32 §I.C.1.b).")


def require_plan_approver(actor: Actor, plan: PlanVersion) -> None:
    event = plan.event
    actor.require(Right.DECIDE)
    if actor.user_id in (event.requested_by_id, event.commander_id, plan.submitted_by_id):
        raise NotAllowed(OWN_REQUEST)
    if actor.user_id not in [each.pk for each in assigned_chiefs(event)]:
        raise NotAllowed(f"ESC assigned this event to {event.duty_chief}, who decides on its IAP.")


def commanders() -> QuerySet[User]:
    return _holding(HOLDERS[Right.PLAN_EVENT])


def assignable_chiefs(event: Event) -> QuerySet[User]:
    return _holding([Role.DUTY_CHIEF]).exclude(pk__in=[event.requested_by_id, event.commander_id])


def owners(event: Event) -> list[User]:
    return [event.requested_by, event.commander]


def approvers(event: Event) -> list[User]:
    if event.needs_iap:
        return recipients.holding(Role.ESC)
    return _scheduled_chiefs(event) or list(assignable_chiefs(event))


def assigned_chiefs(event: Event) -> list[User]:
    """The Duty Chief whom ESC assigned, and their designee while they are on duty."""
    tours = [tour for tour in tours_on_duty().values() if tour.chief_id == event.duty_chief_id]
    return list(filter(None, [event.duty_chief, *(tour.designee for tour in tours)]))


def concerned(event: Event) -> list[User]:
    """PSC, the battalion chiefs round the event, and the officers of its units (GO 06-32 §I.C.2.d, §I.D.1.a)."""
    homes = list(Station.objects.filter(pk__in=event.units.values("unit__station")))
    near = [station for station, miles in by_distance(event.bounds) if miles <= SURROUNDING_MILES]
    near = near or [station for station, _ in by_distance(event.bounds)[:1]]
    battalions = {station.battalion_id for station in homes + near} - {None}
    held = Q(roles__role__in=[Role.PSC_SUPERVISOR, Role.PSC_DISPATCHER])
    held |= Q(roles__role=Role.BATTALION_CHIEF, roles__battalion__in=battalions)
    held |= Q(roles__role__in=[Role.STATION_OFFICER, Role.VOLUNTEER_CHIEF], roles__station__in=homes)
    held |= Q(roles__role=Role.VOLUNTEER_CHIEF, roles__battalion__in={each.battalion_id for each in homes} - {None})
    return [*owners(event), *assigned_chiefs(event), *User.objects.filter(held, is_active=True).distinct()]


def by_distance(bounds: Bounds) -> list[tuple[Station, float]]:
    """The stations that have a position, with their miles from the bounds."""
    if not bounds:
        return []
    points = {pk: point for pk, point in station_points().items() if point}
    stations, miles = Station.objects.in_bulk(points), miles_outside(bounds, list(points.values()))
    return sorted(zip(map(stations.__getitem__, points), miles, strict=True), key=lambda each: each[1])


psc_supervisors = partial(recipients.holding, Role.PSC_SUPERVISOR)


def _holding(roles: Iterable[Role]) -> QuerySet[User]:
    return User.objects.filter(is_active=True, roles__role__in=roles).distinct()


def _scheduled_chiefs(event: Event, among: list[DutyTour] | None = None) -> list[User]:
    tours = tours_on_duty(event.starts, among).values()
    people = [person for tour in tours if tour.chief.is_active for person in (tour.chief, tour.designee) if person]
    return [each for each in people if each.is_active and each.pk not in (event.requested_by_id, event.commander_id)]
