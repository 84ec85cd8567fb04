"""An event's units, from PSC's confirmation to termination (GO 06-32 §I.D)."""

from collections.abc import Collection
from datetime import datetime

from dispatchcore.clock.desk import writing
from dispatchcore.department import recipients
from dispatchcore.department.models import Unit, User
from dispatchcore.department.selectors import clock_time
from dispatchcore.geography.selectors import box_nearest
from dispatchcore.incidents.models import Area, CallType, Incident, Prompt, UnitResponse
from dispatchcore.incidents.services import assignments, dispatching, responses
from dispatchcore.incidents.services.notes import prompt, remark
from dispatchcore.rules.access import Actor, Right
from dispatchcore.rules.bounds import centre
from dispatchcore.rules.refusals import BadInput, Conflict
from dispatchcore.rules.wording import listed
from dispatchcore.status.models import StatusPeriod
from events import day, people, selectors
from events.models import Event, EventUnit
from events.services.bookings import book_event, update_area
from events.services.deadlines import close
from events.services.notes import expect, in_writing, step, tell

State = Event.State


def record_call(*, actor: Actor, event: Event, duty_chief: str, supervisor: str, note: str = "") -> None:
    """The Event IC's call to the Duty Chief and the PSC supervisor, just before the start (§I.D.1.b.3)."""
    with writing() as now:
        event.refresh_from_db()
        people.require_commander(actor, event)
        expect(event, State.APPROVED, State.RUNNING)
        _check_due(event, now)
        event.called_at = now
        event.save()
        text = f"With {duty_chief} (Duty Chief) and {supervisor} (PSC). {note}"
        tell(actor, event, _watch(), "The call before the start is made", text, link=event.day_url)


def confirm(*, actor: Actor, event: Event, unit: Unit | None = None, extra_crew: bool = False) -> None:
    """Every unit that is due, or the one named. One that cannot come is flagged for replacement."""
    actor.require(Right.DISPATCH)
    with writing() as now:
        _begin(actor, event, now)
        wanted = [each.booked for each in day.places(event, now) if (each.unit == unit if unit else each.due)]
        if unit and not wanted:
            raise BadInput(f"{unit} is not one of the event's units.", field="unit")
        confirmed, flagged = [], []
        for booked in wanted:
            booked.extra_crew |= bool(unit and extra_crew)
            was_flagged = booked.flag
            if not (why := _put_on(actor, event, booked, now)):
                confirmed.append(str(booked))
            elif unit:
                raise Conflict(f"{why}.", field="unit")
            elif not was_flagged:
                flagged.append(why)
        if confirmed:
            tell(actor, event, [event.commander], f"PSC confirmed {listed(confirmed)}", link=event.day_url)
        if flagged:
            to = [event.commander, *_watch()]
            tell(actor, event, to, "Flagged for replacement", f"{'. '.join(flagged)}.", link=event.day_url, urgent=True)


def replace(*, actor: Actor, event: Event, unit: Unit, replacement: Unit) -> None:
    """For a unit that never came, or that the Event IC has released."""
    actor.require(Right.DISPATCH)
    with writing() as now:
        _begin(actor, event, now)
        booked = event.units.filter(unit=unit).first()
        if booked is None or day.on_event(event).filter(unit=unit, ended_at=None).exists():
            raise Conflict(
                f"{unit} is not waiting to be replaced. If it is at the event, the Event IC releases it first."
            )
        if event.units.filter(unit=replacement).exists():
            raise Conflict(f"{replacement} is already one of the event's units.", field="replacement")
        if StatusPeriod.as_at().filter(unit=replacement, restricted=True).exists():
            raise Conflict(f"{replacement} is under a closest available restriction.", field="replacement")
        booked.unit, booked.extra_crew = replacement, False
        if why := _put_on(actor, event, booked, now):
            raise Conflict(f"{why}.", field="replacement")
        book_event(event)
        incident = _incident(event)
        text = (
            f"{replacement.spoken}, report to {event.name} Command at {event.location}, on {incident.area.talk_group}."
        )
        prompt(incident, Prompt.Kind.ASK, text)
        to = [event.commander, *recipients.station_leaders(replacement.station)]
        tell(actor, event, to, f"{replacement} replaces {unit}", text, link=event.day_url, urgent=True)


def release(*, actor: Actor, event: Event, unit: Unit) -> None:
    """One of the event's units, or an outside unit that PSC sent in."""
    with writing() as now:
        event.refresh_from_db()
        people.require_commander(actor, event)
        outside = unit.responses.filter(ended_at=None, incident__within=event.area_id or 0).first()
        if outside:
            release_outside(actor, outside, now)
        else:
            _take_off(actor, _present(event, unit), "released by the Event IC", now)
        step(actor, event, f"Released {unit}.")


