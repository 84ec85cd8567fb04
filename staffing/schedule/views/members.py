"""One member's schedule: their own page, and the same page for their officers."""

from collections.abc import Callable
from datetime import datetime, timedelta
from functools import partial
from typing import Any

from django.db.models import Q
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, render
from django.urls import reverse
from django.utils import timezone
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_safe

from dispatchcore.department.feed import LOOKS_BACK, feed_owner, feed_response
from dispatchcore.department.models import CalendarFeed, Member
from dispatchcore.rules.access import Actor, Right
from dispatchcore.rules.people import Qualification
from dispatchcore.rules.slots import end_of_day, operational_day
from dispatchcore.web.forms import PeriodFields
from dispatchcore.web.pages import Request, UnknownButton, asked_day, form_page, page, press
from dispatchcore.web.tasks import Button, Task, run, shown
from staffing.schedule import forms, selectors
from staffing.schedule.agenda import Line, member_lines
from staffing.schedule.forecast import forecast, window
from staffing.schedule.hours import WorkPeriod
from staffing.schedule.rules.timeline import Kind
from staffing.schedule.services import periods, rotations, trades
from staffing.schedule.services.riding import is_career_officer
from staffing.schedule.timelines import timeline_of

WEEKS_SHOWN, FEED_LOOKS_AHEAD, GAPS_SHOWN = timedelta(weeks=4), timedelta(days=183), 5


@page(Right.VIEW, methods=("GET", "POST"))
def mine(request: Request) -> HttpResponse:
    if member := selectors.own_member(request.actor):
        return _schedule(request, member, own=True)
    return render(request, "schedule/no_member.html")


@page(Right.VIEW, methods=("GET", "POST"))
def theirs(request: Request, id_number: str) -> HttpResponse:
    member = selectors.member_numbered(id_number)
    selectors.require_scheduler(request.actor, member, or_self=True)
    return _schedule(request, member, own=selectors.own_member(request.actor) == member)


def _schedule(request: Request, member: Member, *, own: bool) -> HttpResponse:
    actor, now, zone = request.actor, timezone.now(), timezone.get_current_timezone()
    today = operational_day(now, zone)
    first = asked_day(request, "from", today)
    since = now if first == today else datetime.combine(first, datetime.min.time(), zone)
    lines = member_lines(member, timeline_of(member, since, since + WEEKS_SHOWN), since, since + WEEKS_SHOWN)
    tasks = _tasks(request, member, next((line for line in lines if line.on_duty), None))
    if response := run(request, tasks, then=request.path):
        return response
    work_period, volunteer = WorkPeriod.holding(first), member.kind == Member.Kind.VOLUNTEER
    context: dict[str, Any] = {
        "member": member,
        "own": own,
        "schedules": selectors.schedules(actor, member),
        "lines": lines,
        "own_kinds": periods.OWN_KINDS,
        "weekly": set(member.periods.exclude(series="").filter(ends__gt=since).values_list("pk", flat=True)),
        "earlier": first - WEEKS_SHOWN,
        "later": first + WEEKS_SHOWN,
        "placements": member.placements.filter(Q(before=None) | Q(before__gt=today)).select_related("rotation"),
        "expiry": [(Qualification(word).label, datetime.fromisoformat(day)) for word, day in member.expires.items()],
        "offers": selectors.open_offers(member) if own else [],
        "trades": selectors.trades_for(actor).filter(Q(asker=member) | Q(taker=member), selectors.still_ahead(now)),
        "work_period": work_period,
        "hours": dict(work_period.hours(Q(pk=member.pk))).get(member),
        "presence": presence(member, now) if member.kind != Member.Kind.CAREER else None,
    }
    if volunteer and member.station:
        context["gaps"] = forecast([member.station], *window(now, zone))[0].gaps(zone)[:GAPS_SHOWN]
    return form_page(request, "schedule/member.html", **shown(tasks), **context)


def presence(member: Member, now: datetime) -> dict[str, Any]:
    standing = member.periods.filter(cancelled=False, starts__lte=now, ends__gt=now).select_related("station")
    return {"member": member, "visit": standing.filter(kind=Kind.CHECK_IN).first()}


