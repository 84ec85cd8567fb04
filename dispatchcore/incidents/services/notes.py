"""Remarks on a call, and prompts for the dispatcher. Both are written inside the change that they tell of."""

from collections.abc import Sequence
from datetime import datetime

from dispatchcore.clock import desk
from dispatchcore.department.selectors import department
from dispatchcore.incidents.models import Incident, Prompt, Remark, Transmission, UnitResponse
from dispatchcore.journal.models import Topic
from dispatchcore.journal.services import record
from dispatchcore.rules.access import Actor
from dispatchcore.rules.dispatch.scripts import ATTENTION_TONE

ON_BOTH_CHANNELS = f"{ATTENTION_TONE}, on Main-1 and the incident talk group"


def remark(
    actor: Actor, about: Incident | UnitResponse, text: str, *, at: datetime | None = None, flagged: bool = False
) -> None:
    incident = about if isinstance(about, Incident) else about.incident
    Remark.objects.create(incident=incident, at=at or desk.now(), who=actor.name, text=text, flagged=flagged)
    station, unit = (about.station_id, about.unit_id) if isinstance(about, UnitResponse) else (None, None)
    record(actor, Topic.CALL, f"Call {incident}: {text}", station_id=station, unit_id=unit)


def prompt(about: Incident | UnitResponse, kind: Prompt.Kind, text: str, *, key: str = "") -> None:
    """A call has each prompt once, by its key or else its words. A closed call has none."""
    incident, response = (about, None) if isinstance(about, Incident) else (about.incident, about)
    if incident.closed_at:
        return
    key = f"{kind}:{response.pk if response else ''}:{key or text}"[:400]
    tone = ON_BOTH_CHANNELS if kind == Prompt.Kind.ANNOUNCE else ""
    row = Prompt(incident=incident, response=response, key=key, kind=kind, tone=tone, text=text, at=desk.now())
    Prompt.objects.bulk_create([row], ignore_conflicts=True)


def drop_prompts(about: Incident | UnitResponse, kinds: Sequence[str] = Prompt.Kind.values) -> None:
    about.prompts.filter(done_at=None, kind__in=kinds).update(done_at=desk.now())


def local(moment: datetime) -> datetime:
    return moment.astimezone(department().zone)


def read_out(transmission: Transmission) -> None:
    """For units sent with no page of script in front of the dispatcher: by a timer, a button or a chief."""
    if words := [text for kind, text in transmission.cues if kind == "say"]:
        text = "\n".join([f"{transmission.title}:", *words])
        prompt(transmission.incident, Prompt.Kind.READ_OUT, text, key=str(transmission.pk))
