"""What must hold after anything at all, asked in plain SQL so that it owes nothing to the code under test."""

from collections import Counter
from datetime import UTC, datetime, time, timedelta
from itertools import groupby, pairwise
from zoneinfo import ZoneInfo

ZONE = ZoneInfo("America/New_York")


def moment(value):
    """SQLite keeps UTC with no offset."""
    if isinstance(value, str):
        value = datetime.fromisoformat(value)
    return value.replace(tzinfo=UTC) if isinstance(value, datetime) and not value.tzinfo else value


def broken(rows, since, swept):
    """`rows` runs a query. Every timer that was due by `swept` has had its chance."""
    return [*_history(rows), *_assignments(rows, since), *_failures(rows, since, swept), *_slots(rows, since, swept)]


def _timed(rows, sql):
    return [(key, *map(moment, times)) for key, *times in rows(sql)]


def _history(rows):
    for table, subject in (("status_statusperiod", "unit_id"), ("status_stationperiod", "station_id")):
        found = _timed(rows, f"SELECT {subject}, starts, ends FROM {table} ORDER BY {subject}, starts, id")
        for key, group in groupby(found, lambda row: row[0]):
            periods = list(group)
            if periods[-1][2] is not None or any(one[2] != following[1] for one, following in pairwise(periods)):
                yield f"{table} has a gap or an overlap for {key}"


def _assignments(rows, since):
    found = _timed(rows, "SELECT unit_id, dispatched_at, ended_at FROM incidents_unitresponse ORDER BY unit_id, id")
    for one, following in pairwise(row for row in found if row[2] is None or row[2] > since):
        if one[0] == following[0] and (one[2] is None or one[2] > following[1]):
            yield f"unit {one[0]} had two assignments at {following[1]}"
    yield from (
        f"unit {unit} shows available while it is assigned"
        for (unit,) in rows(
            "SELECT p.unit_id FROM status_statusperiod p JOIN incidents_unitresponse r ON r.unit_id = p.unit_id "
            "WHERE p.ends IS NULL AND r.ended_at IS NULL AND p.available"
        )
    )


def _failures(rows, since, swept):
    """A unit has failed if its time ran out before it responded or was taken off the call."""
    responses = _timed(
        rows,
        "SELECT r.id, fails_at, coalesce(responding_at, on_scene_at), ended_at, f.id FROM incidents_unitresponse r "
        "LEFT JOIN incidents_failure f ON f.response_id = r.id WHERE fails_at IS NOT NULL",
    )
    told = Counter(link for (link,) in rows("SELECT link FROM journal_notice WHERE substr(subject, 1, 4) = 'FTR:'"))
    for pk, fails_at, responded, ended, failure in responses:
        in_time = (responded and responded <= fails_at) or (ended and ended < fails_at)
        if since < fails_at <= swept and (
            bool(failure) == bool(in_time) or (failure and told[f"/failures/{failure}/"] != 1)
        ):
            yield f"response {pk}, due by {fails_at}, has the wrong number of FTRs, or of notices of one"


def _slots(rows, since, swept):
    made = Counter((str(day), slot) for day, slot in rows("SELECT day, slot FROM reports_announcement"))
    links = [link for (link,) in rows("SELECT link FROM journal_notice") if link.startswith("/announcements/")]
    yield from (f"{link} was told {count} times" for link, count in Counter(links).items() if count > 1)
    first = since.astimezone(ZONE).date()
    for day in (first + timedelta(days=n) for n in range((swept - since).days + 2)):
        for hour in (7, 15, 22):
            count = made[str(day), f"{hour:02}00"]
            if since < datetime.combine(day, time(hour), ZONE) <= swept and count != 1:
                yield f"{count} announcements for {day} at {hour:02}00"
