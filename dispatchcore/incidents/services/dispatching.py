"""Transmitting a call, and whatever is added to it. The recommendation is made again under the lock."""

import re
import secrets
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import datetime

from django.utils import timezone

from dispatchcore.clock.desk import writing
from dispatchcore.department import recipients
from dispatchcore.department.differences import check_fields
from dispatchcore.department.models import Unit
from dispatchcore.department.selectors import department
from dispatchcore.incidents import alerts
from dispatchcore.incidents.models import CallType, Gap, Incident, PatternLine, Prompt, Transmission, UnitResponse
from dispatchcore.incidents.plans import WORKING_FIRE, Addition, Plan, plan_addition, plan_call
from dispatchcore.incidents.services import assignments, gaps, referrals
from dispatchcore.incidents.services.notes import drop_prompts, prompt, remark
from dispatchcore.journal.services import notify
from dispatchcore.rules.access import Actor, Right, Role
from dispatchcore.rules.dispatch.choices import as_chosen
from dispatchcore.rules.dispatch.patterns import Response
from dispatchcore.rules.dispatch.recommendation import Selection
from dispatchcore.rules.dispatch.selection import Seat
from dispatchcore.rules.refusals import BadInput, Conflict, Stale
from dispatchcore.rules.wording import listed

State = UnitResponse.State


@dataclass(frozen=True)
class Choice:
    """The units that a dispatcher means to send."""

    units: Sequence[str]
    reason: str = ""
    shown: Sequence[str] | None = None  # what their page recommended, which the county may have moved on from


def dispatch(
    *, actor: Actor, incident: Incident, choice: Choice | None = None, unit_asked: bool = False
) -> Transmission:
    """`incident` is unsaved. `unit_asked` is for mutual aid that a unit heard itself (GO 03-11 §II.O)."""
    actor.require(Right.DISPATCH)
    return send_out(actor, incident, choice, unit_asked=unit_asked)


def send_out(actor: Actor, incident: Incident, choice: Choice | None, *, unit_asked: bool = False) -> Transmission:
    """For a service that has checked a right of its own."""
    with writing() as now:
        incident.dispatched_at = incident.dispatched_at or now
        plan = plan_call(incident, now)
        selection, alteration = _settled(plan, choice)
        if incident.call_type.kind == CallType.Kind.MUTUAL_AID:
            _check_mutual_aid(selection, unit_asked)
        _take_pattern(incident, plan)
        if incident.within and selection.seats and not alteration:
            raise BadInput(
                "Give the reason for sending outside units into the event (GO 06-32 §I.D.1).", field="reason"
            )
        open_call(incident)
        transmission = _transmit(actor, plan, selection, alteration, incident.dispatched_at)
        if incident.within:
            referrals.refer(actor, incident, incident.within, now)
        return transmission


def open_call(incident: Incident) -> None:
    own_number = incident.number
    if re.fullmatch(r"W\d\d-\d{5,}", own_number):
        raise BadInput(f"{own_number} has the form of Watchdesk's own call numbers. Use another.", field="number")
    incident.number = own_number or secrets.token_hex(8)
    check_fields(incident)
    incident.save()
    if not own_number:
        # An outside CAD may number its calls the same way, so ours carry a letter.
        incident.number = f"W{timezone.localtime(incident.dispatched_at, department().zone):%y}-{incident.pk:05}"
        incident.save(update_fields=["number"])


