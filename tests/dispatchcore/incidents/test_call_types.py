"""Every call type and task force of GO 03-11 §III. The table is read from the order, not from the product."""

import re
from collections import Counter

import pytest
import time_machine
from django.db import transaction

from dispatchcore.incidents.lookups import dispatchable
from tests.county import County, local
from tests.watch import Watch

# The order's words for a slot, and the types of unit that its definitions let fill it.
SLOTS = {
    "E": ("Engine", "E"),
    "TK": ("Truck", "TK TW"),
    "TW": ("Tower", "TW"),
    "SQ": ("Rescue squad", "SQ"),
    "SS": ("Special service", "TK TW SQ"),
    "SUP": ("Suppression resource", "E TK TW SQ"),
    "PRI": ("Primary response unit", "E TK TW SQ A MD"),
    "A": ("BLS ambulance", "A"),
    "BLS": ("BLS transport", "A"),
    "ALST": ("ALS transport", "MD"),
    "ALS": ("ALS resource", "MD EMS"),
    "BC": ("Battalion Chief", "BO"),
    "DC": ("Duty Chief", "DC"),
    "EMSDO": ("EMS Duty Officer", "EMS"),
    "SO": ("Safety Officer", "SO"),
    "VSO": ("Volunteer Safety Officer", "VSO"),
    "FI": ("Fire Investigator", "FI"),
    "BR": ("Brush unit", "BR"),
    "AU": ("Air unit", "AU"),
    "REHAB": ("Rehab unit", "REHAB"),
    "TN": ("Tanker", "TN"),
    "WS": ("Water supply unit", "WS"),
    "HM": ("Primary hazmat unit", "HM"),
    "HS": ("Hazmat support unit", "HS"),
    "HAZ": ("Hazmat unit", "HM HS"),
    "TR": ("Technical rescue", "TR"),
    "TS": ("Technical support", "TS"),
    "TECH": ("Technical rescue or support", "TR TS"),
    "WR": ("Water rescue", "WR"),
    "FB": ("Fire boat", "FB"),
    "F": ("Foam unit", "F"),
    "BD": ("Bomb disposal unit", "BD"),
    "MCU": ("Mobile command unit", "MCU"),
    "MAB": ("Medical ambulance bus", "MAB"),
    "MCSU": ("Medical care support unit", "MCS"),
}
FLEET = "6E 6A 4MD 3TK 2SQ TW 2BO DC 2EMS SO VSO 2FI 2BR AU REHAB 4TN WS HM 2HS TR 2TS 4WR 2FB F BD MCU MAB MCS"

BOX = "4E 2TK SS BLS 2BC"
HIGH_RISE = "5E 3TK SS BLS 2BC"
RURAL = " WS E 4TN"
EXPLOSION = f"{BOX} TR 2TS HM HS 2FI BD EMSDO SO"
BOMB = "2FI BD MCU"

