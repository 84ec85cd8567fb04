"""Each morning's adding up, and Monday's digest for the chiefs."""

from collections import defaultdict
from datetime import date, datetime, timedelta
from urllib.parse import urlencode

from django.urls import reverse

from dispatchcore.clock.deadlines import timer
from dispatchcore.clock.desk import writing
from dispatchcore.clock.models import Deadline
from dispatchcore.department.models import RoleHeld, User
from dispatchcore.department.selectors import department
from dispatchcore.journal.services import notify
from dispatchcore.rules.access import Role
from dispatchcore.rules.dispatch.travel import as_clock
from dispatchcore.rules.slots import Slot, end_of_day, operational_day
from staffing.production.hours import story
from staffing.production.hours.report import Production, Scope
from staffing.production.hours.tallies import tally
from staffing.production.performance.days import pack
from staffing.production.performance.measures import Responses
from staffing.production.performance.report import Measure, narrowing

AFTER_THE_ANNOUNCEMENT = timedelta(minutes=10)
CHIEFS = (Role.BATTALION_CHIEF, Role.VOLUNTEER_CHIEF, Role.DUTY_CHIEF, Role.ESC)


def start() -> None:
    with writing() as now:
        if not morning.pending().exists():
            morning.set(end_of_day(now, department().zone) + AFTER_THE_ANNOUNCEMENT)


@timer("production-morning", rank=9)
def morning(deadline: Deadline, now: datetime) -> None:
    zone = department().zone
    tally.set(now)
    pack.set(now)
    today = operational_day(now, zone)
    monday = today - timedelta(days=today.weekday())
    if operational_day(deadline.due_at, zone) <= monday:  # an outage over Monday only makes it late
        for place, scope in enumerate(_readers(), start=1):
            digest.set(now + timedelta(seconds=2 * place), f"{monday} {scope.battalion}/{scope.station}")
    morning.set(end_of_day(now, zone) + AFTER_THE_ANNOUNCEMENT)


@timer("production-digest", rank=9)
def digest(deadline: Deadline, now: datetime) -> None:
    """One at a time, so that no timer waits for them all."""
    day, _, where = deadline.subject.partition(" ")
    battalion, _, station = where.partition("/")
    monday, scope, zone = (
        date.fromisoformat(day),
        Scope(battalion=battalion, station=station, primary=True),
        department().zone,
    )
    week = monday - timedelta(days=7)
    report = Production(scope, Slot(week, "0700", zone).at, Slot(monday, "0700", zone).at)
    if not report.whole["potential"]:
        return
    only = narrowing(vars(scope))
    turnout = Measure(Responses(report.since.timestamp(), report.until.timestamp()), "turnout", only).whole()
    whole, conduct = report.whole, report.all_conduct
    lines = [
        " ".join(story.answer(report)),
        f"Unit reliability {whole.unit_reliability:.1%}; staffing reliability {whole.staffing_reliability:.1%}.",
        f"{conduct.on_time} of {conduct.due} reports were on time; {conduct.restricted:,.0f} hours under restriction.",
    ]
    if turnout.count:
        lines.append(
            f"Turnout: nine in ten within {as_clock(turnout.p90)}; {turnout.share_within:.0%} within the limit."
        )
    query = urlencode({"first": week, "last": monday - timedelta(days=1), "battalion": battalion, "station": station})
    subject = f"{scope}: the week from {week.day} {week:%b}"
    notify(_readers().get(scope, []), subject=subject, body="\n".join(lines), link=f"{reverse('production')}?{query}")


def _readers() -> dict[Scope, list[User]]:
    readers = defaultdict(list)
    for held in RoleHeld.objects.filter(role__in=CHIEFS, user__is_active=True).select_related(
        "user", "station", "battalion"
    ):
        station, battalion = (place.number if place else "" for place in (held.station, held.battalion))
        readers[Scope(station=station, battalion=battalion, primary=True)].append(held.user)
    return readers
