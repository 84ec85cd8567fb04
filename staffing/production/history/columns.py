"""Which of a CAD export's headings is which column: by its words, and for a time by its values too."""

import re
from collections.abc import Mapping, Sequence
from functools import lru_cache
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from dispatchcore.rules.refusals import BadInput
from dispatchcore.rules.wording import listed
from dispatchcore.tables.cells import quoted
from dispatchcore.tables.faults import Undecided
from dispatchcore.tables.moments import BLANK, NO_DATE, Moments
from staffing.production.history.clocks import TimeColumn
from staffing.production.history.zones import Array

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
        "(ems|fire|cad|responding|response)*(unit|apparatus|resource|vehicle)+(radio)?(callsign|name|designator)",
        f"(ems|fire|cad|responding|response)*(unit|apparatus|resource|vehicle)+{_ID}?",
        f"units|(rig|company|truck|engine|ambulance|pump)({_ID}|name)?",
    ],
    "incident": [
        f"(incident|inc){_ID}|incident",
        f"(cad|master|fire|ems|agency|nfirs)+(incident|inc|event|call)?{_ID}|(cad|master)(incident|event)",
        rf"(?!related|parent|linked|dup|prev|prior|other|police|law)\w+incident{_ID}",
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
    r"timestamp|dateandtime|date|time|dttm|dtm|dt$|^dt|tm$|ts$|unit|apparatus|resource|local|utc|gmt|at$"
)
_SOMETHING_ELSE = re.compile(r"first|last|1st|hosp|dest|patient|transport|stag|received|entry|queue|creat|updat|center")
# Words that show a heading to be of some other step of the response.
_OTHER_STEP = {
    "dispatched": "ack|cancel",
    "en_route": "(depart|left|leav|from).*scene|scenedepart|fireout|outofserv|quarters|tostation|post",
    "on_scene": "route|depart|left|leav|clear|quarters|station|post",
}
_ASIDE = re.compile(r"\(.*?\)|\[.*?\]")
_OF_THE_UNIT = {"unit", "apparatus", "app", "resource", "vehicle", "veh"}
_IDLE = {"cad", "incident", "ems"}
_CALL_TIME = re.compile("(call|incident|inc|event|alarm|alm|of)*(received|recd|created?|entry|entered|dispatch(ed)?)?")
_ENOUGH_TO_OVERRULE = 5  # rows, against a heading that plainly says "en route"


class Rank(NamedTuple):
    """Less is likelier. A unit's own time goes before the call's, however plainly that is named."""

    maybe_the_calls: bool
    place: int
    names_no_unit: bool


def _words(heading: str) -> list[str]:
    words = re.findall(r"[A-Z]?[a-z]+|[A-Z]+(?![a-z])|\d+|#", _ASIDE.sub("", heading[:100]))
    return ["number" if word == "#" else word.lower() for word in words]


@lru_cache(2000)
def rank(name: str, heading: str) -> Rank | None:
    words = _words(heading)
    whole, patterns, timed = "".join(words), _NAMES[name], name in (*TIMES, "date")
    if name in TIMES and any(_SOMETHING_ELSE.search(aside.lower()) for aside in _ASIDE.findall(heading[:100])):
        return None
    if whole == name.replace("_", ""):
        return Rank(True, -1, False)
    own = timed and ("unit" in whole or bool(_OF_THE_UNIT & set(words)))
    plain = "".join(word for word in words if not own or word not in _OF_THE_UNIT | _IDLE)
    cores = [_ABOUT_TIME.sub("", plain) if timed else whole]
    if name in TIMES and not _SOMETHING_ELSE.search(whole) and not re.search(_OTHER_STEP.get(name, "^$"), whole):
        cores += [*words, *(a + b for a, b in pairwise(words))]
    found = [
        place + len(patterns) * bool(loosely)
        for loosely, core in enumerate(cores)
        for place, pattern in enumerate(patterns)
        if whole and re.fullmatch(pattern, core)
    ]
    if not found:
        return None
    sure = name == "dispatched" or min(found) < {"on_scene": 2, "en_route": 2}.get(name, 1)
    return Rank(not (own and sure), min(found), timed and not own)


def likeness(row: Sequence[str]) -> int:
    """How much a row looks like the headings."""
    cells = [cell for cell in row[:300] if not any(map(str.isdigit, cell[-2:]))]
    return sum(
        any(rank(name, cell[:100]) for cell in cells) for name in (*REQUIRED, "incident", "en_route", "on_scene")
    )


