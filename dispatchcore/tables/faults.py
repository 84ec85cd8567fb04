"""What is wrong with a file: where, why, and what to do about it."""

from collections.abc import Sequence
from dataclasses import dataclass

from dispatchcore.rules.refusals import BadInput
from dispatchcore.rules.wording import counted

MOST_FAULTS = 50


@dataclass(frozen=True)
class Fault:
    row: int  # as a spreadsheet numbers it
    column: str  # its letter and heading, or blank for the whole row
    cause: str

    def __str__(self) -> str:
        return f"Row {self.row}{f', column {self.column}' if self.column else ''}: {self.cause}"


class BadRows(BadInput):
    def __init__(self, faults: Sequence[Fault], *, more: bool = False) -> None:
        self.faults = sorted(faults, key=lambda fault: fault.row)
        found = f"more than {len(faults)} faults" if more else counted(len(faults), "fault")
        self.headline = f"The file has {found}, so nothing was imported."
        super().__init__("\n".join([self.headline, *map(str, self.faults)]), field="file")


class Unreadable(BadInput):
    """The fault is in the file as a whole."""

    def __init__(self, message: str) -> None:
        super().__init__(message, field="file")


class Undecided(BadInput):
    """The file can be read in several ways, and the person must say which. `field` names the option."""

    def __init__(self, message: str, *, field: str, choices: Sequence[str] = ()) -> None:
        super().__init__(message, field=field)
        self.choices = choices


class Faults:
    """Gathers faults so that all are told at once, and gives up on a file that has too many."""

    def __init__(self) -> None:
        self._found: list[Fault] = []

    def add(self, row: int, column: str, cause: str) -> None:
        if len(self._found) == MOST_FAULTS:
            raise BadRows(self._found, more=True)
        self._found.append(Fault(row, column, cause))

    def refuse_any(self) -> None:
        if self._found:
            raise BadRows(self._found)
