"""A unit's progress on a call. Word of it may come twice, late or out of order, and a state never goes backwards."""

from collections.abc import Sequence
from datetime import datetime, timedelta

from dispatchcore.clock.desk import writing
from dispatchcore.department.models import Station, Unit
from dispatchcore.incidents.alerts import CHIEF_TYPES
from dispatchcore.incidents.models import Bid, Failure, Incident, Prompt, UnitResponse
from dispatchcore.incidents.plans import check_not_event
from dispatchcore.incidents.services import assignments, failures, gaps
from dispatchcore.incidents.services.notes import ON_BOTH_CHANNELS, drop_prompts, local, prompt, remark
from dispatchcore.incidents.services.turnout import fail_if_overdue
from dispatchcore.rules.access import TIMER, Actor, Right
from dispatchcore.rules.dispatch import scripts
from dispatchcore.rules.dispatch.travel import as_clock
from dispatchcore.rules.dispatch.turnout import why_too_few
from dispatchcore.rules.refusals import BadInput, Conflict
from dispatchcore.rules.units import SUPPORTED, Category
from dispatchcore.rules.wording import listed
from dispatchcore.status.models import Posting, StatusPeriod

State = UnitResponse.State
REPORTABLE = (State.RESPONDING, State.ON_SCENE, State.CLEARED, State.CANCELLED)
CLOCK_SKEW = timedelta(minutes=1)
LARGEST_CREW = 20


def may_answer(actor: Actor, unit: Unit, station: Station) -> bool:
    one_person = unit.category is Category.COMMAND and actor.may(Right.SET_COMMAND_STATUS, station)
    return one_person or actor.may(Right.RESPOND, station)


def require_to_answer(actor: Actor, unit: Unit) -> None:
    if not may_answer(actor, unit, unit.station):
        actor.require(Right.RESPOND, unit.station)


def response_of(incident: Incident, unit: Unit, at: datetime | None = None) -> UnitResponse | None:
    """A unit can be sent to one call twice. Word of it belongs to the last dispatch before the word's own time."""
    responses = list(incident.responses.filter(unit=unit).order_by("-pk"))
    return next(
        (each for each in responses if at is None or each.dispatched_at <= at), responses[-1] if responses else None
    )


def report(
    *, actor: Actor, response: UnitResponse, state: str, crew: int | None = None, at: datetime | None = None
) -> UnitResponse:
    """`at` is when it happened, where the word of it has been delayed."""
    require_to_answer(actor, response.unit)
    if state == State.CANCELLED or at:
        actor.require(Right.DISPATCH)  # a station neither cancels itself nor sets the time that it is judged by
    with writing() as now:
        response = assignments.loaded(response.pk)
        check_not_event(response.incident)
        moment = _moment(response, at, now)
        if response.state == State.FAILED and state in (State.RESPONDING, State.ON_SCENE) and not at:
            _check_free_to_rejoin(response)
        if state == State.RESPONDING:
            _responding(actor, response, crew, moment, now, stamped=at is not None)
        elif state == State.ON_SCENE:
            _on_scene(actor, response, crew, moment, now, stamped=at is not None)
            if response.incident.covers_id and not response.ended_at:
                _take_up_post(actor, response, moment, now)
        else:
            if state == State.CLEARED and response.state == State.DISPATCHED and not actor.may(Right.DISPATCH):
                raise Conflict(f"{response.unit} has not responded. Only PSC can take it off the call (GO 03-11 §I.C).")
            if response.incident.within_id and not actor.may(Right.DISPATCH):
                raise Conflict(f"{response.unit} is under the Event IC, who releases it (GO 06-32 §I.D.1).")
            was_out = not response.ended_at
            leave(actor, response, state, moment, now)
            if was_out and not at:
                announce_cancelled(response.incident, [response], now)
        cleared = State.CLEARED in (state, response.state)
        if cleared and not response.incident.responses.filter(ended_at=None).exists():
            _close_if_served(actor, response, now)
        after_progress(response.incident, now)
        return response


def _check_free_to_rejoin(response: UnitResponse) -> None:
    period = StatusPeriod.as_at().filter(unit=response.unit).first()
    if period and not response.cleared_at and not response.incident.closed_at and (period.on_call or period.crew_out):
        raise Conflict(f"{period.reason}. Take it off that call before it goes to call {response.incident}.")


def _moment(response: UnitResponse, at: datetime | None, now: datetime) -> datetime:
    if at and at > now + CLOCK_SKEW:
        raise BadInput("That time has not come yet.", field="at")
    if at and at < response.dispatched_at - CLOCK_SKEW:
        raise BadInput(f"That is before {response.unit} was dispatched.", field="at")
    return max(min(at or now, now), response.dispatched_at)


