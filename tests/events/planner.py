"""Short ways to take an event along its path through the API."""

from dispatchcore.department.models import Station
from tests.county import local

# The clock stands at 0600 on Tuesday 9 June. The fair is on the Saturday of the next week.
STARTS, ENDS = "2026-06-20 10:00", "2026-06-20 18:00"
SQUARE = {"type": "Polygon", "coordinates": [[[-76.91, 38.89], [-76.89, 38.89], [-76.89, 38.91], [-76.91, 38.91]]]}
FOUR = "E823 A823 E850 A850"


def at(text):
    return local(text).isoformat()


class Planner:
    """Stations 823 and 850 are staffed and listed. Box 0101 has no point, 0202 is inside the square, 0303 is not."""

    def __init__(self, watch):
        self.watch, self.county = watch, watch.county
        boxes = [watch.box, watch.add_box("0202", latitude=38.9, longitude=-76.9)]
        boxes.append(watch.add_box("0303", latitude=38.7, longitude=-76.9))
        for number, seconds, latitude in (("823", 100, 38.92), ("850", 200, 38.93), ("801", 300, 39.2)):
            Station.objects.filter(number=number).update(latitude=latitude, longitude=-76.9)
            self.county.report(number, 6)
            for box in boxes:
                watch.list_station(number, seconds, box)
        self.county.clear_inboxes()

    def draft(self, units="E823 A823", by="command_officer", starts=STARTS, ends=ENDS, **fields):
        usual = {"name": "Fair", "location": "Fairground", "contact": "555-0100", "description": "A crowd"}
        given = usual | {"starts": at(starts), "ends": at(ends), "units": units.split(), "bounds": SQUARE} | fields
        return Booking(self.county, self.county.post("events/", by=by, **given)["id"], by)

    def requested(self, *args, **fields):
        event = self.draft(*args, **fields)
        event.post("submit")
        return event

    def approved(self, *args, **fields):
        event = self.requested(*args, **fields)
        event.post("approve", by="duty_chief")
        return event

    def supported(self, units=FOUR, **fields):
        event = self.requested(units, **fields)
        event.post("approve", by="esc", duty_chief="duty_chief")
        return event

    def planned(self, units=FOUR, **fields):
        event = self.supported(units, **fields)
        event.write_plan()
        event.post("iap/1/submit")
        event.post("iap/1/approve", by="duty_chief")
        return event

    def running(self, units="E823 A823", **fields):
        event = self.planned(units, **fields) if len(units.split()) > 3 else self.approved(units, **fields)
        self.county.go_to(STARTS)
        event.post("confirm", by="psc_dispatcher")
        return event

    def subjects(self, name):
        return [notice.subject for notice in self.county.inbox(name) if notice.link.startswith("/events/")]

    def calendar(self):
        return self.county.get("calendar/")["results"]


class Booking:
    def __init__(self, county, pk, owner):
        self.county, self.pk, self.owner = county, pk, owner

    def get(self, path="", **options):
        return self.county.get(f"events/{self.pk}/{path}", **{"by": self.owner} | options)

    def post(self, path, **fields):
        return self.county.post(f"events/{self.pk}/{path}/", **{"by": self.owner} | fields)

    def send(self, method, path="", *, expect=200, **data):
        response = getattr(self.county.api(self.owner), method)(f"/api/v1/events/{self.pk}/{path}", data)
        assert response.status_code == expect, response.content
        return response.json() if response.content else None

    def change(self, **fields):
        return self.send("patch", **fields)

    def state(self):
        return self.get()["state"]

    def write_plan(self, **forms):
        """A complete plan of one period, but for the forms given as f202 and so on."""
        draft = self.post("iap")
        period = draft["periods"][0] | {"202": {"objectives": "Be ready"}, "205": {"channels": [{"name": "Tac 7"}]}}
        period["204"][0] |= {"group": "Medical", "report_at": "0930"}
        period |= {name[1:]: form for name, form in forms.items()}
        return self.send("put", f"iap/{draft['number']}/", periods=[period])

    def units(self):
        return {each["designator"]: each for each in self.get("day/")["units"]}
