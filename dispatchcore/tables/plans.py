"""What an import would do."""

from collections.abc import Callable
from dataclasses import dataclass, field

from dispatchcore.rules.access import Actor
from dispatchcore.rules.wording import Labelled, listed
from dispatchcore.web.once import fingerprint_of


class Action(Labelled):
    RESTORED = "restored", "Back on the roster"
    CHANGED = "changed", "Changed"
    ADDED = "added", "Added"


@dataclass(frozen=True)
class Change:
    row: int
    action: Action
    subject: str
    details: str


@dataclass(kw_only=True)
class Plan:
    apply: Callable[[Actor], None] = lambda actor: None  # runs under the desk's lock, straight after the plan is made
    counts: dict[Action, int] = field(default_factory=lambda: dict.fromkeys(Action, 0))
    unchanged: int = 0
    changes: list[Change] = field(default_factory=list)  # a very large kind may count more than it lists
    notes: list[str] = field(default_factory=list)

    def add(self, change: Change) -> None:
        self.counts[change.action] += 1
        self.changes.append(change)

    @property
    def total(self) -> int:
        return sum(self.counts.values())

    @property
    def summary(self) -> str:
        added, changed, restored = (self.counts[each] for each in (Action.ADDED, Action.CHANGED, Action.RESTORED))
        back = [f"{restored:,} back on the roster"] if restored else []
        return listed([f"{added:,} added", f"{changed:,} changed", *back, f"{self.unchanged:,} unchanged"])

    @property
    def fingerprint(self) -> str:
        """Differs whenever the preview would."""
        return fingerprint_of([self.summary, self.notes, [vars(change) for change in self.changes]])