def add(
    *, actor: Actor, incident: Incident, addition: Addition, choice: Choice | None = None, at: datetime | None = None
) -> Transmission:
    """An upgrade, task force, further alarm, or single units."""
    actor.require(Right.DISPATCH)
    with writing() as now:
        incident = assignments.reloaded(incident)
        plan = plan_addition(incident, addition, now)
        selection, alteration = _settled(plan, choice)
        was_emergency = incident.response == Response.RESPOND
        if addition.upgrade_to:
            _upgrade(actor, incident, plan, now)
        elif addition.alarm:
            incident.alarm, incident.response = addition.alarm, Response.RESPOND
        elif addition.task_force:
            incident.response = Response.RESPOND if plan.response is Response.RESPOND else incident.response
            if addition.task_force.code == WORKING_FIRE:
                incident.working_fire, incident.filled_out = True, incident.call_type.high_rise
                drop_prompts(incident, [Prompt.Kind.WORKING_FIRE])
        elif not selection.seats:
            wanted = plan.field.pattern.lines
            raise (
                Conflict(f"No {wanted[0].resource.name.lower()} is available.")
                if wanted
                else BadInput("Name a unit.", field="units")
            )
        incident.save()
        if incident.response == Response.RESPOND and not was_emergency:
            _now_an_emergency(incident, now)
        transmission = _transmit(actor, plan, selection, alteration, at or now)
        if not plan.field.pattern.lines:
            _close_gaps_filled(incident, selection.seats, now)
        return transmission


def fill_gap(*, actor: Actor, gap: Gap, choice: Choice | None = None) -> Transmission:
    """Send the next closest like unit, with a timer of its own."""
    actor.require(Right.DISPATCH)
    with writing() as now:
        gap.refresh_from_db()
        if gap.closed_at:
            raise Stale(f"The slot for {gap} has already been dealt with.")
        transmission = add(actor=actor, incident=gap.incident, addition=Addition(like=gap), choice=choice)
        transmission.responses.update(replaces=gap.left_by)
        if gap.left_by:
            transmission.title = f"Replacing {gap.left_by.unit}"
            transmission.save(update_fields=["title"])
        Gap.objects.filter(pk=gap.pk).update(closed_at=now)
        if gap.left_by:
            gaps.for_other_roles(gap.left_by, now)
        return transmission


def dismiss_gap(*, actor: Actor, gap: Gap, mutual_aid: str = "") -> None:
    """With `mutual_aid`, the slot is filled by that unit of another jurisdiction, which is not tracked."""
    actor.require(Right.DISPATCH)
    with writing() as now:
        if not Gap.objects.filter(pk=gap.pk, closed_at=None).update(closed_at=now):
            raise Stale(f"The slot for {gap} has already been dealt with.")
        outcome = f"filled by mutual aid: {mutual_aid}" if mutual_aid else "left unfilled"
        remark(actor, gap.incident, f"{gap} {outcome}.", flagged=not mutual_aid)


def send_extra(*, actor: Actor, response: UnitResponse) -> Transmission:
    """A like unit without waiting for the timer. It is released if the first responds (GO 03-11 §II.I)."""
    actor.require(Right.DISPATCH)
    with writing():
        response = assignments.loaded(response.pk)
        if response.state != State.DISPATCHED:
            raise Stale(f"{response.unit} is now {response.get_state_display().lower()}.")
        if extra := response.extras.filter(ended_at=None).first():
            raise Stale(f"{extra.unit} has already been sent as an extra for {response.unit}.")
        transmission = add(actor=actor, incident=response.incident, addition=Addition(like=response))
        transmission.responses.update(extra_for=response)
        transmission.title = f"Extra for {response.unit}"
        transmission.save(update_fields=["title"])
        return transmission


def _settled(plan: Plan, choice: Choice | None) -> tuple[Selection, str]:
    """The units to go, and in words how they differ from the recommendation."""
    if choice is None:
        return plan.selection, ""
    resources = [resource.rule for resource in plan.resources.values()]
    selection = as_chosen(plan.field, plan.selection, choice.units, reuse=plan.reuse, resources=resources)
    recommended = [seat.unit.designator for seat in plan.selection.seats]
    added = [name for name in dict.fromkeys(choice.units) if name not in recommended]
    left_out = [name for name in recommended if name not in choice.units]
    if not (added or left_out) or not plan.field.pattern.lines:
        return selection, choice.reason
    if choice.shown is not None and set(choice.shown) == set(choice.units):
        if left_out and (len(left_out) > len(added)):
            raise Stale(f"The recommendation has changed: {listed(left_out)} can now go. Check it, and transmit again.")
        return selection, f"Sent as shown; {listed(left_out) or 'less'} would now be recommended."
    if not choice.reason.strip():
        raise BadInput("Give the reason for altering the recommendation (GO 03-11 §II.B-C).", field="reason")
    changes = [f"added {listed(added)}" if added else "", f"left out {listed(left_out)}" if left_out else ""]
    return selection, f"Altered: {', '.join(filter(None, changes))}. Reason: {choice.reason}"


