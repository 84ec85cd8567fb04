"""A rotation's shifts. They begin and end by the local clock, so one is 23 or 25 hours when the clocks change."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from datetime import UTC, date, datetime, time, timedelta, tzinfo

from dispatchcore.rules.refusals import BadInput

LONGEST_CYCLE = 84


@dataclass(frozen=True)
class Cycle:
    days: tuple[bool, ...]
    first_day: date
    starts: time
    ends: time  # the next day's, unless it is later than the start
    kelly_every: int = 0

    def works(self, day: date, kelly: int = 0) -> bool:
        """Of every `kelly_every` shifts, a member has off the one that their Kelly number names."""
        cycles, place = divmod((day - self.first_day).days, len(self.days))
        shift = cycles * sum(self.days) + sum(self.days[:place])
        return self.days[place] and not (self.kelly_every and shift % self.kelly_every + 1 == kelly)

    def shifts(self, first: date, last: date, zone: tzinfo, kelly: int = 0) -> Iterator[tuple[datetime, datetime]]:
        """Those that begin from the first day to the last."""
        for day in (first + timedelta(days=n) for n in range((last - first).days + 1)):
            if self.works(day, kelly):
                ends = datetime.combine(day + timedelta(days=self.ends <= self.starts), self.ends, zone)
                yield datetime.combine(day, self.starts, zone).astimezone(UTC), ends.astimezone(UTC)


def read_days(text: str) -> tuple[bool, ...]:
    marks = "".join(text.upper().split())
    if not re.fullmatch(rf"[X.-]{{1,{LONGEST_CYCLE}}}", marks) or "X" not in marks:
        raise BadInput(f"Write X for each day on and - for each day off, up to {LONGEST_CYCLE} days.", field="days")
    return tuple(mark == "X" for mark in marks)


def read_platoons(text: str) -> dict[str, int]:
    """From "A 0, B 1": how many days after the first day each platoon begins the cycle."""
    pairs = [re.fullmatch(r"\s*(\w{1,20})\s+([0-9]{1,2})\s*", part) for part in text.split(",") if part.strip()]
    platoons = {pair[1].upper(): int(pair[2]) for pair in pairs if pair}
    if len(platoons) < len(pairs):
        raise BadInput("Name each platoon once, with its days after the first day: A 0, B 1, C 2.", field="platoons")
    return platoons
