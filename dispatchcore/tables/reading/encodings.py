"""From a text file's bytes to its text.

Unicode marks itself. The older code pages do not, and statistics cannot tell them apart from a few accented names. So
one is accepted only when every word that it gives could be a Western European word, and the person is told.
"""

import codecs
import re
from dataclasses import dataclass

from dispatchcore.rules.wording import listed
from dispatchcore.tables.cells import quoted
from dispatchcore.tables.faults import Undecided, Unreadable

ENCODINGS = {
    "utf-8": "UTF-8",
    "utf-16": "UTF-16",
    "cp1252": "Windows Western",
    "mac_roman": "Macintosh Western",
    "cp850": "MS-DOS Western",
    "cp1250": "Windows Central European",
    "cp1251": "Windows Cyrillic",
    "cp1254": "Windows Turkish",
    "cp932": "Japanese",
    "gb18030": "Simplified Chinese",
    "cp950": "Traditional Chinese",
    "cp949": "Korean",
}
_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",  # before UTF-16, whose mark it begins with
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
    codecs.BOM_UTF8: "utf-8",
}
_WESTERN = ("cp1252", "mac_roman", "cp850")  # what Excel's three plain CSV formats write
_ALPHABETS = [set(letters) for letters in ("áéíóúüñ", "àâçéèêëîïôùûüœ", "áâãàçéêíóôõú", "äöüßé", "àèéìòù", "åäæöøé")]
_PUNCTUATION = re.compile(
    r"\u2019(?=[A-Z]|s\b|\W|$)|(?<!\w)[\u2018“]|”(?!\w)|[\u2013\u2014](?![a-z])(?=.)|^[\u2013\u2014]$|(?<=\d)[°½]|\xa0"
)
_HIGH_WORD = re.compile(rb"(?<![^\x00-\x20,;|\"])[^\x00-\x20,;|\"\x80-\xff]*+[\x80-\xff][^\x00-\x20,;|\"]*+")
_WORDS_JUDGED = 2000


@dataclass(frozen=True)
class Decoded:
    text: str
    note: str = ""


def decode(content: bytes, encoding: str = "") -> Decoded:
    if known := evident_encoding(content):
        return Decoded(_decode_as(content, known))
    if re.search(rb"[\x01-\x08]", content[:1000]) or content.startswith(b"%PDF"):
        raise Unreadable("This is not a spreadsheet. Give a CSV file, or an Excel or OpenDocument workbook.")
    if encoding:
        return Decoded(_decode_as(content, encoding))
    try:
        return Decoded(content.decode())
    except UnicodeDecodeError:
        return _western(content)


def evident_encoding(content: bytes) -> str:
    return next((name for mark, name in _MARKS.items() if content.startswith(mark)), "") or _unmarked_utf16(content)


def _decode_as(content: bytes, encoding: str) -> str:
    try:
        text = content.decode(encoding)
        text.encode()  # a few codecs can give halves of characters, which cannot be stored
    except UnicodeDecodeError as error:
        line = len((content[: error.start].decode(encoding, "ignore") + ".").splitlines())
        cause = f"Line {line} has a character that is not {encoding} text. Retype it, or save the file as CSV UTF-8."
        raise Undecided(cause, field="encoding") from None
    except (LookupError, ValueError):
        cause = f"{quoted(encoding)} is not an encoding of this file. The usual ones are {listed(ENCODINGS)}."
        raise Undecided(cause, field="encoding") from None
    return text.removeprefix("\ufeff")


def _unmarked_utf16(content: bytes) -> str:
    head = content[:200]
    even, odd = head[::2].count(0), head[1::2].count(0)
    if max(even, odd) > len(head) / 4 and min(even, odd) < len(head) / 20:
        return "utf-16-le" if odd > even else "utf-16-be"
    return ""


def _western(content: bytes) -> Decoded:
    words = list(dict.fromkeys(_HIGH_WORD.findall(content)))[:_WORDS_JUDGED]
    if any(not word.decode(errors="ignore").isascii() and _is_utf8(word) for word in words):
        stray = next((word for word in words if not _is_utf8(word)), words[0])
        raise Undecided(
            f"The file mixes UTF-8 with another encoding: see {quoted(stray.decode(errors='replace'))} on line "
            f"{_line_of(content, stray)}. Retype it, and save the file as CSV UTF-8.",
            field="encoding",
        )
    sensible = [name for name in _WESTERN if all(_reads_well(word.decode(name, "replace")) for word in words)]
    if sensible[:1] == ["cp1252"] or len(sensible) == 1:
        name = sensible[0]
        note = f"Read as {ENCODINGS[name]} text ({name}). Check that {quoted(words[0].decode(name))} is right."
        return Decoded(_decode_as(content, name), note)
    odd = next(word for word in words if not _reads_well(word.decode("cp1252", "replace")))
    readings = (f"{quoted(odd.decode(name, 'replace'))} ({name})" for name in (*_WESTERN, "cp1250", "cp1251"))
    raise Undecided(
        f"The file's encoding cannot be told: line {_line_of(content, odd)} could say {listed(readings, 'or')}. "
        "Choose the encoding, or save the file as CSV UTF-8.",
        field="encoding",
    )


def _is_utf8(word: bytes) -> bool:
    return word.decode(errors="ignore").encode() == word


def _line_of(content: bytes, word: bytes) -> int:
    return len(content[: content.index(word) + 1].splitlines())


def _reads_well(text: str) -> bool:
    return all(_could_be_a_word(word) for word in re.split(r"[ -@\[-`{-~]", _PUNCTUATION.sub(" ", text)))


def _could_be_a_word(word: str) -> bool:
    accented = {letter for letter in word.lower() if not letter.isascii()}
    if not accented:
        return True
    return (
        any(accented <= alphabet for alphabet in _ALPHABETS)
        and not re.search(r"[^A-Za-z]{3}|^[^A-Za-z]{2}$", word)
        and (word.isupper() or word.islower() or re.sub(r"^(?:[A-Z][a-z]{1,2}(?=[A-Z]))+", "", word).istitle())
    )
