"""The sample county's battalions, stations, units, members and accounts."""

import math
import re
import string
from random import Random

from demo.names import BIRDS, PLACES, STREETS, TREES
from dispatchcore.department.models import Battalion, Member, RoleHeld, Station, Unit, User
from dispatchcore.department.selectors import types_by_prefix
from dispatchcore.department.services import accounts, roster
from dispatchcore.rules.access import Actor, Role
from dispatchcore.rules.units import prefix_of

GENERATOR = Actor(name="Sample generator", via="generator", trusted=True)

STATIONS, BATTALIONS, UNITS, MEMBERS = 45, 7, 250, 1500
OWN_STATION = "823"  # the one-click station officer's
SOUTH, NORTH, WEST, EAST = 38.76, 39.04, -77.00, -76.78

# GO 03-11 Attachment A
APPROVED_UNITS = (
    "MAB830 BT847 BT856 BT857 FB858 AB847 AB856 BD815 BD815B AU816 MCU800 FI815 F812 HC816 HSC841 HSC845 REHAB800 "
    "TN823 TN840 TN836 TR806 TS814 TS847 WR847 WR849 WR856 WR857 WS825 WS846 WS844"
).split()
COUNTY_UNITS = "MCS830 TN845 TN820 DC800 SO800 VSO800 FI815B SO816 FI815C EMS806 EMS825 EMS846".split()
_SEATS = (("officer", "emt"), ("driver", "emt"), ("driver",), ("emt",), ("emt",))


def build(rng: Random) -> None:
    battalions = [Battalion(number=str(number)) for number in range(1, BATTALIONS + 1)]
    roster.save(actor=GENERATOR, rows=battalions)
    stations = _stations(rng, battalions)
    roster.save(actor=GENERATOR, rows=stations)
    roster.save(actor=GENERATOR, rows=_units(rng, stations))
    roster.save(actor=GENERATOR, rows=_members(rng, stations))
    _accounts(next(station for station in stations if station.number == OWN_STATION))


def _number_in(designator: str) -> str:
    return re.sub(r"\D", "", designator)


