"""Which of a CAD export's headings is which column: by its words, and for a time by its values too."""

import re
from collections.abc import Mapping, Sequence
from itertools import pairwise
from statistics import median

from dispatchcore.rules.refusals import BadInput
from dispatchcore.rules.wording import listed
from dispatchcore.tables.cells import quoted
from dispatchcore.tables.faults import Undecided
from dispatchcore.tables.moments import BLANK, NO_DATE, Moments

Places = dict[str, int]
LABELS = {
    "unit": "Unit",
    "dispatched": "Dispatched",
    "incident": "Incident number",
    "call_type": "Call type",
    "en_route": "En route",
    "on_scene": "On scene",
    "cleared": "Cleared",
    "date": "Date, where times have none",
}
TIMES = ("dispatched", "en_route", "on_scene", "cleared")
REQUIRED = ("unit", "dispatched")

_ID = "(number|num|nbr|no|nr|id|identifier|code|key)"
# For each column, its headings from the likeliest down.
_NAMES = {
    "unit": [
        f"(responding|cad|assigned|dispatched|response)?unit({_ID}|name|designator|callsign)?|designator",
        f"(radio)?callsign|radio(name|id)|(apparatus|app|resource|vehicle|veh|appliance)({_ID}|name|callsign)?",
        f"units|(rig|company|truck|engine|ambulance|pump)({_ID}|name)?",
    ],
    "incident": [
        f"(incident|inc){_ID}|incident",
        f"(cad|master|fire|ems|agency|nfirs)+(incident|inc|event|call)?{_ID}|(cad|master)(incident|event)",
        f"(event|call|run|alarm|case|job|report|cfs){_ID}?",
        f"(response|dispatch|sequence){_ID}",
    ],
    "call_type": [
        "calltype|typeofcall",
        "(incident|inc|event|call|run|alarm|dispatch)type(code)?|(call|incident)?(nature|problem)(ofcall|code)?",
        "final(incident|event|call)?(type|nature|problem)(code)?",
        r"(initial|cad|dispatch|original)?(incident|event|call)?(type|nature|problem)(code|desc\w*|name)?",
        r"(chief)?complaint|(call|incident|event)(desc\w*|category|group|class\w*)|determinant(code)?",
    ],
    "dispatched": [
        "dispatch(ed)?|disp|dsp|dsptch",
        "mobili[sz](ed|ation)|notified(bydispatch)?|notify|notification",
        "assign(ed|ment)?|toned?(out)?|tones|paged?|alert(ed)?|sent",
        "alarm(ed)?|alm",
    ],
    "en_route": [
        "[eio]nroute(toscene)?|enrt|enr|route",
        "respond(ing|ed)?|response|resp",
        "mobile|roll(ing|ed|out)|turn(ed)?out|out|depart(ed|ure)?|on(the)?way|underway",
    ],
    "on_scene": [
        r"(arriv\w*)?(on|at)?scene(arriv\w*)?|onscn|onsite|onlocation",
        r"arriv(e|ed|al)|arr|arv|attend(ed|ance)",
    ],
    "cleared": [
        "clear(ed)?(scene)?|clr",
        "avail(able)?|(back)?inservice|inserv|released?",
        "left(scene)?",
        "return(ed)?|completed?|closed?|end(ed)?|inquarters",
    ],
    "date": ["dispatch(ed)?|disp|mobili[sz]ed", "alarm|alm", "|(of)?(call|incident|inc|event|run|response)"],
}
_ABOUT_TIME = re.compile(
    r"timestamp|dateandtime|date|time|dttm|dtm|dt$|^dt|tm$|ts$|unit|apparatus|resource|local|utc|at$"
)
_SOMETHING_ELSE = re.compile(r"first|last|1st|hosp|dest|patient|transport|stag|received|entry|queue|creat|updat|center")


def rank(name: str, heading: str) -> tuple[int, bool] | None:
    """Less is likelier. A unit's own time goes before the call's."""
    words = re.findall(r"[A-Z]?[a-z]+|[A-Z]+(?![a-z])|\d+|#", re.sub(r"\(.*?\)|\[.*?\]", "", heading[:100]))
    words = ["number" if word == "#" else word.lower() for word in words]
    whole, patterns, timed = "".join(words), _NAMES[name], name in (*TIMES, "date")
    if whole == name.replace("_", ""):
        return -1, False
    cores = [_ABOUT_TIME.sub("", whole) if timed else whole]
    if name in TIMES and not _SOMETHING_ELSE.search(whole):
        cores += [*words, *(a + b for a, b in pairwise(words))]
    found = [
        place + len(patterns) * bool(loosely)
        for loosely, core in enumerate(cores)
        for place, pattern in enumerate(patterns)
        if whole and re.fullmatch(pattern, core)
    ]
    return (min(found), timed and "unit" not in whole) if found else None


