"""Station 823 with people on a schedule. The clock starts at 0600 on Tuesday 9 June."""

from datetime import datetime

from dispatchcore.department.models import Member
from dispatchcore.department.services import roster
from dispatchcore.rules.access import COMMAND_LINE, Role
from tests.county import SIGNED, ZONE, local

CREW = {"1": "officer emt", "2": "firefighter driver", "3": "firefighter emt", "4": "driver", "5": "emt"}


def at(text):
    """From "10 07:00", or a whole date and time."""
    return local(text if len(text) > 8 else f"2026-06-{text}").isoformat()


def clock_of(text):
    return f"{datetime.fromisoformat(text).astimezone(ZONE):%d %H:%M}"


class House:
    def __init__(self, county):
        self.county = county

    def hire(self, number, qualifications="officer driver emt", *, station="823", kind="career", **fields):
        """With an account named m and their number."""
        self.county.add_member(number, qualifications, station)
        member = self.change(number, kind=kind, **fields)
        user = self.county.add_user(f"m{number}", Role.MEMBER, station=member.station)
        user.member = member
        user.save()
        return member

    def change(self, number, **fields):
        member = Member.objects.get(id_number=number)
        for name, value in fields.items():
            setattr(member, name, value)
        roster.save(actor=COMMAND_LINE, rows=[member])
        return member

    def crew(self, starts="10 07:00", ends="11 07:00"):
        """Five who make it dedicated, with nobody to spare."""
        for number, qualifications in CREW.items():
            self.hire(number, qualifications)
        self.roster(" ".join(CREW), starts, ends)

    def roster(self, numbers, starts, ends, station="823", expect=200, **more):
        times = {"station": station, "starts": at(starts), "ends": at(ends), **more}
        return self.county.post("roster/", expect=expect, shifts=[{"id_number": n, **times} for n in numbers.split()])

    def place(self, number, rotation, platoon="", since="2026-01-01", **more):
        return self.county.post(
            "schedule/placements/", member=number, rotation=rotation, platoon=platoon, since=since, **more
        )

    def add(self, kind, number, starts, ends, by="station_officer", **more):
        return self.county.post(
            "schedule/periods/", by, member=number, kind=kind, starts=at(starts), ends=at(ends), **more
        )

    def lines(self, number, since, until):
        found = self.county.get("schedule/", member=number, **{"from": at(since), "to": at(until)})["results"]
        return [line for line in found if line["on_duty"]]

    def duty(self, number, since="09 06:00", until="20 07:00"):
        return [(clock_of(e["starts"]), clock_of(e["ends"]), e["station"]) for e in self.lines(number, since, until)]

    def periods(self, since="10 07:00", until="11 07:00", station="823"):
        return self.county.get("forecast/", station=station, **{"from": at(since), "to": at(until)})["periods"]

    def outlook(self, *args, **kwargs):
        return [(clock_of(each["starts"]), each["qualified"], each["model"]) for each in self.periods(*args, **kwargs)]

    def trade(self, asker, taker, starts="10 07:00", ends="11 07:00", steps="", **more):
        made = self.county.post("trades/", f"m{asker}", taker=taker, starts=at(starts), ends=at(ends), **more)
        for step in steps.split():
            made = self.county.post(
                f"trades/{made['id']}/{step}/", f"m{taker}" if step == "accept" else "station_officer"
            )
        return made

    def offer(self, needs, starts="10 07:00", ends="11 07:00", **more):
        period = {"station": "823", "starts": at(starts), "ends": at(ends)}
        return self.county.post("vacancies/", "battalion_chief", needs=needs.split(), **period, **more)

    def hours(self, day="2026-06-10"):
        return {row["id_number"]: row for row in self.county.get("schedule/hours/", day=day)["results"]}

    def name(self, numbers):
        return self.county.post("stations/823/staffing/", members=numbers.split(), **SIGNED)