# Call type and circumstances | units | dispatched as | response | measures | whom to notify
ORDER = f"""
ALS0 | ALS | Medical Local | respond | als 8:59 |
ALS1 | ALS PRI | Medic Local | respond | first 8:59, als 8:59 |
ALS+ | ALS SUP | Medic Local | respond | first 8:59, als 8:59 |
ALS2 | 2ALS PRI | Medic Local | respond | first 4:59, als 8:59 |
NMR | BLS SUP | Medic Local | respond | first 8:59, als 8:59 |
BLS0 | A | Ambulance Local | proceed | |
BLS1 | BLS | Ambulance Local | respond | first 8:59 |
BLS1 roadway | BLS SUP | Ambulance Local | respond | first 8:59 |
BLS+ | BLS SUP | Ambulance Local | respond | first 8:59 |
BLS+ roadway | BLS SUP | Ambulance Local | respond | first 8:59 |
EMSTF | 2BLS ALST EMSDO BC | EMS Task Force | respond | |
MCITF | 4BLS 2ALST MCSU MAB SQ 2EMSDO SO BC | Mass Casualty Task Force | respond | |
OUTSID1 | E | Local Alarm | respond | |
OUTSID2 | E BLS | Local Alarm | respond | |
OUTSID3 | E BR | Local Alarm | respond | |
OUTSID3 class2 | E BR | Local Alarm | respond | |
OUTSID3 class3 | 2E 2BR TN BC | Local Alarm | respond | |
OUTSID3 class5 | 2E 2BR TN BC | Local Alarm | respond | |
OUTSID4 | E ALS | Local Alarm | respond | |
STRUCF1 | E SS | Local Alarm | respond | first 5:20 |
STRUCF1 N | E SS | Local Alarm | respond | first 5:20 |
STRUCF2 | 2E TK SS BC | Street Alarm | respond | first 5:20 |
STRUCF2 N | 2E TK SS BC TN | Street Alarm | respond | first 5:20 |
STRUCF3 | 2E TK SS BLS ALST BC | Street Alarm | respond | first 5:20 |
STRUCF3 R | 2E TK SS BLS ALST BC{RURAL} | Street Alarm | respond | first 5:20 |
STRUCF4 | {BOX} | Box Alarm | respond | first 5:20, 15ff 12:00 |
STRUCF4 N | {BOX}{RURAL} | Box Alarm | respond | first 5:20, 15ff 12:00 |
STRUCF4 R | {BOX}{RURAL} | Box Alarm | respond | first 5:20, 15ff 12:00 |
STRUCF5 | {BOX} ALST EMSDO SO | Box Alarm | respond | first 5:20, 15ff 12:00 |
STRUCF5 N | {BOX} ALST EMSDO SO{RURAL} | Box Alarm | respond | first 5:20, 15ff 12:00 |
STRUCF6 | {HIGH_RISE} | High Rise Box | respond | first 5:20, 15ff 12:00 |
STRUCF6 N | {HIGH_RISE}{RURAL} | High Rise Box | respond | first 5:20, 15ff 12:00 |
STRUCF7 | {HIGH_RISE} ALST SO EMSDO | High Rise Box | respond | first 5:20, 15ff 12:00 |
STRUCF7 R | {HIGH_RISE} ALST SO EMSDO{RURAL} | High Rise Box | respond | first 5:20, 15ff 12:00 |
EXPLOD | {EXPLOSION} | High Rise Box | respond | first 5:20, 15ff 12:00 | Bomb Technician, Coordinator, Bomb Squad
EXPLOD N | {EXPLOSION}{RURAL} | High Rise Box | respond | first 5:20, 15ff 12:00 | Technician, Coordinator, Squad
WFD | E SS ALST EMSDO REHAB SO | Working Fire Dispatch | respond | |
FIRETF | 2E SS AU BC | Fire Task Force | respond | |
WSTF | WS E BC | Water Supply Task Force | respond | |
RWSTF | WS E 2TN | Rural Water Supply Task Force | respond | |
RITF | 2E SQ BLS ALST AU BC | Rapid Intervention Task Force | respond | |
GASLK1 | E | Local Alarm | respond | |
GASLK2 | E BLS | Gas Leak with sick people | respond | first 5:20 |
GASLK3 | 2E SS BC | Odor of Gas | respond | first 5:20 |
GASLK4 | 2E SS BLS ALST EMSDO BC | Odor of Gas with sick person | respond | first 5:20 |
ACTIVEA1 | SUP BLS ALST BC | Medic Local | respond | first 4:59 | Police
ACTIVEA2 | MAB MCSU 2E SQ 5BLS 3ALST 2EMSDO 2BC SO VSO DC 2FI MCU | Medic Local with multiple casualties | respond \
| first 4:59, als 8:59 | Police
BARI | | - | notify | | Duty Chief, Special Operations Commander, TEMS 800
BARI injuries | BLS ALST EMSDO | Ambulance Local | proceed | |
BARI injuries,scene_safe | BLS ALST EMSDO | Ambulance Local | respond | |
INVEST1 | SUP | Local Alarm | proceed | |
INVEST2 | SUP | Local Alarm | respond | |
INVEST3 | E | Local Alarm | respond | | Police
INVEST3 highway | 2E | Local Alarm | respond | | Police
INVEST3 inner_loop | 2E BLS BC | Local Alarm | respond | | Police
INVEST3 outer_loop | E | Local Alarm | respond | | Police
INVEST4 | E SS BLS ALS | Local Alarm | respond | |
INVEST5 | SUP | Local Alarm | respond | | Police
SERV1 | SUP | Service call | proceed | |
SERV2 | SUP | Service call | proceed | | Police
RESCUE1 | SUP BLS | Rescue Local | respond | first 4:59 |
RESCUE2 | E SQ BLS ALS EMSDO BC | Rescue Local | respond | first 4:59 |
RESCUE3 | 2E SQ 2BLS | Rescue Local | respond | first 4:59 |
RESCUE4 | 2E SQ 2BLS ALS BC EMSDO | Rescue Local | respond | first 4:59 |
RESCUE5 | 3E 2BLS SQ BC | Rescue Local | respond | first 4:59 |
RESCUE5 inner_loop | 2E BLS SQ BC | Rescue Local | respond | first 4:59 |
RESCUE5 outer_loop | E BLS | Rescue Local | respond | first 4:59 |
RESCUE6 | 3E 2BLS ALS SQ EMSDO BC | Rescue Local | respond | first 4:59 |
RESCUE6 inner_loop | 2E BLS ALS SQ EMSDO BC | Rescue Local | respond | first 4:59 |
RESCUE6 outer_loop | E BLS | Rescue Local | respond | first 4:59 |
RESCUE7 | SUP BLS ALS | Rescue Local | respond | first 4:59 |
METRO | 4E 2TK SQ TR TS 2BLS ALST 2BC EMSDO AU DC SO | Rescue Local | respond | first 4:59 |
METRO between_stations | 4E 2TK SQ TR TS 2BLS ALST 2BC EMSDO AU SO | Rescue Local | respond | first 4:59 |
METROS | SQ E BLS ALST EMSDO BC | Rescue Local | respond | first 4:59 |
TRAINS | SQ E BLS ALST EMSDO BC | Rescue Local | respond | first 4:59 |
TRAIN | 4E TK SQ TR TS HM 2HS F BLS ALST BR EMSDO BC SO DC | Train Derailment | respond | |
PLANE0 | | Investigation | notify | | FAA
PLANE0 roadway | | Investigation | notify | | FAA
PLANE1 | E BLS | Investigation | respond | |
PLANE2 | 2E SQ TK BLS ALST HAZ F BR BC SO EMSDO | Rescue Local | respond | first 4:59, als 8:59 |
PLANE3 | 2E SQ TK 4WR TR BLS ALST HM BC SO EMSDO | Water Rescue | respond | first 4:59 |
PLANE3 potomac | 2E SQ TK 4WR 2FB TR BLS ALST HM BC SO EMSDO | Water Rescue | respond | first 4:59 |
PLANE4 | 4E 2TK SS TR 2TS BLS ALST HM 2HS F 2BC SO EMSDO | Rescue Local | respond | first 4:59 |
BOMB0 | | - | notify | | FM units
BOMB1 | {BOMB} | - | respond | | BT page
BOMB2 | {BOMB} E ALST BC | - | respond | | BT page, Duty Chief
BOMB3 | {BOMB} E ALST BC | - | respond | | BT page, Duty Chief, 1815, FMPAGE
HAZSER | HAZ | - | proceed | | 816
HAZSER explosive | HAZ | - | proceed | | 816, Bomb Technicians
HAZINV | E | Hazmat Investigation | proceed | | 816
HAZLOC | 2E SS HAZ BLS ALST EMSDO BC | Hazmat Local | respond | first 4:59, specialty 21:20 | 816
HAZBOX | 4E 2TK SS HM 2HS BLS ALST EMSDO 2BC SO F MCU | Hazmat Box | respond | first 4:59, specialty 21:20 | Coordinator
HAZTF | 2HS HM BC | Hazmat Task Force | respond | | Coordinator
Inspect | | - | notify | | BO881
COLAP0 | | - | notify | | BO881
COLAP1 | SUP | Local Alarm | proceed | |
COLAP2 | E BLS SQ TECH BC SO | Collapse Investigation | respond | |
COLAP3 | E BLS ALS SQ TR 2TS BC SO | Collapse | respond | first 4:59, specialty 21:20 |
COLAP4 | E BLS ALS SQ TR 2TS WR EMSDO BC SO | Collapse Rescue | respond | first 4:59, specialty 21:20 |
COLAP4 potomac | E BLS ALS SQ TR 2TS WR FB EMSDO BC SO | Collapse Rescue | respond | first 4:59, specialty 21:20 |
CONFSP | E SQ TK HM TR 2TS BLS ALST BC EMSDO | Confine Space Rescue | respond | first 4:59, specialty 21:20 |
CONFSP4 | E SQ TK HM TR 2TS BLS ALST BC EMSDO | Confine Space Rescue | respond | first 4:59, specialty 21:20 |
HARES4 | E TW TR 2TS BLS ALS BC EMSDO SO | Technical Rescue | respond | first 4:59, specialty 21:20 |
WATER0 | | - | notify | | Battalion Chief 881
WATER1 | SUP BLS | Water Investigation | respond | |
WATER2 | SUP WR | Local Alarm | respond | |
WATER3 | SUP BLS ALS BC | Medic Local | respond | first 4:59, als 8:59 | Duty Chief
WATER4 | WR SUP TR BLS ALS BC | Water Rescue | respond | first 4:59, als 8:59 |
WATER5 | SUP BLS ALS WR TR TS EMSDO SO BC | Technical Rescue | respond | first 4:59, als 8:59 |
WATER6 | SUP BLS ALS 2WR SO EMSDO BC | Water Rescue | respond | first 4:59, als 8:59 |
WATER6 potomac | SUP BLS ALS 2WR FB SO EMSDO BC | Water Rescue | respond | first 4:59, als 8:59 |
WATER7 | 2E 2SS WR BC BLS SO | Boat Fire | respond | first 4:59 |
"""
ROWS = [[cell.strip() for cell in line.split("|")] for line in ORDER.strip().splitlines()]
PRIORITIES = {"ALS0": 2, "ALS1": 1, "ALS+": 1, "ALS2": 0, "NMR": 1, "BLS0": 1, "BLS1": 1, "BLS+": 1}
MEASURES = {"first": "first_arriving", "als": "first_als", "15ff": "fifteen_firefighters", "specialty": "specialty"}


