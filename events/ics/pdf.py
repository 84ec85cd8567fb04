"""A plan as a PDF."""

from dataclasses import asdict, dataclass
from pathlib import Path

from dispatchcore.rules.units import tidy_designator
from dispatchcore.web.pdf import typeset
from events.ics.document import Document
from events.ics.sketch import sketch

_TEMPLATE = Path(__file__).with_name("typst") / "plan.typ"
_MAP_ON_ITS_PAGE, _MAP_IN_THE_BRIEFING = (528, 600), (528, 390)  # points


@dataclass(frozen=True)
class Stamp:
    """Which copy of the plan this is."""

    version: int = 0
    status: str = ""  # a sentence for the cover
    draft: bool = True
    superseded: bool = False
    number: str = ""  # the incident number
    prepared: tuple[str, str] = ("", "")  # date and time
    signed: bool = False


def render(document: Document, stamp: Stamp, *, briefing_only: bool = False) -> bytes:
    size = _MAP_IN_THE_BRIEFING if briefing_only else _MAP_ON_ITS_PAGE
    given = {
        "plan": document | {"bounds": None, "periods": [_with_branch_keys(each) for each in document["periods"]]},
        "stamp": asdict(stamp),
        "sketch": sketch(document["bounds"], document["stations"], *size),
        "briefing_only": briefing_only,
    }
    return typeset(_TEMPLATE, given)


def _with_branch_keys(period: Document) -> Document:
    """The ICS-203 puts each division under its branch, however the branch's name was typed."""
    keyed = {
        name: [row | {"key": tidy_designator(row["branch"])} for row in period["203"][name]]
        for name in ("branches", "divisions")
    }
    return period | {"203": period["203"] | keyed}
