"""Small drawn maps. A place is (east, north) in miles from a corner, near enough the equator to be square."""

import math
from xml.sax.saxutils import quoteattr

from django.core.management import call_command

from dispatchcore.department.models import Station
from dispatchcore.geography.models import Box

MILES_A_DEGREE = 3958.8 * math.pi / 180


def position(place):
    return {"latitude": place[1] / MILES_A_DEGREE, "longitude": place[0] / MILES_A_DEGREE}


class Map:
    def __init__(self, county, folder):
        self.county, self.file, self._nodes, self._ways = county, folder / "map.osm", {}, []

    def road(self, *places, highway="primary", **tags):
        for place in places:
            self._nodes.setdefault(place, {})
        self._ways.append((places, {"highway": highway, "maxspeed": "30 mph", **tags}))
        return len(self._ways)

    def at(self, place, **tags):
        self._nodes[place] = tags

    def station(self, number, place, **fields):
        Station.objects.filter(number=number).update(**position(place), **fields)

    def box(self, place, number="0101", **fields):
        Box.objects.update_or_create(number=number, defaults=position(place) | fields)

    def xml(self):
        def tagged(tags):
            return "".join(f"<tag k={quoteattr(key)} v={quoteattr(value)}/>" for key, value in tags.items())

        ids = {place: number for number, place in enumerate(self._nodes, 1)}
        lines = ['<osm version="0.6">']
        for place, tags in self._nodes.items():
            latitude, longitude = position(place).values()
            lines.append(f'<node id="{ids[place]}" lat="{latitude:.7f}" lon="{longitude:.7f}">{tagged(tags)}</node>')
        for number, (places, tags) in enumerate(self._ways, 1):
            refs = "".join(f'<nd ref="{ids[place]}"/>' for place in places)
            lines.append(f'<way id="{number}">{refs}{tagged(tags)}</way>')
        return "\n".join([*lines, "</osm>"])

    def load(self):
        self.file.write_text(self.xml())
        call_command("import_roads", self.file)

    def build(self):
        self.load()
        call_command("build_listings")

    def listing(self, box="0101"):
        return {each["station"]: each for each in self.county.get(f"boxes/{box}/listing/")}

    def trip(self, station="823", box="0101"):
        found = self.listing(box)[station]
        return found["miles"], found["seconds"], found["origin"]
