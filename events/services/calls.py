"""The calls inside an event, which are its Event IC's to answer (GO 06-32 §I.D.2)."""

from dispatchcore.clock.desk import writing
from dispatchcore.department.models import Unit
from dispatchcore.incidents.models import Area, CallType, Incident, Prompt
from dispatchcore.incidents.services import dispatching, referrals, responses
from dispatchcore.incidents.services.notes import drop_prompts, prompt, remark
from dispatchcore.journal.services import notify
from dispatchcore.rules.access import Actor
from dispatchcore.rules.refusals import BadInput, Conflict, Stale
from events import day, people
from events.models import Event
from events.services.day import release_outside
from events.services.notes import expect


def walk_up(*, actor: Actor, event: Event, call_type: CallType, address: str, details: str = "") -> Incident:
    """A call that reached the Event IC without going through PSC."""
    with writing() as now:
        area = _in_command(actor, event)
        if call_type.kind != CallType.Kind.CALL:
            raise BadInput(f"{call_type} is not a type of call.", field="call_type")
        call = Incident(
            call_type=call_type,
            box=area.incident.box,
            address=address,
            details=details,
            within=area,
            talk_group=area.incident.talk_group,
            dispatched_as=call_type.dispatched_as,
            dispatched_at=now,
        )
        dispatching.open_call(call)
        remark(actor, call, f"Taken by the Event IC of {area}.")
        remark(actor, area.incident, f"Call {call} taken at the event: {call_type.nature} at {address}.")
        referrals.keep_watch(call, now)
        return call


def send(*, actor: Actor, event: Event, call: int, unit: Unit) -> None:
    """It stays on the EVENT incident, whose number goes on its reports (§I.D.2.a.1)."""
    with writing() as now:
        area, incident = _open_call(actor, event, call)
        place = next((each for each in day.places(event, now) if each.unit == unit), None)
        if not (place and place.response and place.present):
            raise Conflict(f"{unit} is not at the event. Outside units come only through PSC.", field="unit")
        if not place.can_be_sent:
            raise Conflict(f"{unit} is {'OOS' if place.broken else 'already on a call'}.", field="unit")
        place.response.working = incident
        place.response.save(update_fields=["working"])
        referrals.keep_watch(incident, now)
        remark(actor, incident, f"The Event IC sent {unit}, under {area.incident}.")
        remark(actor, place.response, f"{unit} sent to {incident.address} (call {incident}).")


def stand_down(*, actor: Actor, event: Event, unit: Unit) -> None:
    """Back to its post. The call stays open."""
    with writing() as now:
        _in_command(actor, event)
        response = day.on_event(event).filter(unit=unit, ended_at=None).first()
        if not (response and (call := response.working)):
            raise Stale(f"{unit} is not on a call.")
        response.working = None
        response.save(update_fields=["working"])
        remark(actor, call, f"{unit} is back at its post.")
        remark(actor, response, f"{unit} is back from {call.address}.")
        referrals.keep_watch(call, now)


def ask_outside(*, actor: Actor, event: Event, call: int, note: str = "") -> None:
    with writing() as now:
        area, incident = _open_call(actor, event, call)
        text = f"{area} Command asks for outside units at {incident.address}. {note}".strip()
        remark(actor, incident, text)
        drop_prompts(incident, [Prompt.Kind.OUTSIDE_UNITS])
        prompt(incident, Prompt.Kind.OUTSIDE_UNITS, text, key=f"asked {now.isoformat()}")
        subject = f"{area} asks for outside units"
        notify(people.psc_supervisors(), subject=subject, body=text, link=incident.get_absolute_url(), urgent=True)


def finish(*, actor: Actor, event: Event, call: int) -> None:
    """The event's units go back to their posts, and outside units are released."""
    with writing() as now:
        area, incident = _open_call(actor, event, call)
        for response in incident.responses.filter(ended_at=None):
            release_outside(actor, response, now)
        responses.mark_closed(actor, incident, now)
        remark(actor, area.incident, f"Call {incident} at {incident.address} is finished.")


def _in_command(actor: Actor, event: Event) -> Area:
    event.refresh_from_db()
    people.require_commander(actor, event)
    expect(event, Event.State.RUNNING)
    assert event.area
    return event.area


def _open_call(actor: Actor, event: Event, pk: int) -> tuple[Area, Incident]:
    area = _in_command(actor, event)
    if call := area.calls.filter(pk=pk, closed_at=None).first():
        return area, call
    raise Stale("That call is not open inside this event.")
