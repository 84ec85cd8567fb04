from datetime import datetime

from django.db.models import Q, QuerySet

from dispatchcore.journal.models import Delivery, Entry
from dispatchcore.rules.access import Actor, Right
from dispatchcore.web.scope import within


def entries(
    actor: Actor,
    *,
    search: str = "",
    topic: str = "",
    station: str = "",
    unit: str = "",
    since: datetime | None = None,
    until: datetime | None = None,
) -> QuerySet[Entry]:
    """The lines about the actor's stations, and their own. Each word of the search must be found."""
    actor.require(Right.READ_RECORDS)
    own = Q(user=actor.user_id) if actor.user_id else Q()
    found = Entry.objects.filter(within(actor, Right.READ_RECORDS) | own).select_related("station", "unit")
    for word in search.split():
        found = found.filter(Q(text__icontains=word) | Q(who__icontains=word))
    filters = {"topic": topic, "station__number": station, "unit__designator": unit, "at__gte": since, "at__lt": until}
    return found.filter(**{name: value for name, value in filters.items() if value})


def inbox(actor: Actor) -> QuerySet[Delivery]:
    return Delivery.objects.filter(user=actor.user_id).select_related("notice")


def unread(actor: Actor) -> QuerySet[Delivery]:
    return inbox(actor).filter(acknowledged_at=None)
