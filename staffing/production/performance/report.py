"""The figures of a measure, whole and in groups."""

from collections.abc import Collection, Mapping
from dataclasses import dataclass, field
from datetime import UTC, datetime
from typing import Any

import numpy as np

from dispatchcore.department.models import Station
from dispatchcore.rules.wording import natural
from staffing.production.hours.report import Scope
from staffing.production.performance.measures import Array, Responses

GROUPINGS = {"station": "Station", "unit": "Unit", "call_type": "Call type", "hour": "Hour"}
NO_STATION = "Not on the roster"
HEADINGS = ["name", "count", "p90", "within", "judged", "share_within", "missing", "left_out"]


@dataclass(frozen=True)
class Figures:
    name: str
    count: int
    p90: float | None
    within: int
    judged: int  # those that have a limit
    missing: int  # those with no time at all
    left_out: dict[str, int] = field(default_factory=dict)

    @property
    def share_within(self) -> float | None:
        return self.within / self.judged if self.judged else None

    @property
    def all_left_out(self) -> int:
        return sum(self.left_out.values())

    def cells(self) -> list[Any]:
        share = None if self.share_within is None else round(self.share_within, 4)
        reasons = "; ".join(f"{count} {reason}" for reason, count in self.left_out.items())
        return [self.name, self.count, self.p90, self.within, self.judged, share, self.missing, reasons]


@dataclass(frozen=True)
class Narrowing:
    stations: Collection[int] | None = None
    unit: str = ""
    call_type: str = ""
    hour: int | None = None


def narrowing(asked: Mapping[str, Any]) -> Narrowing:
    places = Scope(station=asked.get("station", ""), battalion=asked.get("battalion", "")).of_stations()
    stations = list(Station.objects.filter(places).values_list("pk", flat=True)) if places else None
    return Narrowing(stations, asked.get("unit", ""), asked.get("call_type", ""), asked.get("hour"))


class Measure:
    def __init__(self, responses: Responses, name: str, only: Narrowing) -> None:
        samples, self.responses = responses.samples(name), responses
        kept = np.ones(len(samples.rows), dtype=bool)
        if only.stations is not None:
            kept &= np.isin(responses.station[samples.rows], list(only.stations))
        for wanted, names, column in (
            (only.unit, responses.unit_names, responses.unit),
            (only.call_type, responses.type_names, responses.call_type),
        ):
            if wanted:
                kept &= np.array([each.casefold() == wanted.casefold() for each in names], dtype=bool)[
                    column[samples.rows]
                ]
        if only.hour is not None:
            kept &= responses.hour[samples.rows] == only.hour
        self.rows, self.seconds, self.limits = samples.rows[kept], samples.seconds[kept], samples.limits[kept]
        self.left_out = {reason: where[kept] for reason, where in samples.left_out.items()}
        measured = np.flatnonzero(~np.any(list(self.left_out.values()), axis=0))
        self.ranked = measured[np.argsort(self.seconds[measured])]

    def whole(self) -> Figures:
        found = self._grouped(np.zeros(len(self.rows), dtype=int), ["All"])
        return found[0] if found else Figures("All", 0, None, 0, 0, 0)

    def by(self, grouping: str) -> list[Figures]:
        responses = self.responses
        if grouping == "hour":
            return self._grouped(responses.hour[self.rows], [f"{hour:02}00" for hour in range(24)])
        if grouping == "station":
            numbers = dict(Station.objects.values_list("pk", "number"))
            places, labels = (
                responses.station,
                [numbers.get(pk, NO_STATION) for pk in range(max(numbers, default=0) + 1)],
            )
        elif grouping == "unit":
            places, labels = responses.unit, responses.unit_names
        else:
            places, labels = responses.call_type, responses.type_names
        names = sorted(set(labels), key=natural)
        place_of = {name: place for place, name in enumerate(names)}
        return self._grouped(np.array([place_of[label] for label in labels], dtype=int)[places[self.rows]], names)

    def slowest(self, count: int) -> list[dict[str, Any]]:
        responses = self.responses
        return [
            {
                "at": datetime.fromtimestamp(responses.dispatched[row], UTC),
                "unit": responses.unit_names[responses.unit[row]],
                "call_type": responses.type_names[responses.call_type[row]],
                "seconds": float(self.seconds[place]),
                "call": max(0, int(responses.rows["call"][row])),
            }
            for place in self.ranked[::-1][:count]
            for row in [self.rows[place]]
        ]

    def _grouped(self, group: Array, names: list[str]) -> list[Figures]:
        def counts(where: Array) -> list[int]:
            return list(np.bincount(group[where], minlength=len(names)).tolist())

        ranked = self.ranked
        in_groups = ranked[np.argsort(group[ranked].astype(np.min_scalar_type(len(names))), kind="stable")]
        measured, within = counts(ranked), counts(ranked[self.seconds[ranked] <= self.limits[ranked]])
        judged, missing = counts(ranked[~np.isnan(self.limits[ranked])]), counts(np.isnan(self.seconds))
        reasons = {reason: counts(where) for reason, where in self.left_out.items()}
        found, before = [], 0
        for place, (name, count) in enumerate(zip(names, measured, strict=True)):
            left_out = {reason: each[place] for reason, each in reasons.items() if each[place]}
            nearest_rank = -(-9 * count // 10)
            p90 = round(float(self.seconds[in_groups[before + nearest_rank - 1]]), 3) if count else None
            if count or left_out:
                found.append(Figures(name, count, p90, within[place], judged[place], missing[place], left_out))
            before += count
        return found