def _check_mutual_aid(selection: Selection, unit_asked: bool) -> None:
    if not selection.seats:
        raise BadInput("Name the units that are going.", field="units")
    pending = (
        Gap.objects.filter(closed_at=None, incident__closed_at=None).select_related("incident", "resource").first()
    )
    if unit_asked and pending:
        raise Conflict(
            f"Call {pending.incident} is still waiting for {pending}, so no unit may leave unasked (GO 03-11 §II.O)."
        )


def _take_pattern(incident: Incident, plan: Plan) -> None:
    incident.call_type, incident.dispatched_as = plan.call_type, plan.call_type.dispatched_as
    incident.response = plan.response


def _upgrade(actor: Actor, incident: Incident, plan: Plan, now: datetime) -> None:
    if plan.call_type != incident.call_type:
        remark(actor, incident, f"Changed from {incident.call_type} to {plan.call_type}.")
    if plan.call_type.structure_fire and incident.responses.filter(ended_at=None).exists():
        text = (
            f"Tell the units already sent that it is now a {plan.call_type.dispatched_as}, and get an acknowledgement "
            "from the first battalion chief and the first-due engine (GO 03-11 §III.C.6)."
        )
        prompt(incident, Prompt.Kind.ASK, text)
    _take_pattern(incident, plan)
    incident.nature = ""
    incident.gaps.filter(closed_at=None, part="").update(closed_at=now)  # the new pattern makes its own


def _now_an_emergency(incident: Incident, now: datetime) -> None:
    on_the_way = list(
        incident.responses.filter(ended_at=None, on_scene_at=None).select_related("unit__type", "station")
    )
    if on_the_way:
        names = listed(response.unit.spoken for response in on_the_way)
        prompt(incident, Prompt.Kind.ASK, f"{names}: {incident.on_air} is now an emergency. Respond.")
    for response in on_the_way:
        if response.state == State.DISPATCHED and response.fails_at:
            assignments.set_limits(response, department(), emergency=True, since=now)
            response.save()
            assignments.start_timers(response)


def _close_gaps_filled(incident: Incident, seats: Sequence[Seat], now: datetime) -> None:
    """A unit added by name takes any empty slot that it can fill."""
    empty = list(incident.gaps.filter(closed_at=None).select_related("resource"))
    for seat in seats:
        if gap := next((gap for gap in empty if seat.unit.serves_as(gap.wants)), None):
            empty.remove(gap)
            Gap.objects.filter(pk=gap.pk).update(closed_at=now)
            filling = incident.responses.filter(unit__designator=seat.unit.designator, ended_at=None)
            filling.update(resource=gap.resource, part=gap.part, replaces=gap.left_by)
            if gap.left_by:
                gaps.for_other_roles(gap.left_by, now)