def recognise(headings: list[str], sample: list[list[str]], chosen: Mapping[str, str]) -> tuple[Places, dict[str, str]]:
    """The place of each column found, and a question for each that could be either of two."""
    if unknown := sorted(set(chosen) - set(LABELS)):
        raise BadInput(f"There is no column {quoted(unknown[0])}. They are {listed(LABELS)}.", field="column")
    places = {name: _place_of(heading, headings) for name, heading in chosen.items() if heading}
    values, doubts = _Values(headings, sample), {}
    # En route comes last, since it is checked against the times either side of it.
    for name in sorted((name for name in LABELS if name not in chosen), key=lambda name: name == "en_route"):
        ranks = {
            place: values.weighed(name, place, found)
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
    needed = [*REQUIRED, *["date"] * _Values(headings, sample).need_a_date(places)]
    seen = listed(quoted(heading) for heading in headings[:40] if heading)
    missing = {name: f"No column was recognised as {name}, among {seen}." for name in needed if name not in places}
    for name, question in (missing | doubts).items():
        raise Undecided(f"{question} Name its heading, as {name}=HEADING.", field="column")


def call_time(headings: list[str], sample: list[list[str]], places: Places) -> int | None:
    """Where the date is the call's, the column of its time of day. A dispatch may be on the day after."""
    values = _Values(headings, sample)
    if "date" not in places or re.search("disp|mobili|unit", headings[places["date"]], re.I):
        return None
    for place, heading in enumerate(headings):
        if place not in places.values() and _CALL_TIME.fullmatch(_ABOUT_TIME.sub("", "".join(_words(heading)))):
            waits = values.gaps(place, places["dispatched"])
            if len(waits) and 0 <= np.median(waits) < 1800:
                return place
    return None


def _place_of(heading: str, headings: list[str]) -> int:
    for place, each in enumerate(headings):
        if each.casefold() == heading.strip().casefold():
            return place
    raise BadInput(f"The file has no heading {quoted(heading)}.", field="column")


class _Values:
    def __init__(self, headings: list[str], sample: list[list[str]]) -> None:
        self.headings, self.sample, self.moments = headings, sample, Moments()
        self._times: dict[tuple[int, int | None], TimeColumn] = {}

    def column(self, place: int) -> list[str]:
        return [row[place] if place < len(row) else "" for row in self.sample]

    def times(self, place: int, beside: int | None = None) -> TimeColumn:
        if (place, beside) not in self._times:
            column = TimeColumn(self.moments, self.headings[place]).extend(self.column(place))
            self._times[place, beside] = column.settle(0 if beside is None else self.times(beside).most_digits)
        return self._times[place, beside]

    def need_a_date(self, places: Places) -> bool:
        return "dispatched" in places and self.times(places["dispatched"]).lacks_dates

    def gaps(self, earlier: int, later: int) -> Array:
        """Seconds from one time of day to the other, the shorter way round, in the rows that have both."""
        first, second = self.times(earlier, later), self.times(later, earlier)
        both = first.timed & second.timed & ~first.maybe_none & ~second.maybe_none
        return np.asarray((second.seconds - first.seconds + 43200)[both] % 86400 - 43200)

    def weighed(self, name: str, place: int, found: Rank) -> Rank:
        """A unit's column does not go first if it is empty, or may be a length of time."""
        if found.maybe_the_calls:
            return found
        times, guessed = self.times(place), found.place >= (1 if name == "en_route" else len(_NAMES[name]))
        doubtful = (times.which == BLANK).all() or (guessed and times.lacks_dates)
        return found._replace(maybe_the_calls=bool(doubtful))

    def fit(self, name: str, place: int, found: Rank, places: Places) -> bool:
        if name == "date":
            dates = np.array([self.moments.parts(cell)[0] for cell in self.column(place)])
            return self.need_a_date(places) and bool(2 * (dates > NO_DATE).sum() > (dates != BLANK).sum())
        if name not in TIMES or found.place < 0:
            return True
        sent = places.get("dispatched")
        times = self.times(place, sent)
        if not (filled := (times.which != BLANK).sum()):
            return found.place < len(_NAMES[name])
        if 2 * times.timed.sum() <= filled:
            return False
        if name == "en_route" and self._out_of_order(place, found, places):
            return False
        return name == "dispatched" or not times.lacks_dates or (sent is not None and self._follows(sent, place))

    def _follows(self, sent: int, place: int) -> bool:
        """A "Response Time" of 00:04:10, or of 45, may be a length of time, and not a time of day."""
        times, cells = self.times(place, sent), [cell for cell in self.column(place) if cell]
        if (
            times.in_digits
            and not self.times(sent).in_digits
            and 2 * sum(len(cell) > 2 for cell in cells) <= len(cells)
        ):
            return False
        gaps = self.gaps(sent, place)
        return bool(np.median(gaps % 86400) < 4 * 3600 if len(gaps) else times.maybe_none.any())

    def _out_of_order(self, place: int, found: Rank, places: Places) -> bool:
        """Whether it mostly falls before dispatch or after arrival."""
        pairs = ((places.get("dispatched"), place), (place, places.get("on_scene")))
        steps = [self.gaps(earlier, later) for earlier, later in pairs if earlier is not None and later is not None]
        enough = 1 if found.place else _ENOUGH_TO_OVERRULE
        return any(len(gaps) >= enough and 2 * (gaps < 0).sum() > len(gaps) for gaps in steps)
