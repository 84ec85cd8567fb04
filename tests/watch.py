"""A county to dispatch in, where each station's travel time to Box 0101 is given."""

from dispatchcore.department.models import Department, Unit
from dispatchcore.geography.models import Box
from dispatchcore.geography.services import publish_listings, save_boxes
from dispatchcore.rules.access import COMMAND_LINE
from dispatchcore.rules.listings import Entry

SPECIALTIES = ["hazmat", "technical_rescue", "boat"]


class Watch:
    """Wraps a `County`. Its own three stations are in no listing and have not reported, unless a test lists them."""

    def __init__(self, county):
        self.county, self._listings = county, {}
        self.box = self.add_box("0101")

    def add_box(self, number, **fields):
        box = Box(number=number, **fields)
        save_boxes(actor=COMMAND_LINE, boxes=[box])
        return box

    def list_station(self, number, seconds, box=None):
        entries = self._listings.setdefault(box or self.box, {})
        entries[number] = Entry(self.county.station(number).pk, seconds / 100, seconds)
        publish_listings(actor=COMMAND_LINE, listings={box or self.box: list(entries.values())})

    def station(self, seconds, units, heads=6, als=0, **fields):
        """Numbered for its first unit, in Battalion 1, and staffed."""
        number = "".join(filter(str.isdigit, units.split()[0]))
        self.county.add_station(number, units, "1", **fields)
        if seconds is not None:
            self.list_station(number, seconds)
        self.county.report(number, heads, als=als, specialties=SPECIALTIES)
        for unit in Unit.objects.filter(station__number=number, type__category="command"):
            self.county.set_status(unit.designator, "AIQ")

    def follow_baltimore(self):
        Department.objects.update(profile="baltimore")

    def recommend(self, call_type, **query):
        return self.county.get(
            "recommendation/", by="psc_dispatcher", **{"call_type": call_type, "box": "0101"} | query
        )

    def due(self, call_type, **query):
        return " ".join(unit["designator"] for unit in self.recommend(call_type, **query)["units"])

    def why(self, call_type, designator, **query):
        return {each["designator"]: each["reason"] for each in self.recommend(call_type, **query)["passed_over"]}[
            designator
        ]

    def dispatch(self, call_type, **fields):
        defaults = {"call_type": call_type, "box": "0101", "address": "12 Elm Street", "by": "psc_dispatcher"}
        answer = self.county.post("incidents/", **defaults | fields)
        return Call(self.county, answer["id"]) if "id" in answer else answer

    def failures(self, **query):
        return self.county.get("failures/", **query)["results"]

    def prompts(self, kind=None):
        return [each for each in self.county.get("prompts/")["results"] if kind in (None, each["kind"])]

    def said(self, kind=None):
        return [each["text"] for each in self.prompts(kind)]


class Call:
    def __init__(self, county, pk):
        self.county, self.pk = county, pk

    def read(self):
        return self.county.get(f"incidents/{self.pk}/")

    def states(self):
        return {unit["designator"]: unit["state"] for unit in self.read()["units"]}

    def remarks(self, flagged=True):
        return [each["text"] for each in self.read()["remarks"] if each["flagged"] or not flagged]

    def script(self):
        return self.read()["transmissions"][-1]["script"]

    def post(self, path, **fields):
        return self.county.post(f"incidents/{self.pk}/{path}/", **fields)

    def say(self, designator, state, **fields):
        return self.post(f"units/{designator}", state=state, **fields)

    def add(self, **fields):
        """The units that an addition sends."""
        before = set(self.states())
        self.post("additions", **fields)
        return " ".join(sorted(set(self.states()) - before))