def spelled_out(text):
    return [code for count, code in re.findall(r"(\d*)([A-Z]+)", text) for _ in range(int(count or 1))]


@pytest.fixture(scope="module")
def fleet(django_db_setup, django_db_blocker):
    """One unit to a station, so that no crew is shared, in the order of FLEET and all within eight minutes."""
    with (
        django_db_blocker.unblock(),
        time_machine.travel(local("2026-06-09 08:00"), tick=False) as clock,
        transaction.atomic(),
    ):
        watch = Watch(County(clock))
        areas = [watch.add_box(area, area=area) for area in "NR"]
        for place, code in enumerate(spelled_out(FLEET), start=100):
            watch.station(place, f"{code}{place}", als=int(code == "MD"))
            for box in areas:
                watch.list_station(str(place), place, box)
        watch.county.api("psc_dispatcher"), watch.county.api("psc_supervisor")
        yield watch
        transaction.set_rollback(True)


@pytest.mark.django_db
@pytest.mark.parametrize(
    ("call", "units", "dispatched_as", "response", "measures", "notify"), ROWS, ids=[r[0] for r in ROWS]
)
def test_the_pattern_is_the_orders(fleet, call, units, dispatched_as, response, measures, notify):
    code, _, circumstances = call.partition(" ")
    query = {"box": circumstances} if circumstances in ("N", "R") else {"circumstances": circumstances}
    if circumstances.startswith("class"):
        fleet.county.post("fire-danger/", level=int(query.pop("circumstances")[-1]))
    found = fleet.recommend(code, **query)

    assert Counter(unit["fills"] for unit in found["units"]) == Counter(SLOTS[slot][0] for slot in spelled_out(units))
    lawful = dict(SLOTS.values())
    assert all(re.match("[A-Z]+", unit["designator"])[0] in lawful[unit["fills"]].split() for unit in found["units"])
    assert (found["unfilled"], found["response"], found["priority"]) == ([], response, PRIORITIES.get(code))
    assert dispatched_as in ("-", found["dispatched_as"])
    limits = re.findall(r"(\w+) (\d+):(\d\d)", measures)
    assert found["measures"] == {MEASURES[name]: 60 * int(minutes) + int(seconds) for name, minutes, seconds in limits}
    told = [words for words in notify.split(", ") if words]
    assert len(found["notify"]) == len(told)
    assert all(words in line for words, line in zip(told, found["notify"], strict=True))


@pytest.mark.django_db
def test_no_call_type_is_left_out_of_the_table(fleet):
    tested = {row[0].split()[0].upper() for row in ROWS}
    assert set(dispatchable().values_list("code", flat=True)) - tested == {"MUTAID"}
