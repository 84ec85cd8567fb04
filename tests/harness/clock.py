"""One movable clock for several processes: a file that holds its distance from the real time."""

import mmap
import struct
from datetime import UTC, datetime, timedelta
from pathlib import Path
from zoneinfo import ZoneInfo

import time_machine

ZONE = ZoneInfo("America/New_York")
_NANOSECONDS = struct.Struct("q")


class Clock:
    """It keeps ticking. Move it only forwards while anything runs: beat would wait for the lost time to return."""

    def __init__(self, path: Path, start: str) -> None:
        self.path = path
        path.write_bytes(_NANOSECONDS.pack(0))
        self.move_to(start)

    def move_to(self, moment: str) -> None:
        """A time in the sample county's zone, such as "2026-06-09 07:00"."""
        self._set(datetime.fromisoformat(moment).replace(tzinfo=ZONE) - datetime.now(UTC))

    def advance(self, **delta: float) -> None:
        (ahead,) = _NANOSECONDS.unpack(self.path.read_bytes())
        self._set(timedelta(microseconds=ahead // 1000) + timedelta(**delta))

    def now(self) -> float:
        return datetime.now(UTC).timestamp() + int(_NANOSECONDS.unpack(self.path.read_bytes())[0]) / 1e9

    def _set(self, ahead: timedelta) -> None:
        with self.path.open("r+b") as file:  # in place, since it is mapped
            file.write(_NANOSECONDS.pack(ahead // timedelta(microseconds=1) * 1000))


def follow(path: Path) -> None:
    """Put this process and its forks on that clock. Each reading looks at the file, so a move takes effect at once."""
    with path.open("rb") as file:
        shared = mmap.mmap(file.fileno(), 0, access=mmap.ACCESS_READ)
    traveller = time_machine.travel(0).start()
    real_time = time_machine.escape_hatch.time.time_ns
    traveller.time_ns = lambda: real_time() + _NANOSECONDS.unpack_from(shared)[0]  # type: ignore[method-assign]
