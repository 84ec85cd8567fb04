"""The monthly report, as a PDF."""

from datetime import date, timedelta
from pathlib import Path

from dispatchcore.department.selectors import department
from dispatchcore.rules.dispatch.travel import as_clock
from dispatchcore.rules.slots import Slot
from dispatchcore.web.pdf import typeset
from staffing.production.hours import charts, story
from staffing.production.hours.report import Production, Scope
from staffing.production.performance.measures import MEASURES, Responses
from staffing.production.performance.report import Measure, narrowing


def monthly_pdf(month: date, scope: Scope) -> bytes:
    """From 0700 on the first to 0700 on the first of the next."""
    settings, first = department(), month.replace(day=1)
    since, until = (Slot(day, "0700", settings.zone).at for day in (first, (first + timedelta(days=31)).replace(day=1)))
    report = Production(scope, since, until)
    whole, before, conduct, trend = report.whole, report.before.whole, report.all_conduct, charts.trend(report)
    responses = Responses(since.timestamp(), until.timestamp())
    only = narrowing(vars(scope))
    measures = {label: Measure(responses, name, only).whole() for name, label in MEASURES.items()}
    given = {
        "department": settings.name + (" (generated sample)" if settings.is_sample else ""),
        "title": f"{scope}, {first:%B %Y}{'' if report.until == until else ', so far'}",
        "answer": story.answer(report),
        "headline": [
            ["Unit reliability", _share(whole.unit_reliability), f"before: {_share(before.unit_reliability)}"],
            [
                "Staffing reliability",
                _share(whole.staffing_reliability),
                f"before: {_share(before.staffing_reliability)}",
            ],
            ["Reports on time", _share(conduct.on_time_share), f"{conduct.on_time:,} of {conduct.due:,}"],
            ["Under restriction", f"{conduct.restricted:,.0f} h", "station hours"],
        ],
        "hours": [
            ["  " * part + label, f"{whole[name]:,.1f}", _share(whole.share(name)), _share(before.share(name))]
            for name, label, part in story.ACCOUNT
        ],
        "top": trend["top"],
        "trend": [
            [
                str(each["starts"].astimezone(settings.zone).day),
                [[kind, float(height)] for kind, _, height in each["parts"]],
            ]
            for each in trend["columns"]
        ],
        "heat": charts.heat(report),
        "measures": [
            [
                label,
                f"{each.count:,}",
                as_clock(each.p90) if each.count else "",
                _share(each.share_within),
                each.cells()[-1],
            ]
            for label, each in measures.items()
        ],
        "stations": [
            [
                group["name"],
                *(f"{group['hours'][name]:,.0f}" for name in ("potential", "produced", "lost", "staffing")),
                *map(
                    _share,
                    (
                        group["hours"].unit_reliability,
                        group["hours"].staffing_reliability,
                        group["conduct"].on_time_share,
                    ),
                ),
                f"{group['conduct'].restricted:,.0f}",
            ]
            for group in story.groups(report, "station")
        ],
    }
    return typeset(Path(__file__).with_name("monthly.typ"), given)


def _share(share: float | None) -> str:
    return "none" if share is None else f"{share:.1%}"
