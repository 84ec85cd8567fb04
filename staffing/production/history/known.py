"""Which of a file's responses are new: not already imported, under any time zone, nor Watchdesk's own."""

from collections import Counter, defaultdict
from collections.abc import Iterator
from datetime import UTC, datetime
from functools import cache
from hashlib import blake2b
from typing import Any

import numpy as np

from dispatchcore.rules.units import tidy_designator
from staffing.production.history.reading import History
from staffing.production.models import HistoryImport
from staffing.production.performance import records
from staffing.production.performance.records import DAY, Record

BATCH = 4000
_ZONES_DIFFER_BY = 1800


class NewRows:
    """In order of time and a batch at a time, each with the share that is done. It counts them onto `made`."""

    def __init__(self, history: History, made: HistoryImport) -> None:
        self.history, self.made, self.in_another_zone = history, made, 0
        self._order = np.argsort(history.times[:, 0], kind="stable")
        self._sent, self._designator = history.times[self._order, 0], cache(tidy_designator)

    def __iter__(self) -> Iterator[tuple[float, list[tuple[Any, ...]]]]:
        made, (incidents, units, types) = self.made, self.history.names.values()
        unitless = Counter[str]()
        for start in range(0, len(self._order), BATCH):
            places, batch = self._order[start : start + BATCH], []
            times = self.history.times[places]
            since, until = float(times[0, 0]) - 1, float(times[-1, 0]) + 1
            near = _imported_near(since, until)
            stored, alike = {row.key: row for row in near}, None
            own = {(row.unit, int(row.dispatched)) for row in records.own(since, until)}
            for place, moments in zip(places.tolist(), np.where(np.isnan(times), None, times).tolist(), strict=True):  # type: ignore[call-overload]
                incident, unit, values = incidents[place], self._designator(units[place]), (types[place], *moments[1:])
                name, nth = f"{incident}\n{unit}\n{moments[0]}", 1
                if not unit:  # one call may have several such rows, and those are different responses
                    nth = unitless[name] = unitless[name] + 1
                key = int.from_bytes(blake2b(f"{name}\n{nth}".encode(), digest_size=8).digest(), signed=True)
                before = stored.get(key)
                had = (before.call_type, before.en_route, before.on_scene, before.cleared) if before else None
                # An earlier export knows less.
                if (unit, int(moments[0])) in own or (had and (had == values or had.count(None) < values.count(None))):
                    made.known += 1
                    continue
                if near and not had:
                    alike = alike or self._by_likeness(near)
                    if any(self._is_shifted(row, moments) for row in alike.get((incident, unit), ())):
                        made.known, self.in_another_zone = made.known + 1, self.in_another_zone + 1
                        continue
                made.added, made.changed = made.added + (not had), made.changed + bool(had)
                batch.append((made.pk, key, incident, units[place], types[place], *moments))
            yield (start + len(places)) / len(self._order), batch

    def _by_likeness(self, near: list[Record]) -> dict[tuple[str, str], list[Record]]:
        found = defaultdict(list)
        for row in near:
            found[row.incident, self._designator(row.unit)].append(row)
        return found

    def _is_shifted(self, row: Record, moments: list[Any]) -> bool:
        """Whether a stored response of the same call and unit is this one, moved by the hours between two zones."""
        shift = round(moments[0] - row.dispatched, 3)
        if not 0 < abs(shift) < DAY or shift % _ZONES_DIFFER_BY:
            return False
        pairs = zip(moments[1:], (row.en_route, row.on_scene, row.cleared), strict=True)
        agree = [abs(ours - theirs - shift) < 0.01 for ours, theirs in pairs if ours and theirs]
        return all(agree) and (bool(row.incident and row.unit) or len(agree) > 1) and not self._is_in_the_file(row)

    def _is_in_the_file(self, row: Record) -> bool:
        incidents, units, _ = self.history.names.values()
        first, last = (np.searchsorted(self._sent, row.dispatched, side) for side in ("left", "right"))
        return any((incidents[place], units[place]) == (row.incident, row.unit) for place in self._order[first:last])


def _imported_near(since: float, until: float) -> list[Record]:
    first, last = (datetime.fromtimestamp(at, UTC) for at in (since - DAY, until + DAY))
    files = HistoryImport.objects.filter(withdrawn_at=None, first_at__lte=last, last_at__gte=first)
    return records.imported(since - DAY, until + DAY) if files.exclude(done_at=None).exists() else []
