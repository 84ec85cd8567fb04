from datetime import timedelta
from typing import Any

from django.utils import timezone

from dispatchcore.department.models import DutyTour
from dispatchcore.department.selectors import tours_from
from dispatchcore.rules.access import Actor, Right, Role
from dispatchcore.web.home import card
from dispatchcore.web.pages import Request
from events import people, rules, selectors
from events.models import Event, PlanVersion, RadioRequest
from events.people import allowed

State = Event.State
Row = tuple[Event, str, str]  # with what is wanted, and where it is done


@card("events/card.html", order=4)
def events(request: Request) -> dict[str, Any] | None:
    actor, now = request.actor, timezone.now()
    found = list(selectors.events_for(actor).filter(state__in=Event.OPEN).exclude(name=""))
    radio = set(RadioRequest.objects.filter(state=RadioRequest.State.PENDING).values_list("event", flat=True))
    unread = PlanVersion.objects.filter(
        state=PlanVersion.State.APPROVED,
        event__state__in=Event.OPEN,
        notice__deliveries__user=actor.user_id,
        notice__deliveries__acknowledged_at=None,
    )
    tours = tours_from(now - timedelta(days=rules.LONGEST_DAYS))
    rows: list[Row] = []
    for event in found:
        if (
            event.starts
            and event.state in (State.APPROVED, State.RUNNING)
            and event.starts - selectors.CONFIRM_AHEAD <= now
        ):
            rows += _on_the_day(actor, event)
        rows += _beforehand(actor, event, tours)
        if event.pk in radio and actor.may(Right.ASSIGN_RADIO):
            rows.append((event, "Record the radio decision", event.get_absolute_url()))
    rows += [(plan.event, "Read and acknowledge", plan.get_absolute_url()) for plan in unread.select_related("event")]
    return {"rows": rows} if rows or actor.holds(Role.COMMAND_OFFICER) or actor.holds(Role.ESC) else None


def _on_the_day(actor: Actor, event: Event) -> list[Row]:
    if actor.user_id == event.commander_id:
        return [(event, "Command it", event.day_url)]
    if actor.may(Right.DISPATCH) and event.state == State.APPROVED:
        return [(event, "Confirm its units", event.day_url)]
    if actor.may(Right.DISPATCH) and any(each.flag for each in event.units.all()):
        return [(event, "Replace a flagged unit", event.day_url)]
    return []


def _beforehand(actor: Actor, event: Event, tours: list[DutyTour]) -> list[Row]:
    latest, here = next(iter(event.plans.all()), None), event.get_absolute_url()
    if latest and latest.state == PlanVersion.State.SUBMITTED:
        mine = actor.user_id == event.duty_chief_id or (
            actor.designee and allowed(people.require_plan_approver, actor, latest)
        )
        return [(event, "Decide on its IAP", latest.get_absolute_url())] if mine else []
    if event.state == State.REQUESTED and allowed(people.require_approver, actor, event, tours):
        return [(event, "Decide", here)]
    if people.is_owner(actor, event) and event.state in (State.DRAFT, State.PLANNING):
        drafting = latest and latest.state == PlanVersion.State.DRAFT and event.state == State.PLANNING
        what = "Finish the draft" if event.state == State.DRAFT else "Write the IAP"
        return [(event, what, latest.get_absolute_url() if latest and drafting else here)]
    return []
