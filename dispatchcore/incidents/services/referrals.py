"""A call inside a scheduled event goes to its commander, and PSC is told whenever nobody is on it."""

from datetime import datetime, timedelta

from dispatchcore.clock.deadlines import timer
from dispatchcore.clock.models import Deadline
from dispatchcore.incidents.areas import has_a_free_unit, in_service
from dispatchcore.incidents.models import Area, CallType, Incident, Prompt
from dispatchcore.incidents.services.notes import prompt, remark
from dispatchcore.incidents.units import still_going
from dispatchcore.journal.services import notify
from dispatchcore.rules.access import Actor

ANSWER_WITHIN, ASK_AGAIN = timedelta(seconds=60), timedelta(minutes=5)
_NOBODY = "nobody "


def refer(actor: Actor, call: Incident, area: Area, now: datetime) -> None:
    what = f"{call.nature or call.call_type.nature} at {call.address}"
    remark(actor, call, f"Routed to the Event IC of {area}, {area.commander} (GO 06-32 §I.D.2).")
    remark(actor, area.incident, f"Call {call} is inside the bounds: {what}.")
    prompt(call, Prompt.Kind.ASK, f"On {area.talk_group}: {area} Command, you have {what}.")
    tell_commander(area, f"{call.call_type} inside {area}", f"Call {call}: {what}. {call.details}".strip())
    if not _attended(call) and not has_a_free_unit(area):
        _ask_psc(call, f"{area} has no unit free for the call at {call.address}. Send outside units.", now)
    keep_watch(call, now)


def refer_again(actor: Actor, call: Incident, area: Area, call_type: CallType, now: datetime) -> None:
    """It has turned out to be worse."""
    remark(actor, call, f"Changed from {call.call_type} to {call_type}.", flagged=True)
    call.call_type, call.dispatched_as, call.nature = call_type, call_type.dispatched_as, ""
    call.save()
    refer(actor, call, area, now)


def tell_commander(area: Area, subject: str, body: str) -> None:
    notify([area.commander], subject=subject, body=body, link=area.link, urgent=True)


def keep_watch(call: Incident, now: datetime) -> None:
    if _attended(call):
        call.prompts.filter(key__contains=f":{_NOBODY}", done_at=None).update(done_at=now)
    unattended.clear(call.pk)
    unattended.set(now + ANSWER_WITHIN, call.pk)


@timer("referral-unattended")
def unattended(deadline: Deadline, now: datetime) -> None:
    """It runs for as long as the call is open, since a unit can leave or break down by many paths."""
    call = Incident.objects.get(pk=deadline.subject)
    if call.closed_at or call.within is None:
        return
    if _attended(call):
        keep_watch(call, now)
        return
    _ask_psc(call, f"The Event IC has nobody on the call at {call.address}. Raise them, or send outside units.", now)
    tell_commander(call.within, f"Nobody is on the call at {call.address}", "Send a unit, or finish the call.")
    unattended.set(now + ASK_AGAIN, call.pk)


def _attended(call: Incident) -> bool:
    return in_service(call.event_units.all()).exists() or still_going(call).exists()


def _ask_psc(call: Incident, text: str, now: datetime) -> None:
    if not call.prompts.filter(kind=Prompt.Kind.OUTSIDE_UNITS, done_at=None).exists():
        prompt(call, Prompt.Kind.OUTSIDE_UNITS, text, key=f"{_NOBODY}{now.isoformat()}")
