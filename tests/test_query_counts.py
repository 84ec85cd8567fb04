"""No page or list asks the database more often because there is more to show."""

from django.contrib import admin
from django.db import connection
from django.test.utils import CaptureQueriesContext

from dispatchcore.rules.access import Role
from tests.county import SIGNED, from_now
from tests.dispatchcore.geography.maps import Map, position
from tests.dispatchcore.geography.test_studies import Case
from tests.events.planner import ENDS, FOUR, STARTS, Planner, at
from tests.staffing.production.history import take
from tests.staffing.schedule.house import House

PAGES = (
    "/ /board/ /board/live/ /board/?at=2026-06-09T06:00 /stations/ /stations/823/ /stations/823/report/ /units/E823/ "
    "/checks/ /requests/ /restrictions/ /exceptions/ /calendar/ /journal/ /notices/ /announcements/ /duty/ /strip/ "
    "/setup/people/ /dispatch/ /dispatch/live/ /calls/ /failures/ /patterns/ /backup/pack/ /calls/own/live/ "
    "/coverage/ /transfers/ /events/ /calendar/month/?of=2026-06-20 /calendar/sheet/?day=2026-06-20"
).split()
CALLS = (
    "units/ units/E823/history/ stations/ stations/823/staffing/ members/ battalions/ journal/ notices/ calendar/ "
    "requests/ restrictions/ commitments/ exceptions/ dedications/ checks/ announcements/ announcements/preview/ "
    "transfers/ coverage/ events/ "
    "incidents/ failures/ prompts/ boxes/ hazards/ call-types/ recommendation/?call_type=STRUCF4&box=0101"
).split()


def grow(watch, numbers):
    county = watch.county
    for number in map(str, numbers):
        station = county.add_station(number, f"E{number} E{number}B A{number} HM{number}", battalion=number)
        county.add_user(f"officer{number}", Role.STATION_OFFICER, station=station)
        people = [county.add_member(f"{number}{seat}", "officer driver emt").id_number for seat in range(2)]
        county.report("823", 0)
        county.post("stations/823/staffing/", members=people, **SIGNED)
        county.report(number, 0)
        county.report(number, 9)
        later = {"station": number, "starts": from_now(days=20), "ends": from_now(days=21), **SIGNED}
        county.post("commitments/", units=[f"E{number}", f"E{number}B", f"A{number}"], **later)
        county.post("dedications/", unit=f"HM{number}", requested_by="Alder", **later)
        county.post("exceptions/", by="esc", suppression_crews=2, ems_crews=1, grounds="x", decided_by="x", **later)
        for unit, decision in ((f"E{number}", "approve"), (f"A{number}", "cancel"), (f"E{number}B", None)):
            request = county.post("requests/", units=[unit], status="UAT", purpose="Drill", **later)
            if decision:
                county.post(f"requests/{request['id']}/{decision}/", by="duty_chief")
        county.post("duty-chiefs/", chief="duty_chief", **later)
        watch.list_station(number, 100)
        county.post("hazards/", box=watch.add_box(number).number, warning="Dog")
        watch.dispatch("BLS1", number=f"F{number}", units=[f"A{number}"])
        watch.dispatch("STRUCF1").say(f"E{number}", "responding", crew=3)
        request = {"name": number, "location": "x", "contact": "x", "starts": at(STARTS), "ends": at(ENDS)}
        for steps in (["submit"], ["submit", "approve"], ["submit", "cancel"]):
            event = county.post("events/", by="command_officer", units=[f"E{number}"], **request)
            for step in steps:
                county.post(
                    f"events/{event['id']}/{step}/", by="duty_chief" if step == "approve" else "command_officer"
                )
        county.add_station(f"1{number}", f"E1{number}")
        county.report(f"1{number}", 3)
        move = [{"unit": f"E1{number}", "to_station": "823"}]
        (transfer,) = county.post("transfers/", moves=move, consulted="Alder")["transfers"]
        county.post(f"incidents/{transfer['incident']}/units/E1{number}/", state="on_scene")
        county.wait(days=1)


def counts(client, paths):
    found = {}
    client.get("/api/v1/coverage/")  # the travel times are read once after each change, and kept
    for path in paths:
        with CaptureQueriesContext(connection) as queries:
            assert client.get(path).status_code in (200, 302), path
        found[path] = len(queries)
    return found