def _stations(rng: Random, battalions: list[Battalion]) -> list[Station]:
    needed = {_number_in(designator) for designator in APPROVED_UNITS + COUNTY_UNITS}
    spare = [str(number) for number in range(801, 856) if str(number) not in needed]
    numbers = sorted(needed) + rng.sample(spare, STATIONS - len(needed))
    rng.shuffle(numbers)
    names = rng.sample([f"{tree} {place}" for tree in TREES if len(tree) < 8 for place in PLACES], STATIONS)
    columns = 5
    rows = math.ceil(STATIONS / columns)
    stations = []
    for index, number in enumerate(numbers):
        row, column = divmod(index, columns)
        column = columns - 1 - column if row % 2 else column  # back and forth, so that a battalion is neighbours
        stations.append(
            Station(
                number=number,
                name=names[index],
                battalion=battalions[index * BATTALIONS // STATIONS],
                address=f"{rng.randrange(100, 9900)} {rng.choice(TREES)} {rng.choice(STREETS)}",
                latitude=round(NORTH - (row + rng.uniform(0.25, 0.75)) * (NORTH - SOUTH) / rows, 5),
                longitude=round(WEST + (column + rng.uniform(0.25, 0.75)) * (EAST - WEST) / columns, 5),
                mutual_aid=index == columns - 1 and number != OWN_STATION,  # in the north-east corner
                staffing="combination" if number == OWN_STATION else rng.choices(Station.Staffing.values, (4, 2, 4))[0],
            )
        )
    return stations


def _units(rng: Random, stations: list[Station]) -> list[Unit]:
    by_number = {station.number: station for station in stations}
    placed = {designator: by_number[_number_in(designator)] for designator in APPROVED_UNITS + COUNTY_UNITS}
    for battalion in range(BATTALIONS):
        placed[f"BO88{battalion + 1}"] = stations[(2 * battalion + 1) * STATIONS // (2 * BATTALIONS)]
    for station in stations:
        if station.number == OWN_STATION:
            patterns = ["E{}", "E{}B", "TK{}", "A{}", "A{}B", "BR{}"]
        else:
            patterns = [
                rng.choices(["E{}", "PE{}", "E{}P", "RE{}", "ET{}"], (26, 8, 3, 5, 3))[0],
                rng.choices(["A{}", "PA{}"], (3, 2))[0],
                *rng.choices([["TK{}"], ["TW{}"], ["SQ{}"], []], (5, 2, 3, 5))[0],
            ]
        placed |= {pattern.format(station.number): station for pattern in patterns}
    while len(placed) < UNITS:
        station = rng.choice(stations)
        pattern = rng.choices(["E{}B", "A{}B", "MD{}", "BR{}", "MP{}", "UTV{}", "VC{}"], (9, 3, 3, 6, 1, 1, 2))[0]
        if station.number != OWN_STATION and sum(home is station for home in placed.values()) < 7:
            placed.setdefault(pattern.format(station.number), station)
    types = types_by_prefix()
    return [Unit(designator=name, station=home, type=types[prefix_of(name)]) for name, home in placed.items()]


def _members(rng: Random, stations: list[Station]) -> list[Member]:
    specialties = {
        station.pk: set(station.units.values_list("type__specialty", flat=True)) - {""} for station in stations
    }
    medics = set(Unit.objects.filter(type__code="MD").values_list("station", flat=True))
    members = []
    for index in range(MEMBERS):
        station = stations[index % STATIONS]
        seat, platoon = divmod(index // STATIONS, 4)
        # The first of each platoon make up its crews. A combination station has fewer of them, and day workers.
        paid = {
            "career": 7,
            "combination": 5 if station.number == OWN_STATION else 4 + index % STATIONS % 2,
            "volunteer": 0,
        }[station.staffing]
        days = bool(paid) and seat == paid and platoon < 2 and station.number != OWN_STATION
        career = seat < paid or days or station.staffing == "career"
        odds = {"firefighter": 0.94, "emt": 0.9, "driver": 0.4, "officer": 0.2, "als": 0.2 if career else 0.05}
        odds |= dict.fromkeys(sorted(specialties[station.pk]), 0.7)
        held = [word for word, chance in odds.items() if rng.random() < chance]
        if seat < len(_SEATS):
            held = ["firefighter", *_SEATS[seat], *(() if station.number == OWN_STATION else held)]
            held += ["als"] if seat == 3 and station.pk in medics else []
        members.append(
            Member(
                id_number=str(10001 + index),
                last_name=rng.choice(TREES + BIRDS),
                first_name=f"{rng.choice(string.ascii_uppercase)}.",
                station=station,
                kind="career" if career else "volunteer",
                platoon="Days" if days else "ABCD"[platoon] if career else "",
                qualifications=["firefighter", "probationary"] if seat > 5 and rng.random() < 0.15 else held,
            )
        )
    return members


def _accounts(own: Station) -> None:
    """One for each role, named for it. None has a password."""
    people = list(own.members.order_by("pk"))
    members = {
        Role.STATION_OFFICER: next(each for each in people if "officer" in each.qualifications),
        Role.MEMBER: next(each for each in people if "driver" in each.qualifications),
        Role.VOLUNTEER_CHIEF: next(each for each in people if each.kind == "volunteer" and each.person.counts),
    }
    for role in Role:
        user = User(username=role.value, full_name=f"{role.label} (sample)", member=members.get(role))
        accounts.save_account(actor=GENERATOR, user=user)
        battalion = own.battalion if role is Role.BATTALION_CHIEF else None
        held = RoleHeld(user=user, role=role, station=own if role in members else None, battalion=battalion)
        accounts.grant(actor=GENERATOR, held=held)