def likeness(row: Sequence[str]) -> int:
    """How much a row looks like the headings."""
    cells = [cell for cell in row[:300] if not any(map(str.isdigit, cell[-2:]))]
    return sum(any(rank(name, cell) for cell in cells) for name in (*REQUIRED, "incident", "en_route", "on_scene"))


def recognise(headings: list[str], sample: list[list[str]], chosen: Mapping[str, str]) -> tuple[Places, dict[str, str]]:
    """The place of each column found, and a question for each that could be either of two."""
    if unknown := sorted(set(chosen) - set(LABELS)):
        raise BadInput(f"There is no column {quoted(unknown[0])}. They are {listed(LABELS)}.", field="column")
    places = {name: _place_of(heading, headings) for name, heading in chosen.items() if heading}
    values, doubts = _Values(sample), {}
    for name in (name for name in LABELS if name not in chosen):
        ranks = {
            place: found
            for place, heading in enumerate(headings)
            if place not in places.values()
            and (found := rank(name, heading))
            and values.fit(name, place, found, places)
        }
        best = [place for place, found in ranks.items() if found == min(ranks.values())]
        if len({tuple(values.column(place)) for place in best}) > 1:
            doubts[name] = f"Either {listed((quoted(headings[place]) for place in best), 'or')} could be {name}."
        elif best:
            places[name] = best[0]
    return places, doubts


def require_settled(headings: list[str], sample: list[list[str]], places: Places, doubts: dict[str, str]) -> None:
    needed = [*REQUIRED, *["date"] * ("dispatched" in places and _Values(sample).lacks_dates(places["dispatched"]))]
    seen = listed(quoted(heading) for heading in headings[:40] if heading)
    missing = {name: f"No column was recognised as {name}, among {seen}." for name in needed if name not in places}
    for name, question in (missing | doubts).items():
        raise Undecided(f"{question} Name its heading, as {name}=HEADING.", field="column")


def _place_of(heading: str, headings: list[str]) -> int:
    for place, each in enumerate(headings):
        if each.casefold() == heading.strip().casefold():
            return place
    raise BadInput(f"The file has no heading {quoted(heading)}.", field="column")


class _Values:
    def __init__(self, sample: list[list[str]]) -> None:
        self.sample, self.moments = sample, Moments()

    def column(self, place: int) -> list[str]:
        return [row[place] if place < len(row) else "" for row in self.sample]

    def lacks_dates(self, place: int) -> bool:
        dates = [self.moments.parts(cell)[0] for cell in self.column(place)]
        return dates.count(NO_DATE) > sum(each > NO_DATE for each in dates)

    def fit(self, name: str, place: int, found: tuple[int, bool], places: Places) -> bool:
        filled = [cell for cell in self.column(place) if self.moments.parts(cell)[0] != BLANK]
        if name == "date":
            wanted = "dispatched" in places and self.lacks_dates(places["dispatched"])
            return wanted and 2 * sum(self.moments.parts(cell)[0] > NO_DATE for cell in filled) > len(filled)
        if name not in TIMES or found[0] < 0:
            return True
        if not filled:
            return found[0] < len(_NAMES[name])
        if 2 * sum(map(self.moments.has_clock, filled)) <= len(filled):
            return False
        return name == "dispatched" or not self.lacks_dates(place) or self._follows_dispatch(place, places)

    def _follows_dispatch(self, place: int, places: Places) -> bool:
        """A "Response Time" of 00:04:10 may be a length of time, and not a time of day."""
        if "dispatched" not in places:
            return False
        pairs = zip(self.column(places["dispatched"]), self.column(place), strict=True)
        both = [(a, b) for a, b in pairs if self.moments.has_clock(a) and self.moments.has_clock(b)]
        return (
            bool(both)
            and median((self.moments.parts(b)[1] - self.moments.parts(a)[1]) % 86400 for a, b in both) < 4 * 3600
        )
