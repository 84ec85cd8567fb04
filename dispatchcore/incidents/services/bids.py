"""Requests to respond (GO 03-11 §II.K)."""

from dispatchcore.clock.desk import writing
from dispatchcore.department import recipients
from dispatchcore.department.models import Unit
from dispatchcore.incidents.models import Bid, Incident, Prompt, Resource, UnitResponse
from dispatchcore.incidents.plans import Addition
from dispatchcore.incidents.services import assignments, dispatching, responses
from dispatchcore.incidents.services.notes import prompt, remark
from dispatchcore.journal.services import notify
from dispatchcore.rules.access import Actor, Right
from dispatchcore.rules.refusals import Conflict, Stale
from dispatchcore.status.models import StatusPeriod


def first_chief(incident: Incident) -> UnitResponse | None:
    return (
        incident.responses.filter(ended_at=None, unit__type__code="BO").select_related("unit__type", "station").first()
    )


def ask_to_respond(*, actor: Actor, incident: Incident, unit: Unit, location: str) -> Bid:
    actor.require(Right.RESPOND, unit.station)
    with writing() as now:
        incident = assignments.still_open(incident)
        chief, _ = _check(incident, unit)
        bid, new = Bid.objects.get_or_create(
            incident=incident, unit=unit, state=Bid.State.PENDING, defaults={"location": location, "at": now}
        )
        if new:
            remark(actor, incident, f"{bid}.")
            chiefs = recipients.battalion_chiefs(chief.station)
            notify(
                chiefs,
                subject=f"{unit} asks to run call {incident}",
                body=f"{bid}.",
                link=incident.get_absolute_url(),
                urgent=True,
            )
        return bid


def decide_bid(*, actor: Actor, bid: Bid, approve: bool) -> Bid:
    """The first dispatched battalion chief decides, or PSC records what they said on the radio."""
    actor.require(Right.AUTHORISE)
    with writing() as now:
        bid.refresh_from_db()
        incident = assignments.reloaded(bid.incident)
        chief = first_chief(incident)
        actor.require(Right.AUTHORISE if chief else Right.DISPATCH, chief.station if chief else None)
        if bid.state != Bid.State.PENDING:
            raise Stale(f"That request is already {bid.state}.")
        bid.state = Bid.State.APPROVED if approve else Bid.State.DENIED
        bid.save()
        remark(actor, incident, f"{chief.unit if chief else 'PSC'} {bid.state} the request of {bid.unit} to respond.")
        if approve:
            _, like = _check(incident, bid.unit)
            # The chief's word is what sends it, whoever records it.
            sender = Actor(actor.name, actor.via, actor.user_id, trusted=True)
            choice = dispatching.Choice([bid.unit.designator])
            sent = dispatching.add(actor=sender, incident=incident, addition=Addition(), choice=choice)
            sent.responses.update(travel_order=0)
            released = ""
            if like:
                last = assignments.loaded(like.pop().pk)
                sent.responses.update(resource=last.resource, part=last.part, replaces=last)
                responses.leave(actor, last, UnitResponse.State.CANCELLED, now, now)
                released = f" {last.unit.spoken}, go in service."
            order = ", ".join([bid.unit.spoken, *(each.unit.spoken for each in like)])
            prompt(incident, Prompt.Kind.ANNOUNCE, f"On {incident.on_air}, the running order is now {order}.{released}")
        return bid


def _check(incident: Incident, unit: Unit) -> tuple[UnitResponse, list[UnitResponse]]:
    """Returns the chief who decides, and the like units on the call in due order."""
    if incident.command == Incident.Command.INCIDENT:
        raise Conflict("Incident command has been established, so no unit may ask to respond (GO 03-11 §II.K.3).")
    if not (chief := first_chief(incident)):
        raise Conflict("No battalion chief is on this call to authorise it (GO 03-11 §II.K.1.c).")
    period = StatusPeriod.as_at().filter(unit=unit).first()
    if not period or not (period.available or period.divertible):
        raise Conflict(f"{period.reason if period else f'{unit} is retired'}.", field="unit")
    families = [
        each for each in Resource.objects.filter(family=True).order_by("pk") if unit.type.code in each.types.split()
    ]
    if not families:
        raise Conflict("Only an engine, truck or search company may ask (GO 03-11 §II.K.1.b).", field="unit")
    on_it = incident.responses.filter(ended_at=None, unit__type__code__in=families[0].types.split())
    like = list(on_it.select_related("unit__type", "resource").order_by("travel_order", "pk"))
    like = [each for each in like if not each.resource or unit.type.code in each.resource.types.split()]
    if arrived := next((each for each in like if each.on_scene_at), None):
        raise Conflict(f"{arrived.unit} is on scene, so {unit} cannot be first (GO 03-11 §II.K.1.b).", field="unit")
    return chief, like