def test_a_large_county_costs_no_more_queries_than_a_small_one(county, watch):
    viewer = county.add_user("viewer", Role.STATION_OFFICER, station=county.station("823"))
    for role in (Role.DUTY_CHIEF, Role.PSC_SUPERVISOR, Role.ADMINISTRATOR):
        viewer.roles.create(role=role)
    lists = [f"/admin/{model._meta.app_label}/{model._meta.model_name}/" for model in admin.site._registry]
    paths = [*PAGES, *(f"/api/v1/{call}" for call in CALLS), *lists]
    grow(watch, [900])
    small = counts(county.browser("viewer"), paths)
    grow(watch, range(901, 904))
    assert counts(county.browser("viewer"), paths) == small


def test_an_unchanged_poll_costs_two_queries_beyond_signing_in(county, django_assert_num_queries):
    viewer = county.browser("member")
    version = viewer.get("/board/").context["version"]
    with django_assert_num_queries(4):
        assert viewer.get(f"/board/live/?version={version}").status_code == 204


def test_an_event_with_many_units_costs_no_more_queries_than_one_with_few(county, watch):
    def paths(event):
        pages = [f"/events/{event.pk}/{path}" for path in ("", "edit/", "201/", "iap/1/", "day/")]
        return [*pages, *(f"/api/v1/events/{event.pk}/{path}" for path in ("", "day/", "iap/1/"))]

    planner, more = Planner(watch), " ".join(f"A{number}" for number in range(901, 909))
    county.add_station("900", f"E900 {more}")
    events = [planner.planned(FOUR), planner.planned(more, extra_crews=more.split())]
    county.go_to(STARTS)
    found = []
    for event in events:
        event.post("confirm", by="psc_dispatcher")
        found.append(list(counts(county.browser("command_officer"), paths(event)).values()))
    assert found[0] == found[1]


def test_the_reports_cost_no_more_queries_with_more_units_and_responses(county):
    def add(numbers):
        for number in numbers:
            county.add_station(str(number), f"E{number} A{number}", battalion=str(number))
            county.report(str(number), 2)
        take(*(f"{number},E{number},BLS1,2026-06-01 10:00,2026-06-01 10:01,2026-06-01 10:05," for number in numbers))
        county.clock.shift(60)
        paths = (
            "/production/ /production/periods/ /performance/ /api/v1/production/?by=unit /api/v1/performance/?by=unit"
        )
        return counts(county.browser("esc"), paths.split())

    assert add([900]) == add(range(901, 906))


def test_the_schedule_costs_no_more_queries_with_more_people(county):
    house = House(county)
    house.crew("09 06:00", "11 07:00")
    for role in (Role.STATION_OFFICER, Role.DUTY_CHIEF):
        county.user("m1").roles.create(
            role=role, station=county.station("823") if role is Role.STATION_OFFICER else None
        )

    def add(numbers):
        for number in numbers:
            county.add_station(f"9{number}", f"E9{number}")
            house.hire(f"A{number}", station=f"9{number}")
            house.place(f"A{number}", "24/72", "B")
            house.hire(f"B{number}")
            house.roster(f"B{number}", "09 06:00", "09 12:00")
            house.trade("1", f"B{number}", f"10 {number}:00", f"10 {number}:30", steps="accept approve")
            house.add("leave", "1", f"{number + 10} 07:00", f"{number + 10} 09:00")
            house.offer("driver", f"{number + 5} 07:00", f"{number + 5} 09:00")
        house.name("1 2 3 4 5")
        pages = "/ /schedule/ /forecast/ /forecast/823/ /stations/823/schedule/ /stations/823/riding/ /hours/"
        calls = "forecast/ schedule/?station=823 schedule/hours/ trades/ vacancies/"
        return counts(county.browser("m1"), [*pages.split(), *(f"/api/v1/{call}" for call in calls.split())])

    assert add([10]) == add(range(11, 15))


def test_the_tax_grid_costs_no_more_queries_with_more_boxes_and_challenges(county, tmp_path):
    case = Case(drawn := Map(county, tmp_path))
    case.win()
    county.user("battalion_chief").roles.create(role=Role.PSC_SUPERVISOR)

    def add(numbers):
        for number in numbers:
            county.add_station(f"9{number}", f"E9{number}", **position((number, 0)))
            drawn.box((number, 0), f"020{number}")
            drawn.build()
            memo = {"box": f"020{number}", "company": "823", "against": ["801"], "mileage_point": "x", "grounds": "x"}
            county.post("challenges/", "volunteer_chief", **memo)
        pages = f"/ /boxes/ /boxes/0101/ /close-boxes/ /challenges/ /challenges/{case.pk}/ /roads/"
        calls = "challenges/ time-studies/candidates/ boxes/0101/history/ roads/rebuilds/"
        county.get("roads/")  # they are read once after each import, and kept
        return counts(
            county.browser("battalion_chief"), [*pages.split(), *(f"/api/v1/{call}" for call in calls.split())]
        )

    assert add([3]) == add(range(4, 8))