def _tasks(request: Request, member: Member, coming: Line | None) -> dict[str, Task]:
    actor, now, zone = request.actor, timezone.now(), timezone.get_current_timezone()
    schedules, own = selectors.schedules(actor, member), selectors.own_member(actor)
    career, volunteer = member.kind != Member.Kind.VOLUNTEER, member.kind != Member.Kind.CAREER
    shift: dict[str, Any] = {"starts": max(now, coming.span.starts), "ends": coming.span.ends} if coming else {}
    day: dict[str, Any] = {
        "starts": end_of_day(now, zone),
        "ends": end_of_day(end_of_day(now, zone), zone),
        "station": member.station,
    }
    asked = {name: request.GET[name] for name in ("starts", "ends") if name in request.GET}
    shift, day = shift | asked, day | asked
    supervisor = own and is_career_officer(own) and own.name
    placed = member.placements.filter(before=None).values("rotation", "platoon", "kelly").first()
    placement = {"platoon": member.platoon, "since": operational_day(now, zone) + timedelta(days=1), **(placed or {})}

    def task(title: str, offered: bool, label: str, act: Callable[..., str], form: Any, initial: Any) -> Task:
        return Task(title, offered, [Button(title, label, act)], partial(form, initial=initial))

    def add(**fields: Any) -> str:
        made, warnings = periods.add(actor=actor, member=member, **fields)
        return " ".join([f"Saved. {periods.in_words(made[0])}{', and weekly' if made[1:] else ''}.", *warnings])

    def check_in(**fields: Any) -> str:
        return f"{periods.in_words(periods.check_in(actor=actor, member=member, **fields))}."

    def ask(**fields: Any) -> str:
        trade, warnings = trades.ask(actor=actor, member=member, **fields)
        return " ".join([f"{trade.taker.name} has been asked. Nothing changes until an officer approves.", *warnings])

    def place(**fields: Any) -> str:
        rotations.place(actor=actor, member=member, **fields)
        return "Saved."

    commit, sick, overtime, detail = (
        partial(add, kind=kind) for kind in (Kind.COMMITMENT, Kind.SICK, Kind.OVERTIME, Kind.DETAIL)
    )
    directed = shift | {"directed_by": supervisor or ""}
    return {
        "commit": task("Commit to a period", volunteer, "Commit", commit, forms.CommitForm, day),
        "visit": task(
            "Check in elsewhere, or for longer",
            volunteer,
            "Check in",
            check_in,
            forms.CheckInForm,
            {"station": member.station},
        ),
        "sick": task("Call in sick", career and not schedules, "Call in sick", sick, PeriodFields, shift),
        "off": task("Sick call or leave", schedules, "Record it", add, forms.OffForm, shift | {"kind": Kind.SICK}),
        "trade": task(
            "Ask for a trade", bool(coming) and career, "Ask", ask, partial(forms.TradeForm, member=member), shift
        ),
        "overtime": task("Overtime", schedules and career, "Record overtime", overtime, forms.OvertimeForm, day),
        "detail": task("Detail to another station", schedules, "Record the detail", detail, forms.DetailForm, directed),
        "rotation": task("Rotation", schedules and career, "Save the rotation", place, forms.PlacementForm, placement),
    }


@page(Right.VIEW, methods=("POST",))
def end_period(request: Request, pk: int) -> HttpResponse:
    period = get_object_or_404(selectors.periods_for(request.actor), pk=pk)

    def act() -> str:
        periods.end(actor=request.actor, period=period, later_too="later" in request.POST)
        return "It is cancelled." if period.cancelled else "It has ended."

    return press(request, act, back=reverse("my-schedule"))


@page(Right.VIEW, methods=("POST",))
def door(request: Request, id_number: str) -> HttpResponse:
    """Checking in and out."""
    member, steps = selectors.member_numbered(id_number), {"in": _in, "out": _out}
    if request.POST.get("do") not in steps:
        raise UnknownButton
    return press(request, lambda: steps[request.POST["do"]](request.actor, member), back=reverse("my-schedule"))


def _in(actor: Actor, member: Member) -> str:
    return f"{periods.in_words(periods.check_in(actor=actor, member=member))}."


def _out(actor: Actor, member: Member) -> str:
    return f"{member.name} checked out of {periods.check_out(actor=actor, member=member).station}."


@require_safe
@never_cache
def feed(request: HttpRequest, secret: str) -> HttpResponse:
    member, now = feed_owner(CalendarFeed.Of.SCHEDULE, secret).member, timezone.now()
    since, until = now - LOOKS_BACK, now + FEED_LOOKS_AHEAD
    lines = member_lines(member, timeline_of(member, since, until), since, until) if member else []
    events = [
        {
            "uid": f"duty-{line.member.pk}-{line.span.starts.timestamp():.0f}",
            "dtstart": line.span.starts,
            "dtend": line.span.ends,
            "summary": f"{line.kind.label} at {line.station}",
            "location": line.station.address,
            "url": reverse("my-schedule"),
        }
        for line in lines
        if line.on_duty and line.station
    ]
    return feed_response(request, "My schedule", events)
