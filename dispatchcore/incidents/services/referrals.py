"""A call inside a scheduled event goes to its commander, and PSC is told if nothing comes of it."""

from datetime import datetime, timedelta

from dispatchcore.clock import desk
from dispatchcore.clock.deadlines import timer
from dispatchcore.clock.models import Deadline
from dispatchcore.incidents.models import Area, Incident, Prompt
from dispatchcore.incidents.services.notes import prompt, remark
from dispatchcore.journal.services import notify
from dispatchcore.rules.access import Actor

ANSWER_WITHIN = timedelta(seconds=60)


def refer(actor: Actor, call: Incident, area: Area, now: datetime) -> None:
    what = f"{call.nature or call.call_type.nature} at {call.address}"
    remark(actor, call, f"Routed to the Event IC of {area}, {area.commander} (GO 06-32 §I.D.2).")
    remark(actor, area.incident, f"Call {call} is inside the bounds: {what}.")
    prompt(call, Prompt.Kind.ASK, f"On {area.talk_group}: {area} Command, you have {what}.")
    body = f"Call {call}: {what}. {call.details}".strip()
    notify([area.commander], subject=f"{call.call_type} inside {area}", body=body, link=area.link, urgent=True)
    unanswered.set(now + ANSWER_WITHIN, call.pk)


@timer("referral-unanswered")
def unanswered(deadline: Deadline, now: datetime) -> None:
    call = Incident.objects.get(pk=deadline.subject)
    if not call.event_units.exists() and not call.responses.filter(ended_at=None).exists():
        text = f"The Event IC has nobody on the call at {call.address}. Raise them, or send outside units."
        prompt(call, Prompt.Kind.OUTSIDE_UNITS, text, key=f"unanswered {now.isoformat()}")


def answered(call: Incident) -> None:
    unanswered.clear(call.pk)
    call.prompts.filter(key__contains=":unanswered ", done_at=None).update(done_at=desk.now())
