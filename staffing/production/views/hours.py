from datetime import timedelta
from itertools import islice
from typing import Any

from django.http import HttpResponse
from django.shortcuts import render
from django.utils import timezone

from dispatchcore.rules.access import Right
from dispatchcore.rules.hours import LOST, CountsAs
from dispatchcore.rules.refusals import BadInput
from dispatchcore.status.models import StatusPeriod
from dispatchcore.web.downloads import download, pdf_response
from dispatchcore.web.pages import Request, asked_day, form_page, page
from staffing.production.forms import HoursForm
from staffing.production.hours import charts, story
from staffing.production.hours.lateness import late_reports
from staffing.production.hours.periods import newest_first
from staffing.production.hours.report import FIGURES, GROUPINGS, Production
from staffing.production.monthly import monthly_pdf
from staffing.production.views.asked import as_query, narrowed, one_of, query_of

PAGE = 100


@page(Right.READ_RECORDS)
def production(request: Request) -> HttpResponse:
    query = query_of(request)
    form = HoursForm(query)
    if not form.is_valid():
        return form_page(request, "production/hours.html", form, query=as_query(query))
    report = Production(form.scope, *form.span)
    grouping = one_of(query, "by", GROUPINGS, "unit" if form.scope.station or form.scope.unit else "station")
    if format := query.get("format"):
        return download("unit-hours", [grouping, *story.HEADINGS], story.exported(report, grouping), format=format)
    this_month = timezone.localdate().replace(day=1)
    return form_page(
        request,
        "production/hours.html",
        form,
        query=as_query(query),
        report=report,
        answer=story.answer(report),
        causes=LOST,
        account=[(*line, report.whole[line[0]], report.before.whole[line[0]]) for line in story.ACCOUNT],
        kinds=list(CountsAs),
        trend=charts.trend(report),
        heat=charts.heat(report),
        timeline=charts.timeline(report) if form.scope.unit else [],
        grouping=grouping,
        groupings=GROUPINGS,
        groups=[each | {"query": narrowed(query, grouping, each["name"])} for each in story.groups(report, grouping)],
        months=[(this_month - timedelta(days=30 * back - 15)).replace(day=1) for back in range(12)],
    )


@page(Right.READ_RECORDS)
def behind(request: Request) -> HttpResponse:
    """The periods that a figure is made of."""
    query = request.GET.dict()
    form, (weekday, hour, number) = _valid(query), (_number(query, name) for name in ("weekday", "hour", "page"))
    since, until = form.span
    figure, scope, until = (
        one_of(query, "figure", FIGURES | {"restricted": (), "late": ()}),
        form.scope,
        min(until, timezone.now()),
    )
    found: Any
    if figure == "restricted":
        found = iter(Production(scope, since, until).restrictions())
    elif figure == "late":
        found = late_reports(scope, since, until)
    else:
        found = newest_first(since, until, FIGURES[figure], scope.of_units("unit__") & scope.of_stations("station__"))
        if weekday is not None and hour is not None:
            found = (period for period in found if _touches(period, weekday, hour))
    number = min(max(number or 1, 1), 1000)
    rows = list(islice(found, (number - 1) * PAGE, number * PAGE + 1))
    context = {"form": form, "figure": figure, "rows": rows[:PAGE], "page": number, "more": len(rows) > PAGE}
    when = f"{story.WEEKDAYS[weekday % 7]}s at {hour:02}00" if weekday is not None and hour is not None else ""
    return render(request, "production/behind.html", context | {"when": when, "title": figure.replace("_", " ")})


@page(Right.READ_RECORDS)
def monthly(request: Request) -> HttpResponse:
    month, scope = asked_day(request, "month"), _valid(request.GET.dict() | {"type": "", "unit": ""}).scope
    return pdf_response(monthly_pdf(month, scope), f"Unit production {scope} {month:%Y-%m}")


def _valid(query: dict[str, Any]) -> HoursForm:
    form = HoursForm(query)
    if not form.is_valid():
        raise BadInput(" ".join(f"{form[name].label}: {errors[0]}" for name, errors in form.errors.items()))
    return form


def _number(query: dict[str, Any], name: str) -> int | None:
    text = str(query.get(name, ""))
    return int(text[:6]) if text.isascii() and text.isdecimal() else None


def _touches(period: StatusPeriod, weekday: int, hour: int) -> bool:
    at, ends = period.starts.replace(minute=0, second=0, microsecond=0), period.ends or timezone.now()
    hours = (
        timezone.localtime(at + timedelta(hours=step))
        for step in range(min(170, (ends - at) // timedelta(hours=1) + 1))
    )
    return any(local < ends and (local.weekday(), local.hour) == (weekday, hour) for local in hours)
