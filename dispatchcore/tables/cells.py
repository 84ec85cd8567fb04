"""From what a person typed in a cell to a value. A reader raises BadInput with the cause and the fix."""

import re
import unicodedata
from collections.abc import Callable
from dataclasses import dataclass

from dispatchcore.rules.refusals import BadInput
from dispatchcore.rules.wording import listed

_UNSEEN = re.compile(r"\x1b\[[0-9;]*m|[\x00-\x08\x0e-\x1b\x7f-\x84\x86-\x9f\xad\u200b\u200e\u200f\u2060\ufeff]")
_DEFUSED = re.compile(r"^'[' ]*(?=[=+@-])")
_DASHES = str.maketrans(dict.fromkeys("\u2010\u2011\u2012\u2013\u2014\u2212", "-"))
_ERROR = re.compile(r"#(N/A|(DIV/0|VALUE|REF|NUM|NULL|SPILL|CALC|ERROR)!|NAME\?)|#{4,}")
_NO_VALUE = {"nan", "inf", "null", "none", "n/a"}  # as programs write them
_DECIMAL = re.compile(r"[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?", re.ASCII | re.IGNORECASE)


def tidy(text: str) -> str:
    """Drop stray spaces, unseen characters, and the apostrophe that an export puts before = + - and @."""
    if text.isascii() and text.isalnum():
        return text
    text = unicodedata.normalize("NFC", _UNSEEN.sub("", text)).replace("\u2019", "'")  # as a keyboard types it
    return _DEFUSED.sub("", " ".join(text.split()))


def quoted(text: str) -> str:
    return f"“{text if len(text) <= 40 else text[:39] + '…'}”"


def refuse_error(text: str) -> None:
    if _ERROR.fullmatch(text):
        raise BadInput(f"{quoted(text)} is a spreadsheet's error, not a value. Correct the cell.")


def code(text: str) -> str:
    """A number that is really a name: 0101 keeps its zero, and 801.0 is 801."""
    text = _plain(text)
    if text.casefold() in _NO_VALUE:
        raise BadInput(f"{quoted(text)} stands for a missing value. Write the value, or leave the cell blank.")
    if found := re.fullmatch(r"(\d)[.,](\d+)E\+(\d{1,3})", text, re.IGNORECASE):
        if len(found[2]) != int(found[3]):
            raise BadInput(
                f"A spreadsheet has rounded this to {quoted(text)}. Format the column as text and retype it."
            )
        return found[1] + found[2]
    if re.fullmatch(r"[1-9]\d{0,2}([, ]\d{3})+", text) and not re.fullmatch(r"\d+,000", text):
        return re.sub("[, ]", "", text)
    # Not 801.000, which may be thousands. The other two are how people make Excel keep a zero.
    found = re.fullmatch(r"""(\d+)[.,]00?|'(\d+)|="(\d+)\"""", text)
    return found[found.lastindex or 0] if found else text


def numbered(*nouns: str) -> Callable[[str], str]:
    """A code that may follow its noun: "Station 801", "Sta. #801" and "801" are the same."""
    noun = re.compile(rf"(?:{'|'.join(nouns)})(?:[ .:#]+(?:(?:no|number)\b[ .:#]*)?|(?=\d))|# ?", re.IGNORECASE)

    def read(text: str) -> str:
        found = noun.match(text)
        return code(text[found.end() :] or text if found else text)

    return read


def choice(**words: str) -> Callable[[str], str]:
    """Each keyword is a stored word, and its value lists that word's other spellings, with commas between."""
    known = {squeezed(other): word for word, others in words.items() for other in (word, *others.split(",")) if other}

    def read(text: str) -> str:
        if squeezed(text) not in known:
            raise BadInput(f"{quoted(text)} is not understood. Use {listed(words, 'or')}.")
        return known[squeezed(text)]

    return read


def yes_or_no(*, yes: str = "", no: str = "") -> Callable[[str], bool]:
    read = choice(yes=f"y, true, t, 1, x,{yes}", no=f"n, false, f, 0,{no}")
    return lambda text: read(text) == "yes"


def squeezed(text: str) -> str:
    return re.sub(r"[\W_]", "", _plain(text).casefold())


@dataclass(frozen=True)
class Number:
    """A point is a decimal point. A comma is whichever of a decimal or a thousands mark makes sense, if only one."""

    least: float
    most: float

    def __call__(self, text: str) -> float:
        readings = {float(reading) for reading in _readings(_plain(text)) if _DECIMAL.fullmatch(reading)}
        if not readings:
            raise BadInput(f"{quoted(text)} is not a number. Write digits, with a point for decimals.")
        fitting = sorted(reading for reading in readings if self.least <= reading <= self.most)
        if not fitting:
            raise BadInput(f"{quoted(text)} is out of range. Give a number from {self.least:,} to {self.most:,}.")
        if len(fitting) > 1:
            either = listed((f"{reading:g}" for reading in fitting), "or")
            raise BadInput(f"{quoted(text)} could be {either}. Write it as one of those.")
        return fitting[0]


@dataclass(frozen=True)
class Degrees(Number):
    """Also as maps print them: 76.95° W is -76.95."""

    hemispheres: str  # the positive one, then the negative

    def __call__(self, text: str) -> float:
        if found := re.fullmatch(rf"([\d.,]+) ?°? ?([{self.hemispheres}])", text.upper()):
            text = ("-" if found[2] == self.hemispheres[1] else "") + found[1]
        return super().__call__(text.removesuffix("°").strip() or text)


LATITUDE = Degrees(-90, 90, "NS")
LONGITUDE = Degrees(-180, 180, "EW")


def _plain(text: str) -> str:
    """Full-width digits and a word processor's dashes, as a keyboard types them."""
    return text if text.isascii() else unicodedata.normalize("NFKC", text).translate(_DASHES)


def _readings(text: str) -> list[str]:
    if "," not in text and " " not in text:
        return [text]
    readings = [text.replace(",", ".")]
    if re.fullmatch(r"[+-]?[1-9]\d{0,2}([, ]\d{3})+(\.\d+)?", text):
        readings.append(re.sub("[, ]", "", text))
    if re.fullmatch(r"[+-]?[1-9]\d{0,2}([. ]\d{3})+,\d+", text):
        readings.append(re.sub("[. ]", "", text).replace(",", "."))
    return readings
