"""Journal lines and notices. Both are written inside the change that they tell of."""

from collections.abc import Iterable, Sequence
from typing import Protocol

from django.conf import settings

from dispatchcore.clock.desk import now, writing
from dispatchcore.journal.models import Delivery, Entry, Notice, Topic
from dispatchcore.rules.access import Actor, Right
from dispatchcore.rules.wording import counted


class Recipient(Protocol):
    @property
    def pk(self) -> int: ...
    @property
    def email(self) -> str: ...


def line(actor: Actor, topic: Topic, text: str, *, station_id: int | None = None, unit_id: int | None = None) -> Entry:
    return Entry(
        at=now(),
        user_id=actor.user_id,
        who=actor.name,
        via=actor.via,
        topic=topic,
        text=text,
        station_id=station_id,
        unit_id=unit_id,
    )


def record(actor: Actor, topic: Topic, text: str, *, station_id: int | None = None, unit_id: int | None = None) -> None:
    line(actor, topic, text, station_id=station_id, unit_id=unit_id).save()


def record_all(lines: Iterable[Entry]) -> None:
    Entry.objects.bulk_create(lines, batch_size=500)


def notify(to: Iterable[Recipient], *, subject: str, body: str, link: str = "", urgent: bool = False) -> Notice | None:
    """One notice, with one copy for each person however many roles they hold."""
    people = {person.pk: person for person in to}
    if not people:
        return None
    subject = " ".join(subject.split())
    subject = subject if len(subject) <= 200 else subject[:199] + "…"
    notice = Notice.objects.create(at=now(), subject=subject, body=body, link=link, urgent=urgent)
    Delivery.objects.bulk_create(
        Delivery(notice=notice, user_id=pk, mail_due_at=notice.at if settings.MAIL_ENABLED and person.email else None)
        for pk, person in people.items()
    )
    return notice


def acknowledge(*, actor: Actor, delivery_ids: Sequence[int]) -> int:
    """Only the person's own copies, and only those named, so one that has just arrived is not swept up."""
    actor.require(Right.VIEW)
    with writing() as moment:
        unread = Delivery.objects.filter(pk__in=delivery_ids, user=actor.user_id, acknowledged_at=None)
        subjects = list(unread.values_list("notice__subject", flat=True))
        if subjects:
            unread.update(acknowledged_at=moment)
            record(actor, Topic.NOTICE, f"Acknowledged {counted(len(subjects), 'notice')}: {'; '.join(subjects)}")
        return len(subjects)
