"""The travel time from every station to every box, kept in memory until one of them changes."""

import threading
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
from django.db import connection
from django.db.models import Count, Sum
from numpy.typing import NDArray

from dispatchcore.department.models import Station
from dispatchcore.geography.models import Listing
from dispatchcore.rules.dispatch import travel

Row = tuple[Any, ...]
Floats = NDArray[np.floating[Any]]


@dataclass(frozen=True, eq=False)
class Grid:
    stations: list[Row]  # id, number, latitude, longitude
    boxes: list[Row]  # the same, and demand
    seconds: Floats  # a row for each station; infinite where neither a listing nor a position tells

    @cached_property
    def row_of(self) -> dict[int, int]:
        return {station[0]: row for row, station in enumerate(self.stations)}

    @cached_property
    def column_of(self) -> dict[int, int]:
        return {box[0]: column for column, box in enumerate(self.boxes)}

    @cached_property
    def imported_demand(self) -> Floats:
        """A box with no figure counts as an average one. With no figures at all, every box counts alike."""
        figures = np.array([box[4] for box in self.boxes], dtype=float)
        if not np.nansum(figures):
            return np.ones(len(figures))
        return np.where(np.isnan(figures), np.nanmean(figures), figures)

    @cached_property
    def _drives(self) -> Floats:
        return _estimates(self.stations, self.stations)

    def number(self, station: int) -> str:
        return str(self.stations[self.row_of[station]][1])

    def drives_from(self, station: int) -> Floats:
        """To each station. Where one has no position, it is by way of the box that is nearest both."""
        row = self.row_of[station]
        drives: Floats = self._drives[row].astype(float)
        if (unknown := np.isinf(drives)).any():
            drives[unknown] = (self.seconds[unknown] + self.seconds[row]).min(axis=1, initial=np.inf)
        return drives


_lock = threading.Lock()
_kept: dict[Any, Grid] = {}


def grid() -> Grid:
    stations = list(Station.objects.filter(on_roster=True).values_list("pk", "number", "latitude", "longitude"))
    with connection.cursor() as cursor:  # plain SQL: there may be tens of thousands
        cursor.execute("SELECT id, number, latitude, longitude, demand FROM geography_box ORDER BY id")
        boxes = cursor.fetchall()
    marks = tuple(Listing.objects.filter(ends=None).aggregate(Count("pk"), Sum("mark")).values())
    with _lock:
        kept = _kept.get(marks)
        if kept is None or kept.stations != stations or kept.boxes != boxes:
            kept = _built(stations, boxes)
            _kept.clear()
            _kept[marks] = kept
        return kept


def _built(stations: list[Row], boxes: list[Row]) -> Grid:
    built = Grid(stations, boxes, _estimates(stations, boxes))
    row_of, column_of = built.row_of, built.column_of
    for box, entries in Listing.objects.filter(ends=None).values_list("box_id", "entries").iterator():
        listed = [entry for entry in entries if entry[0] in row_of]
        times = [travel.seconds_for(miles) if seconds is None else seconds for _, miles, seconds, _ in listed]
        if box in column_of:
            built.seconds[[row_of[entry[0]] for entry in listed], column_of[box]] = times
    return built


def _estimates(origins: list[Row], places: list[Row]) -> Floats:
    """`travel.estimated`, for whole rows at a time."""
    to_latitude, to_longitude = np.radians(np.array([row[2:4] for row in places], dtype=float).reshape(-1, 2)).T
    seconds = np.empty((len(origins), len(places)), dtype=np.float32)
    for row, origin in enumerate(origins):
        latitude, longitude = np.radians(np.array(origin[2:4], dtype=float))
        across = np.cos(latitude) * np.cos(to_latitude) * np.sin((to_longitude - longitude) / 2) ** 2
        chord = np.minimum(1, np.sqrt(np.sin((to_latitude - latitude) / 2) ** 2 + across))
        miles = travel.ROAD_FACTOR * 2 * travel.EARTH_RADIUS_MILES * np.arcsin(chord)
        seconds[row] = np.round(travel.START_SECONDS + travel.SECONDS_A_MILE * miles, 1)
    return np.where(np.isnan(seconds), np.inf, seconds)
