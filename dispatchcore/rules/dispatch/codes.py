"""Determinant codes and addresses, in the one form in which they are compared."""

import re

_DETERMINANT = re.compile(r"0*(\d{1,3})(?:-?([EDCBAO])(?:-?0*(\d{1,2})(?:-?([A-Z]))?)?)?")
_SHORT = {
    "street": "st",
    "road": "rd",
    "avenue": "ave",
    "av": "ave",
    "boulevard": "blvd",
    "drive": "dr",
    "lane": "ln",
    "court": "ct",
    "place": "pl",
    "parkway": "pkwy",
    "highway": "hwy",
    "terrace": "ter",
    "circle": "cir",
    "north": "n",
    "south": "s",
    "east": "e",
    "west": "w",
}


def determinant_parts(text: str) -> list[str] | None:
    """ "06D01" and "6-d-1" are both protocol 6, level D, number 1 (GO 03-11 §I.E)."""
    found = _DETERMINANT.fullmatch(re.sub(r"\s+", "", text.upper()))
    return [part for part in found.groups() if part] if found else None


def determinant_keys(parts: list[str]) -> list[str]:
    """The code, then each broader one that it falls under."""
    return ["-".join(parts[:length]) for length in range(len(parts), 0, -1)]


def plain_address(text: str) -> str:
    return " ".join(_SHORT.get(word, word) for word in re.findall(r"\w+", text.casefold()))


def same_place(listed: str, called: str) -> bool:
    """A call to "12 Elm St, Apt 4" is at the listed "12 Elm Street"; one to "112 Elm St" is not."""
    return f" {plain_address(listed)} " in f" {plain_address(called)} "
