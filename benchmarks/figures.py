from collections.abc import Sequence
from dataclasses import dataclass
from statistics import median


@dataclass(frozen=True)
class Figure:
    """The median of its samples, against a bar if it has one."""

    name: str
    samples: Sequence[float]
    unit: str = ""
    at_least: float | None = None
    under: float | None = None
    places: int = 0

    @property
    def missed(self) -> bool:
        value = median(self.samples)
        return (self.at_least is not None and value < self.at_least) or (self.under is not None and value >= self.under)

    def __str__(self) -> str:
        middle, low, high = (f"{pick(self.samples):.{self.places}f}" for pick in (median, min, max))
        bars = [f"{word} {bar:g}" for word, bar in (("at least", self.at_least), ("under", self.under)) if bar]
        verdict = f"bar: {' and '.join(bars)}, {'MISSED' if self.missed else 'met'}" if bars else ""
        return f"{self.name:<58}{middle:>6} {self.unit:<4}{f'({low} to {high})':<18}{verdict}".rstrip()