def _responding(
    actor: Actor, response: UnitResponse, crew: int | None, at: datetime, now: datetime, *, stamped: bool
) -> None:
    later_steps = [response.responding_at, response.on_scene_at, response.cleared_at]
    later_steps += [response.ended_at] if response.state != State.FAILED else []
    known = min(filter(None, later_steps), default=None)
    if known and (not stamped or at > known or at == response.responding_at):
        if response.state == State.FAILED and not response.cleared_at:
            _turned_out(actor, response, known, now)
        if response.crew is None and not response.ended_at:
            _count(actor, response, crew, at)
        return
    _check_count(response, crew)
    fail_if_overdue(response, at, now)
    response.responding_at = at
    remark(actor, response, f"{response.unit} responding{f' with {crew}' if crew else ''}.", at=at)
    if response.late:
        took = as_clock((at - response.dispatched_at).total_seconds())
        remark(actor, response, f"Late response: {response.unit} turned out in {took}.", at=at, flagged=True)
    _turned_out(actor, response, at, now)
    _count(actor, response, crew, at)


def _on_scene(
    actor: Actor, response: UnitResponse, crew: int | None, at: datetime, now: datetime, *, stamped: bool
) -> None:
    gone = response.cleared_at or (response.ended_at if response.state != State.FAILED else None)
    if response.on_scene_at or (gone and (not stamped or at > gone)):
        return
    if response.crew is None:
        _check_count(response, crew)
    fail_if_overdue(response, at, now)
    response.on_scene_at = max(at, response.responding_at or at)
    remark(actor, response, f"{response.unit} on scene.", at=response.on_scene_at)
    _turned_out(actor, response, at, now)
    if response.crew is None:
        _count(actor, response, crew, at)


def _take_up_post(actor: Actor, response: UnitResponse, at: datetime, now: datetime) -> None:
    """A transfer's call ends when its unit arrives. From then on the unit runs from that station."""
    Posting.objects.filter(unit=response.unit).update(
        covering=response.incident.covers, covering_with=response.crew, on_radio=False
    )
    leave(actor, response, State.CLEARED, at, now)


def _check_count(response: UnitResponse, crew: int | None) -> None:
    if crew is None:
        return
    if not 1 <= crew <= LARGEST_CREW:
        raise BadInput(f"The crew is from 1 to {LARGEST_CREW}.", field="crew")
    category = response.unit.category
    others = response.incident.responses.filter(ended_at=None, unit__type__category__in=SUPPORTED)
    if why := why_too_few(category, crew, in_support=category is Category.TERTIARY and others.exists()):
        raise Conflict(f"{response.unit} cannot respond with {crew}: {why}.", field="crew")


def _count(actor: Actor, response: UnitResponse, crew: int | None, at: datetime) -> None:
    if crew is None or crew == response.crew:
        return
    _check_count(response, crew)
    response.crew = crew
    response.save(update_fields=["crew"])
    if response.understaffed:
        text = f"Short response: {response.unit} is understaffed with {crew} (GO 03-11 §II.F)."
        remark(actor, response, text, at=at, flagged=True)
        if response.incident.command:  # before that, the first chief has it in one summary
            prompt(response, Prompt.Kind.ASK, f"Tell command that {response.unit.spoken} is understaffed with {crew}.")
    assignments.post(actor, [response.unit])


def _turned_out(actor: Actor, response: UnitResponse, at: datetime, now: datetime) -> None:
    _void_if_in_time(response, at)
    rejoined = response.state == State.FAILED and _rejoin(response, now)
    if not response.ended_at:
        response.state = State.ON_SCENE if response.on_scene_at else State.RESPONDING
    response.save()
    assignments.stop_timers(response)
    if response.state == State.ON_SCENE:
        response.gaps.filter(closed_at=None).update(closed_at=now)
    if rejoined:
        assignments.post(actor, [response.unit])
    for extra in response.extras.filter(ended_at=None):
        extra = assignments.loaded(extra.pk)
        if extra.on_scene_at:
            text = f"{response.unit} is responding. Keep {extra.unit}, which is on scene, or release it?"
            prompt(extra, Prompt.Kind.REPLACEMENT, text)
            continue
        leave(actor, extra, State.CANCELLED, now, now)
        prompt(extra, Prompt.Kind.ASK, f"{extra.unit.spoken}, go in service: {response.unit.spoken} is responding.")


