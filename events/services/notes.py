"""What every change to an event does: read it afresh, write its history, and tell people."""

from collections.abc import Iterable

from dispatchcore.clock import desk
from dispatchcore.department.models import User
from dispatchcore.department.selectors import span
from dispatchcore.journal.models import Notice, Topic
from dispatchcore.journal.services import notify, record
from dispatchcore.rules.access import Actor
from dispatchcore.rules.refusals import BadInput, Conflict
from dispatchcore.rules.wording import listed
from events.models import Event


def expect(event: Event, *states: str) -> None:
    if event.state not in states:
        raise Conflict(f"That cannot be done now: {event} is marked “{event.get_state_display()}”.")


def in_writing(note: str, what: str) -> None:
    if not note.strip():
        raise BadInput(f"Give the reason for {what}, in writing.", field="note")


def step(actor: Actor, event: Event, text: str) -> None:
    event.steps.create(at=desk.now(), who=actor.name, text=text.strip())
    if event.requested_at:  # a draft is private
        record(actor, Topic.EVENT, f"{event}: {text}".strip())


def tell(
    actor: Actor,
    event: Event,
    to: Iterable[User],
    headline: str,
    text: str = "",
    *,
    link: str = "",
    urgent: bool = False,
) -> Notice | None:
    """It goes in the history too."""
    step(actor, event, f"{headline}. {text}")
    units = listed(each.unit.designator for each in event.units.select_related("unit")) or "no units"
    when = span(event.starts, event.ends) if event.starts and event.ends else "no time set"
    return notify(
        [person for person in to if person.is_active and person.pk != actor.user_id],
        subject=f"{event}: {headline}",
        body=f"{text}\n{when}, at {event.location or 'no place yet'}, with {units}.".strip(),
        link=link or event.get_absolute_url(),
        urgent=urgent,
    )