def release_outside(actor: Actor, response: UnitResponse, now: datetime) -> None:
    response = assignments.loaded(response.pk)
    state = UnitResponse.State.CLEARED if response.on_scene_at else UnitResponse.State.CANCELLED
    responses.leave(actor, response, state, now, now)


def recall(*, actor: Actor, event: Event, unit: Unit, note: str = "") -> None:
    actor.require(Right.DECIDE)
    with writing() as now:
        event.refresh_from_db()
        in_writing(note, "recalling it")
        _take_off(actor, _present(event, unit), f"recalled by the Duty Chief ({note})", now)
        to = [event.commander, *people.psc_supervisors()]
        tell(actor, event, to, f"{unit} recalled by {actor.name}", note, link=event.day_url, urgent=True)


def terminate(*, actor: Actor, event: Event, accounted: Collection[Unit] = ()) -> None:
    """`accounted` names the units still there whose crews the Event IC has accounted for (§I.D.1.b.4)."""
    with writing() as now:
        event.refresh_from_db()
        people.require_commander(actor, event)
        expect(event, State.RUNNING)
        if calls := day.open_calls(event):
            raise Conflict(f"A call inside the event is still open: {listed(call.address for call in calls)}.")
        present = list(day.on_event(event).filter(ended_at=None))
        if missing := [str(each.unit) for each in present if each.unit not in accounted]:
            raise Conflict(f"Not accounted for: {listed(missing)} (GO 06-32 §I.D.1.b).", field="accounted")
        for response in present:
            _take_off(actor, response, "accounted for, and released", now)
        responses.mark_closed(actor, _incident(event), now)
        close(event, State.TERMINATED)
        back = StatusPeriod.as_at().filter(unit__in=[each.unit for each in present]).select_related("unit")
        text = " ".join(f"{each.unit} is {each.status}." for each in back.order_by("unit__designator"))
        tell(actor, event, [*_watch(), *people.assigned_chiefs(event), event.requested_by], "Terminated", text)


def _watch() -> list[User]:
    return [*people.psc_supervisors(), *recipients.duty_chiefs()]


def _incident(event: Event) -> Incident:
    assert event.area
    return event.area.incident


def _check_due(event: Event, now: datetime) -> None:
    if selectors.period_due(event, now) is None:
        ahead = [starts - selectors.CONFIRM_AHEAD for starts, _ in selectors.spans(event) if starts > now]
        raise Conflict(f"It is too early: wait until {clock_time(ahead[0])}." if ahead else "Its last period is over.")


def _begin(actor: Actor, event: Event, now: datetime) -> None:
    """The first confirmation opens the EVENT incident."""
    event.refresh_from_db()
    expect(event, State.APPROVED, State.RUNNING)
    _check_due(event, now)
    if event.area is None:
        incident = Incident(
            call_type=CallType.objects.filter(kind=CallType.Kind.EVENT).earliest("pk"),
            box=box_nearest(centre(event.bounds)) if event.bounds else None,
            address=event.location,
            nature=event.name,
            dispatched_at=now,
            command=Incident.Command.INCIDENT,
        )
        dispatching.open_call(incident)
        event.area = Area.objects.create(incident=incident, commander=event.commander, link=event.day_url)
        event.state = State.RUNNING
        event.save()
        step(actor, event, f"Opened as EVENT incident {incident}.")
    update_area(event)


def _put_on(actor: Actor, event: Event, booked: EventUnit, now: datetime) -> str:
    """Returns why it could not be. Status is read for each in turn, since two units may share one crew."""
    unit = booked.unit
    period = StatusPeriod.as_at().filter(unit=unit).first()
    booked.flag = day.obstacle(unit, period, booked.extra_crew)
    booked.save()
    if period and not booked.flag:
        response = _incident(event).responses.create(
            unit=unit,
            station=unit.station,
            state=UnitResponse.State.ON_SCENE,
            crew_key="" if booked.extra_crew else next(iter(period.crews), ""),
            dispatched_at=now,
            late_at=now,
            on_scene_at=now,
        )
        remark(actor, response, f"{unit} confirmed onto the event.")
        assignments.post(actor, [unit], f"PSC confirmed {unit} onto {event}.")
    return booked.flag


def _present(event: Event, unit: Unit) -> UnitResponse:
    if response := day.on_event(event).filter(unit=unit, ended_at=None).first():
        return response
    raise Conflict(f"{unit} is not at {event}.", field="unit")


def _take_off(actor: Actor, response: UnitResponse, how: str, now: datetime) -> None:
    if response.working:
        raise Conflict(
            f"{response.unit} is on the call at {response.working.address}. It must be back from that first."
        )
    response.cleared_at = now
    assignments.take_off(response, UnitResponse.State.CLEARED, now)
    remark(actor, response, f"{response.unit} {how}.")
    assignments.post(actor, [response.unit], f"{response.unit} left {response.incident.nature}: {how}.")
