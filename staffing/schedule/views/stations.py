"""A station's day, its riding assignments, and the hours that its members work."""

from datetime import timedelta

from django.db.models import Q
from django.http import HttpResponse
from django.shortcuts import render
from django.utils import timezone

from dispatchcore.department.models import Member
from dispatchcore.department.selectors import station_named
from dispatchcore.rules.access import Right
from dispatchcore.rules.refusals import Conflict
from dispatchcore.rules.slots import Slot, operational_day
from dispatchcore.web.downloads import download
from dispatchcore.web.forms import rebase
from dispatchcore.web.pages import Done, Request, asked_day, form_page, page, paged, posted, submit
from dispatchcore.web.scope import within
from staffing.schedule import selectors
from staffing.schedule.agenda import station_lines
from staffing.schedule.forecast import forecast
from staffing.schedule.forms import SeatingForm
from staffing.schedule.hours import HEADINGS, WorkPeriod
from staffing.schedule.models import Placement, Vacancy
from staffing.schedule.rules.seating import units_of
from staffing.schedule.services import riding
from staffing.schedule.timelines import at_stations


@page(Right.SCHEDULE)
def day(request: Request, number: str) -> HttpResponse:
    station, actor, now, zone = station_named(number), request.actor, timezone.now(), timezone.get_current_timezone()
    actor.require(Right.SCHEDULE, station)
    today = operational_day(now, zone)
    shown = asked_day(request, "day", today)
    since, until = (Slot(shown + timedelta(days=n), "0700", zone).at for n in (0, 1))
    people = at_stations([station.pk], since, until)
    lines = station_lines(station, people, since, until)
    placed = Placement.objects.filter(Q(before=None) | Q(before__gt=shown), member__station=station, since__lte=shown)
    rotations = {each.member_id: each for each in placed.select_related("rotation")}
    ahead = selectors.trades_for(actor).filter(selectors.still_ahead(now), Q(station=station) | Q(back_station=station))
    context = {
        "station": station,
        "day": shown,
        "now": now,
        "week": [shown + timedelta(days=n) for n in range(-1, 6)],
        "on": [(line, selectors.schedules(actor, line.member)) for line in lines if line.on_duty],
        "off": [line for line in lines if not line.on_duty],
        "stretches": forecast([station], since, until, people=people)[0].stretches,
        "members": [(member, rotations.get(member.pk)) for member in people if member.station_id == station.pk],
        "trades": ahead,
        "vacancies": selectors.vacancies_for(actor).filter(station=station, state=Vacancy.State.OPEN),
        "may_seat": actor.may(Right.REPORT, station),
    }
    return render(request, "schedule/station.html", context)


@page(Right.REPORT, methods=("GET", "POST"))
def seat(request: Request, number: str) -> HttpResponse:
    station, actor = station_named(number), request.actor
    actor.require(Right.REPORT, station)
    try:
        bench = riding.bench(station, timezone.now())
    except Conflict as refusal:
        return render(request, "schedule/riding.html", {"station": station, "problem": refusal.message})
    saved = None if "propose" in request.GET else bench.saved
    chosen, own = saved or bench.proposal(), selectors.own_member(actor)
    near = Member.objects.filter(station__battalion=station.battalion, kind=Member.Kind.CAREER, on_roster=True)
    officers = [*filter(riding.is_career_officer, bench.members)] or [*filter(riding.is_career_officer, near)]
    directed_by = bench.day_seating.directed_by if saved and bench.day_seating else own if own in officers else None
    initial = {"version": bench.version, "directed_by": directed_by}
    initial |= {f"seat{place}": member.pk for place, member in enumerate(chosen)}  # type: ignore[misc]
    form = SeatingForm(posted(request), initial=initial, members=bench.members, officers=officers, seats=len(chosen))

    def act() -> Done:
        sent = {name: form.cleaned_data[name] for name in ("directed_by", "version")}
        riding.assign(actor=actor, station=station, members=form.members, **sent)
        return Done("The riding assignments are saved.", request.path)

    if response := submit(request, form, act):
        return response
    if form.non_field_errors():
        rebase(form, "version", bench.version)
    seats = [
        (f"{each.crew.kind.label}: {units_of(each.crew)}", each, field, bench.turns[member.pk, *each.role])
        for each, field, member in zip(bench.seats, form.seats, chosen, strict=True)
    ]
    career = any(member.kind == Member.Kind.CAREER for member in bench.members)
    context = {"station": station, "seats": seats, "saved": saved and bench.day_seating, "apart": bench.apart(chosen)}
    return form_page(request, "schedule/riding.html", form, career=career, **context)


@page(Right.SCHEDULE)
def hours(request: Request) -> HttpResponse:
    period = WorkPeriod.holding(
        asked_day(request, "day", operational_day(timezone.now(), timezone.get_current_timezone()))
    )
    rows = period.hours(within(request.actor, Right.SCHEDULE))
    if format := request.GET.get("format"):
        table = (period.row(*row) for row in rows)
        return download(f"hours-{period.first_day}", HEADINGS, table, format=format, text_columns=HEADINGS[:4])
    context = {
        "period": period,
        "rows": paged(request, sorted(rows, key=lambda row: -row[1].worked)),
        "over": sum(bool(each.over) for _, each in rows),
        "earlier": period.first_day - timedelta(days=1),
        "later": period.first_day + timedelta(days=period.days),
    }
    return render(request, "schedule/hours.html", context)
