"""Small pieces of English that reasons, notices and announcements share."""

import re
from collections.abc import Iterable
from enum import StrEnum
from typing import Self


class Labelled(StrEnum):
    """A stored word with the label that people see."""

    label: str

    def __new__(cls, value: str, label: str = "") -> Self:
        member = str.__new__(cls, value)
        member._value_ = value
        member.label = label
        return member

    @classmethod
    def choices(cls) -> list[tuple[str, str]]:
        return [(member.value, member.label) for member in cls]


def listed(words: Iterable[str], joiner: str = "and") -> str:
    *first, last = list(words) or [""]
    return f"{', '.join(first)} {joiner} {last}" if first else last


def counted(number: int, noun: str) -> str:
    return f"{number} {noun}" if number == 1 else f"{number} {noun}s"


def named(noun: str, names: Iterable[str]) -> str:
    """As in "Station 801" or "Stations 801 and 805"."""
    names = list(names)
    return f"{noun}{'' if len(names) == 1 else 's'} {listed(names)}"


def natural(text: str) -> list[tuple[int, str]]:
    """A sort key that puts 9 before 10."""
    return [(len(part.lstrip("0")), part) if part.isdigit() else (99, part) for part in re.findall(r"\d+|\D+", text)]
