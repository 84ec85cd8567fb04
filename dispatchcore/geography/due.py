"""A box's listing as people read it, and the boxes where two companies are close."""

from collections.abc import Collection, Iterator
from dataclasses import dataclass
from itertools import combinations

from dispatchcore.department.models import Station
from dispatchcore.department.selectors import department
from dispatchcore.geography import selectors
from dispatchcore.geography.models import Box
from dispatchcore.rules.listings import Entry, Source, mileage
from dispatchcore.rules.studies import Contender, margin


@dataclass(frozen=True)
class Due:
    place: int  # from 1
    station: Station
    entry: Entry

    @property
    def source(self) -> Source:
        return Source(self.entry.source)

    @property
    def contender(self) -> Contender:
        return Contender(self.station.number, self.place, self.entry.miles, self.station.mutual_aid)


@dataclass(frozen=True)
class Close:
    box: Box
    ahead: Due
    behind: Due
    apart: float

    @property
    def quicker_by(self) -> float:
        """How much sooner the company that is behind would arrive."""
        return round(self.ahead.entry.time - self.behind.entry.time, 1)


def due_at(box: Box) -> list[Due]:
    stations = Station.objects.filter(on_roster=True).in_bulk()
    listing = selectors.filled_out(box, selectors.listings([box]).get(box.pk, []), selectors.station_points())
    return [Due(place, stations[entry.station_id], entry) for place, entry in enumerate(listing, 1)]


def close_calls(*, first_due: bool = False, at: Collection[int] | None = None) -> list[Close]:
    """For each box, the pair with most to gain from a study. Estimates are too rough to count."""
    stations, neighbours = Station.objects.filter(on_roster=True).in_bulk(), selectors.mutual_aid()
    current, companies, found = selectors.listings(), department().alarm_companies, []

    def pairs(box: Box) -> Iterator[tuple[float, int, int, Entry, Entry, float]]:
        due = [entry for entry in current.get(box.pk, ()) if entry.station_id in stations][:companies]
        measured = [
            (n, each, mileage(each, neighbours)) for n, each in enumerate(due, 1) if each.source != Source.ESTIMATE
        ]
        limit = float(margin(box.inside_beltway))
        for (place, one, near), (later, other, far) in combinations(measured, 2):
            wanted = (at is None or one.station_id in at or other.station_id in at) and (place == 1 or not first_due)
            if wanted and (apart := round(abs(far - near), 6)) <= limit:
                yield other.time - one.time, place, later, one, other, apart

    for box in Box.objects.all():
        if best := min(pairs(box), default=None):
            _, place, later, one, other, apart = best
            ahead, behind = Due(place, stations[one.station_id], one), Due(later, stations[other.station_id], other)
            found.append(Close(box, ahead, behind, apart))
    return sorted(found, key=lambda each: -each.quicker_by)
