"""Turnout limits (GO 03-11 §II.G-I; SOP 300-05 §3), and the least crew that may respond (GO 03-11 §II.D, §II.F)."""

from dataclasses import dataclass
from datetime import datetime

from dispatchcore.rules.units import Category

EMS_ALERT_SECONDS = 180
# A deadline found later than this is history: its replacement is offered to the dispatcher, and not sent.
STALE_SECONDS = 300

_LEAST = {Category.SUPPRESSION: 3, Category.TRANSPORT: 2, Category.SECONDARY: 2, Category.TERTIARY: 2}


@dataclass(frozen=True)
class Limits:
    """Seconds from dispatch. A response at either limit is within it."""

    late_after: int
    fails_after: int
    holds: bool  # whether a failure places the unit UAS


PRINCE_GEORGES = Limits(60, 120, holds=True)


def baltimore(*, local_time: datetime, career: bool, emergency: bool, challenge_seconds: int) -> Limits:
    if not emergency:
        limit = 600
    elif career:
        limit = 45 if 7 <= local_time.hour < 23 else 90
    else:
        limit = 180
    return Limits(limit, limit + challenge_seconds, holds=False)


def least_crew(category: Category) -> int:
    return _LEAST.get(category, 1)


def why_too_few(category: Category, crew: int, *, in_support: bool) -> str:
    """Empty if a crew of this size may respond."""
    if crew >= least_crew(category) or (category is Category.TERTIARY and in_support):
        return ""
    if crew == 1:
        return "a driver-only response is not permitted (GO 03-11 §II.D)"
    return f"its minimum staffing is {_LEAST[category]} (GO 03-11 §II.F)"