def _transmit(actor: Actor, plan: Plan, selection: Selection, alteration: str, at: datetime) -> Transmission:
    incident, seats, settings = plan.incident, selection.seats, department()
    units = alerts.units_in(seats)
    incident.talk_group = alerts.talk_group_for(incident, seats)
    incident.save(update_fields=["talk_group"])
    transmission = Transmission.objects.create(
        incident=incident,
        at=at,
        by=actor.name,
        title=plan.title,
        cues=alerts.cues_for(plan, seats, units, at),
        details=alerts.details_for(plan, seats, units),
        alteration=alteration,
    )
    names = listed(seat.unit.designator for seat in seats) or "no units"
    if incident.within and seats:
        drop_prompts(incident, [Prompt.Kind.OUTSIDE_UNITS])
        news = f"PSC has sent {names} to {incident.address}, for {plan.call_type.nature}."
        referrals.tell_commander(incident.within, f"Outside units are coming into {incident.within}", news)
        referrals.keep_watch(incident, at)
    remark(actor, incident, f"{plan.title}: dispatched {names}. {plan.why_instead}".strip(), at=at)
    if alteration:
        remark(actor, incident, alteration, at=at, flagged=True)

    _divert(actor, [units[seat.unit.designator] for seat in seats if seat.unit.on_service_call], incident, at)
    ems_only = all(alerts.is_ems(unit) for unit in units.values())
    for seat in seats:
        response = _response(plan, seat, units[seat.unit.designator], transmission)
        assignments.set_limits(response, settings, emergency=plan.response is Response.RESPOND)
        response.save()
        assignments.start_timers(response, ems_alert=ems_only)
    for line in selection.unfilled:
        resource = plan.resources[line.resource.code]
        Gap.objects.create(
            incident=incident,
            resource=resource,
            task=line.task,
            opposite=line.opposite,
            part=plan.part,
            why="None is available",
        )
    if selection.unfilled:
        remark(
            actor,
            incident,
            f"Unfilled: {listed(line.resource.name for line in selection.unfilled)}.",
            at=at,
            flagged=True,
        )
    _notifications(plan)

    # An upgrade can make a service call an emergency, from which its units are no longer to be taken.
    earlier = incident.responses.filter(ended_at=None, unit__posting__divertible=True).select_related("unit")
    assignments.post(actor, [*units.values(), *(response.unit for response in earlier)])
    return transmission


def _response(plan: Plan, seat: Seat, unit: Unit, transmission: Transmission) -> UnitResponse:
    trip = seat.unit.going(seat.line.opposite)
    return UnitResponse(
        incident=plan.incident,
        transmission=transmission,
        unit=unit,
        station=unit.station,
        covering_id=seat.unit.covering,
        resource=plan.resources.get(seat.line.resource.code),
        task=seat.line.task,
        opposite=seat.line.opposite,
        part=plan.part,
        travel_order=trip.order,
        seconds=trip.seconds,
        basis=trip.source,
        crew_key=seat.crew.key,
        expected_crew=seat.crew.size,
        als=seat.crew.als,
        dispatched_at=transmission.at,
    )


def _divert(actor: Actor, units: Sequence[Unit], to: Incident, at: datetime) -> None:
    # Imported here because a failure dispatches a replacement.
    from dispatchcore.incidents.services.turnout import fail_if_overdue

    for pk in UnitResponse.objects.filter(unit__in=units, ended_at=None).values_list("pk", flat=True):
        response = assignments.loaded(pk)
        fail_if_overdue(response, at, at, hold=False)  # with the timers stopped; and it is being sent, so is not held
        if response.ended_at:
            continue
        assignments.take_off(response, State.DIVERTED, at)
        if not response.incident.covers_id:
            gaps.leave_gap(response, f"{response.unit} was taken for call {to}")
        remark(actor, response, f"{response.unit} diverted to call {to}, of higher priority (GO 03-11 §II.M.4).")


def _notifications(plan: Plan) -> None:
    incident = plan.incident
    for line in plan.words:
        if line.action == PatternLine.Action.NOTIFY:
            prompt(incident, Prompt.Kind.NOTIFY, line.text)
        elif line.action == PatternLine.Action.MUTUAL_AID:
            prompt(incident, Prompt.Kind.MUTUAL_AID, line.text)
        if line.role:
            people = recipients.duty_chiefs() if line.role == Role.DUTY_CHIEF else recipients.holding(Role(line.role))
            body = f"Call {incident}: {plan.call_type.nature}, at {incident.address}."
            notify(
                people,
                subject=f"{plan.call_type} at {incident.address}",
                body=body,
                link=incident.get_absolute_url(),
                urgent=True,
            )
