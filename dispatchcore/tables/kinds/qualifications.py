"""A member's qualifications, from the words that rosters use for them."""

import re
from datetime import date

from dispatchcore.rules.people import Qualification
from dispatchcore.rules.refusals import BadInput
from dispatchcore.rules.wording import listed
from dispatchcore.tables.cells import quoted

# Ranks are left out on purpose: a rank does not say what its holder is cleared to do.
_SYNONYMS = {
    Qualification.FIREFIGHTER: "ff, fire fighter, ff1, ff2, ffi, ffii, ff 1, ff 2, ff i, ff ii, "
    "firefighter 1, firefighter 2, firefighter i, firefighter ii",
    Qualification.DRIVER: "operator, driver operator, apparatus operator",
    Qualification.OFFICER: "fire officer, company officer, line officer",
    Qualification.EMT: "emtb, emt b, emt basic, bls",
    Qualification.ALS: "als clinician, als provider, paramedic, medic, emtp, emt p, nrp",
    Qualification.PROBATIONARY: "probation, probationer, probie",
    Qualification.HAZMAT: "haz mat, hazmat tech, hazmat technician, hazardous materials",
    Qualification.TECHNICAL_RESCUE: "technical rescue, technicalrescue, tech rescue",
    Qualification.BOAT: "boat operator",
}
_MEANINGS = {
    tuple(phrase.split()): qualification
    for qualification, others in _SYNONYMS.items()
    for phrase in (qualification.value, *others.split(","))
}


def qualifications(text: str) -> tuple[str, ...]:
    if text.casefold() in ("none", "n/a", "-"):
        return ()
    held = set()
    for part in re.split(r"[,;/|+&]|\band\b", text.casefold().replace(".", "").replace("fire fighter", "firefighter")):
        words = tuple(re.findall(r"[^\s_\-\u2013()\[\]'\"]+", part))
        while words:
            phrase = next((words[:length] for length in (2, 1) if words[:length] in _MEANINGS), None)
            if phrase is None:
                raise BadInput(f"{quoted(words[0])} is not a qualification. Use {listed(Qualification, 'or')}.")
            held.add(_MEANINGS[phrase])
            words = words[len(phrase) :]
    return tuple(each.value for each in Qualification if each in held)


def expiry_dates(text: str) -> tuple[tuple[str, str], ...]:
    """Only ISO dates are taken, since one cell is too little to tell day from month."""
    *parts, rest = re.split(r"(\d{4}-\d\d-\d\d)", text)
    advice = "Write each qualification and then its date, like: emt 2027-03-31, driver 2028-01-15."
    found: dict[str, str] = {}
    for words, last in zip(parts[::2], parts[1::2], strict=True):
        try:
            date.fromisoformat(last)
        except ValueError:
            raise BadInput(f"{last} is not a date.") from None
        named = qualifications(words.strip(" ,;:="))
        if not named or any(found.setdefault(word, last) != last for word in named):
            raise BadInput(advice)
    if rest.strip(" ,;."):
        raise BadInput(advice)
    return tuple(sorted(found.items()))