def _void_if_in_time(response: UnitResponse, at: datetime) -> None:
    failure = Failure.objects.filter(response=response, voided_at=None, failed_at__gte=at).first()
    if failure:
        failures.void(actor=TIMER, failure=failure, reason="Word of the unit arrived late, but was stamped in time.")


def _rejoin(response: UnitResponse, now: datetime) -> bool:
    """A unit that turns out after all is on the road, so it goes back on the call. Any hold outlasts the call."""
    period = StatusPeriod.as_at().filter(unit=response.unit).first()
    if response.cleared_at:
        response.state = State.CLEARED
        gaps.take_back(response, f"{response.unit} did respond, and has cleared.", now)
        return False
    if response.incident.closed_at or period is None:
        return False
    if period.on_call or not period.ready:
        prompt(
            response, Prompt.Kind.ASK, f"Ask {response.unit} where it is: it called responding, but {period.reason}."
        )
        return False
    response.ended_at = None
    gaps.take_back(response, f"{response.unit} is responding after all.", now)
    return True


def leave(actor: Actor, response: UnitResponse, state: str, at: datetime, now: datetime) -> None:
    """Cleared or cancelled. The unit returns to whatever status is true of it."""
    if response.cleared_at or response.state in (State.SWITCHED, State.REFUSED):
        return
    if response.state == State.DIVERTED:
        # A CAD's word that it cleared has been overtaken by its next dispatch.
        if response.incident.origin == Incident.Origin.CAD and response.ended_at:
            response.state, response.cleared_at = state, min(at, response.ended_at)
            response.save()
        return
    fail_if_overdue(response, at, now)
    at = max(filter(None, [at, response.responding_at, response.on_scene_at]))
    response.cleared_at = at
    remark(actor, response, f"{response.unit} {state}.", at=at)
    if response.state == State.FAILED:
        _void_if_in_time(response, at)
        if response.fails_at and at <= response.fails_at:
            response.state = state
            gaps.take_back(response, f"{response.unit} was {state} in time.", now)
        response.save()
        return
    assignments.take_off(response, state, at)
    response.extras.filter(ended_at=None).update(extra_for=None)
    assignments.post(actor, [response.unit])


def announce_cancelled(incident: Incident, left: Sequence[UnitResponse], now: datetime) -> None:
    """SOP 300-05 §2.A.4.c. It belongs to no call, so that it outlasts the call's close."""
    units = listed(response.unit.spoken for response in left if response.state == State.CANCELLED)
    if units and incident.origin == Incident.Origin.WATCHDESK:
        text = scripts.cancelled(incident.on_air, units, local(now))
        Prompt.objects.create(kind=Prompt.Kind.ANNOUNCE, tone=ON_BOTH_CHANNELS, text=text, at=now)


def _close_if_served(actor: Actor, response: UnitResponse, now: datetime) -> None:
    """The last unit has cleared. A call that nobody reached, and that still wants a unit, stays in front of PSC."""
    incident = response.incident
    reached = incident.responses.exclude(on_scene_at=None).exists()
    if incident.within_id and (incident.event_units.exists() or not reached):
        return  # it is still the Event IC's
    if not incident.closed_at and (reached or not incident.gaps.filter(closed_at=None).exists()):
        mark_closed(actor, incident, now)


def mark_closed(actor: Actor, incident: Incident, now: datetime) -> None:
    incident.closed_at = now
    if not Incident.objects.filter(pk=incident.pk, closed_at=None).update(closed_at=now):
        return
    drop_prompts(incident)
    incident.gaps.filter(closed_at=None).update(closed_at=now)
    incident.bids.filter(state=Bid.State.PENDING).update(state=Bid.State.LAPSED)
    incident.event_units.update(working=None)
    remark(actor, incident, "Closed.")


def after_progress(incident: Incident, now: datetime) -> None:
    """Once all are en route, say so, and give the first chief the staffing (SOP 300-05 §2.A.4.b; GO 03-11 §II.N.1)."""
    responses = list(incident.responses.filter(ended_at=None).select_related("unit__type"))
    states = {response.state for response in responses}
    chief = next((response.unit for response in responses if response.unit.type.code in CHIEF_TYPES), None)
    if State.DISPATCHED in states or State.RESPONDING not in states or not (chief or incident.call_type.structure_fire):
        return
    key = f"all responding after {incident.transmissions.count()}"
    prompt(incident, Prompt.Kind.ANNOUNCE, scripts.all_responding(incident.on_air, local(now)), key=key)
    if chief:
        short = [(response.unit.spoken, response.crew or 0) for response in responses if response.understaffed]
        prompt(incident, Prompt.Kind.ASK, scripts.staffing_summary(chief.spoken, short), key=key)
