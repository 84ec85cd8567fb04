"""The order of a box's dispatch listing (GO 03-12)."""

from collections.abc import Collection, Iterable, Sequence
from dataclasses import dataclass
from itertools import pairwise
from typing import NamedTuple

from dispatchcore.rules.dispatch.travel import seconds_for
from dispatchcore.rules.studies import MUTUAL_AID_MILES
from dispatchcore.rules.wording import Labelled


class Source(Labelled):
    IMPORTED = "imported", "Imported"
    ROADS = "roads", "Roads"
    STUDY = "study", "Study"
    ESTIMATE = "estimate", "Estimate"


class Entry(NamedTuple):
    station_id: int
    miles: float  # by road, without the mutual-aid half mile
    seconds: float | None
    source: str = Source.IMPORTED.value

    @property
    def time(self) -> float:
        return seconds_for(self.miles) if self.seconds is None else self.seconds


@dataclass(frozen=True)
class Ruling:
    """A decided challenge: the order of its companies, and the figures that it gave any of them."""

    order: Sequence[int]
    entries: Sequence[Entry] = ()


def by_time(entries: Iterable[Entry]) -> list[Entry]:
    return sorted(entries, key=lambda entry: (entry.time, entry.miles, entry.station_id))


def by_mileage(entries: Iterable[Entry], mutual_aid: Collection[int]) -> list[Entry]:
    return sorted(entries, key=lambda entry: (mileage(entry, mutual_aid), entry.time, entry.station_id))


def mileage(entry: Entry, mutual_aid: Collection[int]) -> float:
    return round(entry.miles + MUTUAL_AID_MILES * (entry.station_id in mutual_aid), 6)


def under(ruling: Ruling, listing: Sequence[Entry], mutual_aid: Collection[int]) -> list[Entry]:
    """A company that was measured again takes its place by mileage. Then each moves up past those that it beat."""
    remeasured = {entry.station_id for entry in ruling.entries if entry not in listing}
    result = [entry for entry in listing if entry.station_id not in remeasured]
    for entry in (each for each in ruling.entries if each.station_id in remeasured):
        far = mileage(entry, mutual_aid)
        further = (place for place, other in enumerate(result) if mileage(other, mutual_aid) > far)
        result.insert(next(further, len(result)), entry)
    known = {entry.station_id: entry for entry in result}
    decided = [known[station] for station in ruling.order if station in known]
    for ahead, behind in reversed(list(pairwise(decided))):
        if result.index(ahead) > (place := result.index(behind)):
            result.remove(ahead)
            result.insert(place, ahead)
    return result


def sort_keys(listing: Sequence[Entry]) -> list[float]:
    """Times that rise in the listing's order, so that a unit on the radio can be placed among its stations."""
    times = [entry.time for entry in listing]
    keys = sorted(times)
    for place in range(1, len(keys)):
        # Stations that are equally far stay equal, and only those.
        keys[place] = keys[place - 1] if times[place] == times[place - 1] else max(keys[place], keys[place - 1] + 0.1)
    return keys
