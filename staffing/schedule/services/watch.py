"""Keeps watch on what the schedule has overtaken: trades, staffing reports and qualifications."""

from collections.abc import Collection
from datetime import datetime, time, timedelta
from typing import Any

from django.db.models import Q
from django.urls import reverse

from dispatchcore.clock.deadlines import timer
from dispatchcore.clock.desk import writing
from dispatchcore.clock.models import Deadline
from dispatchcore.department import recipients
from dispatchcore.department.models import Member
from dispatchcore.department.selectors import clock_time, department
from dispatchcore.journal.models import Topic
from dispatchcore.journal.services import notify, record
from dispatchcore.rules.access import TIMER, Actor
from dispatchcore.rules.people import Qualification
from dispatchcore.rules.refusals import Conflict
from dispatchcore.rules.wording import listed
from dispatchcore.status.selectors import station_periods
from dispatchcore.status.services.refresh import refresh
from staffing.schedule.expected import LOOKS_BACK, gone, meant_for, present
from staffing.schedule.models import Doubt, Muster, Trade
from staffing.schedule.rules.timeline import LONG_AGO
from staffing.schedule.selectors import accounts_of, still_ahead
from staffing.schedule.services.checks import check_trade
from staffing.schedule.timelines import Timelines, at_stations

EVERY = timedelta(minutes=5)
WARN_DAYS = (30, 7)


def after_change(actor: Actor, members: Collection[int]) -> None:
    with writing() as now:
        touched = Trade.objects.filter(still_ahead(now), Q(asker__in=members) | Q(taker__in=members))
        for trade in touched.select_related("asker", "taker", "station", "back_station"):
            _flag(actor, trade, now)
        if not look.pending().filter(due_at__lte=now).exists():
            look.set(now, f"change {Deadline.objects.latest('pk').pk}")


def _flag(actor: Actor, trade: Trade, now: datetime) -> None:
    try:
        check_trade(trade, now)
        flag = ""
    except Conflict as problem:
        flag = problem.message
    if flag == trade.flag:
        return
    trade.flag = flag
    trade.save(update_fields=["flag"])
    if flag:
        text = f"The trade of {trade} no longer fits the schedule. {flag}"
        record(actor, Topic.SCHEDULE, text, station_id=trade.station_id)
        people = accounts_of(trade.asker, trade.taker) + recipients.station_leaders(trade.station)
        notify(people, subject=f"Check the trade: {trade}", body=text, link=trade.get_absolute_url())


@timer("schedule-doubts", rank=7)
def look(deadline: Deadline, now: datetime) -> None:
    """The schedule never changes a status. It asks a person to."""
    seconds = EVERY.total_seconds()
    look.set(datetime.fromtimestamp((now.timestamp() // seconds + 1) * seconds, now.tzinfo))
    periods, settings = list(station_periods()), department()
    soon, musters = meant_for(now, settings), {each.station_id: each for each in Muster.objects.all()}
    since = max(now - LOOKS_BACK, min((period.reported_at or now for period in periods), default=now))
    concerned: dict[int | None, Timelines] = {}
    for member, timeline in at_stations([each.station_id for each in periods], since, soon + EVERY).items():
        for at in {span.station for span in (*timeline.on, *timeline.off)}:
            concerned.setdefault(at, {})[member] = timeline

    for period in periods:
        pk, people = period.station_id, concerned.get(period.station_id, {})
        on_duty = {member.pk for moment in (now, soon) for member in present(people, pk, moment)}
        musters.setdefault(pk, Muster(station_id=pk)).take(on_duty, now, period.reported_at or LONG_AGO)

    settled, absent = Doubt.as_at(), Member.objects.in_bulk([pk for each in musters.values() for pk in each.missed])
    for period in periods:
        station, report, reported_at = period.station, period.report, period.reported_at
        if not (report and reported_at):
            continue
        missed = {absent[pk]: at for pk, at in musters[station.pk].missed_since(reported_at).items()}
        if not (count := gone(concerned.get(station.pk, {}), missed, report, reported_at, now, settings.report_window)):
            continue
        verb = "have" if count > 1 else "has"
        text = f"By the schedule, {count} of those reported at {clock_time(reported_at)} {verb} left"
        if standing := settled.pop((station.pk, reported_at), None):
            Doubt.objects.filter(pk=standing.pk).exclude(text=text).update(text=text)
            continue
        Doubt.objects.create(station=station, reported_at=reported_at, starts=now, text=text)
        record(TIMER, Topic.SCHEDULE, f"{station}: {text}, and no report has followed.", station_id=station.pk)
        notify(
            recipients.station_leaders(station) + recipients.battalion_chiefs(station),
            subject=f"{station}: report who is on duty",
            body=f"{text}. Its units show as they were reported until someone reports again (GO 06-29 §I.B).",
            link=reverse("report", args=[station.number]),
            urgent=True,
        )
    Doubt.objects.filter(pk__in=[doubt.pk for doubt in settled.values()]).update(ends=now)


@timer("qualifications-lapse")
def lapse(deadline: Deadline, now: datetime) -> None:
    """At midnight: what has lapsed stops counting, and what soon will is told of."""
    plan_midnight()
    today = now.astimezone(department().zone).date()
    members = list(Member.objects.filter(on_roster=True).exclude(expires={}).select_related("station"))
    lapsed = [member for member in members if member.lapsed_on(today)]
    for station in set(station_periods().filter(report__members__in=lapsed).values_list("station_id", flat=True)):
        refresh(station, actor=TIMER, because="A qualification of someone on duty has lapsed.")
    for member in members:
        for days in (*WARN_DAYS, -1):
            last = today + timedelta(days=days)
            if words := [Qualification(word).label for word, day in member.expires.items() if day == last.isoformat()]:
                when = "has lapsed" if days < 0 else f"is good only until {last.day} {last:%b}"
                people = accounts_of(member) + (recipients.station_leaders(member.station) if member.station else [])
                body = "A qualification that has lapsed fills no seat. PSC records a renewal in the admin."
                notify(people, subject=f"{member.name}: {listed(words)} {when}", body=body)


def plan_midnight(**kwargs: Any) -> None:
    with writing() as now:
        zone = department().zone
        lapse.pending().filter(due_at__gt=now).delete()
        if Member.objects.exclude(expires={}).exists():
            lapse.set(datetime.combine(now.astimezone(zone).date() + timedelta(days=1), time(), zone))
