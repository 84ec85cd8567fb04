"""Kinds of deadline, and how to set and clear them."""

from collections.abc import Callable
from dataclasses import dataclass
from datetime import UTC, datetime

from django.db.models import QuerySet

from dispatchcore.clock.models import Deadline

Handler = Callable[[Deadline, datetime], None]


@dataclass(frozen=True)
class Timer:
    kind: str
    handler: Handler
    rank: int

    def set(self, due_at: datetime, subject: object = "") -> None:
        """Setting the same deadline again does nothing, even after it has fired."""
        key = f"{self.kind}:{subject}:{due_at.astimezone(UTC).isoformat()}"
        deadline = Deadline(key=key, kind=self.kind, subject=str(subject), due_at=due_at, rank=self.rank)
        Deadline.objects.bulk_create([deadline], ignore_conflicts=True)

    def pending(self) -> QuerySet[Deadline]:
        return Deadline.objects.filter(kind=self.kind, fired_at=None)

    def clear(self, subject: object) -> None:
        self.pending().filter(subject=str(subject)).delete()


TIMERS: dict[str, Timer] = {}


def timer(kind: str, *, rank: int = 0) -> Callable[[Handler], Timer]:
    """Register a handler, which runs under the desk's lock. Of the deadlines due, a higher rank fires later."""

    def register(handler: Handler) -> Timer:
        TIMERS[kind] = Timer(kind, handler, rank)
        return TIMERS[kind]

    return register
