import pytest

from dispatchcore.geography.models import Box
from dispatchcore.geography.services import publish_listings
from dispatchcore.rules.access import COMMAND_LINE
from dispatchcore.rules.listings import Entry
from tests.watch import SPECIALTIES


class Road:
    """Stations along one road. Each has a box of its number at its door, 60 s away, and a mile takes 100 s."""

    def __init__(self, watch):
        self.watch, self.county, self.miles = watch, watch.county, {}
        Box.objects.all().delete()

    def station(self, mile, units, demand, heads=3, als=0):
        number = "".join(filter(str.isdigit, units.split()[0]))
        station = self.county.add_station(number, units, "1")
        self.county.report(number, heads, als=als, specialties=SPECIALTIES)
        self.miles[station.pk, self.watch.add_box(number, demand=demand)] = mile
        listings = {
            box: [Entry(pk, abs(at - mile), 60 + 100 * abs(at - mile)) for (pk, _), at in self.miles.items()]
            for (_, box), mile in self.miles.items()
        }
        publish_listings(actor=COMMAND_LINE, listings=listings)

    def advice(self, **query):
        return self.county.get("transfers/recommendation/", **{"service": "engine", "max_moves": 3} | query)

    def moves(self, **query):
        return [(move["unit"], move["to_station"]) for move in self.advice(**query)["moves"]]

    def lose(self, designator):
        self.county.set_status(designator, "OOS", cause="apparatus")

    def send(self, unit, to, path="transfers/", **fields):
        answer = self.county.post(path, moves=[{"unit": unit, "to_station": to}], **{"consulted": "Alder"} | fields)
        return answer["transfers"][0] if "transfers" in answer else answer

    def say(self, transfer, state, **fields):
        return self.county.post(f"incidents/{transfer['incident']}/units/{transfer['unit']}/", state=state, **fields)

    def cover(self, unit, to, crew=3):
        transfer = self.send(unit, to)
        self.say(transfer, "responding", crew=crew)
        self.say(transfer, "on_scene")
        return transfer

    def read(self, transfer):
        return self.county.get(f"transfers/{transfer['id']}/")

    def told(self, name, about="ransfer"):
        return [notice.subject for notice in self.county.inbox(name) if about in notice.subject]


@pytest.fixture
def road(watch):
    return Road(watch)


@pytest.fixture
def town(road):
    """Station 1 has the town, and 2 and 3 are each too far from the others to help."""
    road.station(0, "E1", 70)
    road.station(10, "E2", 20)
    road.station(20, "E3", 10)
    return road
