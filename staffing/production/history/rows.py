"""Splits a CAD export's lines. Its free text may hold stray quotation marks, which cost no row but their own."""

import csv
import re
from collections import deque
from collections.abc import Iterable, Iterator


def forgiving_rows(lines: Iterable[str], separator: str) -> Iterator[tuple[int, list[str]]]:
    """Each row with its number."""
    source, again, taken = iter(lines), deque[str](), list[str]()
    number, width, spaced = 0, 0, f"{separator} "

    def following(first: str) -> Iterator[str]:
        yield first
        while line := again.popleft() if again else next(source, ""):
            taken.append(line)
            yield line

    while line := again.popleft() if again else next(source, ""):
        number += 1
        if '"' not in line:
            row = line.rstrip("\r\n").split(separator)
            if spaced in line or line[0] == " ":
                row = [cell.lstrip(" ") for cell in row]
        else:
            taken.clear()
            try:
                row = next(csv.reader(following(line), delimiter=separator, skipinitialspace=True, strict=True))
                # Two stray marks can enclose whole rows, as if they were one value of several lines.
                stray = bool(taken) and all(len(_split(each, separator, width)) == width for each in (line, taken[0]))
            except csv.Error:
                stray = True
            if stray:
                again.extendleft(reversed(taken))
                yield number, _split(line, separator, width)
                continue
        width = len(row) if len(row) > 1 else width
        yield number, row


def _split(line: str, separator: str, width: int) -> list[str]:
    """One line alone. Only if that gives the usual width may a quoted value hold marks that are not doubled."""
    mark, ways = re.escape(separator), []
    for inside in (r'(?:[^"]|"")*+', ".{0,2000}?"):
        found = re.findall(rf' *+(?:"({inside})" *+|([^{mark}]*+)){mark}', line.rstrip("\r\n") + separator)
        ways.append([bare or quoted.replace('""', '"') for quoted, bare in found])
    return next((row for row in ways if len(row) == width), ways[0])
