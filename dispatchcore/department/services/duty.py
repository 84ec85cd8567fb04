"""Who is Duty Chief, and PSC's Operating Condition."""

from datetime import datetime

from dispatchcore.clock.deadlines import timer
from dispatchcore.clock.desk import writing
from dispatchcore.clock.models import Deadline
from dispatchcore.department import recipients, selectors
from dispatchcore.department.differences import check_fields
from dispatchcore.department.models import Condition, DutyTour, User
from dispatchcore.journal.models import Topic
from dispatchcore.journal.services import notify, record
from dispatchcore.rules.access import Actor, Right, Role
from dispatchcore.rules.periods import check_period
from dispatchcore.rules.refusals import BadInput, Conflict, NotAllowed


def save_tour(*, actor: Actor, tour: DutyTour) -> None:
    actor.require(Right.SET_DUTY)
    check_fields(tour)
    with writing() as now:
        stored = DutyTour.objects.filter(pk=tour.pk).first()
        check_period(tour.starts, tour.ends, now=None if stored else now, longest_days=31)
        if not tour.chief.is_active or not tour.chief.roles.filter(role=Role.DUTY_CHIEF).exists():
            raise BadInput(f"{tour.chief} does not hold the role of Duty Chief.", field="chief")
        if tour.designee:
            _check_designee(actor, tour)
        tour.save()
        for moment in (tour.starts, tour.ends):
            if moment > now:
                duty_changes.set(moment)
        designee = f"{tour.designee} is their designee" if tour.designee else "they have no designee"
        text = f"{tour.chief} is {tour.side} Duty Chief, {selectors.span(tour.starts, tour.ends)}; {designee}."
        record(actor, Topic.DUTY, text)
        if tour.designee and (not stored or stored.designee_id != tour.designee_id):
            notify([tour.designee], subject="You are the Duty Chief's designee", body=text, link="/duty/")


def name_designee(*, actor: Actor, tour: DutyTour, designee: User | None) -> None:
    with writing() as now:
        tour.refresh_from_db()
        if tour.ends <= now:
            raise Conflict("That tour has ended.")
        tour.designee = designee
        _require_own_tour(actor, tour)
        save_tour(actor=actor, tour=tour)


def _check_designee(actor: Actor, tour: DutyTour) -> None:
    _require_own_tour(actor, tour)
    if tour.designee == tour.chief:
        raise BadInput("The designee must be someone else.", field="designee")
    if not User.objects.filter(pk=tour.designee_id or 0, is_active=True, roles__isnull=False).exists():
        raise BadInput(f"{tour.designee} cannot sign in, or holds no role.", field="designee")


def _require_own_tour(actor: Actor, tour: DutyTour) -> None:
    """PSC and ESC record a designee for any chief; one Duty Chief does not choose another's."""
    records_for_others = actor.trusted or actor.holds(Role.PSC_SUPERVISOR) or actor.holds(Role.ESC)
    if actor.user_id != tour.chief_id and not records_for_others:
        raise NotAllowed(f"Only {tour.chief}, ESC or a PSC supervisor can name that designee.")


@timer("duty-changes")
def duty_changes(deadline: Deadline, now: datetime) -> None:
    """Firing is enough: it gives the board a new version, and the board names the Duty Chief."""


def set_condition(*, actor: Actor, level: int, reason: str = "") -> Condition:
    actor.require(Right.SET_CONDITION)
    with writing() as now:
        condition = Condition(level=level, reason=reason, at=now, by=actor.name)
        check_fields(condition)
        if level != Condition.Level.NORMAL and not reason:
            raise BadInput("Say why, so that every screen can.", field="reason")
        current = selectors.condition()
        if current.pk and (current.level, current.reason) == (level, reason):
            return current
        condition.save()
        record(actor, Topic.DUTY, f"Set {condition}{f': {reason}' if reason else ''}")
        if level != current.level:
            chiefs = recipients.duty_chiefs(both_sides=True) + recipients.holding(Role.BATTALION_CHIEF)
            body = f"{condition.get_level_display()} (GO 03-11 §I.J)\n{reason}".strip()
            notify(chiefs, subject=f"PSC is in {condition}", body=body, link="/condition/", urgent=level > 1)
        return condition
