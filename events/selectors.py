from datetime import datetime, timedelta

from django.db.models import Prefetch, Q, QuerySet
from django.shortcuts import get_object_or_404

from dispatchcore.journal.models import Delivery
from dispatchcore.rules.access import Actor, Right
from events import people
from events.ics import periods
from events.models import Event, EventUnit, PlanVersion, RadioRequest

CONFIRM_AHEAD = timedelta(hours=2)  # units report before the period starts (GO 06-32 §I.D.1.c)


def events() -> QuerySet[Event]:
    return Event.objects.select_related("commander", "requested_by", "duty_chief", "area__incident").prefetch_related(
        Prefetch("units", EventUnit.objects.select_related("unit")),
        Prefetch("plans", PlanVersion.objects.defer("periods", "printed")),
    )


def events_for(actor: Actor) -> QuerySet[Event]:
    own = Q(requested_by=actor.user_id) | Q(commander=actor.user_id)
    reads = actor.may(Right.READ_RECORDS) or actor.may(Right.DECIDE)
    return events().filter(own | (Q(requested_at__isnull=False) if reads else Q(calendar_entry__isnull=False)))


def event_for(actor: Actor, pk: int) -> Event:
    event = get_object_or_404(Event, pk=pk)
    people.require_reader(actor, event)
    return event


def plan_for(actor: Actor, pk: int, number: int) -> PlanVersion:
    plan = get_object_or_404(PlanVersion.objects.select_related("event"), event=pk, number=number)
    people.require_plan_reader(actor, plan)
    return plan


def units_of(event: Event) -> list[EventUnit]:
    return list(event.units.select_related("unit__type", "unit__station"))


def plan_in_force(event: Event) -> PlanVersion | None:
    return event.plans.filter(state=PlanVersion.State.APPROVED).first()


def version_before(plan: PlanVersion) -> PlanVersion | None:
    """What a reader would compare it with: the last approved; or, for its approver, the last submitted."""
    earlier = plan.event.plans.filter(number__lt=plan.number)
    return earlier.filter(state__in=["approved", "superseded"]).first() or (
        None if plan.was_approved else earlier.first()
    )


def distribution(plan: PlanVersion) -> list[Delivery]:
    copies = Delivery.objects.filter(notice=plan.notice_id or 0).select_related("user")
    return sorted(copies, key=lambda copy: (bool(copy.acknowledged_at), str(copy.user)))


def assigned_talk_group(event: Event) -> str:
    granted = event.radio_requests.filter(state=RadioRequest.State.APPROVED).exclude(talk_group="").last()
    return granted.talk_group if granted else ""


def spans(event: Event) -> list[periods.Span]:
    """Its operational periods: those of the approved IAP, or else the whole event."""
    plan = plan_in_force(event)
    if plan is None:
        return [event.span]
    *earlier, (starts, ends) = (periods.span_of(period) for period in plan.periods)
    extended = event.state == Event.State.RUNNING and event.span[1] > plan.ends
    return [*earlier, (starts, event.span[1] if extended else ends)]


def period_due(event: Event, now: datetime) -> int | None:
    """The place of the period whose units can be confirmed now. Where one hands over to the next, it is the next."""
    due = [place for place, (starts, ends) in enumerate(spans(event)) if starts - CONFIRM_AHEAD <= now < ends]
    return due[-1] if due else None


def briefings(booked: list[Event]) -> list[tuple[Event, PlanVersion | None, str]]:
    """Each with its approved IAP and the talk group that PSC assigned, if it has them."""
    plans = {plan.event_id: plan for plan in PlanVersion.objects.filter(event__in=booked, state="approved")}
    granted = RadioRequest.objects.filter(event__in=booked, state="approved").exclude(talk_group="")
    talk_groups = dict(granted.values_list("event_id", "talk_group"))
    return [(event, plans.get(event.pk), talk_groups.get(event.pk, "")) for event in booked]
